"""The final black hole."""

from math import sqrt
from typing import NamedTuple

from .binary import Binary


class Remnant(NamedTuple):
    """The final mass and the dimensionless final spin."""

    mass: float
    spin: float


def remnant_of(binary: Binary) -> Remnant:
    """The fits of Pan et al. (arXiv:1106.1021), with the mass in units of the initial total mass."""
    eta = binary.eta
    mass = 1 + (sqrt(8 / 9) - 1) * eta - 0.4333 * eta**2 - 0.4392 * eta**3
    spin = sqrt(12) * eta - 3.871 * eta**2 + 4.028 * eta**3
    return Remnant(mass, spin)
