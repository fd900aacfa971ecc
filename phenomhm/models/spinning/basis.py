"""The functions of q, χ₁ and χ₂ in which the spinning model's curves are expanded."""

from math import acos

import numpy as np

from ...numerics.arrays import Real
from ...physics.binary import Binary

Q_MAX, CHI_MAX = 10.0, 0.8

_DELTA_MAX = Binary(Q_MAX).delta
_FADE = 4


class Basis:
    """T_i(2δ/δ_max − 1) T_j(χ₁/χ_max) T_k(χ₂/χ_max), for each row (i, j, k) of `degrees`.

    At q = 1, swapping the bodies is a rotation by π, which keeps the modes of even m and negates the others.
    So there are two sets of terms. Each loses the part that breaks its symmetry, in full at q = 1 and less
    and less away from there, and the symmetry holds whatever the coefficients.
    """

    def __init__(self, degrees: np.ndarray) -> None:
        self.degrees = degrees
        self._orders = np.arange(degrees.max() + 1.0)
        i, j, k = degrees.T
        size = len(self._orders)
        self._lookup = np.array([i, j + size, k + 2 * size, j + 2 * size, k + size])
        self._at_equal_masses = (-1.0) ** i

    def __call__(self, binary: Binary) -> Real:
        """A row of the terms for even m, and a row of those for odd m."""
        x = binary.delta / _DELTA_MAX
        scaled = 2 * x - 1, binary.chi1 / CHI_MAX, binary.chi2 / CHI_MAX
        chebyshev = np.cos(np.array([[acos(min(max(value, -1), 1))] for value in scaled]) * self._orders)
        masses, first, second, first_swapped, second_swapped = chebyshev.take(self._lookup)
        share = self._at_equal_masses * ((1 - x) ** _FADE / 2)
        kept, swapped = (masses - share) * (first * second), share * (first_swapped * second_swapped)
        return np.array([kept + swapped, kept - swapped])
