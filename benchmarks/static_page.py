"""The exported page against the served bare_app.py: the time from a key on a slider to the drawn frame."""

import statistics
import tempfile
from pathlib import Path
from typing import Any

from browser import opened, press
from harness import chromium, panel_serve, serving
from report import header, ms, row

from phenomhm.cli import main as phenomhm

PRESSES = 20  # fewer than the mass ratios below the default, as a key at the end of a slider draws nothing
CASES = {"default": "", "10 M☉, q = 10": "q=10&total_mass=10"}


def main() -> None:
    bare_app = panel_serve(Path(__file__).with_name("bare_app.py"))
    with tempfile.TemporaryDirectory() as folder, serving(bare_app) as bare, chromium() as browser:
        path = Path(folder, "explorer.html")
        phenomhm(["export", str(path)])
        header("What", "Case", "Exported page", "Bare app", "Ratio")
        for case, query in CASES.items():
            pages: list[Any] = [
                opened(browser, url)[0] for url in (f"{path.as_uri()}?{query}", f"{bare.url}bare_app")
            ]
            times = [[press(page, False)[1] for page in pages] for _ in range(PRESSES)]
            ours, theirs = map(statistics.median, zip(*times, strict=True))
            row("Key to drawn frame", case, ms(ours), ms(theirs), f"{ours / theirs:.2f}")
            for page in pages:
                page.close()


if __name__ == "__main__":
    main()
