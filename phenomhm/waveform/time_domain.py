"""Polarizations in the time domain, by inverse FFT."""

import math
from collections.abc import Iterable

import numpy as np
from scipy import fft

from ..files.limits import GRID_POINTS, check_size
from ..models.registry import DEFAULT, ModelLike, waveform_of
from ..numerics.arrays import Complex, Real
from ..numerics.windows import fade_in
from ..physics import parameters as check
from ..physics.modes import MF_MAX, Mode, Source
from ..physics.pn_phase import newtonian_duration
from ..physics.units import seconds, strain_scale
from .frequency_domain import observer_weights, spectrum

LATEST_START = 0.0095  # Mf of the 22 mode; after it there are too few cycles to fade in without ringing
RINGDOWN_TIME = 400.0  # M after the peak


def time_series(
    q: float,
    total_mass: float,
    inclination: float,
    phi0: float,
    distance: float = 1000.0,
    modes: Iterable[Mode] | None = None,
    model: ModelLike = DEFAULT,
    *,
    chi1: float = 0.0,
    chi2: float = 0.0,
    f_min: float = 20.0,
    sample_rate: float | None = None,
) -> tuple[Real, Real, Real]:
    """Times in seconds, h₊(t) and hₓ(t), with the peak of |h_22| at t = 0.

    All modes fade in together, and are whole from when the 22 mode passes `f_min` (Hz), or Mf = 0.0095 if
    that is lower. The default `sample_rate` (Hz) is the power of two that holds every ringdown. A lower one
    acts as a low-pass filter. The other arguments are those of `polarizations`.
    """
    waveform = waveform_of(model, q, chi1, chi2)
    total_mass = check.check_total_mass(total_mass)
    unit = seconds(total_mass)
    weights = strain_scale(total_mass, check.check_distance(distance)) * observer_weights(
        waveform, modes, inclination, phi0
    )
    f_min = check.positive("f_min", f_min, "Hz")
    if sample_rate is None:
        rate = 2.0 ** math.ceil(math.log2(2 * MF_MAX / unit))
    else:
        rate = check.positive("sample_rate", sample_rate, "Hz")

    whole_from = min(f_min * unit, LATEST_START)
    if rate * unit < 4 * whole_from:
        raise ValueError(f"sample_rate must be at least {4 * whole_from / unit:.4g} Hz here; got {rate:g}.")
    # The fade spans less of the band when there are many cycles in it, which keeps long signals short.
    silent_below = whole_from * (1 - max(0.1, 0.45 * (whole_from / LATEST_START) ** (5 / 6)))
    step = 1 / (rate * unit)
    before = 1.2 * newtonian_duration(silent_below, waveform.binary) + 6 / (whole_from - silent_below)
    after = RINGDOWN_TIME + 40 * step
    check_size("The time series", (before + after) / step, GRID_POINTS, "Raise f_min or lower sample_rate.")

    tail = math.ceil(after / step)
    size = fft.next_fast_len(math.ceil(before / step) + tail, real=True)
    mf = fft.rfftfreq(size, step)
    total = np.zeros((2, len(mf)), dtype=complex)
    orders = np.array([m for _, m in waveform.modes])
    for m in np.unique(orders[weights.any(axis=0)]):
        add_band(total, waveform, mf, weights * (orders == m), (silent_below * m / 2, whole_from * m / 2))
    total *= roll_off(mf, min(mf[-1], MF_MAX))
    plus, cross = np.roll(fft.irfft(total, size), -tail, axis=1) / step
    return np.arange(tail - size, tail) / rate, plus, cross


def roll_off(mf: Real, top: float) -> Real:
    """A window that ends the spectrum smoothly at `top`, so that a mode still loud there does not ring."""
    return 1 - fade_in(mf, 0.85 * top, top)


def add_band(total: Complex, source: Source, mf: Real, weights: Complex, fade: tuple[float, float]) -> None:
    """Add to `total` the weighted modes, faded in between the two frequencies of `fade`."""
    start, whole = mf.searchsorted(fade)
    band = spectrum(source, mf[start:], weights)
    band[:, : whole - start] *= fade_in(mf[start:whole], *fade)
    total[:, start:] += band
