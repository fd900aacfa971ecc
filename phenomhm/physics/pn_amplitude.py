"""Fourier-domain PN mode amplitudes: Appendices A and B of the paper, with its errata (docs/model.md).

A function of `modes` gives one row for each.
"""

from collections.abc import Sequence
from math import atan2, log, pi, sqrt

import numpy as np

from ..numerics.arrays import Complex, Real
from ..numerics.series import reciprocal, series
from .binary import Binary
from .modes import Mode, velocity

PADE_MODES: tuple[Mode, ...] = ((2, 2), (2, 1), (3, 3), (4, 4))

# H_lm at leading order is constant × mass factor × v^power. The first four rows are eq:Hlm. The others are
# the leading terms of Blanchet et al. (arXiv:0802.1249) times the stationary-phase factor √(2/m).
_LEADING: dict[Mode, tuple[complex, int]] = {
    (2, 2): (1, 0),
    (2, 1): (1j * sqrt(2) / 3, 1),
    (3, 3): (-3j / 4 * sqrt(5 / 7), 1),
    (4, 4): (-4 / 9 * sqrt(10 / 7), 2),
    (3, 2): (sqrt(5 / 7) / 3, 2),
    (4, 3): (-9j / (4 * sqrt(70)) * sqrt(2 / 3), 3),
    (5, 5): (625j / (96 * sqrt(66)) * sqrt(2 / 5), 3),
}


def prefactor_phase(mode: Mode) -> float:
    """The argument of H_lm's prefactor, part of the phase (erratum 6). It is that of (−i)^(m−2)."""
    constant = (-1j) ** (mode[1] - 2)
    return atan2(constant.imag + 0.0, constant.real)


def newtonian_amplitudes(modes: Sequence[Mode], binary: Binary, mf: Real) -> Real:
    """½ π √(2η/3) v^(−7/2) |H_lm| at leading order. The half makes it that of Re h_lm (erratum 7)."""
    eta, delta = binary.eta, binary.delta
    mass_factors = 1, delta, 1 - 3 * eta, delta * (1 - 2 * eta)
    leading = [
        (abs(constant) * mass_factors[power], power) for constant, power in map(_LEADING.__getitem__, modes)
    ]
    factor, power = np.array(leading).T[:, :, None]
    return pi / 2 * sqrt(2 * eta / 3) * factor * velocity(modes, mf) ** (power - 3.5)


def pade_amplitudes(modes: Sequence[Mode], binary: Binary, mf: Real, as_printed: bool = False) -> Real:
    """A^PN_lm: the Newtonian amplitude times |P⁰_n| (eq:pade0n_mode)."""
    gamma = [pade_coefficients(mode, binary, as_printed) for mode in modes]
    return newtonian_amplitudes(modes, binary, mf) / _modulus(gamma, velocity(modes, mf))


def taylor_amplitudes(modes: Sequence[Mode], binary: Binary, mf: Real) -> Real:
    """The same amplitudes from the Taylor series of the same order."""
    coefficients = [taylor_coefficients(mode, binary) for mode in modes]
    return newtonian_amplitudes(modes, binary, mf) * _modulus(coefficients, velocity(modes, mf))


def _modulus(coefficients: list[Complex], v: Real) -> Real:
    padded = np.array([row.tolist() + [0] * (8 - len(row)) for row in coefficients])
    real, imag = series(np.array([padded.real, padded.imag]), v)
    return np.sqrt(real * real + imag * imag)


def taylor_coefficients(mode: Mode, binary: Binary) -> Complex:
    """The series whose reciprocal is the Padé denominator."""
    return reciprocal(pade_coefficients(mode, binary))


def pade_coefficients(mode: Mode, binary: Binary, as_printed: bool = False) -> Complex:
    """γ₀ = 1, γ₁, … γ_n. `as_printed` puts back the paper's misprints."""
    gamma = np.array(_GAMMA[mode](binary.eta), dtype=complex)
    if as_printed and mode == (3, 3):
        gamma[3] += 2j / 5 - 21j / 5  # erratum 1
    if as_printed and mode == (4, 4):
        gamma[2:4] *= -1  # erratum 2
    return gamma


def _gamma_22(eta: float) -> list[complex]:
    """eq:fd_22amp_pade."""
    g2 = 323 / 224 - 451 / 168 * eta
    g4 = 44213383 / 8128512 - 92437 / 48384 * eta + 483509 / 169344 * eta**2
    g5 = 85 * pi / 64 + (24j - 85 * pi / 16) * eta
    g6 = (
        40919017211 / 1226244096
        - 428j * pi / 105
        + (-1906061676931 / 15021490176 + 205 * pi**2 / 48) * eta
        + 6864704395 / 1251790848 * eta**2
        - 48013667 / 34771968 * eta**3
    )
    g7 = (
        633281 * pi / 1161216
        + (2357j / 324 - 21367 * pi / 3456) * eta
        + (-86519j / 945 + 496409 * pi / 24192) * eta**2
    )
    return [1, 0, g2, 0, g4, g5, g6, g7]


def _gamma_21(eta: float) -> list[complex]:
    """eq:fd_21amp_pade."""
    g2 = -335 / 672 - 117 / 56 * eta
    g3 = 1j / 2 + pi + 2j * log(2)
    g4 = 2984407 / 8128512 + 62659 / 12544 * eta + 96847 / 56448 * eta**2
    g5 = (
        -335j / 1344
        + 1115 * pi / 1344
        + (1255j / 112 - 885 * pi / 112 - 145j / 28 * log(2)) * eta
        - 335j / 336 * log(2)
    )
    return [1, 0, g2, g3, g4, g5]


def _gamma_33(eta: float) -> list[complex]:
    """eq:fd_33amp_pade, where γ₃ starts with 21i/5 (erratum 1)."""
    g2 = 1945 / 672 - 27 / 8 * eta
    g3 = 21j / 5 - pi + 6j * log(2) - 6j * log(3)
    g4 = 4822859617 / 447068160 - 5571877 / 887040 * eta + 301321 / 63360 * eta**2
    g5 = (
        389j / 32
        - 2105 * pi / 1344
        - 1945j / 112 * log(3 / 2)
        + (33079j / 1944 - 23 * pi / 16 + 93j / 4 * log(3 / 2)) * eta
    )
    return [1, 0, g2, g3, g4, g5]


def _gamma_44(eta: float) -> list[complex]:
    """eq:fd_44amp_pade, with the signs of γ₂ and γ₃ reversed (erratum 2)."""
    g2 = -(-158383 / 36960 + 128221 / 7392 * eta - 1063 / 88 * eta**2) / (1 - 3 * eta)
    g3 = -(-42j / 5 + 2 * pi + (1193j / 40 - 6 * pi - 24j * log(2)) * eta + 8j * log(2)) / (1 - 3 * eta)
    g4 = (
        5783159561419 / 319653734400
        - 6510652977943 / 53275622400 * eta
        + 8854729392203 / 35517081600 * eta**2
        - 1326276157 / 8456448 * eta**3
        + 63224063 / 1006720 * eta**4
    ) / (1 - 3 * eta) ** 2
    return [1, 0, g2, g3, g4]


_GAMMA = {(2, 2): _gamma_22, (2, 1): _gamma_21, (3, 3): _gamma_33, (4, 4): _gamma_44}
