"""Makes the README's pictures from the running dashboard: `python docs/pictures.py`."""

import io
import sys
from pathlib import Path

import numpy as np
from PIL import Image

DOCS = Path(__file__).parent
sys.path.append(str(DOCS.parent / "tests"))

from servers import ROOT, chromium, panel_serve, serving  # noqa: E402
from visit import Visit  # noqa: E402

DRAG = np.geomspace(55, 85, 12)  # M☉
SIZE, COLOURS = (1024, 576), 96
FRAME_MS, PAUSE_MS = 90, 900


def settled(visit: Visit) -> Image.Image:
    """The page, once it shows the slider's mass and has stopped changing."""
    visit.eventually(lambda: f"total_mass={visit.values()['total_mass']:g}&" in visit.page.url)
    visit.eventually(lambda: visit.page.locator(".stale").count() == 0)
    before, now = b"", visit.page.screenshot()
    while now != before:
        before, now = now, visit.page.screenshot()
    return Image.open(io.BytesIO(now)).convert("RGB")


def drag(visit: Visit) -> list[Image.Image]:
    visit.click("Pin")
    visit.sees("Mismatch 0")
    frames, move = [settled(visit)], visit.grab("total_mass")
    for mass in DRAG[1:]:
        move(np.log(mass / 10) / np.log(30))
        frames.append(settled(visit))
    visit.page.mouse.up()
    return frames


def save_animation(frames: list[Image.Image], path: Path) -> None:
    """There and back. With one palette, a GIF stores only what changes."""
    small = [frame.resize(SIZE, Image.Resampling.LANCZOS) for frame in frames]
    palette = small[-1].quantize(COLOURS, Image.Quantize.FASTOCTREE)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in small)
    back = rest[-2::-2]
    durations = [PAUSE_MS, *[FRAME_MS] * (len(rest) - 1), PAUSE_MS, *[FRAME_MS] * len(back)]
    first.save(path, save_all=True, append_images=rest + back, duration=durations, loop=0, optimize=True)


def main() -> None:
    with serving(panel_serve(ROOT / "app.py")) as server, chromium() as browser:
        view = f"{server.url}app?inclination={np.radians(70)}&heatmap=quadrupole"
        still = Visit(
            browser, f"{view}&model=spinning&q=4&total_mass=100&chi1=0.6&chi2=-0.3&phi0={np.pi / 3}"
        )
        settled(still).save(DOCS / "dashboard.png", optimize=True)
        moving = Visit(browser, f"{view}&q=6&total_mass={DRAG[0]}&phi0={np.pi / 3}&pade=0&taylor=0")
        save_animation(drag(moving), DOCS / "drag.gif")


if __name__ == "__main__":
    main()
