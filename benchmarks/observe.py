"""A move in the Observe tab against the same move in Explore, in Chromium. It uses simulated data only."""

import statistics
from typing import Any

from harness import READY, ROOT, chromium, panel_serve, serving
from report import header, ms, row

PRESSES = 20
CASES = {
    "default": "",
    "extended, like GW190814": "model=extended&q=9&total_mass=28.84&seed=745",
    "the same, with both residuals": "model=extended&q=9&total_mass=28.84&seed=745&residual=1&subtract=1",
    "spinning, 10 M☉, q = 10": "model=spinning&q=10&total_mass=10&chi1=0.5",
}
PLOTS = {"observe": ["whitened"], "explore": ["amplitude", "phase", "strain"]}

# Resolves with the seconds from the next key press until the plots have new data, and until the frame that
# shows them has been drawn. The score travels in the same message as the curves.
WATCH = """(names) => {
  const changed = (name) => new Promise((done) => {
    const source = Bokeh.documents[0].get_model_by_name(name).renderers[0].data_source
    const once = () => { source.change.disconnect(once); done(performance.now()) }
    source.change.connect(once)
  })
  let pressed
  addEventListener("keydown", (event) => { pressed = event.timeStamp }, {once: true, capture: true})
  const curves = Promise.all(names.map(changed)).then((times) => Math.max(...times))
  const drawn = curves.then(() => new Promise((done) =>
    requestAnimationFrame(() => requestAnimationFrame(() => setTimeout(() => done(performance.now()))))))
  window.timing = Promise.all([curves, drawn]).then((times) => times.map((time) => (time - pressed) / 1000))
}"""
MAPPED = "Bokeh.documents[0].get_model_by_name('snr_map')?.renderers[0].glyph.global_alpha.value === 1"


def press(page: Any, plots: list[str]) -> list[float]:
    page.wait_for_timeout(350)
    page.evaluate(WATCH, plots)
    page.locator(".noUi-handle").first.press("ArrowLeft")
    return page.evaluate("timing")


def main() -> None:
    with serving(panel_serve(ROOT / "app.py")) as server, chromium() as browser:
        header("What", "Case", "Observe", "Explore", "Ratio")
        for case, query in CASES.items():
            pages = {tab: browser.new_page(viewport={"width": 1366, "height": 768}) for tab in PLOTS}
            for tab, page in pages.items():
                page.goto(f"{server.url}app?tab={tab}&{query}")
                page.wait_for_function(READY)
            pages["observe"].wait_for_function(MAPPED)
            turns = [[press(page, PLOTS[tab]) for tab, page in pages.items()] for _ in range(PRESSES)]
            for index, what in enumerate(("Key to new data", "Key to drawn frame")):
                ours, theirs = (statistics.median(turn[side][index] for turn in turns) for side in (0, 1))
                row(what, case, ms(ours), ms(theirs), f"{ours / theirs:.2f}")
            for page in pages.values():
                page.close()


if __name__ == "__main__":
    main()
