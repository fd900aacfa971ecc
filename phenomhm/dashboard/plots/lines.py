"""Plots made of lines and dots, whose axes hold still, and which refine on a visitor's zoom."""

from collections.abc import Sequence
from typing import Any, ClassVar, NamedTuple

import numpy as np
from bokeh import models
from bokeh.events import MouseLeave, MouseMove, RangesUpdate, Reset
from bokeh.plotting import figure
from numpy.typing import ArrayLike

from ...comparison.pair import Signal
from ...numerics.arrays import Real
from ..scene import Scene
from ..widgets.style import STROKES, THEMES, Theme, script
from .base import KeyEntry, Plot

Box = tuple[float, float, float, float]  # left, right, bottom, top

_MARGIN = 0.12  # of a frame, on each side of a core that is not stated
_PLAIN = ("model", "strain", "faint", "noise", "data")  # strokes whose lines go by their labels alone


class Line(NamedTuple):
    """`label` and `stroke` make the key. `x` is needed only where it is not the picture's."""

    y: Real
    label: str
    colour: str
    stroke: str = "model"
    visible: bool = True
    x: Real | None = None
    zero: float = 0.0  # the y from which the hover readout and the table count


class Dot(NamedTuple):
    x: float
    y: float
    colour: str
    marker: str = "circle"


class Picture(NamedTuple):
    """`frame` is what the axes would show if they were fitted now.

    They hold still until the `core` leaves them or shrinks to a quarter of them: assets/axes.js has the rule.
    """

    x: Real
    lines: dict[str, Line]
    frame: Box
    dots: Sequence[Dot] = ()
    notice: str = ""
    core: Box | None = None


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
        self._held: tuple[float, float] | None = None  # and otherwise
        self._fit, self._state_fits = 0, self.state.fits
        self._live, self._ghost = _Lines(), _Lines()
        self._ghost_inputs: tuple[Any, ...] = ()
        self.pinned: Picture | None = None
        self._dots = models.ColumnDataSource({field: [] for field in Dot._fields})

        # The ranges follow an unseen pair of points, which the browser moves, until the visitor zooms.
        self._corners = models.GlyphRenderer(
            data_source=models.ColumnDataSource({"x": [], "y": []}, syncable=False),
            glyph=models.Scatter(x="x", y="y", size=0, line_color=None, fill_color=None),
        )
        self._corners.on_change("tags", self._refitted)
        self._markers = models.GlyphRenderer(
            data_source=self._dots,
            glyph=models.Scatter(x="x", y="y", marker="marker", fill_color="colour", size=11, line_width=1.5),
        )
        x_range, y_range = (models.DataRange1d(renderers=[self._corners], range_padding=0) for _ in "xy")
        tools = [
            models.PanTool(),
            models.BoxZoomTool(),
            models.WheelZoomTool(speed=1 / 400),
            models.ResetTool(),
        ]
        plot = figure(
            title=self.title,
            tools=[*tools, models.SaveTool(filename=self.name)],
            x_range=x_range,
            y_range=y_range,
            x_axis_type=self.x_type,
            y_axis_type=self.y_type,
            x_axis_label=self.x_label,
            y_axis_label=self.y_label,
            active_scroll=tools[2],
            min_border_left=66,
        )
        plot.grid.level = "image"  # under the pinned lines
        if self.x_type == "log":
            plot.xaxis.ticker = models.CustomJSTicker(major_code=script("log_ticks.js"))
            plot.xaxis.formatter = models.CustomJSTickFormatter(code="return `${+tick.toPrecision(6)}`")
        plot.on_event(RangesUpdate, self._zoomed)
        plot.on_event(Reset, self._reset)
        for change in ("inner_width", "tags"):
            plot.js_on_change(change, self.script("axes.js"))
        plot.js_on_event(Reset, self.script("axes.js"))
        plot.js_on_change("tags", self.script("hover.js"))
        for event in (MouseMove, MouseLeave):
            plot.js_on_event(event, self.script("hover.js"))
        self.mount(plot, *footer)

    def picture(self) -> Picture:
        raise NotImplementedError

    def ghost(self, pinned: Signal) -> Picture | None:
        """The pinned curves, if this plot shows any."""
        return None

    def reach(self, left: float, right: float) -> tuple[float, float]:
        """The x range to draw, unless the visitor has zoomed: this one, and whatever the held axes show."""
        return (min(left, self._held[0]), max(right, self._held[1])) if self._held else (left, right)

    def _refitted(self, attr: str, old: Any, new: list[float]) -> None:
        if tuple(new) != self._held and np.isfinite(new).all():
            self._held = new[0], new[1]
            self.redraw()

    def _zoomed(self, event: RangesUpdate) -> None:
        left, right = self._held or self.shown.frame[:2]
        at_home = np.allclose([event.x0, event.x1], [left, right], rtol=0, atol=1e-6 * (right - left))
        valid = np.isfinite([event.x0, event.x1]).all() and event.x0 < event.x1
        self.window = (event.x0, event.x1) if valid and not at_home else None
        self.refresh()

    def _reset(self, _: Reset) -> None:
        self.window = None
        self.refresh()

    def refresh(self) -> None:
        if self._state_fits != self.state.fits:
            self._state_fits = self.state.fits
            self.unzoom()
            self._drawn = None
        if self._ghost_inputs[:1] != (self.scene.pinned,):
            self._drawn = None
        super().refresh()

    def unzoom(self) -> None:
        """Fit the axes to the next picture, for when they have changed their meaning."""
        self.window = self._held = None
        self._fit += 1

    def draw(self) -> None:
        self.shown = picture = self.picture()
        replaced = self._live.show(picture, self.columns(picture))
        if self._draw_ghost() or replaced or not self.figure.renderers:
            lines = [*self._live.renderers.values(), *self._ghost.renderers.values()]
            self.figure.renderers = [*lines, self._markers, self._corners]

        dots = [dot for dot in picture.dots if np.isfinite(dot.y) and (dot.y > 0 or self.y_type != "log")]
        data = {field: [_plain(dot[i]) for dot in dots] for i, field in enumerate(Dot._fields)}
        if self._dots.data != data:
            self._dots.data = data
        fitting = self._held is None
        self._offer_frame([picture, *filter(None, [self.pinned])])
        self.say(picture.notice)
        if fitting and self.pinned and self.pinned.frame[:2] != picture.frame[:2]:
            self.draw()  # the axes now hold both frames, and each picture must reach across them

    def _draw_ghost(self) -> bool:
        """It is sent again only when the axes change, so a pin adds nothing to a drag."""
        pinned = self.scene.pinned
        inputs = pinned, self.window, self._held, self._fit, self.state.theme
        if inputs == self._ghost_inputs:
            return False
        self._ghost_inputs, self.pinned = inputs, self.ghost(pinned) if pinned else None
        return self._ghost.show(self.pinned, self.columns(self.pinned) if self.pinned else {})

    def columns(self, picture: Picture) -> dict[str, np.ndarray]:
        data = {"x": picture.x if self.x_type == "linear" else picture.x.astype(np.float32)}
        for key, line in picture.lines.items():
            y = np.where(line.y > 1e-37, line.y, np.nan) if self.y_type == "log" else line.y
            data[key] = np.clip(y, -1e30, 1e30).astype(np.float32)
            if line.x is not None:
                data[f"x_{key}"] = line.x.astype(np.float32)
        return data

    def _offer_frame(self, pictures: list[Picture]) -> None:
        frame = _around([picture.frame for picture in pictures])
        core = _around([picture.core or self._inside(picture.frame) for picture in pictures])
        self.figure.tags = [{"frame": frame, "core": core, "fit": self._fit}]
        corners = self._corners.data_source
        if not corners.tags:  # the first picture, before the browser takes over
            corners.update(data={"x": frame[:2], "y": frame[2:]}, tags=[self._fit])
        self._held = self._held or (frame[0], frame[1])

    def _inside(self, frame: Box) -> Box:
        def inward(near: float, far: float, scale: str) -> float:
            return near * (far / near) ** _MARGIN if scale == "log" else near + _MARGIN * (far - near)

        (left, right, bottom, top), x, y = frame, self.x_type, self.y_type
        return inward(left, right, x), inward(right, left, x), inward(bottom, top, y), inward(top, bottom, y)

    @property
    def ink(self) -> str:
        return THEMES[self.state.theme].ink

    def paint(self, theme: Theme) -> None:
        super().paint(theme)
        self._markers.glyph.line_color = theme.ink

    def table(self) -> dict[str, ArrayLike]:
        """Pinned curves come last, on a grid of their own. NaN fills up the shorter columns."""
        table = {self.x_column: self.shown.x} | self._tabulated(self.shown)
        if self.pinned:
            table |= {f"pinned {self.x_column}": self.pinned.x} | self._tabulated(self.pinned)
        rows = max(map(len, table.values()))
        return {name: np.append(column, [np.nan] * (rows - len(column))) for name, column in table.items()}

    def _tabulated(self, picture: Picture) -> dict[str, Real]:
        lines = {key: line for key, line in picture.lines.items() if line.visible and line.label}
        return {f"{key} [{self.y_unit}]": line.y - line.zero for key, line in lines.items()}

    def key(self) -> list[KeyEntry]:
        pictures = [self.shown, *filter(None, [self.pinned])]
        lines = [line for each in pictures for line in each.lines.values() if line.visible and line.label]
        named = [(line.label, line.colour, line.stroke) for line in lines if line.stroke in _PLAIN]
        strokes = dict.fromkeys(line.stroke for line in lines if line.stroke not in _PLAIN)
        return named + [(stroke, self.ink, stroke) for stroke in strokes]


class _Lines:
    """The renderers of one picture's lines, which share a source."""

    def __init__(self) -> None:
        self.renderers: dict[str, Any] = {}
        self._look: list[tuple[Any, ...]] = []

    def show(self, picture: Picture | None, data: dict[str, np.ndarray]) -> bool:
        """Whether it took new renderers. They get a new source, so that none misses its column."""
        lines = picture.lines if picture else {}
        look = [(key, line.colour, line.stroke, line.zero) for key, line in lines.items()]
        replaced, self._look = look != self._look, look
        if replaced:
            self._source = models.ColumnDataSource(data)
            self.renderers = {key: self._renderer(key, line) for key, line in lines.items()}
        elif lines:
            self._source.data = data
            for key, line in lines.items():
                self.renderers[key].visible = line.visible
        return replaced

    def _renderer(self, key: str, line: Line) -> Any:
        width, dash, alpha = STROKES[line.stroke]
        glyph = models.Line(
            x="x" if line.x is None else f"x_{key}",
            y=key,
            line_color=line.colour,
            line_width=width,
            line_dash=list(dash),
            line_alpha=alpha,
        )
        name = line.label if line.stroke in _PLAIN or not line.label else f"{line.label}, {line.stroke}"
        return models.GlyphRenderer(
            data_source=self._source,
            glyph=glyph,
            name=key,
            visible=line.visible,
            nonselection_glyph=None,
            level="underlay" if line.stroke == "pinned" else "glyph",
            tags=[{"name": name, "zero": float(line.zero)}],
        )


def _around(boxes: list[Box]) -> list[float]:
    return [
        float(extreme(side)) for extreme, side in zip((min, max) * 2, zip(*boxes, strict=True), strict=True)
    ]


def _plain(value: Any) -> Any:
    return value if isinstance(value, str) else float(value)
