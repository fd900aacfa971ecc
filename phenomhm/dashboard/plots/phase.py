"""Each mode's phase: as the time at which each frequency passes, as the part beyond PN, or as it stands."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ...numerics.arrays import Real
from ...physics.binary import symmetric_mass_ratio
from ...physics.modes import Mode, label
from ...physics.pn_phase import pn_phase
from ...physics.units import TWO_PI
from ...waveform.mode_curves import arrival_times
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
        scene, binary, view = self.scene, self.scene.binary, self.state.phase
        _, title, self.figure.yaxis.axis_label, prefix, self.y_unit = _VIEWS[view]
        self.figure.title.text = title + (" (● fᴾ)" if scene.has_joins else "")
        left = _TIME_FROM_MF / self.unit if view == "time" else LOWEST_HZ
        mf = self.grid(left, self.highest_hz())
        joins = [joins[1] for mode in binary.modes if (joins := binary.joins(mode))]
        values = self._viewed(lambda f: binary.evaluate(f)[1], binary.modes, np.concatenate([mf, joins]))
        sounding = scene.radiating

        lines, dots = self._references(mf), []
        for row, mode in enumerate(binary.modes):
            y = np.where(
                (mf < _REACH * binary.ringdown(mode).frequency) & (mode in sounding),
                values[row, : len(mf)],
                np.nan,
            )
            lines[f"{prefix}_{label(mode)}"] = Line(
                y, label(mode), colour(mode), "model", mode in scene.modes
            )
            if joins and mode in sounding:
                dots.append(Dot(joins[row] / self.unit, values[row, len(mf) + row], colour(mode)))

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
        return Picture(mf / self.unit, lines, frame, dots, "" if scene.modes else "All modes are off.")

    def _viewed(self, phase_at: Callable[[Real], Real], modes: tuple[Mode, ...], mf: Real) -> Real:
        """Rows of phases in the chosen view."""
        if self.state.phase == "time":
            return 1e3 * self.unit * arrival_times(phase_at, mf)
        if self.state.phase == "raw":
            return phase_at(mf)
        binary = self.scene.binary
        eta = symmetric_mass_ratio(binary.q)
        return phase_at(mf) - [pn_phase(mode, eta, mf, binary.t0, binary.orbital_phase) for mode in modes]

    def _references(self, mf: Real) -> dict[str, Line]:
        scene, binary, lines = self.scene, self.scene.binary, {}
        for source, key, stroke in (
            (scene.overlay, "reference", "reference"),
            (scene.other_binary, "second", "second fit"),
        ):
            if source is None:
                continue
            shared = tuple(mode for mode in binary.modes if mode in source.modes)
            rows = [source.modes.index(mode) for mode in shared]
            values = self._viewed(lambda f, s=source, r=rows: s.evaluate(f)[1][r], shared, mf)  # type: ignore[misc]
            if self.state.phase != "time":
                values += self._whole_turns(source, shared)
            for mode, y, amplitude in zip(shared, values, source.evaluate(mf)[0][rows], strict=True):
                alive = (amplitude != 0) & (mf < _REACH * binary.ringdown(mode).frequency)
                on = self.overlaid(mode) if key == "reference" else mode in scene.modes
                lines[f"{key}_{label(mode)}"] = Line(
                    np.where(alive, y, np.nan), label(mode), colour(mode), stroke, on
                )
        if paper := self.branched():
            inspiral = self._viewed(lambda f: paper.branches(f).inspiral_phase, paper.modes, mf)
            ringdown = self._viewed(lambda f: paper.branches(f).ringdown_phase, paper.modes, mf)
            lines |= self.branch_lines(mf, paper.f_phase, inspiral, ringdown)
        return lines

    def _whole_turns(self, source: Any, modes: tuple[Mode, ...]) -> Real:
        """The multiples of 2π that bring another source's phases onto the model's before the merger."""
        binary, mf = self.scene.binary, np.array([0.03])
        ours, theirs = binary.evaluate(mf)[1], source.evaluate(mf)[1]
        gaps = np.array([ours[binary.modes.index(mode)] - theirs[source.modes.index(mode)] for mode in modes])
        return TWO_PI * np.round(gaps / TWO_PI)
