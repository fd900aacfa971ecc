"""Plots made of lines and dots, which keep a visitor's zoom and refine on it."""

from collections.abc import Sequence
from typing import Any, ClassVar, NamedTuple

import numpy as np
from bokeh import models
from bokeh.events import RangesUpdate, Reset
from bokeh.plotting import figure
from numpy.typing import ArrayLike

from ...numerics.arrays import Real
from ..scene import Scene
from ..widgets.style import STROKES, THEMES, Theme, script
from .base import KeyEntry, Plot


class Line(NamedTuple):
    """`label` and `stroke` make the key. `x` is needed only where it is not the picture's."""

    y: Real
    label: str
    colour: str
    stroke: str = "model"
    visible: bool = True
    x: Real | None = None


class Dot(NamedTuple):
    x: float
    y: float
    colour: str
    marker: str = "circle"


class Picture(NamedTuple):
    """`frame` is (left, right, bottom, top): what the axes show unless the visitor has zoomed."""

    x: Real
    lines: dict[str, Line]
    frame: tuple[float, float, float, float]
    dots: Sequence[Dot] = ()
    notice: str = ""


class LinePlot(Plot):
    title: ClassVar[str]
    x_label: ClassVar[str] = "frequency f [Hz]"
    x_column: ClassVar[str] = "frequency [Hz]"
    x_type: ClassVar[str] = "log"
    y_type: ClassVar[str] = "linear"
    y_label: str
    y_unit: str

    def __init__(self, scene: Scene, *footer: Any) -> None:
        super().__init__(scene)
        self.window: tuple[float, float] | None = None  # the x range, while the visitor has zoomed
        self._look: list[tuple[Any, ...]] = []
        self._renderers: dict[str, Any] = {}
        self._source = models.ColumnDataSource()
        self._dots = models.ColumnDataSource({field: [] for field in Dot._fields})
        self._frame = models.ColumnDataSource({"x": [], "y": []})
        self._hover = models.HoverTool(
            tooltips="$name: $snap_y at $snap_x", visible=False, line_policy="nearest"
        )

        # The ranges follow an unseen pair of points. The browser stops them following once the visitor zooms.
        self._corners = models.GlyphRenderer(
            data_source=self._frame,
            glyph=models.Scatter(x="x", y="y", size=0, line_color=None, fill_color=None),
        )
        self._markers = models.GlyphRenderer(
            data_source=self._dots,
            glyph=models.Scatter(x="x", y="y", marker="marker", fill_color="colour", size=11, line_width=1.5),
        )
        x_range, y_range = (models.DataRange1d(renderers=[self._corners], range_padding=0) for _ in "xy")
        self._wheel = wheel = models.WheelZoomTool(speed=1 / 400)
        tools = [models.PanTool(), models.BoxZoomTool(), wheel, models.ResetTool(), self._hover]
        plot = figure(
            title=self.title,
            tools=[*tools, models.SaveTool(filename=self.name)],
            x_range=x_range,
            y_range=y_range,
            x_axis_type=self.x_type,
            y_axis_type=self.y_type,
            x_axis_label=self.x_label,
            y_axis_label=self.y_label,
            min_border_left=66,
        )
        if self.x_type == "log":
            plot.xaxis.ticker = models.CustomJSTicker(major_code=script("log_ticks.js"))
            plot.xaxis.formatter = models.CustomJSTickFormatter(code="return `${+tick.toPrecision(6)}`")
        plot.on_event(RangesUpdate, self._zoomed)
        plot.on_event(Reset, self._reset)
        plot.js_on_change("inner_width", models.CustomJS(code=script("touch.js")))
        self._corners.js_on_change("tags", models.CustomJS(args={"plot": plot}, code="plot.reset.emit()"))
        self.mount(plot, *footer)

    def picture(self) -> Picture:
        raise NotImplementedError

    def _zoomed(self, event: RangesUpdate) -> None:
        left, right = self.shown.frame[:2]
        at_home = np.allclose([event.x0, event.x1], [left, right], rtol=0, atol=1e-6 * (right - left))
        valid = np.isfinite([event.x0, event.x1]).all() and event.x0 < event.x1
        self.window = (event.x0, event.x1) if valid and not at_home else None
        self.refresh()

    def _reset(self, _: Reset) -> None:
        self.window = None
        self.refresh()

    def refresh(self) -> None:
        super().refresh()
        # The Debug tab is long, and there the wheel is needed to scroll it.
        self.figure.toolbar.active_scroll = None if self.scene.debugging else self._wheel

    def unzoom(self) -> None:
        """Return to the frame, for when the axes have changed their meaning."""
        self.window = None
        self._corners.tags = [] if self._corners.tags else ["reset"]

    def draw(self) -> None:
        self.shown = picture = self.picture()
        data = {"x": picture.x if self.x_type == "linear" else picture.x.astype(np.float32)}
        for key, line in picture.lines.items():
            y = np.where(line.y > 1e-37, line.y, np.nan) if self.y_type == "log" else line.y
            data[key] = np.clip(y, -1e30, 1e30).astype(np.float32)
            if line.x is not None:
                data[f"x_{key}"] = line.x.astype(np.float32)

        look = [(key, line.colour, line.stroke) for key, line in picture.lines.items()]
        if look == self._look:
            self._source.data = data
        else:
            self._look = look
            self._replace_lines(picture, data)
        for key, line in picture.lines.items():
            self._renderers[key].visible = line.visible

        dots = [dot for dot in picture.dots if np.isfinite(dot.y) and (dot.y > 0 or self.y_type != "log")]
        _update(self._dots, {field: [_plain(dot[i]) for dot in dots] for i, field in enumerate(Dot._fields)})
        left, right, bottom, top = map(float, picture.frame)
        _update(self._frame, {"x": [left, right], "y": [bottom, top]})
        self.say(picture.notice)

    def _replace_lines(self, picture: Picture, data: dict[str, np.ndarray]) -> None:
        """A new set of lines gets a new source, so that no old line looks for a column that has gone."""
        self._source = models.ColumnDataSource(data)
        self._renderers = {}
        for key, line in picture.lines.items():
            width, dash, alpha = STROKES[line.stroke]
            glyph = models.Line(
                x="x" if line.x is None else f"x_{key}",
                y=key,
                line_color=line.colour,
                line_width=width,
                line_dash=list(dash),
                line_alpha=alpha,
            )
            self._renderers[key] = models.GlyphRenderer(
                data_source=self._source, glyph=glyph, name=key, visible=line.visible, nonselection_glyph=None
            )
        lines = list(self._renderers.values())
        self._hover.renderers = [self._renderers[key] for key, line in picture.lines.items() if line.label]
        self.figure.renderers = [*lines, self._markers, self._corners]

    @property
    def ink(self) -> str:
        return THEMES[self.state.theme].ink

    def paint(self, theme: Theme) -> None:
        super().paint(theme)
        self._markers.glyph.line_color = theme.ink

    def table(self) -> dict[str, ArrayLike]:
        lines = {key: line for key, line in self.shown.lines.items() if line.visible and line.label}
        return {self.x_column: self.shown.x} | {
            f"{key} [{self.y_unit}]": line.y for key, line in lines.items()
        }

    def key(self) -> list[KeyEntry]:
        lines = [line for line in self.shown.lines.values() if line.visible and line.label]
        plain = ("model", "strain", "faint")
        named = [(line.label, line.colour, line.stroke) for line in lines if line.stroke in plain]
        return named + list(
            dict.fromkeys((ln.stroke, self.ink, ln.stroke) for ln in lines if ln.stroke not in plain)
        )


def _plain(value: Any) -> Any:
    return value if isinstance(value, str) else float(value)


def _update(source: Any, data: dict[str, list[Any]]) -> None:
    if source.data != data:
        source.data = data
