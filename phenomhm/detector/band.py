"""The noise-weighted inner product, on one grid in Mf that serves many total masses."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ..numerics.arrays import Complex, Real
from ..numerics.windows import fade_in
from ..physics.binary import Binary
from ..physics.modes import MF_MAX, Mode, Source
from ..physics.pn_phase import newtonian_duration
from ..physics.units import TWO_PI, seconds
from .noise import NoiseCurve

_RELATIVE_STEP = 0.02
_MERGER_STEP = 2.5e-4  # in Mf
_RESOLVED, _UNRESOLVED = 1.5, 3.5  # radians of phase difference from one node to the next


@dataclass(frozen=True, eq=False)
class Band:
    """Σ weights[mass] · g(mf) is ∫ g/S_n df, from the lowest frequency up."""

    mf: Real
    weights: Real
    lowest_mf: Real  # where each mass's band starts

    def modes_of(self, source: Source, modes: Sequence[Mode]) -> Complex:
        amplitude, phase = source.envelopes(self.mf)
        rows = [source.modes.index(mode) for mode in modes]
        return amplitude[rows] * np.exp(1j * phase[rows])

    def coherence(self, binary: Binary, first: Sequence[Mode], second: Sequence[Mode]) -> Real:
        """For each pair of modes, a window on their product: 1 where the grid resolves it, then fading to 0.

        Modes of unequal m reach a low frequency thousands of cycles apart, so their product oscillates and
        integrates to nothing. Dropping it there is what lets a few hundred nodes stand for a million bins.
        """
        duration = newtonian_duration(self.mf, binary)
        step = TWO_PI * duration * np.gradient(self.mf)
        a, b = (np.array([(m / 2) ** (8 / 3) for _, m in modes]) for modes in (first, second))
        lags, index = np.unique(np.abs(a[:, None] - b), return_inverse=True)
        return (1 - fade_in(lags[:, None] * step, _RESOLVED, _UNRESOLVED))[index.reshape(len(a), len(b))]

    def products(self, binary: Binary, first: dict[Mode, Complex], second: dict[Mode, Complex]) -> Complex:
        """The integrands conj(first[j]) · second[k], with the shape (j, k, frequency)."""
        a, b = np.array(list(first.values())), np.array(list(second.values()))
        return a.conj()[:, None] * b * self.coherence(binary, list(first), list(second))

    def integrate(self, integrands: Complex) -> Complex:
        """The integral over the last axis, with a new first axis for the masses."""
        return np.moveaxis(integrands @ self.weights.T, -1, 0)


@lru_cache(maxsize=16)
def band_of(total_masses: tuple[float, ...], noise: NoiseCurve, f_min: float) -> Band:
    units = np.array([seconds(mass) for mass in total_masses])
    lowest = max(f_min, noise.frequencies[0]) * units
    mf = _grid(min(lowest.min(), MF_MAX / 2))
    weights = np.array([noise.quadrature(mf / unit, f_min) for unit in units])
    return Band(mf, weights, lowest)


def _grid(lowest: float) -> Real:
    """Steps of 2% in the inspiral, even steps through the merger, and growing ones past the 22 ringdown."""
    nodes = [lowest]
    while (mf := nodes[-1]) < MF_MAX:
        nodes.append(mf + min(_RELATIVE_STEP * mf, _MERGER_STEP * max(1, (mf / 0.065) ** 2)))
    return np.array([*nodes[:-1], MF_MAX])
