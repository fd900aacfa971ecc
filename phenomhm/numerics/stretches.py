"""Rows of smooth functions as one polynomial on each short stretch of an axis."""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from .arrays import Real
from .series import powers

TERMS = 10
_NODES = np.polynomial.chebyshev.chebpts1(TERMS)
_VALUES_TO_POLYNOMIAL = np.linalg.inv(np.vander(_NODES, increasing=True)).T
_BLOCK = 4608  # points at a time, at most: a block fits the cache
_BLAS_THREADS_FROM = 2**18  # multiplications; for products this small, threads cost more than they save


class Mesh:
    """Fixed stretches, each with `TERMS` Chebyshev `nodes`."""

    def __init__(self, edges: Real) -> None:
        half_widths = np.diff(edges) / 2
        self.edges, self.centres, self.scales = edges, edges[:-1] + half_widths, 1 / half_widths
        self.nodes = self.centres[:, None] + half_widths[:, None] * _NODES
        self._listed = edges.tolist()

    def covering(self, low: float, high: float) -> slice:
        return slice(bisect_right(self._listed, low) - 1, bisect_right(self._listed, high))


class Pieces:
    """Functions known at the nodes of some stretches, to be found on a sorted grid within those.

    `values` is (stretch, branch, row, node). With two branches, each row takes the second from its entry of
    `switches` up, so the stretches are cut there into pieces.
    """

    def __init__(self, mesh: Mesh, stretches: slice, values: Real, switches: Real | None) -> None:
        self._starts = mesh.edges[stretches]
        self._centres, self._scales = mesh.centres[stretches], mesh.scales[stretches]
        self.values = values[:, 0]
        if switches is not None:
            starts = np.concatenate([self._starts, np.maximum(switches, self._starts[0])])
            starts.sort()
            index = self._starts[1:].searchsorted(starts, "right")
            self._starts, self._centres, self._scales = starts, self._centres[index], self._scales[index]
            first_rows = 2 * len(switches) * index[:, None] + np.arange(len(switches))
            self.values = values.reshape(-1, TERMS).take(
                first_rows + len(switches) * (starts[:, None] >= switches), 0
            )

    def at_few(self, grid: Real) -> Real:
        """The rows on a short grid, where each point fetches its own polynomials."""
        piece = self._starts[1:].searchsorted(grid, "right")
        terms = powers((grid - self._centres.take(piece)) * self._scales.take(piece), TERMS)
        return (_polynomials(self.values).take(piece, axis=0) @ terms.T[:, :, None])[:, :, 0].T.copy()

    def at_many(self, grid: Real, values: Real, first: int) -> Iterator[tuple[slice, Real]]:
        """Any rows of `values` at the nodes of the pieces from `first` on, as rows on their part of the grid.

        They come block by block, each with its slice of the grid, and each block overwrites the one before.
        """
        pieces = slice(first, first + len(values))
        bounds = [*grid.searchsorted(self._starts).tolist(), len(grid)][first : pieces.stop + 1]
        polynomials, centres, scales = _polynomials(values), self._centres[pieces], self._scales[pieces]
        height, size = TERMS + values.shape[1], min(_BLOCK, _BLAS_THREADS_FROM // (TERMS * values.shape[1]))
        space = np.empty(
            height * size
        )  # one allocation, as fetching fresh pages costs more than the arithmetic
        for begin in range(bounds[0], bounds[-1], size):
            end = min(begin + size, bounds[-1])
            low, high = bisect_right(bounds, begin) - 1, bisect_right(bounds, end - 1)
            cuts = [0, *(bound - begin for bound in bounds[low + 1 : high]), end - begin]
            lengths = np.array([b - a for a, b in pairwise(cuts)])
            block = space[: height * (end - begin)].reshape(height, -1)
            x = (grid[begin:end] - centres[low:high].repeat(lengths)) * scales[low:high].repeat(lengths)
            terms, rows = powers(x, TERMS, block[:TERMS]), block[TERMS:]
            for piece, (a, b) in enumerate(pairwise(cuts), low):
                np.matmul(polynomials[piece], terms[:, a:b], rows[:, a:b])
            yield slice(begin, end), rows


def _polynomials(values: Real) -> Real:
    return (values.reshape(-1, TERMS) @ _VALUES_TO_POLYNOMIAL).reshape(values.shape)
