"""Spin-weighted spherical harmonics, and each mode's weight in h₊ and hₓ: Appendix C of the paper."""

import math
from collections.abc import Sequence
from functools import cache
from math import factorial, pi, sqrt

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


def _harmonic(ell: int, m: int, cos_half: Real | float, sin_half: Real | float) -> Real | float:
    """₋₂Y_lm(ι, 0) (ellWF:harm)."""
    return sum(c * cos_half**a * sin_half**b for c, a, b in _wigner_terms(ell, m))


def polarization_weights(modes: Sequence[Mode], inclination: ArrayLike, phi0: ArrayLike = 0.0) -> Complex:
    """The factors of A_lm e^(iΨ_lm) in h̃₊ and h̃ₓ, in the paper's Fourier sign.

    This is eq:hphc_freqdomain_final without its division by d₂^lm (erratum 8). The result has the shape
    (…angles, 2, modes). It is exactly zero where a mode or hₓ vanishes face-on or edge-on.
    """
    iota = np.asarray(inclination, dtype=float)
    angle, sin = (iota, np.sin) if iota.ndim else (float(iota), math.sin)  # floats are quicker for one angle
    cos_half, sin_half = sin((pi - angle) / 2), sin(angle / 2)
    plus, cross = [], []
    for ell, m in modes:
        # (−1)^ℓ d^(ℓ,−m)(ι) = d^(ℓm)(π − ι), which swaps the half-angle cosine and sine.
        direct, mirrored = _harmonic(ell, m, cos_half, sin_half), _harmonic(ell, m, sin_half, cos_half)
        plus.append(mirrored + direct)
        cross.append(-1j * (mirrored - direct))
    weights = (
        np.array([plus, cross]).reshape(2, len(modes), *iota.shape).transpose(*range(2, iota.ndim + 2), 0, 1)
    )
    return weights * np.exp(np.multiply.outer(phi0, [[1j * m for _, m in modes]]))


def chosen_weights(
    available: Sequence[Mode], chosen: Sequence[Mode], inclination: float, phi0: float
) -> Complex:
    """`polarization_weights` for all the `available` modes, with zero for those not `chosen`."""
    return polarization_weights(available, inclination, phi0) * [mode in chosen for mode in available]


def detected(weights: Complex, polarization: ArrayLike) -> Complex:
    """From the weights in h₊ and hₓ, those in cos 2ψ h₊ + sin 2ψ hₓ."""
    turn = 2 * np.asarray(polarization, dtype=float)[..., None]
    return np.cos(turn) * weights[..., 0, :] + np.sin(turn) * weights[..., 1, :]


def radiation_pattern(mode: Mode, inclination: ArrayLike) -> Real:
    """√(|Y_lm|² + |Y_l,−m|²): the rms strain of the pair ±m at each inclination, per unit |h_lm|."""
    weights = polarization_weights([mode], inclination)[..., 0]
    return np.sqrt((np.abs(weights) ** 2).sum(axis=-1) / 2)
