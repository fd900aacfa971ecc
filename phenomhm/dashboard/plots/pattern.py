"""Each mode's radiation pattern, and the line of sight through it."""

from functools import cache
from typing import Any

import numpy as np
from bokeh import models
from numpy.typing import ArrayLike

from ...numerics.arrays import Real
from ...physics.harmonics import radiation_pattern
from ...physics.modes import Mode, label
from ..scene import Scene
from ..widgets import markup
from ..widgets.style import FONT, GREY, Theme, colour
from .lines import Dot, Line, LinePlot, Picture

_ANGLES = np.linspace(-np.pi, np.pi, 181)
_EDGE = 1.22


@cache
def _pattern(mode: Mode) -> tuple[Real, float]:
    """The pattern scaled to a largest value of one, and that largest value."""
    pattern = radiation_pattern(mode, np.abs(_ANGLES))
    return pattern / pattern.max(), float(pattern.max())


class PatternPlot(LinePlot):
    name = "pattern"
    title = "Radiation pattern of each mode"
    x_label, x_type, y_label = "", "linear", ""

    def __init__(self, scene: Scene) -> None:
        super().__init__(
            scene,
            markup.text(
                markup.sample("model", "rms strain / its peak") + markup.sample("strain", "line of sight")
            ),
        )
        self.figure.update(match_aspect=True, min_border_left=10)
        self.figure.axis.visible = self.figure.grid.visible = False
        self._labels = [
            models.Label(x=0, y=1.05, text="face-on", text_align="center"),
            models.Label(x=1.07, y=0, text="edge-on", text_align="center", angle=-np.pi / 2),
        ]
        for text in self._labels:
            text.update(text_font=FONT, text_font_size="13px")
            self.figure.add_layout(text)

    def inputs(self) -> tuple[Any, ...]:
        return self.scene.waveform.modes, self.scene.radiating, self.state.inclination, self.state.theme

    def picture(self) -> Picture:
        iota, along = self.state.inclination, np.linspace(0, 1, len(_ANGLES))
        sin, cos = np.sin(_ANGLES), np.cos(_ANGLES)
        lines = {
            "circle": Line(cos, "", GREY, "guide", x=sin),
            "orbital_plane": Line(0 * along, "", GREY, "guide", x=2 * along - 1),
        }
        dots = []
        for mode in self.scene.waveform.modes:
            radius, largest = _pattern(mode)
            on = mode in self.scene.radiating
            lines[f"pattern_{label(mode)}"] = Line(
                radius * cos, label(mode), colour(mode), "model", on, radius * sin
            )
            if on:
                seen = float(radiation_pattern(mode, iota)) / largest
                dots.append(Dot(seen * np.sin(iota), seen * np.cos(iota), colour(mode)))
        sight = 1.04 * along
        lines["sight"] = Line(
            sight * np.cos(iota), "line of sight", self.ink, "strain", x=sight * np.sin(iota)
        )
        return Picture(_ANGLES, lines, (-_EDGE, _EDGE, -1.08, _EDGE), dots)

    def paint(self, theme: Theme) -> None:
        super().paint(theme)
        self.figure.outline_line_color = None
        for text in self._labels:
            text.text_color = theme.muted

    def table(self) -> dict[str, ArrayLike]:
        half = _ANGLES >= -1e-9
        patterns = {f"pattern_{label(mode)} [1]": _pattern(mode)[0][half] for mode in self.scene.radiating}
        return {"inclination [rad]": np.abs(_ANGLES[half]), **patterns}
