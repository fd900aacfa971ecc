"""A simulated signal in simulated noise, which a seed fixes for good."""

import math
from typing import NamedTuple

import numpy as np
from scipy import fft

from ...models.registry import load_model
from ...physics.units import TWO_PI
from ..noise import NoiseCurve, built_in_noise
from ..strain.record import Strain
from .climb import Guess
from .segment import DURATIONS, RATE, frequencies

TIME = 1e9  # GPS, within 30 ms of every simulated merger
F_MIN = 20.0  # Hz
MODEL = "extended"

_DURATION = DURATIONS[-1]  # s
_AFTER = 2  # s of them after `TIME`
_SHARES = {"H1": 0.6, "L1": 0.8}  # of the network SNR


class Mystery(NamedTuple):
    """`snr` is what the network would give without noise."""

    truth: Guess
    snr: float
    strain: tuple[Strain, ...]
    noise: NoiseCurve


def mystery(seed: int) -> Mystery:
    """An unequal, inclined binary without spins, loud enough for its higher modes to count."""
    random = np.random.RandomState(seed)  # unlike Generator, this keeps its streams in every version of NumPy
    truth = Guess(
        q=round(math.exp(random.uniform(math.log(2.5), math.log(9.5))), 2),
        total_mass=round(math.exp(random.uniform(math.log(25), math.log(110))), 2),
        inclination=math.radians(random.randint(40, 81)),
        phi0=math.radians(random.randint(360)),
    )
    return simulate(truth, random.randint(25, 36), random)


def simulate(truth: Guess, snr: float, random: np.random.RandomState) -> Mystery:
    """h₊ in two detectors with Advanced LIGO's design noise, each at its own time and overall phase."""
    model, noise, f = load_model(MODEL), built_in_noise("aLIGO"), frequencies(_DURATION)
    weight = noise.weight(f) * (f >= F_MIN / 2)
    (signal,) = truth.template(model, model.modes).spectra(_DURATION, F_MIN, [_DURATION - _AFTER - 2])
    signal *= snr / np.sqrt(4 / _DURATION * (weight * (f >= F_MIN)) @ np.abs(signal) ** 2)
    deviation = np.sqrt(np.divide(_DURATION / 4, weight, out=np.zeros(len(f)), where=weight > 0))
    merger, strain = _DURATION - _AFTER + random.uniform(-0.02, 0.02), []
    for detector, share in _SHARES.items():
        turns = random.uniform() - f * (merger + random.uniform(-0.005, 0.005))
        hiss = deviation * (random.standard_normal(len(f)) + 1j * random.standard_normal(len(f)))
        values = fft.irfft(share * signal * np.exp(1j * TWO_PI * turns) + hiss, _DURATION * RATE) * RATE
        strain.append(Strain.of("the simulation", detector, TIME + _AFTER - _DURATION, RATE, values))
    return Mystery(truth, snr, tuple(strain), noise)
