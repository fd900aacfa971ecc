"""Between geometric units (G = c = M = 1) and Hz, seconds, M☉ and Mpc."""

import math

from scipy.constants import c, parsec

GM_SUN = 1.3271244e20  # m³/s², the nominal value of IAU 2015 Resolution B3
SOLAR_MASS_SECONDS = GM_SUN / c**3
MEGAPARSEC_SECONDS = 1e6 * parsec / c
TWO_PI = 2 * math.pi


def seconds(total_mass: float) -> float:
    """The unit of time M, in seconds. A frequency in Hz times this is Mf."""
    return total_mass * SOLAR_MASS_SECONDS


def strain_scale(total_mass: float, distance: float) -> float:
    """M/D_L, which turns a geometric h(t) into strain."""
    return seconds(total_mass) / (distance * MEGAPARSEC_SECONDS)


def spectrum_scale(total_mass: float, distance: float) -> float:
    """M²/D_L, which turns a geometric h̃(f) into strain/Hz."""
    return seconds(total_mass) * strain_scale(total_mass, distance)
