"""Power series, and series in a variable and its logarithm."""

import numpy as np

from .arrays import Real


def powers(x: Real, count: int, out: Real | None = None) -> Real:
    """x⁰, x¹, … along a new first axis, nearly doubling the known rows at each step."""
    rows = np.empty((max(count, 2), *x.shape)) if out is None else out
    rows[0], rows[1], known = 1, x, 2
    while known < count:
        new = min(known - 1, count - known)
        np.multiply(rows[1 : new + 1], rows[known - 1], rows[known : known + new])
        known += new
    return rows[:count]


def series(coefficients: np.ndarray, x: Real) -> np.ndarray:
    """Σ c[…, row, k] x^k, where each row of `x` has its own coefficients."""
    terms = powers(x, coefficients.shape[-1])
    return (coefficients[..., None, :] @ terms.swapaxes(0, -2))[..., 0, :]


def log_series(coefficients: Real, x: Real) -> Real:
    """Σ c[j, row, k] x^k ln^j x, for j = 0, 1, 2."""
    (plain, log, log_squared), ln = series(coefficients, x), np.log(x)
    return plain + ln * (log + ln * log_squared)


def log_derivative(coefficients: Real, offset: int) -> Real:
    """For S = x^offset Σ c[j, …, k] x^k ln^j x, the coefficients of dS/d(ln x) in the same form."""
    result = coefficients * (np.arange(coefficients.shape[-1]) + offset)
    result[0] += coefficients[1]
    result[1] += 2 * coefficients[2]
    return result


def reciprocal(coefficients: np.ndarray) -> np.ndarray:
    """The power series of 1/Σ c[k] v^k to the same order, for c[0] = 1."""
    result = np.zeros_like(coefficients)
    result[0] = 1
    for k in range(1, len(coefficients)):
        result[k] = -coefficients[1 : k + 1] @ result[k - 1 :: -1]
    return result
