"""The modes as a detector sees them, over its noise."""

from typing import Any

import numpy as np

from ...comparison.pair import Signal
from ...detector.loudness import signal_asd
from ...physics.modes import MF_MAX
from ..scene import Scene
from ..widgets import markup
from .lines import Line, Picture
from .spectra import SpectrumPlot, highest_hz, highest_ringdown, mode_lines, spectra_of


class NoisePlot(SpectrumPlot):
    name = "noise"
    title = "What a detector sees"
    y_label, y_unit, y_type = "2√f |h₊(f)| [1/√Hz]", "1/sqrt(Hz)", "log"

    def __init__(self, scene: Scene) -> None:
        self._key = markup.text()
        super().__init__(scene, self._key)

    def inputs(self) -> tuple[Any, ...]:
        scene, state = self.scene, self.state
        view = state.total_mass, state.inclination, state.distance
        return scene.waveform, scene.modes, *view, scene.noise, state.f_min, self.window, state.theme

    def picture(self) -> Picture:
        scene, state, signal = self.scene, self.state, self.scene.signal
        modes = self._curves(signal, "seen", "model")
        f = modes.x
        weight = scene.noise.weight(f)
        asd = 1 / np.sqrt(np.where((weight > 0) & (f >= state.f_min), weight, np.nan))
        self.figure.title.text = f"The modes over {scene.noise_name}"
        key = markup.sample("model", "each mode") + markup.sample("noise", "noise √S<sub>n</sub>")
        self._key.object = key + markup.sample("pinned") * bool(state.pin)
        lines = {"asd": Line(asd, "noise", self.ink, "noise")} | modes.lines
        return modes._replace(lines=lines, notice="" if scene.modes else "All modes are off.")

    def ghost(self, pinned: Signal) -> Picture:
        return self._curves(pinned, "pinned", "pinned")

    def _curves(self, signal: Signal, prefix: str, stroke: str) -> Picture:
        left, right = min(10.0, self.state.f_min), max(2000.0, highest_hz(signal))
        f, unit = np.geomspace(*(self.window or self.reach(left, right)), 500), signal.unit
        spectra = spectra_of(signal, np.clip(f, 1e-6 / unit, MF_MAX / unit))
        seen = signal_asd(spectra, signal.inclination) * (f < MF_MAX / unit)
        floor = np.sqrt(self.scene.noise.psd.min())
        loudest = seen.max() or floor
        frame = left, right, min(floor / 12, loudest / 5), max(150 * floor, 2 * loudest)
        core = (
            self.state.f_min,
            max(1000.0, highest_ringdown(signal)),
            min(floor / 2, loudest),
            max(30 * floor, loudest),
        )
        return Picture(f, mode_lines(signal, prefix, seen, stroke), frame, core=core)
