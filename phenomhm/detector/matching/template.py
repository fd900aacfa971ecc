"""The signal that the data are compared with."""

from dataclasses import dataclass, replace

import numpy as np

from ...models.interface import Waveform
from ...numerics.arrays import Complex, Real
from ...numerics.windows import fade_in
from ...physics.harmonics import chosen_weights
from ...physics.modes import Mode
from ...physics.pn_phase import newtonian_duration, newtonian_frequency
from ...physics.units import seconds
from ...waveform.frequency_domain import spectrum
from .segment import AFTER, DURATIONS, frequencies

WINDOW = 0.1  # s each side of the event's time, in which the merger is sought


@dataclass(frozen=True)
class Template:
    """h₊ of the chosen modes, at any distance: the filter fits the amplitude."""

    waveform: Waveform
    total_mass: float
    inclination: float = 0.0
    phi0: float = 0.0
    modes: tuple[Mode, ...] = ((2, 2),)

    @property
    def quadrupole(self) -> "Template":
        """The 22 mode alone, whose angles change only what the filter fits anyway."""
        return replace(self, inclination=0.0, phi0=0.0, modes=((2, 2),))

    def duration(self, f_min: float) -> int:
        """The shortest of `DURATIONS` that holds every mode from `f_min` up, or else the longest."""
        unit, order = seconds(self.total_mass), max((m for _, m in self.modes), default=2)
        needed = 1.1 * unit * newtonian_duration(unit * f_min * 2 / order, self.waveform.binary)
        return next((each for each in DURATIONS if reach(each) >= needed), DURATIONS[-1])

    def spectra(self, duration: int, f_min: float, befores: list[float]) -> list[Complex]:
        """h̃₊ at `frequencies(duration)`, for data that reach back each of `befores` seconds."""
        f = frequencies(duration)
        first = int(0.8 * f_min * duration)
        modes = self.waveform.modes
        weights = chosen_weights(modes, self.modes, self.inclination, self.phi0)[0]
        orders = np.array([m for _, m in modes])
        present = np.unique(orders[weights != 0])
        found = {before: np.zeros(len(f), dtype=complex) for before in befores}
        if present.size:
            mf = f[first:] * seconds(self.total_mass)
            rows = spectrum(self.waveform, mf, weights * (orders == present[:, None]))
            for before, total in found.items():
                for m, row in zip(present.tolist(), rows, strict=True):
                    onset = self.onset(f[first:], m, f_min, min(before, reach(duration)))
                    total[first:] += row
                    total[first : first + len(onset)] -= (1 - onset) * row[: len(onset)]
        return [found[before] for before in befores]

    def onset(self, f: Real, m: int, f_min: float, before: float) -> Real:
        """How a mode fades in over the first of the frequencies `f`: below `f_min`, or where the data begin.

        What came before the data must not count in the template's norm, nor wrap round to their end.
        """
        unit = seconds(self.total_mass)
        begins = m / 2 * newtonian_frequency(before / unit, self.waveform.binary) / unit
        silent, whole = max(0.8 * f_min, 0.96 * begins), max(f_min, 1.04 * begins)
        return fade_in(f[: f.searchsorted(whole)], silent, whole)


def reach(duration: int) -> float:
    """The seconds before the merger that a grid holds, wherever in the window the merger is."""
    return 0.9 * (duration - AFTER - WINDOW)
