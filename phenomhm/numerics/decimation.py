"""Reducing or refining curves to the points that a screen can draw."""

import numpy as np
from scipy.interpolate import CubicSpline

from .arrays import Real

FEWEST, MOST = 700, 1600


def drawable(t: Real, rows: Real) -> tuple[Real, Real]:
    """From `FEWEST` to `MOST` points that look like the well-sampled curves `rows` at the times `t`.

    Where there are too many, each narrow column of the plot keeps its lowest and highest value. Taking every
    n-th sample instead would alias a long chirp into slow beats that are not there.
    """
    if len(t) < FEWEST:
        fine = np.linspace(t[0], t[-1], FEWEST)
        return fine, CubicSpline(t, rows, axis=1)(fine)
    if len(t) <= MOST:
        return t, rows
    first = np.unique(t.searchsorted(np.linspace(t[0], t[-1], MOST // 2, endpoint=False)))
    last = np.append(first[1:], len(t)) - 1
    low, high = np.minimum.reduceat(rows, first, axis=1), np.maximum.reduceat(rows, first, axis=1)
    rising = rows[:, last] > rows[:, first]
    pairs = np.stack([np.where(rising, low, high), np.where(rising, high, low)], axis=-1)
    return np.column_stack([t[first], t[last]]).ravel(), pairs.reshape(len(rows), -1)
