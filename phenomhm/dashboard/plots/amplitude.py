"""Each mode's amplitude, over the Taylor and Padé PN amplitudes."""

from typing import Any

import numpy as np

from ...comparison.pair import Signal
from ...numerics.arrays import Real
from ...physics.modes import label
from ...physics.pn_amplitude import PADE_MODES
from ..scene import Scene
from ..widgets import controls, markup
from ..widgets.style import colour
from .lines import Box, Dot, Line, Picture
from .spectra import LOWEST_HZ, SpectrumPlot, highest_hz, highest_ringdown, mode_lines, spectra_of

_PN_REACH = 1.25  # PN curves end at this multiple of the mode's ringdown frequency


class AmplitudePlot(SpectrumPlot):
    name = "amplitude"
    title = "Amplitude of each mode"
    y_label, y_unit, y_type = "A(f) [strain/Hz]", "strain/Hz", "log"

    def __init__(self, scene: Scene) -> None:
        self._key = markup.text()
        pade = controls.checkbox(scene.state, "pade", "Padé", "dashed")
        taylor = controls.checkbox(scene.state, "taylor", "Taylor", "dotted")
        self._switches = pade, taylor
        super().__init__(scene, self._key, *self._switches)

    def inputs(self) -> tuple[Any, ...]:
        return *super().inputs(), self.state.distance, self.state.pade, self.state.taylor

    def picture(self) -> Picture:
        scene, signal, joins = self.scene, self.scene.signal, self.joins(0)
        f, rows, frame, core = self._curves(signal, joins)
        lines = self._references(f) | self._post_newtonian(f) | mode_lines(signal, "A", rows[:, : len(f)])
        dots = [
            Dot(joins[row], rows[row, len(f) + row], colour(mode))
            for row, mode in enumerate(signal.waveform.modes)
            if len(joins) and mode in scene.radiating
        ]

        dot = '<span class="sample">●<span>f<sup>A</sup></span></span>' if len(joins) else ""
        self._key.object = markup.sample("model") + self.overlay_key() + dot
        for switch in self._switches:
            switch.visible = scene.offers("pn")
        return Picture(f, lines, frame, dots, "" if scene.modes else "All modes are off.", core)

    def ghost(self, pinned: Signal) -> Picture:
        f, rows, frame, core = self._curves(pinned, np.empty(0))
        return Picture(f, mode_lines(pinned, "pinned", rows[:, : len(f)], "pinned"), frame, core=core)

    def _curves(self, signal: Signal, joins: Real) -> tuple[Real, Real, Box, Box]:
        """A grid, each mode's amplitude on it and then at the `joins`, a frame and its core."""
        f = self.grid(LOWEST_HZ, highest_hz(signal), signal.unit)
        landmarks = [*joins, LOWEST_HZ, signal.waveform.ringdown((2, 2)).frequency / signal.unit]
        rows = np.abs(spectra_of(signal, np.concatenate([f, landmarks])).amplitude)
        at_lowest, at_ringdown = rows[signal.waveform.modes.index((2, 2)), -2:]
        at_ringdown = at_ringdown or 1e-4 * at_lowest
        frame = LOWEST_HZ, highest_hz(signal), 1.5e-3 * at_ringdown, 3 * at_lowest
        return f, rows, frame, (LOWEST_HZ, highest_ringdown(signal), 0.03 * at_ringdown, at_lowest)

    def _post_newtonian(self, f: Real) -> dict[str, Line]:
        scene, waveform, lines = self.scene, self.scene.waveform, {}
        spectra, curves = self.spectra(waveform, f), {}
        if scene.offers("pn") and self.state.pade:
            curves["pade", "Padé"] = spectra.pade(waveform.pade_as_printed)
        if scene.offers("pn") and self.state.taylor:
            curves["taylor", "Taylor"] = spectra.taylor()
        for mode in (mode for mode in PADE_MODES if mode in waveform.modes):
            reached = f * self.unit < _PN_REACH * waveform.ringdown(mode).frequency
            for (key, stroke), rows in curves.items():
                y = np.where(reached, rows[mode], np.nan)
                lines[f"{key}_{label(mode)}"] = Line(
                    y, label(mode), colour(mode), stroke, mode in scene.modes
                )
        return lines

    def _references(self, f: Real) -> dict[str, Line]:
        lines = {
            f"{key}_{label(mode)}": Line(np.abs(row), label(mode), colour(mode), stroke, mode in shown)
            for source, key, stroke, shown in self.overlays()
            for mode, row in zip(source.modes, self.spectra(source, f).amplitude, strict=True)
        }
        return lines | self.branch_lines(f, 0, lambda spectra: spectra.amplitude)
