"""The strain that a detector records."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from ..models.registry import DEFAULT, ModelLike
from ..numerics.arrays import Complex
from ..physics import parameters as check
from ..physics.modes import Mode
from ..waveform.frequency_domain import polarizations


def detector_response(
    frequencies: ArrayLike,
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
    theta: float = 0.0,
    phi: float = 0.0,
    polarization: float = 0.0,
) -> Complex:
    """F₊h̃₊ + Fₓh̃ₓ in strain/Hz, for a right-angled detector with its arms along x and y.

    `theta` and `phi` are the source's polar angle and azimuth, and `polarization` the polarization angle, in
    radians. Overhead, the response is cos 2ψ h̃₊ + sin 2ψ h̃ₓ, so the defaults give h̃₊. LAL's ψ is π/2 minus
    this one. The other arguments are those of `polarizations`.
    """
    f_plus, f_cross = antenna_pattern(
        check.finite("theta", theta), check.finite("phi", phi), check.finite("polarization", polarization)
    )
    plus, cross = polarizations(
        frequencies, q, total_mass, inclination, phi0, distance, modes, model, chi1=chi1, chi2=chi2
    )
    return f_plus * plus + f_cross * cross


def antenna_pattern(theta: float, phi: float, psi: float) -> tuple[float, float]:
    """F₊(θ, φ, ψ) and Fₓ(θ, φ, ψ)."""
    a = (1 + np.cos(theta) ** 2) / 2 * np.cos(2 * phi)
    b = np.cos(theta) * np.sin(2 * phi)
    return a * np.cos(2 * psi) - b * np.sin(2 * psi), a * np.sin(2 * psi) + b * np.cos(2 * psi)
