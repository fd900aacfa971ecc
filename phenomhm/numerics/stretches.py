"""Piecewise polynomial interpolation onto a sorted grid, as one small matrix product for each piece."""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from .arrays import Real
from .series import fill_powers

TERMS = 10
_NODES = np.polynomial.chebyshev.chebpts1(TERMS)
_VALUES_TO_POLYNOMIAL = np.linalg.inv(np.vander(_NODES, increasing=True)).T
_BLOCK = 4608  # points at a time, at most: a block fits the cache
_BLAS_THREADS_FROM = 2**18  # multiplications; for products this small, threads cost more than they save


class Stretches:
    """Those intervals between `edges` that hold a point of `grid`, which is sorted and lies within them."""

    def __init__(self, edges: Real, grid: Real) -> None:
        edges = np.sort(edges)
        bounds = grid.searchsorted(edges)
        (used,) = (bounds[1:] > bounds[:-1]).nonzero()
        self._grid = grid
        self._half_widths = (edges[1:] - edges[:-1])[used] / 2
        self._centres = edges[used] + self._half_widths
        self._scales = 1 / self._half_widths
        self._bounds: list[int] = [*bounds[used].tolist(), len(grid)]
        # One large allocation, which the allocator then keeps between calls. With many small ones it would
        # hand their pages back each time, and fetching them again costs more than the arithmetic.
        self._space = np.empty(_BLOCK * 32)

    def nodes(self) -> Real:
        """`TERMS` Chebyshev nodes for each stretch in turn."""
        return (self._centres[:, None] + self._half_widths[:, None] * _NODES).ravel()

    def interpolate(self, values: Real, first: int, last: int) -> Iterator[tuple[slice, Real]]:
        """From rows of values at the nodes of the stretches first … last − 1, the rows on the grid.

        They come block by block, each with its slice of the grid, and each block overwrites the one before.
        """
        count, bounds = len(values), self._bounds
        polynomials = (values.reshape(-1, TERMS) @ _VALUES_TO_POLYNOMIAL).reshape(count, last - first, TERMS)
        size = min(_BLOCK, _BLAS_THREADS_FROM // (TERMS * max(count, 1)))
        for begin in range(bounds[first], bounds[last], size):
            end = min(begin + size, bounds[last])
            low, high = bisect_right(bounds, begin) - 1, bisect_right(bounds, end - 1)
            cuts = [0, *(bound - begin for bound in bounds[low + 1 : high]), end - begin]
            lengths = np.array([b - a for a, b in pairwise(cuts)])
            block = self._space[: (TERMS + count) * (end - begin)].reshape(TERMS + count, -1)
            powers, rows = block[:TERMS], block[TERMS:]
            np.subtract(self._grid[begin:end], self._centres[low:high].repeat(lengths), out=powers[1])
            powers[1] *= self._scales[low:high].repeat(lengths)
            fill_powers(powers)
            for stretch, (a, b) in enumerate(pairwise(cuts), low - first):
                np.matmul(polynomials[:, stretch], powers[:, a:b], rows[:, a:b])
            yield slice(begin, end), rows
