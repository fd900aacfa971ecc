"""Poles in a mode's amplitude, which no spline can follow.

A fitted ratio has one where its denominator vanishes, as in IMRPhenomHM's 21 mode at q = 1 with unequal
spins. There 1/A² is smooth, so that is what is interpolated.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.polynomial import Chebyshev

from ...numerics.arrays import Real
from .unwrapping import NODES

_SHARP = 1.05  # a peak over the geometric mean of its neighbours; a ringdown's is within 1.001
_REACH = 8  # nodes on each side, in which a spline's ringing dies away
_DEGREE = 12
_SMOOTH = 1e-6  # the largest error of the fit, relative to its largest value
_FLOOR = 1e-12  # likewise; it keeps the amplitude finite


class Pole(NamedTuple):
    """In the mode of this `row`, A = `scale` / √`inverse`(Mf), over the domain of `inverse`."""

    row: int
    scale: float
    inverse: Chebyshev

    def put_into(self, amplitude: Real, mf: Real) -> None:
        low, high = self.inverse.domain
        near = (low < mf) & (mf < high)
        amplitude[self.row, near] = self.scale / np.sqrt(np.maximum(self.inverse(mf[near]), _FLOOR))


def find_poles(amplitude: Real) -> Iterator[Pole]:
    """From rows of A_lm at `NODES`. A step or a lone spike is no pole, as its 1/A² is not smooth."""
    left, middle, right = amplitude[:, :-2], amplitude[:, 1:-1], amplitude[:, 2:]
    peaks = (middle > left) & (middle >= right) & (middle > _SHARP * np.sqrt(left) * np.sqrt(right))
    for row, before in np.argwhere(peaks).tolist():
        around = slice(max(before + 1 - _REACH, 0), before + 2 + _REACH)
        mf, values = NODES[around], amplitude[row, around]
        if len(mf) > 2 * _REACH and (scale := float(values.min())) > 0:
            inverse = Chebyshev.fit(mf, (scale / values) ** 2, _DEGREE)
            if np.abs(inverse(mf) - (scale / values) ** 2).max() < _SMOOTH:
                yield Pole(row, scale, inverse)
