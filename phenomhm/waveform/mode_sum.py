"""Weighted sums of modes on any grid of frequencies."""

import numpy as np

from ..models.interface import Waveform
from ..models.nodes import mesh_of, sampled
from ..numerics.arrays import Complex, Real
from ..numerics.phasors import phasor_sum
from ..numerics.stretches import Pieces
from ..physics.modes import MF_MAX, Source

_PLAIN_BLOCK = 2048  # bins at a time, which bounds the memory
_LOWEST_MF = 1e-30  # keeps every power of v inside float64


def plain_sum(source: Source, mf: Real, weights: Complex) -> Complex:
    """Σ weights[r, mode] A e^(iΨ) for each row r, straight from the formulas."""
    envelope, phase = source.envelopes(mf)
    return weights @ (envelope * np.exp(1j * phase))


def mode_sum(source: Source, mf: Real, weights: Complex, conjugate: bool = False) -> Complex:
    """`plain_sum`, or its conjugate, on any flat grid, quickly. It is zero at f = 0 and from `MF_MAX` up."""
    result = np.empty((len(weights), len(mf)), dtype=complex)
    if (mf[1:] < mf[:-1]).any():
        order = np.argsort(mf)
        result[:, order] = mode_sum(source, mf[order], weights, conjugate)
        return result

    lowest = mesh_of(source).edges[0] if isinstance(source, Waveform) and source.smooth else MF_MAX
    first, smooth, last = mf.searchsorted((5e-324, lowest, MF_MAX)).tolist()
    if first < len(mf) and mf[first] < _LOWEST_MF:
        raise ValueError(f"frequencies must be 0 or above Mf = {_LOWEST_MF:g}; got Mf = {mf[first]:g}.")
    result[:, :first] = result[:, last:] = 0
    if isinstance(source, Waveform) and smooth < last:
        grid = mf[smooth:last]
        phasor_sum(pieces_of(source, grid[0], grid[-1]), grid, weights, conjugate, result[:, smooth:last])
        last = smooth
    for start in range(first, last, _PLAIN_BLOCK):
        block = slice(start, min(start + _PLAIN_BLOCK, last))
        values = plain_sum(source, mf[block], weights)
        result[:, block] = values.conj() if conjugate else values
    return result


def pieces_of(waveform: Waveform, low: float, high: float) -> Pieces:
    mesh, joins = mesh_of(waveform), waveform.joins
    stretches = mesh.covering(low, high)
    values = waveform.node_values(stretches)
    values = sampled(waveform, stretches) if values is None else values
    return Pieces.on(mesh, stretches, values, None if joins is None else joins.ravel())
