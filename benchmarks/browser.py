"""The dashboard in Chromium against bare_app.py: opening the page, and a key press on a slider."""

import statistics
from pathlib import Path
from typing import Any

from harness import READY, ROOT, chromium, panel_serve, serving
from report import header, ms, row

VIEWPORT = {"width": 1366, "height": 768}
PRESSES, OPENINGS = 24, 7
CASES = {  # the link, and the number of the slider that is pressed
    "default": ("heatmap=models", 0),
    "10 M☉, q = 10": ("heatmap=quadrupole&q=10&total_mass=10", 0),
    "extended, 10 M☉, q = 20": ("heatmap=quadrupole&model=extended&q=20&total_mass=10", 0),
    "spinning, χ₁": ("heatmap=quadrupole&model=spinning&chi1=0.5&chi2=-0.2", 4),
    "with a pin": ("heatmap=models&pin_q=4", 0),
}

# Resolves with the milliseconds from the next key press until the three plots have new data, until the frame
# that shows them has been drawn, and until the heatmap has new cells.
WATCH = """(withMap) => {
  const source = (name) => Bokeh.documents[0].get_model_by_name(name).renderers[0].data_source
  const changed = (name) => new Promise((done) => {
    const once = () => { source(name).change.disconnect(once); done(performance.now()) }
    source(name).change.connect(once)
  })
  let pressed
  addEventListener("keydown", (event) => { pressed = event.timeStamp }, {once: true, capture: true})
  const curves = Promise.all(["amplitude", "phase", "strain"].map(changed)).then((t) => Math.max(...t))
  const drawn = curves.then(() => new Promise((done) =>
    requestAnimationFrame(() => requestAnimationFrame(() => setTimeout(() => done(performance.now()))))))
  window.timing = Promise.all([curves, drawn, withMap ? changed("mismatch") : 0])
    .then((times) => times.map((time) => (time - pressed) / 1000))
}"""


def opened(browser: Any, url: str) -> tuple[Any, float]:
    """A page with an empty cache, and the seconds until it had been drawn."""
    page = browser.new_page(viewport=VIEWPORT)
    page.goto(url, wait_until="commit")
    seconds = page.wait_for_function(f"{READY} && performance.now()", polling=20).json_value() / 1000
    return page, seconds


def press(page: Any, with_map: bool, slider: int = 0) -> list[float]:
    page.wait_for_timeout(450)
    page.evaluate(WATCH, with_map)
    page.locator(".noUi-handle, [type=range]").nth(slider).press("ArrowLeft")
    return page.evaluate("timing")


def main() -> None:
    bare_app = panel_serve(Path(__file__).with_name("bare_app.py"))
    with serving(panel_serve(ROOT / "app.py")) as ours, serving(bare_app) as bare, chromium() as browser:
        header("What", "Case", "Ours", "Bare app", "Ratio")

        def compare(what: str, case: str, new: list[float], old: list[float]) -> None:
            a, b = statistics.median(new), statistics.median(old)
            row(what, case, ms(a), ms(b), f"{a / b:.2f}")

        openings: dict[str, list[float]] = {f"{ours.url}app": [], f"{bare.url}bare_app": []}
        for _ in range(OPENINGS + 1):
            for url, record in openings.items():
                page, seconds = opened(browser, url)
                record.append(seconds)
                page.close()
        compare("Opening the page", "default", *(record[1:] for record in openings.values()))

        for case, (query, slider) in CASES.items():
            # These maps change with every step. The reference map changes only at shipped mass ratios.
            page = opened(browser, f"{ours.url}app?{query}")[0]
            baseline = opened(browser, f"{bare.url}bare_app")[0]
            pairs = [(press(page, True, slider), press(baseline, False)) for _ in range(PRESSES)]
            for what, mine, theirs in (
                ("Key to new data", 0, 0),
                ("Key to drawn frame", 1, 1),
                ("Key to new heatmap", 2, 0),
            ):
                compare(what, case, [new[mine] for new, _ in pairs], [old[theirs] for _, old in pairs])
            page.close()
            baseline.close()


if __name__ == "__main__":
    main()
