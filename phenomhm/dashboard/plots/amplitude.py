"""Each mode's amplitude, over the Taylor and Padé PN amplitudes."""

from typing import Any

import numpy as np

from ...numerics.arrays import Real
from ...physics.modes import label
from ...physics.pn_amplitude import PADE_MODES, pade_amplitude, taylor_amplitude
from ...physics.units import spectrum_scale
from ...physics.velocity import Velocity
from ..scene import Scene
from ..widgets import controls, markup
from ..widgets.style import colour
from .lines import Dot, Line, Picture
from .spectra import LOWEST_HZ, SpectrumPlot

_PN_REACH = 1.25  # PN curves end at this multiple of the mode's ringdown frequency


class AmplitudePlot(SpectrumPlot):
    name = "amplitude"
    title = "Amplitude of each mode"
    y_label, y_unit, y_type = "A(f) [strain/Hz]", "strain/Hz", "log"

    def __init__(self, scene: Scene) -> None:
        self._key = markup.text()
        pade = controls.checkbox(scene.state, "pade", "Padé", "dashed")
        taylor = controls.checkbox(scene.state, "taylor", "Taylor", "dotted")
        super().__init__(scene, self._key, pade, taylor)

    def inputs(self) -> tuple[Any, ...]:
        return *super().inputs(), self.state.distance, self.state.pade, self.state.taylor

    def picture(self) -> Picture:
        scene, binary = self.scene, self.scene.binary
        scale = spectrum_scale(self.state.total_mass, self.state.distance)
        mf = self.grid(LOWEST_HZ, self.highest_hz())
        joins = [joins[0] for mode in binary.modes if (joins := binary.joins(mode))]
        landmarks = [*joins, LOWEST_HZ * self.unit, binary.ringdown((2, 2)).frequency]
        values = scale * np.abs(binary.evaluate(np.concatenate([mf, landmarks]))[0])
        sounding = scene.radiating

        lines = self._references(mf, scale) | self._post_newtonian(mf, scale)
        dots = []
        for row, mode in enumerate(binary.modes):
            lines[f"A_{label(mode)}"] = Line(
                values[row, : len(mf)], label(mode), colour(mode), "model", mode in scene.modes
            )
            if joins and mode in sounding:
                dots.append(Dot(joins[row] / self.unit, values[row, len(mf) + row], colour(mode)))

        dot = '<span class="sample">●<span>f<sup>A</sup></span></span>' if joins else ""
        self._key.object = markup.sample("model") + self.debug_key() + dot
        at_lowest, at_ringdown = values[0, -2:]
        frame = LOWEST_HZ, self.highest_hz(), 1.5e-3 * (at_ringdown or 1e-4 * at_lowest), 2 * at_lowest
        return Picture(mf / self.unit, lines, frame, dots, "" if scene.modes else "All modes are off.")

    def _post_newtonian(self, mf: Real, scale: float) -> dict[str, Line]:
        state, binary, lines = self.state, self.scene.binary, {}
        for mode in PADE_MODES if state.pade or state.taylor else ():
            v, name, on = Velocity(mf, mode[1]), label(mode), mode in self.scene.modes
            reach = np.where(mf < _PN_REACH * binary.ringdown(mode).frequency, scale, np.nan)
            if state.pade:
                pade = pade_amplitude(mode, binary.q, v, getattr(binary, "pade_as_printed", False))
                lines[f"pade_{name}"] = Line(reach * pade, name, colour(mode), "Padé", on)
            if state.taylor:
                lines[f"taylor_{name}"] = Line(
                    reach * taylor_amplitude(mode, binary.q, v), name, colour(mode), "Taylor", on
                )
        return lines

    def _references(self, mf: Real, scale: float) -> dict[str, Line]:
        scene, lines = self.scene, {}
        for source, key, stroke in (
            (scene.overlay, "reference", "reference"),
            (scene.other_binary, "second", "second fit"),
        ):
            for mode, row in zip(source.modes, source.evaluate(mf)[0], strict=True) if source else ():
                on = self.overlaid(mode) if key == "reference" else mode not in self.state.modes_off
                lines[f"{key}_{label(mode)}"] = Line(
                    scale * np.abs(row), label(mode), colour(mode), stroke, on
                )
        if binary := self.branched():
            lines |= self.branch_lines(
                mf, binary.f_amplitude, *(scale * rows for rows in binary.branches(mf)[:2])
            )
        return lines
