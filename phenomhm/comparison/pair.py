"""The mismatch between two binaries that may differ in everything, their total masses too.

Their phases can drift apart by thousands of cycles, so this takes an even grid and an FFT over all delays.
That finds where to look, and search.py does the rest.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy import fft

from ..detector.noise import NoiseCurve
from ..models.interface import Waveform
from ..numerics.arrays import Complex, Real
from ..numerics.windows import half_band_kernel
from ..physics.harmonics import chosen_weights
from ..physics.modes import MF_MAX, Mode
from ..physics.pn_phase import newtonian_duration
from ..physics.units import seconds
from ..waveform.mode_sum import mode_sum
from .search import NODES, VALUES_TO_SERIES, Landscape, maximise, unit_scales

_HIGHEST_HZ = 3000.0  # above this, a binary of 10 M☉ has about 1e-6 of its squared signal-to-noise ratio
_BINS = (2**11, 2**16)  # the most fold a long inspiral onto itself, where it adds up to nothing
_DELAYS = 400  # samples of the FFT around which the search looks

# The search's unit of time is half a sample here, so its window reaches 16 samples either way.
_STRIDE = 24  # samples between windows
_REACH = np.arange(-48, 49)  # samples that give a window's series
_SAMPLES_TO_SERIES = half_band_kernel(NODES / 2 - _REACH[:, None]) @ VALUES_TO_SERIES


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
    m, index = np.unique([mode[1] for mode in template.waveform.modes], return_inverse=True)
    weights = template.weights[:, None] * (index == np.arange(len(m))[:, None])
    parts = mode_sum(template.waveform, f * template.unit, weights.reshape(2 * len(m), -1)) * whitening
    if not (data.any() and parts.any()):
        raise ValueError("One of the two has no signal in the band.")
    parts *= unit_scales(np.linalg.norm(parts.reshape(2, -1), axis=1) ** 2).repeat(len(m))[:, None]
    products = (parts.conj() @ parts.T).reshape(2, len(m), 2, len(m))[[0, 0, 1], :, [0, 1, 1]]
    correlations = fft.fft(parts * (data.conj() / np.linalg.norm(data)), fft.next_fast_len(2 * len(f)))
    series = _windows(correlations.reshape(2, len(m), -1))
    found, _, _ = maximise(Landscape.of_products(series, np.tile(products, (len(series), 1, 1, 1)), m))
    return max(1 - math.sqrt(found.max()), 0.0)


def _grid(signals: tuple[Signal, ...], f_min: float) -> Real:
    """Fine enough for the 55 mode, which lasts 11.5 times as long as 22."""
    highest = min(_HIGHEST_HZ, max(MF_MAX / each.unit for each in signals))
    duration = max(
        each.unit * newtonian_duration(f_min * each.unit, each.waveform.binary) for each in signals
    )
    step = highest / np.clip(12 * duration * highest, *_BINS)
    step = f_min / (math.ceil(f_min / step) + 0.5)  # so that the band starts at the edge of a bin
    return np.arange(0, highest, step)


def _windows(correlations: Complex) -> Complex:
    """The search's series, as (window, p, m, term), for windows that cover the most promising delays."""
    delays = np.argpartition(np.abs(correlations).sum(axis=(0, 1)), -_DELAYS)[-_DELAYS:]
    centres = _STRIDE * np.unique((delays + _STRIDE // 2) // _STRIDE)
    samples = correlations.take(centres[:, None] + _REACH, -1, mode="wrap")
    return np.moveaxis(samples @ _SAMPLES_TO_SERIES, 2, 0)
