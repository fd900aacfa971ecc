"""The mismatch between two binaries that may differ in everything, their total masses too.

Their phases can drift apart by thousands of cycles, so this takes an even grid and an FFT over all delays.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy import fft
from scipy.interpolate import make_interp_spline
from scipy.optimize import minimize

from ..detector.noise import NoiseCurve
from ..models.interface import Waveform
from ..numerics.arrays import Complex, Real
from ..physics.harmonics import chosen_weights
from ..physics.modes import MF_MAX, Mode, orders
from ..physics.pn_phase import newtonian_duration
from ..physics.units import seconds
from ..waveform.mode_sum import mode_sum

_HIGHEST_HZ = 3000.0  # above this, a binary of 10 M☉ has about 1e-6 of its squared signal-to-noise ratio
_BINS = (2**11, 2**16)  # the most fold a long inspiral onto itself, where it adds up to nothing
_PHASES = np.linspace(0, 2 * np.pi, 48, endpoint=False)
_DELAYS = 400  # tried at each of those phases
_REACH = np.arange(-24, 25)  # samples around a delay, for interpolation


class Signal(NamedTuple):
    """Some modes of a binary, as one observer gets them."""

    waveform: Waveform
    modes: tuple[Mode, ...]
    total_mass: float
    inclination: float
    phi0: float
    distance: float = 1000.0

    @property
    def unit(self) -> float:
        """M in seconds."""
        return seconds(self.total_mass)

    @property
    def weights(self) -> Complex:
        return chosen_weights(self.waveform.modes, self.modes, self.inclination, self.phi0)


def mismatch_between(signal: Signal, template: Signal, noise: NoiseCurve, f_min: float) -> float:
    """1 − overlap with the signal's h₊, at the template's best time, φ₀ and polarization angle."""
    f = _grid((signal, template), f_min)
    whitening = np.sqrt(noise.weight(f) * (f >= f_min))
    (data,) = mode_sum(signal.waveform, f * signal.unit, signal.weights[:1]) * whitening

    # Turning the template by φ₀ multiplies the part of each m by e^(imφ₀).
    m, index = np.unique(orders(template.waveform.modes).ravel(), return_inverse=True)
    weights = template.weights[:, None] * (index == np.arange(len(m))[:, None])
    parts = mode_sum(template.waveform, f * template.unit, weights.reshape(2 * len(m), -1)) * whitening
    if not (data.any() and parts.any()):
        raise ValueError("One of the two has no signal in the band.")
    parts /= np.linalg.norm(parts)
    gram = (parts.conj() @ parts.T).reshape(2, len(m), 2, len(m))
    size = fft.next_fast_len(2 * len(f))
    series = fft.fft(parts * (data.conj() / np.linalg.norm(data)), size).reshape(2, len(m), size)
    return max(1 - math.sqrt(_best_overlap_squared(series, gram, m)), 0.0)


def _grid(signals: tuple[Signal, ...], f_min: float) -> Real:
    """Fine enough for the 55 mode, which lasts 11.5 times as long as 22."""
    highest = min(_HIGHEST_HZ, max(MF_MAX / each.unit for each in signals))
    duration = max(
        each.unit * newtonian_duration(f_min * each.unit, each.waveform.binary) for each in signals
    )
    step = highest / np.clip(12 * duration * highest, *_BINS)
    step = f_min / (math.ceil(f_min / step) + 0.5)  # so that the band starts at the edge of a bin
    return np.arange(0, highest, step)


def _overlap_squared(correlations: Complex, gram: Complex, m: Real, phi0: Real) -> Real:
    """zᵀG⁻¹z, as in search.py, for each (φ₀, delay). The pseudoinverse drops an hₓ that vanishes."""
    turn = np.exp(1j * phi0[:, None] * m)
    z = np.einsum("fm,pmt->fpt", turn, correlations).real
    g = np.einsum("fm,pmqn,fn->fpq", turn.conj(), gram, turn).real
    return (z * (np.linalg.pinv(g, 1e-12, hermitian=True) @ z)).sum(axis=1)


def _best_overlap_squared(series: Complex, gram: Complex, m: Real) -> float:
    """Climbs from the best sample in each quarter turn, as the higher modes make several peaks alike."""
    delays = np.argpartition(np.abs(series).sum(axis=(0, 1)), -_DELAYS)[-_DELAYS:]

    def climb(phases: Real) -> float:
        coarse = _overlap_squared(series[..., delays], gram, m, phases)
        row, column = np.unravel_index(coarse.argmax(), coarse.shape)
        near = make_interp_spline(_REACH, series.take(delays[column] + _REACH, -1, mode="wrap"), k=7, axis=-1)
        found = minimize(
            lambda x: -_overlap_squared(near(x[:1]), gram, m, x[1:] / 10).item(),
            [0, 10 * phases[row]],
            bounds=[(_REACH[0], _REACH[-1]), (None, None)],
            tol=1e-10,
        )
        return float(-found.fun)

    return max(map(climb, np.split(_PHASES, 4)))
