"""Weighted sums of modes on large frequency grids.

The physics is evaluated at a few hundred nodes and interpolated with one polynomial for each short stretch of
frequency. In the inspiral the polynomials are of each mode's amplitude and phase. Near the merger the phases
turn so slowly that the finished sum can be interpolated instead, which needs no sines at all. The stretches
depend on the binary alone, so a frequency gets the same value on any grid.
"""

from itertools import groupby

import numpy as np

from ..numerics.arrays import Complex, Real
from ..numerics.stretches import TERMS, Stretches
from ..physics.modes import MF_MAX, Source
from ..physics.units import TWO_PI

# Stretches are short where the phase is huge and across the ringdown peaks. Below the first edge the phase is
# too large to interpolate.
_EDGES = np.concatenate(
    [
        np.geomspace(1e-5, 0.003, 26, endpoint=False),
        np.geomspace(0.003, 0.06, 8, endpoint=False),
        np.linspace(0.06, 0.24, 12, endpoint=False),
        np.linspace(0.24, MF_MAX, 7),
    ]
)
_SLOW = 4.5  # radians; if no phase turns further in a stretch, one polynomial follows the sum to about 1e-6
_PLAIN_BLOCK = 2048  # bins at a time, which bounds the memory
_LOWEST_MF = 1e-30  # keeps every power of v inside float64


def plain_sum(source: Source, mf: Real, weights: Complex) -> Complex:
    """Σ weights[r, mode] A e^(iΨ) for each row r, straight from the formulas."""
    amplitude, phase = source.evaluate(mf)
    return weights @ (amplitude * np.exp(1j * phase))


def mode_sum(source: Source, mf: Real, weights: Complex, conjugate: bool = False) -> Complex:
    """`plain_sum`, or its conjugate, on any flat grid, quickly. It is zero at f = 0 and from `MF_MAX` up."""
    result = np.empty((len(weights), len(mf)), dtype=complex)
    if (mf[1:] < mf[:-1]).any():
        order = np.argsort(mf)
        result[:, order] = mode_sum(source, mf[order], weights, conjugate)
        return result

    first, smooth, last = mf.searchsorted([5e-324, _EDGES[0], MF_MAX]).tolist()
    if first < len(mf) and mf[first] < _LOWEST_MF:
        raise ValueError(f"frequencies must be 0 or above Mf = {_LOWEST_MF:g}; got Mf = {mf[first]:g}.")
    result[:, :first] = result[:, last:] = 0
    kinks = getattr(source, "kinks", None)  # a reference's tables are too uneven to interpolate again
    if kinks is None:
        smooth = last
    for start in range(first, smooth, _PLAIN_BLOCK):
        block = slice(start, min(start + _PLAIN_BLOCK, smooth))
        values = plain_sum(source, mf[block], weights)
        result[:, block] = values.conj() if conjugate else values
    if kinks is not None and smooth < last:
        _interpolated_sum(source, kinks, mf[smooth:last], weights, conjugate, result[:, smooth:last])
    return result


def _interpolated_sum(
    source: Source, kinks: tuple[float, ...], mf: Real, weights: Complex, conjugate: bool, out: Complex
) -> None:
    stretches = Stretches(np.concatenate([_EDGES, kinks]), mf)
    amplitude, phase = source.evaluate(stretches.nodes())
    slow = np.abs(phase[:, ::TERMS] - phase[:, TERMS - 1 :: TERMS]).max(axis=0) < _SLOW
    if not (wanted := weights.any(axis=0)).all():
        amplitude, phase, weights = amplitude[wanted], phase[wanted], weights[:, wanted]
    at_nodes = np.concatenate([amplitude, phase / TWO_PI])

    # The complex weights as one real matrix, from rows of A cos Ψ and A sin Ψ to rows of Re and Im.
    both = np.concatenate([weights, 1j * weights], axis=1)
    mixer = np.concatenate([both.real, -both.imag if conjugate else both.imag])

    first = 0
    for sum_first, run in groupby(slow.tolist()):
        last = first + len(list(run))
        values = at_nodes[:, first * TERMS : last * TERMS]
        values = mixer @ _quadratures(values) if sum_first else values
        for bins, rows in stretches.interpolate(values, first, last):
            parts = rows if sum_first else mixer @ _quadratures(rows)
            out.real[:, bins], out.imag[:, bins] = parts[: len(out)], parts[len(out) :]
        first = last


def _quadratures(values: Real) -> Real:
    """Turn rows of A, then of Ψ/2π, into rows of A cos Ψ, then of A sin Ψ, in place.

    Once whole turns are removed in float64, float32 sines are good to 2e-7 and ten times faster.
    """
    amplitude, turns = values[: len(values) // 2], values[len(values) // 2 :]
    turns -= np.rint(turns)
    angle = turns.astype(np.float32)
    angle *= np.float32(TWO_PI)
    np.multiply(amplitude, np.sin(angle), out=turns)
    amplitude *= np.cos(angle)
    return values
