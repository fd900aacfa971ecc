"""Spin-weighted spherical harmonics, and each mode's weight in h₊ and hₓ: Appendix C of the paper."""

import cmath
import math
from collections.abc import Sequence
from functools import cache
from math import factorial, pi, sqrt
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..numerics.arrays import Complex, Real
from .modes import Mode


@cache
def _wigner_terms(ell: int, m: int) -> tuple[tuple[float, int, int], ...]:
    """√((2ℓ+1)/4π) d₂^lm(ι) as terms c · cos^a(ι/2) · sin^b(ι/2)."""
    norm = sqrt((2 * ell + 1) / (4 * pi))
    norm *= sqrt(factorial(ell + m) * factorial(ell - m) * factorial(ell + 2) * factorial(ell - 2))
    terms = []
    for k in range(max(0, m - 2), min(ell + m, ell - 2) + 1):
        divisor = factorial(k) * factorial(ell + m - k) * factorial(ell - 2 - k) * factorial(k + 2 - m)
        terms.append(((-1) ** k * norm / divisor, 2 * ell + m - 2 - 2 * k, 2 * k + 2 - m))
    return tuple(terms)


def _weights(mode: Mode, cos_half: Any, sin_half: Any, turn: Any) -> tuple[Any, Any]:
    """One mode's factors in h̃₊ and h̃ₓ, from ₋₂Y_lm (ellWF:harm) and `turn` = e^(iφ₀)."""
    direct = mirrored = 0.0
    for c, a, b in _wigner_terms(*mode):
        direct += c * cos_half**a * sin_half**b
        mirrored += c * sin_half**a * cos_half**b  # (−1)^ℓ d^(ℓ,−m)(ι) = d^(ℓm)(π − ι)
    azimuth = turn ** mode[1]
    return (mirrored + direct) * azimuth, -1j * (mirrored - direct) * azimuth


def polarization_weights(modes: Sequence[Mode], inclination: ArrayLike, phi0: ArrayLike = 0.0) -> Complex:
    """The factors of A_lm e^(iΨ_lm) in h̃₊ and h̃ₓ, in the paper's Fourier sign.

    This is eq:hphc_freqdomain_final without its division by d₂^lm (erratum 8). The result has the shape
    (…angles, 2, modes). It is exactly zero where a mode or hₓ vanishes face-on or edge-on.
    """
    iota, phi = np.broadcast_arrays(np.asarray(inclination, dtype=float), np.asarray(phi0, dtype=float))
    angles = np.sin((pi - iota) / 2), np.sin(iota / 2), np.exp(1j * phi)
    weights = np.array([_weights(mode, *angles) for mode in modes]).reshape(len(modes), 2, *iota.shape)
    return np.moveaxis(weights, (0, 1), (-1, -2))


def chosen_weights(
    available: Sequence[Mode], chosen: Sequence[Mode], inclination: float, phi0: float
) -> Complex:
    """`polarization_weights` of the `available` modes for one observer, with zero for those not `chosen`."""
    angles = math.sin((pi - inclination) / 2), math.sin(inclination / 2), cmath.exp(1j * phi0)
    return np.array([_weights(mode, *angles) if mode in chosen else (0j, 0j) for mode in available]).T


def detected(weights: Complex, polarization: ArrayLike) -> Complex:
    """From the weights in h₊ and hₓ, those in cos 2ψ h₊ + sin 2ψ hₓ."""
    turn = 2 * np.asarray(polarization, dtype=float)[..., None]
    return np.cos(turn) * weights[..., 0, :] + np.sin(turn) * weights[..., 1, :]


def radiation_pattern(mode: Mode, inclination: ArrayLike) -> Real:
    """√(|Y_lm|² + |Y_l,−m|²): the rms strain of the pair ±m at each inclination, per unit |h_lm|."""
    weights = polarization_weights([mode], inclination)[..., 0]
    return np.sqrt((np.abs(weights) ** 2).sum(axis=-1) / 2)
