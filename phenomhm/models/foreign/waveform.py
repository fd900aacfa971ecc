"""A foreign model at one binary, tabulated and in our conventions."""

from collections.abc import Mapping
from functools import cached_property

import numpy as np

from ...numerics.arrays import Complex, Real
from ...physics.binary import Binary
from ...physics.modes import Mode, orders
from ...physics.pn_phase import pn_phases
from ...physics.quasinormal import MODES
from ...physics.ringdown import Ringdown
from ...physics.units import TWO_PI
from ..interface import Waveform
from .origins import find_origin, rough_merger_time
from .poles import find_poles
from .table import ModeTable
from .unwrapping import NODES, unwrap

_PN_BAND = np.geomspace(1, 3, 12)  # where the PN constants are fitted, in units of the band's start
_ROUNDING = 1e-10  # a mode that stays below this share of the 22 mode is one that a symmetry silences


class ForeignWaveform(Waveform):
    """From A_lm e^(iΨ_lm) at `unwrapping.FREQUENCIES`. `origin` says how they were moved.

    A mode in the opposite Fourier sign keeps it: that is a mistake to be named, not a convention.
    """

    def __init__(self, binary: Binary, samples: Mapping[Mode, Complex]) -> None:
        self.binary, self.modes = binary, tuple(samples)
        self._row_22 = self.modes.index((2, 2))
        values = np.array(list(samples.values()))
        largest = np.abs(values).max(axis=1)
        values[largest < _ROUNDING * largest[self._row_22]] = 0

        phases, directions = zip(*map(unwrap, [binary] * len(values), self.modes, values), strict=True)
        self._directions = np.array(directions)[:, None]
        delay = -rough_merger_time(phases[self._row_22])
        amplitude = np.abs(values[:, 1::2])
        self._table = ModeTable(binary, self.modes, amplitude, phases + TWO_PI * delay * NODES)
        self._poles = tuple(find_poles(amplitude))
        self.origin, constants = find_origin(self._table, delay)
        self._delay, self._constants = self.origin.time - delay, constants[:, None]

    def evaluate(self, mf: Real) -> tuple[Real, Real]:
        amplitude, phase = self._table.evaluate(mf)
        for pole in self._poles:
            pole.put_into(amplitude, mf)
        return amplitude, self._directions * (phase + TWO_PI * self._delay * mf + self._constants)

    def phase_gained(self, mf: Real) -> Real:
        """What `origin` has added to each mode's phase, but for whole turns."""
        time, rotation, sign = self.origin
        return self._directions * (TWO_PI * time * mf + orders(self.modes) * rotation + np.angle(sign))

    def ringdown(self, mode: Mode) -> Ringdown:
        """A mode that our tables lack is taken to ring as the nearest (ℓ, ℓ) does, in proportion to ℓ."""
        if mode in MODES:
            return super().ringdown(mode)
        ell = min(mode[0], max(MODES)[0])
        frequency, damping = super().ringdown((ell, ell))
        return Ringdown(frequency * mode[0] / ell, damping)

    @property
    def lowest_mf(self) -> float:
        return self._table.lowest_mf

    @cached_property
    def alignment(self) -> tuple[float, float]:
        mf = max(0.001, self.lowest_mf) * _PN_BAND
        forward = (self._directions * self.evaluate(mf)[1])[self._row_22]
        slope, constant = np.polyfit(mf, forward - pn_phases([(2, 2)], self.binary, mf)[0], 1)
        return slope / TWO_PI, constant / 2
