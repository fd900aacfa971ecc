"""Rows of smooth functions as one polynomial on each short stretch of an axis."""

from collections.abc import Iterator
from functools import cached_property, lru_cache
from itertools import pairwise
from math import comb
from operator import sub

import numpy as np

from .arrays import Real
from .series import powers

TERMS = 10
_NODES = np.polynomial.chebyshev.chebpts1(TERMS)
_VALUES_TO_POLYNOMIAL = np.linalg.inv(np.vander(_NODES, increasing=True)).T
_BLOCK = 4608  # points at a time, at most: a block fits the cache
_BLAS_THREADS_FROM = 2**18  # multiplications; for products this small, threads cost more than they save
_ROUNDING = 4 * np.finfo(float).eps
_STEP_POWERS = powers(np.arange(_BLOCK, dtype=np.float64), TERMS)
_BINOMIALS = np.array([[comb(k, i) for i in range(TERMS)] for k in range(TERMS)], dtype=float)
_LOST_POWERS = np.subtract.outer(np.arange(TERMS), np.arange(TERMS)).clip(0)


class Mesh:
    """Fixed stretches, each with `TERMS` Chebyshev `nodes`."""

    def __init__(self, edges: Real) -> None:
        self.edges, self.half_widths = edges, (edges[1:] - edges[:-1]) / 2
        self.centres = edges[:-1] + self.half_widths

    @cached_property
    def nodes(self) -> Real:
        return self.centres[:, None] + self.half_widths[:, None] * _NODES

    def scaled(self, factor: float) -> "Mesh":
        return Mesh(factor * self.edges)

    def covering(self, low: float, high: float) -> slice:
        first, last = self.edges.searchsorted((low, high), "right").tolist()
        return slice(first - 1, last)


class Pieces:
    """Functions to be found on a sorted grid, from their `values` as (piece, row, node).

    Each piece holds from its start to that of the next, and lies within the stretch that has its nodes.
    """

    def __init__(self, starts: Real, centres: Real, half_widths: Real, values: Real) -> None:
        self._starts, self._centres, self._half_widths, self.values = starts, centres, half_widths, values

    @classmethod
    def on(cls, mesh: Mesh, stretches: slice, values: Real, switches: Real | None) -> "Pieces":
        """`values` is (stretch, branch, row, node).

        With two branches, each row takes the second from its entry of `switches` up, so the stretches are cut
        there into pieces.
        """
        edges, centres, half_widths = (
            mesh.edges[stretches],
            mesh.centres[stretches],
            mesh.half_widths[stretches],
        )
        if switches is None:
            return cls(edges, centres, half_widths, values[:, 0])
        starts = np.concatenate([edges, np.maximum(switches, edges[0])])
        starts.sort()
        index = edges[1:].searchsorted(starts, "right")
        first_rows = 2 * len(switches) * index[:, None] + np.arange(len(switches))
        rows = first_rows + len(switches) * (starts[:, None] >= switches)
        return cls(starts, centres[index], half_widths[index], values.reshape(-1, TERMS).take(rows, 0))

    def bounds(self, grid: Real) -> list[int]:
        """Where each piece starts on the grid, and where the last one ends."""
        return [*grid.searchsorted(self._starts).tolist(), len(grid)]

    def part(self, pieces: slice) -> "Pieces":
        return Pieces(
            self._starts[pieces], self._centres[pieces], self._half_widths[pieces], self.values[pieces]
        )

    def divided(self, counts: list[int]) -> "Pieces":
        """The same functions, with each piece's stretch cut into this many equal ones."""
        values = np.concatenate(
            [rows @ _divider(count) for rows, count in zip(self.values, counts, strict=True)]
        )
        parent = np.arange(len(counts)).repeat(counts)
        half_widths = (self._half_widths / counts)[parent]
        within = np.arange(len(parent)) - parent.searchsorted(parent)
        edges = (self._centres - self._half_widths)[parent] + 2 * within * half_widths
        ends = np.concatenate([self._starts[1:], [np.inf]])
        starts = np.minimum(np.maximum(edges * (within > 0), self._starts[parent]), ends[parent])
        return Pieces(starts, edges + half_widths, half_widths, values)

    def at_few(self, grid: Real) -> Real:
        """The rows on a short grid, where each point fetches its own polynomials."""
        piece = self._starts[1:].searchsorted(grid, "right")
        terms = powers((grid - self._centres.take(piece)) / self._half_widths.take(piece), TERMS)
        return (_polynomials(self.values).take(piece, axis=0) @ terms.T[:, :, None])[:, :, 0].T.copy()

    def terms(self, grid: Real, bounds: list[int]) -> Real:
        """The powers of each point's place within its stretch, for `interpolate`."""
        lengths = np.array([*map(sub, bounds[1:], bounds)])
        x = grid - self._centres.repeat(lengths)
        x /= self._half_widths.repeat(lengths)
        return powers(x, TERMS)

    def at_even(self, grid: Real, step: float) -> Iterator[tuple[slice, Real]]:
        """The rows on an even grid, block by block with its slice. Each block overwrites the one before.

        Each polynomial is rewritten in the number of steps from its first point, so all share their powers.
        """
        bounds, count = self.bounds(grid), self.values.shape[1]
        widest, longest = _BLAS_THREADS_FROM // (TERMS * count), max(map(sub, bounds[1:], bounds))
        size = _BLOCK if longest <= widest else min(_BLOCK, widest)
        cuts = sorted({*bounds, *range(0, len(grid), size)})
        piece = np.searchsorted(bounds, cuts[:-1], "right") - 1
        half_widths = self._half_widths.take(piece)
        shifts = _shifts((grid.take(cuts[:-1]) - self._centres.take(piece)) / half_widths, step / half_widths)
        polynomials = _polynomials(self.values).take(piece, axis=0) @ shifts

        rows = np.empty((count, min(size, len(grid))))  # once: fresh pages cost more than the arithmetic
        for polynomial, (a, b) in zip(polynomials, pairwise(cuts), strict=True):
            begin = a - a % size
            np.matmul(polynomial, _STEP_POWERS[:, : b - a], rows[:, a - begin : b - begin])
            if b in (begin + size, len(grid)):
                yield slice(begin, b), rows[:, : b - begin]


def interpolate(values: Real, terms: Real, bounds: list[int]) -> Real:
    """The rows from the first bound to the last, given their values at the nodes of the pieces between."""
    rows, begin = np.empty((values.shape[1], bounds[-1] - bounds[0])), bounds[0]
    for polynomial, (a, b) in zip(_polynomials(values), pairwise(bounds), strict=True):
        np.matmul(polynomial, terms[:, a:b], rows[:, a - begin : b - begin])
    return rows


def even_step(grid: Real) -> float | None:
    """The step of an ascending grid, if that is constant but for rounding."""
    steps = grid[1:] - grid[:-1]
    even = steps.max() - steps.min() <= _ROUNDING * grid[-1]
    return float(grid[-1] - grid[0]) / len(steps) if even else None


def _shifts(origins: Real, scales: Real) -> Real:
    """For each origin and scale, the matrix from a polynomial in x = origin + scale · j to one in j."""
    of_origins, of_scales = powers(np.array([origins, scales]), TERMS).transpose(1, 2, 0)
    return _BINOMIALS * of_origins.take(_LOST_POWERS, axis=1) * of_scales[:, None]


def _polynomials(values: Real) -> Real:
    return (values.reshape(-1, TERMS) @ _VALUES_TO_POLYNOMIAL).reshape(values.shape)


@lru_cache(maxsize=256)
def _divider(count: int) -> Real:
    """From the values at a stretch's nodes to those at the nodes of each of its equal parts."""
    nodes = Mesh(np.linspace(-1, 1, count + 1)).nodes
    return _VALUES_TO_POLYNOMIAL @ powers(nodes, TERMS).swapaxes(0, 1)
