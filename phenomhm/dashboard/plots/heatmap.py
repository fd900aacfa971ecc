"""The mismatch over inclination and total mass."""

import math
from concurrent.futures import Future
from typing import Any

import numpy as np
from bokeh import models
from bokeh.events import Tap
from bokeh.palettes import Viridis256
from bokeh.plotting import figure
from contourpy import contour_generator
from numpy.typing import ArrayLike

from ...comparison.mismatches import MAP_INCLINATIONS, MAP_TOTAL_MASSES
from ...numerics.arrays import Real
from ..scene import Scene
from ..server.background import LatestOnly
from ..widgets import controls
from ..widgets.style import FONT, Theme
from .base import Plot
from .maps import MapRequest, request_for

_OPTIONS = {
    "Model against reference": "reference",
    "22 only against all modes": "quadrupole",
    "Paper against extended": "models",
}
_LOWEST, _HIGHEST = 1e-6, 0.3  # of the colour scale, which stays fixed so that maps can be compared
_MASS, _DEGREES = np.meshgrid(MAP_TOTAL_MASSES, np.degrees(MAP_INCLINATIONS))
_HALF_RATIO = math.sqrt(MAP_TOTAL_MASSES[1] / MAP_TOTAL_MASSES[0])
_HALF_STEP = _DEGREES[1, 0] / 2
_TICKS = {1e-6: "10⁻⁶", 1e-5: "10⁻⁵", 1e-4: "10⁻⁴", 1e-3: "0.1%", 1e-2: "1%", 1e-1: "10%"}


class Heatmap(Plot):
    name = "mismatch"

    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        self._jobs = LatestOnly()
        self._wanted: MapRequest | None = None
        self._shown: MapRequest | None = None
        self.cells = np.full(_MASS.shape, np.nan)
        plot = figure(
            title="Mismatch",
            tools=[models.SaveTool(filename=self.name)],
            x_axis_type="log",
            x_range=(_MASS.min() / _HALF_RATIO, _MASS.max() * _HALF_RATIO),
            y_range=(-_HALF_STEP, 180 + _HALF_STEP),
            y_axis_label="inclination ι [°]",
            min_border_left=66,
        )
        plot.xaxis.update(ticker=[10, 20, 50, 100, 300], formatter=models.BasicTickFormatter())
        plot.yaxis.ticker = [0, 45, 90, 135, 180]
        plot.grid.visible = False
        self._add_cells(plot)
        self._add_marks(plot)
        plot.on_event(Tap, self._tapped)
        self.mount(plot, controls.buttons(self.state, "heatmap", _OPTIONS, "compact"))

    def _add_cells(self, plot: Any) -> None:
        mass, degrees = _MASS.ravel(), _DEGREES.ravel()
        # Cells overlap by a hair, which hides the seams between them.
        edges = {"left": mass / _HALF_RATIO, "right": mass * _HALF_RATIO * 1.006}
        edges |= {"bottom": degrees - _HALF_STEP, "top": degrees + _HALF_STEP * 1.15}
        columns = edges | {"total_mass": mass, "degrees": degrees, "mismatch": self.cells.ravel()}
        self._source = models.ColumnDataSource(
            {key: value.astype(np.float32) for key, value in columns.items()}
        )
        mapper = models.LogColorMapper(
            palette=Viridis256[::4], low=_LOWEST, high=_HIGHEST, nan_color="#8a919e55"
        )
        self._quads = models.Quad(**{side: side for side in edges}, line_color=None)
        self._quads.fill_color = {"field": "mismatch", "transform": mapper}
        renderer = plot.add_glyph(self._source, self._quads)
        tips = [("mismatch", "@mismatch{%.2e}"), ("M", "@total_mass{0} M☉"), ("ι", "@degrees{0}°")]
        plot.add_tools(
            models.HoverTool(
                renderers=[renderer], tooltips=tips, formatters={"@mismatch": "printf"}, visible=False
            )
        )
        self._bar = models.ColorBar(
            color_mapper=mapper,
            ticker=models.FixedTicker(ticks=list(_TICKS)),
            major_label_overrides=_TICKS,
            title="mismatch of h₊",
            width=12,
            padding=6,
            title_standoff=4,
            background_fill_color=None,
        )
        self._bar.update(title_text_font=FONT, title_text_font_style="normal", title_text_font_size="13px")
        self._bar.update(major_label_text_font=FONT, major_label_text_font_size="12px")
        plot.add_layout(self._bar, "right")

    def _add_marks(self, plot: Any) -> None:
        self._contour = models.ColumnDataSource({"x": [], "y": []})
        plot.add_glyph(self._contour, models.Line(x="x", y="y", line_color="white", line_width=2.5))
        self._contour_label = models.Label(
            x=10, y=0, text="1%", text_font=FONT, text_font_size="13px", visible=False
        )
        self._contour_label.update(
            text_color="#18202e", background_fill_color="white", padding=2, border_radius=4
        )
        self._contour_label.update(text_align="center", text_baseline="middle")
        plot.add_layout(self._contour_label)
        self._you = models.ColumnDataSource({"x": [], "y": []})
        thin = {"line_color": "white", "line_width": 1, "line_alpha": 0.75}
        plot.add_glyph(self._you, models.VSpan(x="x", **thin))
        plot.add_glyph(self._you, models.HSpan(y="y", **thin))
        ring = models.Scatter(x="x", y="y", size=12, fill_color="#e8452c", line_color="white", line_width=2)
        plot.add_glyph(self._you, ring)

    def _tapped(self, event: Tap) -> None:
        if event.x is not None and event.y is not None:
            lightest, heaviest = self.state.bounds("total_mass")
            mass, degrees = min(max(round(event.x), lightest), heaviest), min(max(round(event.y), 0), 180)
            self.state.change(total_mass=float(mass), inclination=math.radians(degrees))

    def inputs(self) -> tuple[Any, ...]:
        return request_for(self.scene), self.state.total_mass, self.state.inclination

    def draw(self) -> None:
        you = {"x": [self.state.total_mass], "y": [math.degrees(self.state.inclination)]}
        if self._you.data != you:
            self._you.data = you
        request, band = request_for(self.scene), f"{self.scene.noise_name} from {self.state.f_min} Hz"
        if request == self._wanted:
            return
        self._wanted = request
        if self._shown is None or request == self._shown:
            self._jobs.cancel()
            self._show(request, band, self.cells if self._shown else request.cells())
            return

        def deliver(future: Future) -> None:
            if error := future.exception():
                self.state.change(
                    message=f"The mismatch map could not be updated, so it is out of date: {error}"
                )
            else:
                self._show(request, band, future.result())

        self._quads.fill_alpha = 0.35
        self.say("Updating…")
        self._jobs.run(request.cells, deliver)

    def _show(self, request: MapRequest, band: str, cells: Real) -> None:
        self._shown, self.cells = request, cells
        # Zero, as for a model against itself, has no place on a log scale.
        self._source.data["mismatch"] = np.maximum(cells, 1e-16).astype(np.float32).ravel()
        self._quads.fill_alpha = 1.0
        self.figure.title.text = request.title
        self.figure.xaxis.axis_label = f"M [M☉] · {band}"
        self._draw_contour(cells)
        gaps = "Grey: no signal, or no reference so low." if np.isnan(cells).any() else ""
        self.say(request.obstacle() or gaps)

    def _draw_contour(self, cells: Real) -> None:
        logarithms = np.ma.masked_invalid(np.log10(np.maximum(cells, 1e-16)))
        pieces: Any = contour_generator(np.log(_MASS), _DEGREES, logarithms, line_type="Separate").lines(-2)
        points = np.concatenate([[[np.nan] * 2], *(np.vstack([piece, [np.nan] * 2]) for piece in pieces)])
        self._contour.data = {"x": np.exp(points[:, 0]), "y": points[:, 1]}
        self._contour_label.visible = bool(pieces)
        if pieces:
            longest = max(pieces, key=len)
            x, y = longest[len(longest) // 3]
            self._contour_label.update(x=min(max(math.exp(x), 11), 280), y=min(max(y, 5), 175))

    def paint(self, theme: Theme) -> None:
        super().paint(theme)
        self._bar.update(title_text_color=theme.ink, major_label_text_color=theme.muted)

    def table(self) -> dict[str, ArrayLike]:
        cells = request_for(self.scene).cells().ravel()
        return {
            "total_mass [Msun]": _MASS.ravel(),
            "inclination [rad]": np.radians(_DEGREES.ravel()),
            "mismatch [1]": cells,
        }
