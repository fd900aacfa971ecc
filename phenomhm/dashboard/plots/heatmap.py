"""The mismatch over inclination, and total mass or mass ratio."""

import math
from concurrent.futures import Future
from functools import partial
from typing import Any

import numpy as np
from bokeh.events import Tap
from bokeh.models import CustomJS
from numpy.typing import ArrayLike

from ...comparison.mismatches import MAP_INCLINATIONS
from ...numerics.arrays import Real
from ..scene import Scene
from ..server.background import LatestOnly
from ..widgets import controls
from ..widgets.markup import percent
from ..widgets.style import Theme, script
from ..workbench.steps import Steps
from .base import Plot
from .map_figure import MASS_AXIS, MapFigure, crosshair_data, estimate, q_axis
from .maps import MapRequest, Point, request_for, rivals, view_of

_AXES = {"by M": "total_mass", "by q": "q"}
_STALE = 0.35  # the opacity of a map that is out of date


class Heatmap(Plot):
    name = "mismatch"

    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        self._filling, self._reading = Steps(), LatestOnly()
        self._wanted: MapRequest | None = None
        self._complete: MapRequest | None = None  # the request that `cells` answer, once they all do
        self.map = MapFigure()
        self.map.figure.on_event(Tap, self._tapped)
        first, second = rivals()
        options = {
            "Model vs reference": "reference",
            "22 only vs all": "quadrupole",
            f"{first.title} vs {second.name}": "models",
        }
        self.mount(
            self.map.figure,
            controls.buttons(self.state, "heatmap", options, "compact"),
            controls.buttons(self.state, "heatmap_axis", _AXES, "compact"),
        )
        self._wrap_title()

    def _wrap_title(self) -> None:
        """Only the browser knows the card's width."""
        wrap = CustomJS(args={"figure": self.figure}, code=script("title.js"))
        self.figure.js_on_change("outer_width", wrap)
        self.figure.title.syncable = False
        for change in ("text", "text_font_size"):
            self.figure.title.js_on_change(change, wrap)

    def _tapped(self, event: Tap) -> None:
        if event.x is not None and event.y is not None:
            name = self.state.heatmap_axis
            low, high = self.state.bounds(name)
            x, degrees = round(event.x, 2 if name == "q" else 0), min(max(round(event.y), 0), 180)
            self.state.change(**{name: float(min(max(x, low), high))}, inclination=math.radians(degrees))

    def inputs(self) -> tuple[Any, ...]:
        return view_of(self.scene)

    def draw(self) -> None:
        request, self._point = view_of(self.scene)
        first, changed = self._wanted is None, request != self._wanted
        self._wanted, self._band = request, f"{self.scene.noise_name} from {self.state.f_min} Hz"
        if first and not request.slow:
            self._show(request, request.cells(), at_once=True)
        elif changed and request == self._complete:
            self._filling.cancel()
            self._show(request, self.cells)
        elif changed:
            self._start(request, first)
        else:
            self._read_out(request)

    def _start(self, request: MapRequest, first: bool) -> None:
        if first or not np.array_equal(request.across, self.map.axis.columns):
            self._show(request, request.blank(), finished=False)
        self.map.image.global_alpha = _STALE
        self.say("Updating…")
        self._read_out(request)
        self._filling.run(
            request.fill(), partial(self._show, request), partial(self.complain, "mismatch map")
        )

    def _show(self, request: MapRequest, cells: Real, finished: bool = True, at_once: bool = False) -> None:
        self._complete, self.cells = request if finished else None, cells
        if not np.array_equal(across := request.across, self.map.axis.columns):
            widest = across[-1] if len(across) > 1 else max(across[0], self.state.bounds("q")[1])
            self.map.use_axis(q_axis(across, widest) if request.over_q else MASS_AXIS)
        self.map.show(cells)
        self.map.image.global_alpha = 1.0
        self.figure.title.text = request.title
        self.figure.xaxis.axis_label = f"{'mass ratio q' if request.over_q else 'M [M☉]'} · {self._band}"
        self.say(_remarks(request, cells) if finished else "Filling in…")
        self._read_out(request, at_once)
        if finished:
            self.recover()

    def _read_out(self, request: MapRequest, at_once: bool = False) -> None:
        """State the value under the crosshair: first from the cells around it, and then exactly."""
        point = self._point
        self._reading.cancel()
        if request != self._complete or request.obstacle():
            self._mark(request, point, "" if request.obstacle() else "…")
        elif at_once:
            self._mark(request, point, _exactly(request.value(point)))
        else:

            def deliver(outcome: Future) -> None:
                self._mark(request, point, _exactly(np.nan if outcome.exception() else outcome.result()))

            value = estimate(self.map.axis, self.cells, *_place(request, point))
            self._mark(request, point, "…" if math.isnan(value) else f"≈ {percent(value)}")
            self._reading.run(partial(request.value, point), deliver)

    def _mark(self, request: MapRequest, point: Point, text: str) -> None:
        data = crosshair_data(self.map.axis, *_place(request, point), text)
        if self.map.crosshair.data != data:
            self.map.crosshair.data = data

    def paint(self, theme: Theme) -> None:
        super().paint(theme)
        self.map.bar.update(title_text_color=theme.ink, major_label_text_color=theme.muted)

    def table(self) -> dict[str, ArrayLike]:
        """A slow map that is still on its way is all NaN."""
        request = request_for(self.scene)
        cells = (
            self.cells if request == self._complete else request.blank() if request.slow else request.cells()
        )
        across, inclination = np.meshgrid(request.across, MAP_INCLINATIONS)
        return {
            "q [1]" if request.over_q else "total_mass [Msun]": across.ravel(),
            "inclination [rad]": inclination.ravel(),
            "mismatch [1]": cells.ravel(),
        }


def _place(request: MapRequest, point: Point) -> tuple[float, float]:
    return point.q if request.over_q else point.total_mass, math.degrees(point.inclination)


def _exactly(value: float) -> str:
    return "none" if math.isnan(value) else percent(value)


def _remarks(request: MapRequest, cells: Real) -> str:
    gaps = "Grey: no signal, or no reference so low."
    if request.over_q:
        gaps = "Grey: no signal, no reference so low, or a model fails."
    remarks = gaps * bool(np.isnan(cells).any()), "The reference has only one q." * (cells.shape[1] == 1)
    return request.obstacle() or " ".join(filter(None, [request.remark, *remarks]))
