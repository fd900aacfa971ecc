"""Weighted sums of phasors E e^(iΦ) on a grid, from the values of E and Φ at a few nodes.

Where the phases turn quickly, E and Φ are interpolated. Where they turn slowly from one point of the grid to
the next the finished sum is, on shorter stretches if need be, which takes no sines at all.
"""

from itertools import groupby, pairwise
from operator import le

import numpy as np

from .arrays import Complex, Real
from .stretches import TERMS, Pieces, even_step, interpolate

_FEW = 600  # points; up to here the fixed cost of each NumPy call outweighs the arithmetic
_SLOW = 0.65  # turns; if no phase turns further in a stretch, one polynomial follows the sum to 1e-6
_MANY = 8192  # points in a block; beyond this it pays to make use of an even step
_POINTS_PER_PART = 70  # with fewer, a stretch of their own costs more than their sines
_MOST_PARTS = 100
_TWO_PI = np.float32(2 * np.pi)


def phasor_rows(envelope: Real | Complex, phase: Real) -> Real:
    """The rows that `phasor_sum` interpolates: Re E, then Φ/2π, then any Im E."""
    return np.concatenate([envelope.real, phase / (2 * np.pi), *[envelope.imag] * np.iscomplexobj(envelope)])


def phasor_sum(pieces: Pieces, grid: Real, weights: Complex, conjugate: bool, out: Complex) -> None:
    """Write Σ weights[r, k] E_k e^(iΦ_k), or its conjugate, into each row r of `out`."""
    # The complex weights as one real matrix, from rows of Re and Im of the phasors to those of the sums.
    both = np.concatenate([weights, 1j * weights], axis=1)
    mixer = np.concatenate([both.real, -both.imag if conjugate else both.imag])
    if len(grid) <= _FEW:
        _write(out, _summed(mixer, pieces.at_few(grid)))
    elif len(grid) > _MANY and (step := even_step(grid)):
        _sum_evenly(pieces, grid, step, mixer, out)
    else:
        for start in range(0, len(grid), _MANY):
            _sum_block(pieces, grid[start : start + _MANY], mixer, out[:, start : start + _MANY])


def _sum_block(pieces: Pieces, grid: Real, mixer: Real, out: Complex) -> None:
    bounds, first = pieces.bounds(grid), 0
    terms = pieces.terms(grid, bounds)
    for slow, run in groupby([turns < _SLOW for turns in _turns(pieces, mixer)]):
        last = first + len(list(run))
        values = _summed_at_nodes(mixer, pieces.values[first:last]) if slow else pieces.values[first:last]
        rows = interpolate(values, terms, bounds[first : last + 1])
        _write(out[:, bounds[first] : bounds[last]], rows if slow else _summed(mixer, rows))
        first = last


def _sum_evenly(pieces: Pieces, grid: Real, step: float, mixer: Real, out: Complex) -> None:
    """A piece that has points enough is cut into parts short enough to be slow."""
    bounds, first = pieces.bounds(grid), 0
    needed = [int(turns / _SLOW) + 1 for turns in _turns(pieces, mixer)]
    most = [min((end - start) // _POINTS_PER_PART or 1, _MOST_PARTS) for start, end in pairwise(bounds)]
    for slow, run in groupby(map(le, needed, most)):
        last = first + len(list(run))
        some, bins = pieces.part(slice(first, last)), slice(bounds[first], bounds[last])
        if slow:
            some = some.divided(needed[first:last])
            some.values = _summed_at_nodes(mixer, some.values)
        for block, rows in some.at_even(grid[bins], step):
            _write(out[:, bins][:, block], rows if slow else _summed(mixer, rows))
        first = last


def _turns(pieces: Pieces, mixer: Real) -> list[float]:
    """How far the quickest phase turns in each piece's stretch."""
    phases = pieces.values[:, mixer.shape[1] // 2 : mixer.shape[1]]
    return list(np.abs(phases[..., -1] - phases[..., 0]).max(axis=1).tolist())


def _summed(mixer: Real, rows: Real) -> Real:
    return mixer @ _quadratures(rows, mixer.shape[1] // 2)


def _summed_at_nodes(mixer: Real, values: Real) -> Real:
    rows = values.swapaxes(0, 1).copy().reshape(values.shape[1], -1)
    return _summed(mixer, rows).reshape(len(mixer), -1, TERMS).swapaxes(0, 1)


def _write(out: Complex, parts: Real) -> None:
    out.real, out.imag = parts[: len(out)], parts[len(out) :]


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
