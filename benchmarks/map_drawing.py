"""Why Bokeh draws the heatmap: the dashboard, the same with HoloViews, and the bare app, in Chromium."""

import statistics
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import psutil
from browser import opened, press
from harness import ROOT, chromium, panel_serve, serving
from report import header, ms, row

HERE = Path(__file__).parent
APPS = {"Bare app": HERE / "bare_app.py", "Bokeh": ROOT / "app.py", "HoloViews": HERE / "holoviews_app.py"}
OPENINGS, PRESSES = 3, 14


def main() -> None:
    pages: dict[str, Any] = {}
    builds: dict[str, list[float]] = {name: [] for name in APPS}
    keys: dict[str, list[float]] = {name: [] for name in APPS}
    with ExitStack() as stack:
        servers = {name: stack.enter_context(serving(panel_serve(app))) for name, app in APPS.items()}
        browser = stack.enter_context(chromium())
        for _ in range(OPENINGS + 1):
            for name, server in servers.items():
                if name in pages:
                    pages[name].close()
                process = psutil.Process(server.pid)
                before = sum(process.cpu_times()[:2])
                pages[name] = opened(browser, f"{server.url}{APPS[name].stem}?heatmap=models")[0]
                builds[name].append(sum(process.cpu_times()[:2]) - before)
        for _ in range(PRESSES):
            for name, page in pages.items():
                keys[name].append(press(page, False)[0] if name == "Bare app" else press(page, True)[2])

    header("Heatmap by", "Server's CPU for a page", "Ratio", "Key to new heatmap", "Ratio")
    times = {name: (statistics.median(builds[name][1:]), statistics.median(keys[name])) for name in APPS}
    for name, (build, key) in times.items():
        row(
            name,
            ms(build),
            f"{build / times['Bare app'][0]:.2f}",
            ms(key),
            f"{key / times['Bare app'][1]:.2f}",
        )


if __name__ == "__main__":
    main()
