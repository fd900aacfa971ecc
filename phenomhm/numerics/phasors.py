"""Weighted sums of phasors E e^(iΦ) on a grid, from the values of E and Φ at a few nodes.

Where the phases turn quickly, E and Φ are interpolated. Where they turn slowly the finished sum is, which
needs no sines at all.
"""

from itertools import groupby

import numpy as np

from .arrays import Complex, Real
from .stretches import TERMS, Pieces

_FEW = 600  # points; up to here the fixed cost of each NumPy call outweighs the arithmetic
_SLOW = 0.55  # turns; if no phase turns further in a stretch, one polynomial follows the sum to about 1e-7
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

    def write(bins: slice, parts: Real) -> None:
        out.real[:, bins], out.imag[:, bins] = parts[: len(out)], parts[len(out) :]

    if len(grid) <= _FEW:
        return write(slice(None), summed(pieces.at_few(grid)))
    turns, first = pieces.values[:, count : 2 * count], 0
    for slow, run in groupby((np.abs(turns[..., -1] - turns[..., 0]).max(axis=1) < _SLOW).tolist()):
        values = pieces.values[first : first + len(list(run))]
        if slow:
            rows = values.swapaxes(0, 1).copy().reshape(values.shape[1], -1)
            values = summed(rows).reshape(len(mixer), -1, TERMS).swapaxes(0, 1)
        for bins, rows in pieces.at_many(grid, values, first):
            write(bins, rows if slow else summed(rows))
        first += len(values)


def _quadratures(rows: Real, count: int) -> Real:
    """Turn `phasor_rows` into rows of Re E e^(iΦ), then of Im E e^(iΦ), in place.

    Once whole turns are removed in float64, float32 sines are good to 2e-7 and ten times faster.
    """
    real, turns, imag = rows[:count], rows[count : 2 * count], rows[2 * count :]
    turns -= np.rint(turns)
    angle = turns.astype(np.float32)
    angle *= _TWO_PI
    cos, sin = np.cos(angle), np.sin(angle)
    np.multiply(real, sin, out=turns)
    real *= cos
    if len(imag):
        turns += imag * cos
        real -= imag * sin
    return rows[: 2 * count]
