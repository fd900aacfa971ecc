"""The PN velocity, and series in it."""

import numpy as np

from ..numerics.arrays import Real
from ..numerics.series import ORDERS, fill_powers
from .units import TWO_PI

_K = np.arange(ORDERS)


class Velocity:
    """v_f = (2πMf/m)^(1/3) at the frequencies `mf`. A column of m's gives one row for each mode."""

    def __init__(self, mf: Real, m: int | Real) -> None:
        # v is the product of (Mf)^(1/3) and (2π/m)^(1/3), so all modes share one table of powers.
        self._of_f, self._of_m = np.cbrt(mf), np.cbrt(TWO_PI / m)
        self.m, self.log = m, np.log(self._of_f) + np.log(self._of_m)
        self._powers_of_f, self._powers_of_m = np.empty((ORDERS, len(mf))), self._of_m**_K
        self._powers_of_f[1] = self._of_f
        fill_powers(self._powers_of_f)

    def power(self, exponent: float) -> Real:
        return self._of_m**exponent * self._of_f**exponent

    def series(self, coefficients: np.ndarray) -> np.ndarray:
        """Σ c[…, k] v^k."""
        terms = coefficients.shape[-1]
        scaled = coefficients * self._powers_of_m[..., :terms]
        return np.dot(scaled.reshape(-1, terms), self._powers_of_f[:terms]).reshape(
            *scaled.shape[:-1], len(self._of_f)
        )

    def log_series(self, coefficients: Real) -> Real:
        """Σ c[j, …, k] v^k ln^j v, for j = 0, 1, 2."""
        plain, log, log_squared = self.series(coefficients)
        return plain + self.log * (log + self.log * log_squared)
