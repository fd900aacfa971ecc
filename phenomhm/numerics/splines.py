"""Cubic B-splines with evenly spaced knots on 0 ≤ u ≤ 1. With n intervals they have n + 3 coefficients."""

import numpy as np
from scipy.interpolate import BSpline

from .arrays import Real


def design_matrix(u: Real, intervals: int) -> Real:
    """The B-splines at `u`, with a column for each."""
    return BSpline.design_matrix(u, _knots(intervals), 3).toarray()


def spline_values(coefficients: Real, u: Real) -> Real:
    """From (part, row, coefficient) to (part, row, point), where each row has its own row of `u`."""
    knots = _knots(coefficients.shape[-1] - 3)
    by_row = np.ascontiguousarray(coefficients.transpose(1, 2, 0))
    values = [BSpline.construct_fast(knots, c, 3)(x) for c, x in zip(by_row, u, strict=True)]
    return np.array(values).transpose(2, 0, 1)


def _knots(intervals: int) -> Real:
    return np.arange(-3, intervals + 4) / intervals
