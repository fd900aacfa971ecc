"""Weighted sums of phasors E e^(iΦ) on a grid, from the values of E and Φ at a few nodes.

Where the phases turn quickly, E and Φ are interpolated. Where they turn slowly from one point of the grid to
the next the finished sum is, on shorter stretches if need be, which takes no sines at all.
"""

from itertools import groupby

import numpy as np

from .arrays import Complex, Real
from .stretches import TERMS, Pieces

_FEW = 600  # points; up to here the fixed cost of each NumPy call outweighs the arithmetic
_SLOW = 0.65  # turns; if no phase turns further in a stretch, one polynomial follows the sum to 1e-6
_MANY = 12_000  # points; from here it pays to cut the stretches in which phases turn quickly
_POINTS_PER_PART = 50  # with fewer, a stretch of their own costs more than their sines
_MOST_PARTS = 100
_TWO_PI = np.float32(2 * np.pi)


def phasor_rows(envelope: Real | Complex, phase: Real) -> Real:
    """The rows that `phasor_sum` interpolates: Re E, then Φ/2π, then any Im E."""
    return np.concatenate([envelope.real, phase / (2 * np.pi), *[envelope.imag] * np.iscomplexobj(envelope)])


def phasor_sum(pieces: Pieces, grid: Real, weights: Complex, conjugate: bool, out: Complex) -> None:
    """Write Σ weights[r, k] E_k e^(iΦ_k), or its conjugate, into each row r of `out`."""
    # The complex weights as one real matrix, from rows of Re and Im of the phasors to those of the sums.
    count, both = weights.shape[1], np.concatenate([weights, 1j * weights], axis=1)
    mixer = np.concatenate([both.real, -both.imag if conjugate else both.imag])

    def summed(rows: Real) -> Real:
        return mixer @ _quadratures(rows, count)

    def write(to: Complex, parts: Real) -> None:
        to.real, to.imag = parts[: len(out)], parts[len(out) :]

    if len(grid) <= _FEW:
        return write(out, summed(pieces.at_few(grid)))
    bounds, first = pieces.bounds(grid), 0
    parts = _parts(pieces.values[:, count : 2 * count], bounds)
    for sum_first, run in groupby(parts, bool):
        counts = list(run)
        last = first + len(counts)
        some, bins = pieces.part(slice(first, last)), slice(bounds[first], bounds[last])
        if sum_first:
            some = some.divided(counts) if max(counts) > 1 else some
            at_nodes = some.values.swapaxes(0, 1).copy().reshape(some.values.shape[1], -1)
            some.values = summed(at_nodes).reshape(len(mixer), -1, TERMS).swapaxes(0, 1)
        for block, rows in some.at_many(grid[bins]):
            write(out[:, bins][:, block], rows if sum_first else summed(rows))
        first = last


def _parts(turns: Real, bounds: list[int]) -> list[int]:
    """Into how many parts to cut each piece for the finished sum to be slow, or 0 if that would not pay."""
    needed = (np.abs(turns[..., -1] - turns[..., 0]).max(axis=1) / _SLOW).astype(int) + 1
    most = (np.diff(bounds) // _POINTS_PER_PART).clip(1, _MOST_PARTS) if bounds[-1] > _MANY else 1
    return (needed * (needed <= most)).tolist()


def _quadratures(rows: Real, count: int) -> Real:
    """Turn `phasor_rows` into rows of Re E e^(iΦ), then of Im E e^(iΦ), in place.

    Once whole turns are removed in float64, float32 is good to 2e-7, and its sines are ten times faster.
    """
    turns = rows[count : 2 * count]
    turns -= np.rint(turns)
    narrow = rows.astype(np.float32)
    real, angle, imag = narrow[:count], narrow[count : 2 * count], narrow[2 * count :]
    angle *= _TWO_PI
    cos, sin = np.cos(angle), np.sin(angle)
    np.multiply(real, sin, out=angle)
    real *= cos
    if len(imag):
        angle += imag * cos
        real -= imag * sin
    rows[: 2 * count] = narrow[: 2 * count]
    return rows[: 2 * count]
