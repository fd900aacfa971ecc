"""The heatmap's figure, and the data of each of its named sources. It knows nothing of the state.

HoloViews would draw it in fewer lines, but too slowly: see docs/performance.md.
"""

import math
from typing import Any

import numpy as np
from bokeh import models
from bokeh.palettes import Viridis256
from bokeh.plotting import contour, figure
from scipy.interpolate import RegularGridInterpolator

from ...comparison.mismatches import MAP_INCLINATIONS, MAP_TOTAL_MASSES
from ...numerics.arrays import Real
from ..widgets.style import FONT

DEGREES = np.degrees(MAP_INCLINATIONS)
_BOTTOM, _TOP = -DEGREES[1] / 2, 180 + DEGREES[1] / 2
_CONTOUR = 0.01
FLOOR = 1e-16  # zero, as for a model against itself, has no place on a log scale
_LOWEST, _HIGHEST = 1e-6, 0.3  # of the colour scale, which stays fixed so that maps can be compared
_TICKS = {1e-6: "10⁻⁶", 1e-5: "10⁻⁵", 1e-4: "10⁻⁴", 1e-3: "0.1%", 1e-2: "1%", 1e-1: "10%"}
_TAG = {
    "text_font": {"value": FONT},
    "text_color": "#18202e",
    "background_fill_color": "white",
    "border_radius": 4,
}


class Axis:
    """The horizontal axis, which is logarithmic. `pixels` are evenly spaced on it, unlike mass ratios."""

    def __init__(self, columns: Real, pixels: Real, ticks: list[float], tip: tuple[str, str]) -> None:
        self.columns, self.ticks, self.tip = columns, ticks, tip
        half = math.sqrt(pixels[1] / pixels[0])
        self.span = float(pixels[0] / half), float(pixels[-1] * half)
        distances = np.abs(np.log(pixels[:, None] / columns))
        self._nearest, self._covered = distances.argmin(axis=1), distances.min(axis=1) < math.log(1.2)

    def image(self, cells: Real) -> list[Real]:
        return [np.where(self._covered, cells[:, self._nearest], np.nan).astype(np.float32)]

    def share(self, x: float) -> float:
        """How far across `x` is, from 0 to 1."""
        return math.log(x / self.span[0]) / math.log(self.span[1] / self.span[0])


MASS_AXIS = Axis(MAP_TOTAL_MASSES, MAP_TOTAL_MASSES, [10, 20, 50, 100, 300], ("M", "@across{0} M☉"))


def q_axis(mass_ratios: Real, q_max: float) -> Axis:
    pixels = np.geomspace(1 / 1.04, 1.04 * q_max, 96)
    return Axis(mass_ratios, pixels, [1, 1.5, 2, 3, 4, 6, 10, 15, 20], ("q", "@across{0.[00]}"))


class MapFigure:
    """Its sources are named "map cells", "map contour", "map contour label" and "map crosshair"."""

    def __init__(self) -> None:
        self.figure = plot = figure(
            title="Mismatch",
            tools=[models.SaveTool(filename="mismatch")],
            x_axis_type="log",
            x_range=MASS_AXIS.span,
            y_range=(_BOTTOM, _TOP),
            y_axis_label="inclination ι [°]",
            min_border_left=66,
        )
        plot.xaxis.update(ticker=MASS_AXIS.ticks, formatter=models.BasicTickFormatter())
        plot.yaxis.ticker = [0, 45, 90, 135, 180]
        plot.grid.visible = False
        self._add_cells()
        self._add_contour()
        self._add_crosshair()
        self.use_axis(MASS_AXIS)

    def _add_cells(self) -> None:
        # Bokeh's hover finds the right pixel only on a linear scale, so the image has one of its own.
        self.figure.extra_x_ranges["cells"] = models.Range1d(0, 1, syncable=False)
        self.figure.extra_x_scales["cells"] = models.LinearScale()
        self.cells = models.ColumnDataSource(name="map cells")
        mapper = models.LogColorMapper(
            palette=Viridis256[::4], low=_LOWEST, high=_HIGHEST, nan_color="#8a919e55"
        )
        self.image = models.Image(
            image="mismatch", x=0, y=_BOTTOM, dw=1, dh=_TOP - _BOTTOM, color_mapper=mapper
        )
        renderer = self.figure.add_glyph(self.cells, self.image, x_range_name="cells")
        self._hover = models.HoverTool(
            renderers=[renderer], formatters={"@mismatch": "printf"}, visible=False
        )
        self.figure.add_tools(self._hover)
        self.bar = models.ColorBar(
            color_mapper=mapper,
            ticker=models.FixedTicker(ticks=list(_TICKS)),
            major_label_overrides=_TICKS,
            title="mismatch of h₊",
            width=12,
            padding=6,
            title_standoff=4,
            background_fill_color=None,
        )
        self.bar.update(title_text_font=FONT, title_text_font_style="normal", title_text_font_size="13px")
        self.bar.update(major_label_text_font=FONT, major_label_text_font_size="12px")
        self.figure.add_layout(self.bar, "right")

    def _add_contour(self) -> None:
        self.contour = models.ColumnDataSource({"x": [], "y": []}, name="map contour")
        self.figure.add_glyph(self.contour, models.Line(x="x", y="y", line_color="white", line_width=2.5))
        self.contour_label = models.ColumnDataSource({"x": [], "y": []}, name="map contour label")
        text = {"value": _TICKS[_CONTOUR]}
        label = models.Text(
            x="x", y="y", text=text, anchor="center", text_font_size="12px", padding=2, **_TAG
        )
        self.figure.add_glyph(self.contour_label, label)

    def _add_crosshair(self) -> None:
        self.crosshair = models.ColumnDataSource(crosshair_data(MASS_AXIS, 10, 0, ""), name="map crosshair")
        thin = {"line_color": "white", "line_width": 1, "line_alpha": 0.75}
        value = models.Text(
            x="x", y="y", text="text", x_offset="dx", y_offset="dy", anchor={"field": "anchor"}
        )
        value.update(
            text_font_size="14px", text_font_style="bold", padding=3, border_line_color="#e8452c", **_TAG
        )
        ring = models.Scatter(x="x", y="y", size=12, fill_color="#e8452c", line_color="white", line_width=2)
        for glyph in (models.VSpan(x="x", **thin), models.HSpan(y="y", **thin), value, ring):
            self.figure.add_glyph(self.crosshair, glyph)

    def use_axis(self, axis: Axis) -> None:
        """This empties the map."""
        self.axis = axis
        self.figure.x_range.update(start=axis.span[0], end=axis.span[1])
        self.figure.xaxis[0].ticker.ticks = axis.ticks
        self._hover.tooltips = [("mismatch", "@mismatch{%.2e}"), axis.tip, ("ι", "@degrees{0}°")]
        across, degrees = np.meshgrid(axis.columns, DEGREES)
        columns = {"mismatch": across * np.nan, "across": across, "degrees": degrees}
        self.cells.data = {name: axis.image(values) for name, values in columns.items()}

    def show(self, cells: Real) -> None:
        self.cells.data["mismatch"] = self.axis.image(np.maximum(cells, FLOOR))
        self.contour.data, self.contour_label.data = contour_data(self.axis, cells)


def contour_data(axis: Axis, cells: Real) -> tuple[dict[str, Any], dict[str, Any]]:
    """The 1% contour, as one line that NaNs divide, and the place for its label."""
    x = y = np.empty(0)
    if len(axis.columns) > 1:
        grid = np.log(axis.columns), DEGREES, np.ma.masked_invalid(_logarithm(cells))
        lines = contour.contour_data(*grid, [math.log(_CONTOUR)], want_fill=False).line_data
        x, y = np.exp(lines.xs[0]), lines.ys[0]  # type: ignore[union-attr]
    roomy = np.flatnonzero((x > 1.15 * axis.span[0]) & (x < axis.span[1] / 1.15) & (np.abs(y - 90) < 86))
    label = roomy[len(roomy) // 6 :][:1]
    return {"x": x, "y": y}, {"x": x[label], "y": y[label]}


def crosshair_data(axis: Axis, x: float, degrees: float, text: str) -> dict[str, list[Any]]:
    """The text stands on the side of the ring that has room for it."""
    left, below = axis.share(x) > 0.5, degrees > 150
    anchor = f"{'top' if below else 'bottom'}_{'right' if left else 'left'}"
    row = {"x": x, "y": degrees, "text": text, "anchor": anchor, "dx": 7 - 14 * left, "dy": 14 * below - 7}
    return {name: [value] for name, value in row.items()}


def estimate(axis: Axis, cells: Real, x: float, degrees: float) -> float:
    """The mismatch between the cells, or NaN."""
    grid = DEGREES, np.log(axis.columns)
    between = RegularGridInterpolator(grid, _logarithm(cells), bounds_error=False)
    return math.exp(between([degrees, np.log(x)]).item())


def _logarithm(cells: Real) -> Real:
    return np.log(np.maximum(cells, FLOOR))
