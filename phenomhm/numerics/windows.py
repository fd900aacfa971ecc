"""Smooth windows."""

import numpy as np

from .arrays import Complex, Real


def fade_in(x: Real, start: float, stop: float) -> Real:
    """A step from 0 at `start` to 1 at `stop`, with two continuous derivatives."""
    u = np.clip((x - start) / (stop - start), 0, 1)
    return u**3 * (10 + u * (6 * u - 15))


def half_band_kernel(x: Real) -> Complex:
    """Weights that interpolate the FFT of a sequence whose second half is zero, from samples `x` away.

    It is a sinc under a Gaussian window, moved to the band's middle. 32 samples on each side give 10 digits.
    """
    return np.sinc(x) * np.exp(-np.pi * x**2 / 128 - 0.5j * np.pi * x)
