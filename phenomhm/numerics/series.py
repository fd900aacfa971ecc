"""Series in the PN velocity v and its logarithm."""

import numpy as np

from .arrays import Real

ORDERS = 13  # v⁰ to v¹², the last pseudo-PN term
_K = np.arange(ORDERS)


def fill_powers(powers: Real) -> None:
    """Make row k of `powers` its row 1 to the power k, nearly doubling the known rows at each step."""
    powers[0], known = 1, 2
    while known < len(powers):
        new = min(known - 1, len(powers) - known)
        np.multiply(powers[1 : new + 1], powers[known - 1], powers[known : known + new])
        known += new


def log_derivative(coefficients: Real, offset: int) -> Real:
    """For S = v^offset Σ c[j, …, k] v^k ln^j v, the coefficients of dS/d(ln v) in the same form."""
    result = coefficients * (_K + offset)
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
