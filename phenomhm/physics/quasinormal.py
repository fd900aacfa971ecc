"""Exact quasi-normal frequencies of seven modes, from the shipped table."""

from bisect import bisect_left
from functools import cache

import numpy as np
from scipy.interpolate import CubicSpline

from ..files.access import DATA
from ..numerics.arrays import Complex
from .modes import Mode
from .remnant import Remnant
from .units import TWO_PI

MODES: tuple[Mode, ...] = ((2, 2), (2, 1), (3, 3), (3, 2), (4, 4), (4, 3), (5, 5))
TABLE_NAME = "qnm.txt"


def ringdown_poles(remnant: Remnant) -> Complex:
    """f_lm − iσ_lm for each of `MODES`, in units of the initial total mass."""
    spins, cubics = _table()
    row = min(max(bisect_left(spins, remnant.spin) - 1, 0), len(cubics) - 1)
    x, scale = remnant.spin - spins[row], 1 / (TWO_PI * remnant.mass)
    return cubics[row].dot([scale * x**3, scale * x**2, scale * x, scale])


@cache
def _table() -> tuple[list[float], Complex]:
    """The spins, and a cubic spline's coefficients as (interval, mode, power)."""
    table = np.loadtxt(DATA / TABLE_NAME, encoding="utf-8")
    spline = CubicSpline(table[:, 0], table[:, 1::2] + 1j * table[:, 2::2])
    return table[:, 0].tolist(), spline.c.transpose(1, 2, 0).copy()
