"""The final black hole."""

from math import cbrt, copysign, sqrt
from typing import NamedTuple

from .binary import Binary

# Hofmann, Barausse & Rezzolla's fit with 20 coefficients: k[i][j] multiplies η^(1+i) a_eff^j.
_K = (
    (-5.97723, 3.39221, 4.48865, -5.77101, -13.0459),
    (35.1278, -72.9336, -86.0036, 93.7371, 200.975),
    (-146.822, 387.184, 447.009, -467.383, -884.339),
    (223.911, -648.502, -697.177, 753.738, 1166.89),
)
_XI = 0.474046


class Remnant(NamedTuple):
    """The final mass and the dimensionless final spin."""

    mass: float
    spin: float


def remnant_of(binary: Binary) -> Remnant:
    """The mass is in units of the initial total mass. The spin is negative if it is against the orbit.

    These are the fits of Pan et al. (arXiv:1106.1021), plus the change that spins make in two later fits.
    """
    eta = binary.eta
    mass = 1 + (sqrt(8 / 9) - 1) * eta - 0.4333 * eta**2 - 0.4392 * eta**3
    spin = sqrt(12) * eta - 3.871 * eta**2 + 4.028 * eta**3
    if binary.spinning:
        heavy, light = binary.masses(1.0)
        total = heavy**2 * binary.chi1 + light**2 * binary.chi2
        effective = total + _XI * eta * (binary.chi1 + binary.chi2)
        mass -= _radiated_energy(eta, total / (heavy**2 + light**2)) - _radiated_energy(eta, 0.0)
        spin += _final_spin(eta, total, effective) - _final_spin(eta, 0.0, 0.0)
    return Remnant(mass, spin)


def _radiated_energy(eta: float, s: float) -> float:
    """The fit of Husa et al. (arXiv:1508.07250), in their mean spin ŝ."""
    spinless = 0.05597447 * eta + 0.58095108 * eta**2 - 0.96067267 * eta**3 + 3.35241125 * eta**4
    above = 1 + (-0.00303023 - 2.00661109 * eta + 7.70505678 * eta**2) * s
    below = 1 + (-0.67144031 - 1.47569294 * eta + 7.30467621 * eta**2) * s
    return spinless * above / below


def _final_spin(eta: float, total: float, effective: float) -> float:
    """The fit of Hofmann, Barausse & Rezzolla (arXiv:1605.01938), in their a_tot and a_eff."""
    energy, momentum = _last_orbit(effective)
    a, series = effective, 0.0
    for k0, k1, k2, k3, k4 in reversed(_K):
        series = eta * (series + k0 + a * (k1 + a * (k2 + a * (k3 + a * k4))))
    return total + eta * (momentum - 2 * total * (energy - 1) + series)


def _last_orbit(spin: float) -> tuple[float, float]:
    """The specific energy and angular momentum of a Kerr black hole's innermost stable circular orbit."""
    z1 = 1 + cbrt(1 - spin**2) * (cbrt(1 + spin) + cbrt(1 - spin))
    z2 = sqrt(3 * spin**2 + z1**2)
    radius = 3 + z2 - copysign(sqrt(max(3 - z1, 0) * (3 + z1 + 2 * z2)), spin)
    return sqrt(1 - 2 / (3 * radius)), 2 / sqrt(27) * (1 + 2 * sqrt(3 * radius - 2))
