"""Cubic B-splines with evenly spaced knots on 0 ≤ u ≤ 1. With n intervals they have n + 3 coefficients."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.interpolate import BSpline

from .arrays import Real

_TO_POWERS = np.array([[1, 4, 1, 0], [-3, 0, 3, 0], [3, -6, 3, 0], [-1, 3, -3, 1]]) / 6


def design_matrix(u: Real, intervals: int) -> Real:
    """The B-splines at `u`, with a column for each."""
    return BSpline.design_matrix(u, np.arange(-3, intervals + 4) / intervals, 3).toarray()


class Splines:
    """Many splines at once, from coefficients shaped (part, row, coefficient)."""

    def __init__(self, coefficients: Real) -> None:
        parts, rows, size = coefficients.shape
        self._intervals = size - 3
        windows = sliding_window_view(coefficients, self._intervals, axis=-1).transpose(2, 0, 1, 3)
        self._cubics = (_TO_POWERS @ windows.reshape(4, -1)).reshape(4, parts, -1)
        self._first = self._intervals * np.arange(rows)[:, None]

    def __call__(self, u: Real) -> Real:
        """The values as (part, row, point), where each row has its own row of `u`."""
        x = u * self._intervals
        interval = np.minimum(x.astype(np.intp), self._intervals - 1)
        x -= interval
        constant, linear, square, cube = self._cubics.take(interval + self._first, axis=-1, mode="clip")
        for lower in square, linear, constant:
            cube *= x
            cube += lower
        return cube
