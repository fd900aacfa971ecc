"""The modes as a detector sees them, over its noise."""

from typing import Any

import numpy as np

from ...detector.loudness import signal_asd
from ...physics.modes import MF_MAX, label
from ..scene import Scene
from ..widgets import markup
from ..widgets.style import colour
from .lines import Line, Picture
from .spectra import SpectrumPlot


class NoisePlot(SpectrumPlot):
    name = "noise"
    title = "What a detector sees"
    y_label, y_unit, y_type = "2√f |h₊(f)| [1/√Hz]", "1/sqrt(Hz)", "log"

    def __init__(self, scene: Scene) -> None:
        super().__init__(
            scene,
            markup.text(markup.sample("model", "each mode") + markup.sample("noise", "noise √S<sub>n</sub>")),
        )

    def inputs(self) -> tuple[Any, ...]:
        scene, state = self.scene, self.state
        view = state.total_mass, state.inclination, state.distance
        return scene.waveform, scene.modes, *view, scene.noise, state.f_min, self.window, state.theme

    def picture(self) -> Picture:
        scene, state, waveform = self.scene, self.state, self.scene.waveform
        left, right = min(10.0, state.f_min), max(2000.0, self.highest_hz())
        f = np.geomspace(*(self.window or (left, right)), 500)
        spectra = self.spectra(waveform, np.clip(f, 1e-6 / self.unit, MF_MAX / self.unit))
        seen = signal_asd(spectra, state.inclination) * (f < MF_MAX / self.unit)

        weight = scene.noise.weight(f)
        asd = 1 / np.sqrt(np.where((weight > 0) & (f >= state.f_min), weight, np.nan))
        lines = {"asd": Line(asd, "noise", self.ink, "noise")}
        for mode, row in zip(waveform.modes, seen, strict=True):
            lines[f"seen_{label(mode)}"] = Line(row, label(mode), colour(mode), "model", mode in scene.modes)
        floor = np.sqrt(scene.noise.psd.min())
        self.figure.title.text = f"The modes over {scene.noise_name}"
        # A frame that follows the noise stays still, so the signal is seen to move.
        frame = left, right, min(floor / 12, seen.max() / 5 or np.inf), max(150 * floor, 1.5 * seen.max())
        return Picture(f, lines, frame, (), "" if scene.modes else "All modes are off.")
