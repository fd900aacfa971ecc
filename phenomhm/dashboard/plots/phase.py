"""Each mode's phase: as the time at which each frequency passes, as the part beyond PN, or as it stands."""

from typing import Any

import numpy as np

from ...comparison.pair import Signal
from ...models.interface import Waveform
from ...numerics.arrays import Real
from ...physics.modes import label
from ...waveform.spectra import Spectra, whole_turns
from ..scene import Scene
from ..widgets import controls
from ..widgets.style import colour
from .lines import Dot, Line, Picture
from .spectra import LOWEST_HZ, SpectrumPlot, highest_hz, highest_ringdown, mode_lines, spectra_of

# For each view: its button, title, axis label, column prefix and unit.
_VIEWS = {
    "time": ("t(f) = Ψ′/2π", "Phase, as the time of each f", "t(f) [ms]", "t", "ms"),
    "residual": ("Ψ − Ψ PN", "Phase beyond post-Newtonian", "Ψ − Ψ PN [rad]", "dpsi", "rad"),
    "raw": ("Ψ", "Phase of each mode", "Ψ(f) [rad]", "psi", "rad"),
}
_TIME_CORE = (-40.0, 22.0)  # M; the last orbit and the ringdown
_TIME_ROOM = (70.0, 23.0)  # M; before and after those
_TIME_FROM_MF = 0.015
_REACH = 1.3  # a curve ends at this multiple of the mode's ringdown frequency, where the mode has died away
_PAST_BUMP = 1.05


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
        scene, view = self.scene, self.state.phase
        _, title, self.figure.yaxis.axis_label, prefix, self.y_unit = _VIEWS[view]
        self.figure.title.text = title + (" (● fᴾ)" if scene.offers("joins") else "")
        picture = self._curves(scene.signal, prefix, "model", self.joins(1))
        lines = self._references(picture.x) | picture.lines
        return picture._replace(lines=lines, notice="" if scene.modes else "All modes are off.")

    def ghost(self, pinned: Signal) -> Picture:
        return self._curves(pinned, "pinned", "pinned", np.empty(0))

    def _curves(self, signal: Signal, prefix: str, stroke: str, joins: Real) -> Picture:
        waveform, unit, in_time = signal.waveform, signal.unit, self.state.phase == "time"
        left, right = _TIME_FROM_MF / unit if in_time else LOWEST_HZ, highest_hz(signal)
        f = self.grid(left, right, unit)
        values = self._viewed(spectra_of(signal, np.concatenate([f, joins])), waveform)
        sounding = [mode in signal.modes and mode in waveform.radiating for mode in waveform.modes]
        past = f * unit / np.array([[waveform.ringdown(mode).frequency] for mode in waveform.modes])
        rows = values[:, : len(f)]
        # Once t(f) rises again past the ringdown, or plunges, it traces only the nulls of a faint tail.
        erratic = ((np.gradient(rows, axis=1) > 0) | (rows < 0)) & (past > _PAST_BUMP) & in_time
        tail = np.logical_or.accumulate(erratic, axis=1)
        rows = np.where((past < _REACH) & ~tail & np.array(sounding)[:, None], rows, np.nan)
        dots = [
            Dot(joins[row], values[row, len(f) + row], colour(mode))
            for row, mode in enumerate(waveform.modes)
            if len(joins) and sounding[row]
        ]

        if in_time:
            seen = [1e3 * unit * t for t in _TIME_CORE] + [dot.y for dot in dots]
            below, above = (1e3 * unit * t for t in _TIME_ROOM)
        else:
            seen = rows[np.isfinite(rows)] if np.isfinite(rows).any() else [0.0]
            below = above = 0.15 * np.ptp(seen) + 1
        low, high = np.min(seen), np.max(seen)
        core = waveform.ringdown((2, 2)).frequency / unit / 2, highest_ringdown(signal), low, high
        frame = min(left, core[0]), right, low - below, high + above
        return Picture(f, mode_lines(signal, prefix, rows, stroke), frame, dots, core=core)

    def _viewed(self, spectra: Spectra, waveform: Waveform | None = None) -> Real:
        """Rows of phases in the chosen view. The PN phase is the `waveform`'s, or else the model's."""
        if self.state.phase == "time":
            return 1e3 * spectra.time
        if self.state.phase == "raw":
            return spectra.phase
        return spectra.phase - spectra.pn_phase(waveform or self.scene.waveform)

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
