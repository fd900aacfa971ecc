"""The numbers under the sliders, and a line on whatever has vanished."""

import html
import math
from typing import Any

from ...physics.modes import Mode
from ...physics.units import seconds
from ..scene import Scene
from . import markup
from .view import View


class Readouts(View):
    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        self.layout = markup.text("", "readouts")

    def inputs(self) -> tuple[Any, ...]:
        return self.scene.waveform, self.scene.fitted_model, self.state.total_mass, self._notes()

    def draw(self) -> None:
        notes = "".join(f'<p class="note">{html.escape(note)}</p>' for note in self._notes())
        self.layout.object = self._masses() + notes + self._frequencies()

    def _masses(self) -> str:
        waveform, total = self.scene.waveform, self.state.total_mass
        heavy, light = waveform.binary.masses(total)
        mass, spin = waveform.remnant
        chi_eff = f"{round(waveform.binary.chi_eff, 2) + 0.0:.2f}".replace("-", "−")
        spins = f"<dt>Spin χ<sub>eff</sub></dt><dd>{chi_eff}</dd>" if self.scene.fitted_model.chi_max else ""
        return (
            f"<dl><dt>Masses</dt><dd>{heavy:.1f} + {light:.1f} M☉</dd>{spins}"
            f"<dt>Remnant</dt><dd>{mass * total:.1f} M☉, spin {spin:.2f}</dd></dl>"
        )

    def _frequencies(self) -> str:
        waveform, unit = self.scene.waveform, seconds(self.state.total_mass)

        rows = [] if waveform.joins is None else waveform.joins.tolist()

        def cells(mode: Mode) -> list[str]:
            frequencies = (
                *(row[waveform.modes.index(mode)] for row in rows),
                waveform.ringdown(mode).frequency,
            )
            return [markup.tag(mode), *(f"{mf / unit:.0f}" for mf in frequencies)]

        if rows:
            return markup.table(
                ["Hz", "f<sup>A</sup>", "f<sup>P</sup>", "ringdown"], map(cells, waveform.modes)
            )
        pairs = "".join(f"<span>{' '.join(cells(mode))}</span>" for mode in waveform.modes)
        return f'<div class="pairs"><span>Ringdown [Hz]</span>{pairs}</div>'

    def _notes(self) -> list[str]:
        """Why something has vanished, and anything else that the plots do not say."""
        scene, state = self.scene, self.state
        alike = "masses and spins" if scene.fitted_model.chi_max else "masses"
        silenced = scene.waveform.radiating != scene.waveform.modes
        notes = {
            "All modes are off, so there is no signal.": not scene.modes,
            f"Equal {alike}: the odd-m modes vanish.": silenced and scene.binary.q == 1,
            "Face-on: only the m = 2 modes radiate this way.": state.inclination in (0, math.pi),
            "Edge-on: hₓ vanishes, as the orbit is seen as a line.": state.inclination == math.pi / 2,
            "The coefficients are changed: see Debug.": scene.changed,
        }
        return [note for note, applies in notes.items() if applies] + scene.notes()
