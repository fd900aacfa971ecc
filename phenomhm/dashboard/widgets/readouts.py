"""The numbers under the sliders, and a line on whatever has vanished."""

import html
import math
from typing import Any

from ...physics.modes import Mode
from ...physics.units import seconds
from ..scene import Scene
from . import markup
from .view import View

NOTES = {
    "off": "All modes are off, so there is no signal.",
    "face_on": "Face-on: only the m = 2 modes radiate this way.",
    "edge_on": "Edge-on: hₓ vanishes, as the orbit is seen as a line.",
}


class Readouts(View):
    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        self.layout = markup.text("", "readouts")

    def inputs(self) -> tuple[Any, ...]:
        return self.scene.waveform, self.scene.fitted_model, self.state.total_mass, self.notes()

    def draw(self) -> None:
        notes = "".join(f'<p class="note">{html.escape(note)}</p>' for note in self.notes())
        self.layout.object = self._masses() + notes + self._frequencies()

    def _masses(self) -> str:
        waveform, total = self.scene.waveform, self.state.total_mass
        heavy, light = waveform.binary.masses(total)
        mass, spin = waveform.remnant
        chi_eff = _spin(waveform.binary.chi_eff)
        spins = f"<dt>Spin χ<sub>eff</sub></dt><dd>{chi_eff}</dd>" if self.scene.fitted_model.chi_max else ""
        return (
            f"<dl><dt>Masses</dt><dd>{self.number(heavy, 1, 1)} + {self.number(light, 1, 1)} M☉</dd>{spins}"
            f"<dt>Remnant</dt><dd>{self.number(mass * total, 1, 1)} M☉, spin {_spin(spin)}</dd></dl>"
        )

    def _frequencies(self) -> str:
        waveform, unit = self.scene.waveform, seconds(self.state.total_mass)

        rows = [] if waveform.joins is None else waveform.joins.tolist()

        def cells(mode: Mode) -> list[str]:
            frequencies = (
                *(row[waveform.modes.index(mode)] for row in rows),
                waveform.ringdown(mode).frequency,
            )
            return [markup.tag(mode), *(self.number(mf / unit, -1, 0) for mf in frequencies)]

        if rows:
            return markup.table(
                ["Hz", "f<sup>A</sup>", "f<sup>P</sup>", "ringdown"], map(cells, waveform.modes)
            )
        pairs = "".join(f"<span>{' '.join(cells(mode))}</span>" for mode in waveform.modes)
        return f'<div class="pairs"><span>Ringdown [Hz]</span>{pairs}</div>'

    def number(self, value: float, power: int, digits: int) -> str:
        """One that goes with this power of the total mass."""
        return f"{value:.{digits}f}"

    def notes(self) -> list[str]:
        """Why something has vanished, and anything else that the plots do not say."""
        scene, inclination = self.scene, self.state.inclination
        applies = {
            "off": not scene.modes,
            "face_on": inclination in (0, math.pi),
            "edge_on": inclination == math.pi / 2,
        }
        changed = ["The coefficients are changed: see Debug."] * scene.changed
        return self.binary_notes() + [NOTES[key] for key in NOTES if applies[key]] + changed + scene.notes()

    def binary_notes(self) -> list[str]:
        scene = self.scene
        alike = "masses and spins" if scene.fitted_model.chi_max else "masses"
        silenced = scene.waveform.radiating != scene.waveform.modes
        return [f"Equal {alike}: the odd-m modes vanish."] * (silenced and scene.binary.q == 1)


def _spin(value: float) -> str:
    return f"{value:z.2f}".replace("-", "−")
