"""The fundamental quasi-normal mode of the remnant, and its Fourier transform."""

from math import pi
from typing import NamedTuple

from ..numerics.arrays import Complex, Real
from .modes import Mode
from .remnant import Remnant

# Berti, Cardoso & Will (gr-qc/0512160): f₁, f₂, f₃ and q₁, q₂, q₃.
_FITS: dict[Mode, tuple[float, ...]] = {
    (2, 2): (1.5251, -1.1568, 0.1292, 0.7000, 1.4187, -0.4990),
    (2, 1): (0.6000, -0.2339, 0.4175, -0.3000, 2.3561, -0.2277),
    (3, 3): (1.8956, -1.3043, 0.1818, 0.9000, 2.3430, -0.4810),
    (4, 4): (2.3000, -1.5056, 0.2244, 1.1929, 3.1191, -0.4825),
}


class Ringdown(NamedTuple):
    """Ω_lm0 = 2π (f_lm + iσ_lm), in units of the initial total mass."""

    frequency: float
    damping: float


def ringdown_transform(mf: Real, frequency: float | Real, damping: float | Real) -> Complex:
    """𝓑_lm(f). Its real part is positive, so its principal argument is continuous (erratum 4)."""
    s = damping - 1j * mf
    return s / (frequency**2 + s * s)


def ringdown_phase_slope(mf: Real, frequency: float | Real, damping: float | Real) -> Real:
    """d arg 𝓑_lm/df."""
    s = damping - 1j * mf
    return (2 * s / (frequency**2 + s * s) - 1 / s).real


def fitted_ringdown(mode: Mode, remnant: Remnant) -> Ringdown:
    """M_f ω = f₁ + f₂ (1 − a_f)^f₃ and Q = q₁ + q₂ (1 − a_f)^q₃, within 1.1% of the exact values."""
    f1, f2, f3, q1, q2, q3 = _FITS[mode]
    frequency = (f1 + f2 * (1 - remnant.spin) ** f3) / (2 * pi * remnant.mass)
    quality = q1 + q2 * (1 - remnant.spin) ** q3
    return Ringdown(frequency, frequency / (2 * quality))
