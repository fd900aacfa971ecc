"""Each mode's phase: as the time at which each frequency passes, as the part beyond PN, or as it stands."""

from typing import Any

import numpy as np

from ...numerics.arrays import Real
from ...physics.modes import label
from ...waveform.spectra import Spectra, whole_turns
from ..scene import Scene
from ..widgets import controls
from ..widgets.style import colour
from .lines import Dot, Line, Picture
from .spectra import LOWEST_HZ, SpectrumPlot

# For each view: its button, title, axis label, column prefix and unit.
_VIEWS = {
    "time": ("t(f) = Ψ′/2π", "Phase, as the time of each f", "t(f) [ms]", "t", "ms"),
    "residual": ("Ψ − Ψ PN", "Phase beyond post-Newtonian", "Ψ − Ψ PN [rad]", "dpsi", "rad"),
    "raw": ("Ψ", "Phase of each mode", "Ψ(f) [rad]", "psi", "rad"),
}
_TIME_FRAME = (-110.0, 35.0)  # M
_TIME_FROM_MF = 0.015
_REACH = 1.5  # a curve ends at this multiple of the mode's ringdown frequency, where the mode has died away


class PhasePlot(SpectrumPlot):
    name = "phase"
    title = "Phase"
    y_label = ""

    def __init__(self, scene: Scene) -> None:
        options = {texts[0]: view for view, texts in _VIEWS.items()}
        super().__init__(scene, controls.buttons(scene.state, "phase", options, "compact"))
        self._view = scene.state.phase

    def inputs(self) -> tuple[Any, ...]:
        return *super().inputs(), self.state.phase

    def draw(self) -> None:
        if self._view != self.state.phase:
            self._view = self.state.phase
            self.unzoom()
        super().draw()

    def picture(self) -> Picture:
        scene, waveform, view = self.scene, self.scene.waveform, self.state.phase
        _, title, self.figure.yaxis.axis_label, prefix, self.y_unit = _VIEWS[view]
        self.figure.title.text = title + (" (● fᴾ)" if scene.offers("joins") else "")
        left = _TIME_FROM_MF / self.unit if view == "time" else LOWEST_HZ
        f, joins = self.grid(left, self.highest_hz()), self.joins(1)
        values = self._viewed(self.spectra(waveform, np.concatenate([f, joins])))
        sounding = scene.radiating

        lines, dots = self._references(f), []
        for row, mode in enumerate(waveform.modes):
            y = np.where(
                (f * self.unit < _REACH * waveform.ringdown(mode).frequency) & (mode in sounding),
                values[row, : len(f)],
                np.nan,
            )
            lines[f"{prefix}_{label(mode)}"] = Line(
                y, label(mode), colour(mode), "model", mode in scene.modes
            )
            if len(joins) and mode in sounding:
                dots.append(Dot(joins[row], values[row, len(f) + row], colour(mode)))

        if view == "time":
            ends = [1e3 * self.unit * t for t in _TIME_FRAME] + [
                dot.y + side * 1e4 * self.unit for dot in dots for side in (-1, 1)
            ]
        else:
            drawn = np.array([lines[f"{prefix}_{label(mode)}"].y for mode in sounding])
            drawn = drawn[np.isfinite(drawn)]
            low, high = (drawn.min(), drawn.max()) if drawn.size else (0, 0)
            ends = [low - 0.06 * (high - low) - 1, high + 0.06 * (high - low) + 1]
        frame = left, self.highest_hz(), min(ends), max(ends)
        return Picture(f, lines, frame, dots, "" if scene.modes else "All modes are off.")

    def _viewed(self, spectra: Spectra) -> Real:
        """Rows of phases in the chosen view."""
        if self.state.phase == "time":
            return 1e3 * spectra.time
        return (
            spectra.phase
            if self.state.phase == "raw"
            else spectra.phase - spectra.pn_phase(self.scene.waveform)
        )

    def _references(self, f: Real) -> dict[str, Line]:
        waveform, lines = self.scene.waveform, {}
        for source, key, stroke, shown in self.overlays():
            spectra = self.spectra(source, f)
            values = self._viewed(spectra)
            for mode, turns in whole_turns(source, waveform).items():
                row = source.modes.index(mode)
                alive = (spectra.amplitude[row] != 0) & (
                    f * self.unit < _REACH * waveform.ringdown(mode).frequency
                )
                y = np.where(alive, values[row] + turns * (self.state.phase != "time"), np.nan)
                lines[f"{key}_{label(mode)}"] = Line(y, label(mode), colour(mode), stroke, mode in shown)
        return lines | self.branch_lines(f, 1, self._viewed)
