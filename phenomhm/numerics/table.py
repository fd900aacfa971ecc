"""Interpolating a smooth function of one number whose values are whole arrays."""

import math
from collections.abc import Callable

import numpy as np

from .arrays import Real

_NODES = ((np.polynomial.chebyshev.chebpts2(10) + 1) / 2).tolist()
_WEIGHTS = [0.5, -1, 1, -1, 1, -1, 1, -1, 1, -0.5]  # barycentric


class Table:
    """The range is cut into cells, each sampled when first needed. At its ends the values are exact."""

    def __init__(self, low: float, high: float, widest: float) -> None:
        self._low, self._count = low, max(1, math.ceil((high - low) / widest))
        self._width = (high - low) / self._count or widest
        self._cells: dict[int, Real] = {}

    def value(self, function: Callable[[float], Real], x: float, part: slice) -> Real:
        """`function(x)[part]`. Every call must pass the same function."""
        place = (x - self._low) / self._width
        cell = min(int(place), self._count - 1)
        if cell not in self._cells:
            self._cells[cell] = np.array([function(self._low + (cell + u) * self._width) for u in _NODES])
        samples, u = self._cells[cell][:, part], place - cell
        if u in _NODES:
            return samples[_NODES.index(u)]
        shares = [weight / (u - node) for weight, node in zip(_WEIGHTS, _NODES, strict=True)]
        return (np.divide(shares, sum(shares)) @ samples.reshape(len(_NODES), -1)).reshape(samples.shape[1:])
