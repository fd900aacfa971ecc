"""The 3.5PN stationary phase of each mode: Appendix B of the paper, with erratum 6."""

from collections.abc import Sequence
from math import log, pi
from typing import TypeVar

import numpy as np

from ..numerics.arrays import Real
from ..numerics.series import log_series
from .binary import Binary
from .modes import Mode, orders, velocity
from .pn_amplitude import prefactor_phase

ORDERS = 13  # v⁰ to v¹², the last pseudo-PN term

_Values = TypeVar("_Values", float, Real)


def phase_coefficients(binary: Binary) -> Real:
    """ψ_k (eq:fd_phase), with the terms of any spins. Entry [j, k] multiplies v^k ln^j v."""
    eta, psi = binary.eta, np.zeros((3, ORDERS))
    psi[0, 0] = 1
    psi[0, 2] = 3715 / 756 + 55 / 9 * eta
    psi[0, 3] = -16 * pi
    psi[0, 4] = 15293365 / 508032 + 27145 / 504 * eta + 3085 / 72 * eta**2
    psi[0, 5] = pi * (38645 / 756 - 65 / 9 * eta)
    psi[1, 5] = 3 * psi[0, 5]
    psi[0, 6] = (
        11583231236531 / 4694215680
        - 6848 / 21 * np.euler_gamma
        - 640 * pi**2 / 3
        + (-15737765635 / 3048192 + 2255 * pi**2 / 12) * eta
        + 76055 / 1728 * eta**2
        - 127825 / 1296 * eta**3
        - 6848 / 21 * log(4)
    )
    psi[1, 6] = -6848 / 21
    psi[0, 7] = 77096675 * pi / 254016 + 378515 * pi / 1512 * eta - 74045 * pi / 756 * eta**2
    return psi + _spin_terms(binary) if binary.spinning else psi


def _spin_terms(binary: Binary) -> Real:
    """What aligned spins add to ψ_k: spin-orbit terms to 3.5PN, and terms quadratic in the spins to 3PN.

    These are the terms of LAL's TaylorF2 for black holes (Bohé et al., arXiv:1303.7412 and 1501.01529).
    """
    eta, both = binary.eta, binary.chi1 * binary.chi2
    psi3 = psi5 = psi7 = 0.0
    psi4, psi6 = -395 / 4 * eta * both, (32675 / 112 + 5575 / 18 * eta) * eta * both
    for m, chi in ((1 + binary.delta) / 2, binary.chi1), ((1 - binary.delta) / 2, binary.chi2):
        a = m * chi  # m is the body's share of the mass
        psi3 += (25 + 38 / 3 * m) * a
        psi4 -= 405 / 8 * a * a
        psi5 -= (13915 / 84 - 10 / 3 * eta + (12760 / 81 + 170 / 9 * eta) * m) * a
        psi6 += pi * (1490 / 3 + 260 * m) * a + (-34545 / 672 + 1595 / 4 * m - 3065 / 36 * m * m) * a * a
        psi7 += (-170978035 / 48384 + 2876425 / 672 * eta + 4735 / 144 * eta**2) * a
        psi7 += (-7189233785 / 1524096 + 458555 / 3024 * eta - 5345 / 72 * eta**2) * m * a
    psi = np.zeros((3, ORDERS))
    psi[0, 3:8] = psi3, psi4, psi5, psi6, psi7
    psi[1, 5] = 3 * psi5
    return psi


def phase_series(coefficients: Real, modes: Sequence[Mode], binary: Binary, mf: Real) -> Real:
    """m · 3/(256 η v⁵) · Σ c[j, mode, k] v^k ln^j v. One row of coefficients can serve all the modes."""
    v = velocity(modes, mf)
    return 3 / (256 * binary.eta) * orders(modes) * v**-5 * log_series(coefficients, v)


def phase_offsets(modes: Sequence[Mode], mf: Real, t0: float = 0.0, orbital_phase: float = 0.0) -> Real:
    """2πft₀ − π/4 + arg(H_lm's prefactor) + m φ_c for each mode. t₀ and φ_c are common to all."""
    constants = [[prefactor_phase(mode) - pi / 4 + mode[1] * orbital_phase] for mode in modes]
    return 2 * pi * t0 * mf + np.array(constants)


def pn_chirps(modes: Sequence[Mode], binary: Binary, mf: Real) -> Real:
    """The series of Ψ^PN_lm, without its offsets."""
    return phase_series(phase_coefficients(binary)[:, None], modes, binary, mf)


def pn_phases(
    modes: Sequence[Mode], binary: Binary, mf: Real, t0: float = 0.0, orbital_phase: float = 0.0
) -> Real:
    """Ψ^PN_lm, with a row for each mode."""
    return phase_offsets(modes, mf, t0, orbital_phase) + pn_chirps(modes, binary, mf)


def newtonian_phase(m: int, binary: Binary, mf: Real) -> Real:
    """The first term of the series."""
    return 3 * m / (256 * binary.eta) * (2 * pi * mf / m) ** (-5 / 3)


def newtonian_duration(mf: _Values, binary: Binary) -> _Values:
    """The time to merger, at leading order, from when the 22 mode passes `mf`."""
    return 5 / (256 * binary.eta) * (pi * mf) ** (-8 / 3)


def newtonian_frequency(duration: float, binary: Binary) -> float:
    """The inverse of `newtonian_duration`."""
    return float((5 / (256 * binary.eta * duration)) ** (3 / 8) / pi)
