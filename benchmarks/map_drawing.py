"""The dashboard as it is, and with its heatmap drawn by HoloViews, each against the bare app."""

import asyncio
import statistics
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path

from browser import CASES, opened, press
from classroom import arrival
from harness import ROOT, chromium, panel_serve, serving
from report import header, ms, row

HERE = Path(__file__).parent
APPS = HERE / "bare_app.py", ROOT / "app.py", HERE / "holoviews_app.py"
CLASSES, PRESSES = 2, 12


def compare(what: str, turns: Sequence[Sequence[float]]) -> None:
    bare, *others = map(statistics.median, zip(*turns, strict=True))
    row(what, ms(bare), *(f"{ms(time)}, {time / bare:.2f}×" for time in others))


def main() -> None:
    header("What", "Bare app", "Bokeh", "HoloViews")
    classes = [
        [asyncio.run(arrival(panel_serve(app), 30, app.stem))[0] for app in APPS] for _ in range(CLASSES)
    ]
    compare("30 arrivals", classes)
    with ExitStack() as stack:
        urls = [stack.enter_context(serving(panel_serve(app))).url + app.stem for app in APPS]
        browser = stack.enter_context(chromium())
        bare = opened(browser, urls[0])[0]
        for case, (query, slider) in CASES.items():
            pages = [opened(browser, f"{url}?{query}")[0] for url in urls[1:]]
            turns = [
                [press(bare, False)[0], *(press(page, True, slider)[2] for page in pages)]
                for _ in range(PRESSES)
            ]
            compare(f"Key to new heatmap: {case}", turns)
            for page in pages:
                page.close()


if __name__ == "__main__":
    main()
