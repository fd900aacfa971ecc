"""Post-Newtonian modes in the time domain, for ℓ ≤ 4 and m > 0 (`eq:pn_modes`).

The amplitudes are those of Blanchet, Faye, Iyer & Sinha (arXiv:0802.1249) to 3PN, with the 3.5PN term
of the 22 mode from Faye, Marsat, Blanchet & Iyer (arXiv:1204.1043). They are in the paper's overall
sign; the modes of current SXS files and of pyseobnr are −1 times these.
"""

from math import log, pi, sqrt

import numpy as np
from numpy.polynomial.polynomial import polyval

from ..numerics.arrays import Complex, Real
from .binary import Binary
from .modes import Mode
from .pn_spin_modes import spin_terms

PN_MODES: tuple[Mode, ...] = ((2, 2), (2, 1), (3, 3), (3, 2), (3, 1), (4, 4), (4, 3), (4, 2), (4, 1))

LOG_COEFFICIENT_22 = -856 / 105
"""H_22 has one term that is not a power of v: this times v⁶ ln v."""

_LN2 = log(2)
_LN3_2 = log(3 / 2)

# fmt: off
# The factor in front of each series. For odd m, the series below have a further factor δ.
_PREFACTOR: dict[Mode, complex] = {
    (2, 2): 1,
    (2, 1): 1j / 3,
    (3, 3): -3j / 4 * sqrt(15 / 14),
    (3, 2): sqrt(5 / 7) / 3,
    (3, 1): 1j / (12 * sqrt(14)),
    (4, 4): -8 / 9 * sqrt(5 / 7),
    (4, 3): -9j / (4 * sqrt(70)),
    (4, 2): sqrt(5) / 63,
    (4, 1): 1j / (84 * sqrt(10)),
}

# For each power of v, the coefficients of 1, η, η², η³.
_SERIES: dict[Mode, dict[int, list[complex]]] = {
    (2, 2): {
        0: [1],
        2: [-107/42, 55/42],
        3: [2*pi],
        4: [-2173/1512, -1069/216, 2047/1512],
        5: [-107*pi/21, 34*pi/21 - 24j],
        6: [27027409/646800 + 2*pi**2/3 + 428j*pi/105 + LOG_COEFFICIENT_22*(np.euler_gamma + 2*_LN2),
            -278185/33264 + 41*pi**2/96, -20261/2772, 114635/99792],
        7: [-2173*pi/756, -2495*pi/378 + 14333j/162, 40*pi/27 - 4066j/945],
    },
    (2, 1): {
        1: [1],
        3: [-17/28, 5/7],
        4: [pi - 1j*(1/2 + 2*_LN2)],
        5: [-43/126, -509/126, 79/168],
        6: [-17*pi/28 + 1j*(17/56 + 17*_LN2/14), 3*pi/14 - 1j*(353/28 + 3*_LN2/7)],
    },
    (3, 3): {
        1: [1],
        3: [-4, 2],
        4: [3*pi + 1j*(-21/5 + 6*_LN3_2)],
        5: [123/110, -1838/165, 887/330],
        6: [-12*pi + 1j*(84/5 - 24*_LN3_2), 9*pi/2 + 1j*(-48103/1215 + 9*_LN3_2)],
    },
    (3, 2): {
        2: [1, -3],
        4: [-193/90, 145/18, -73/18],
        5: [2*pi - 3j, -6*pi + 66j/5],
        6: [-1451/3960, -17387/3960, 5557/220, -5341/1320],
    },
    (3, 1): {
        1: [1],
        3: [-8/3, -2/3],
        4: [pi - 1j*(7/5 + 2*_LN2)],
        5: [607/198, -136/99, -247/198],
        6: [-8*pi/3 + 1j*(56/15 + 16*_LN2/3), -7*pi/6 + 1j*(-1/15 + 7*_LN2/3)],
    },
    (4, 4): {
        2: [1, -3],
        4: [-593/110, 1273/66, -175/22],
        5: [4*pi + 1j*(-42/5 + 8*_LN2), -12*pi + 1j*(1193/40 - 24*_LN2)],
        6: [1068671/200200, -1088119/28600, 146879/2340, -226097/17160],
    },
    (4, 3): {
        3: [1, -2],
        5: [-39/11, 1267/132, -131/33],
        6: [3*pi + 1j*(-32/5 + 6*_LN3_2), -6*pi + 1j*(16301/810 - 12*_LN3_2)],
    },
    (4, 2): {
        2: [1, -3],
        4: [-437/110, 805/66, -19/22],
        5: [2*pi - 21j/5, -6*pi + 84j/5],
        6: [1038039/200200, -606751/28600, 400453/25740, 25783/17160],
    },
    (4, 1): {
        3: [1, -2],
        5: [-101/33, 337/44, -83/33],
        6: [pi - 1j*(32/15 + 2*_LN2), -2*pi + 1j*(1661/30 + 4*_LN2)],
    },
}
# fmt: on


def mode_series(mode: Mode, binary: Binary) -> Complex:
    """The coefficients of v⁰, v¹, … in H_lm, without the logarithm of the 22 mode."""
    if mode not in _SERIES:
        raise ValueError(f"PN amplitudes are given for 2 ≤ ℓ ≤ 4 and 0 < m ≤ ℓ, not for {mode}.")
    series = np.zeros(max(_SERIES[mode]) + 1, dtype=complex)
    for power, in_eta in _SERIES[mode].items():
        series[power] = polyval(binary.eta, in_eta)
    series *= binary.delta if mode[1] % 2 else 1
    for power, term in spin_terms(mode, binary).items():
        series[power] += term
    return series * _PREFACTOR[mode]


def mode_amplitude(mode: Mode, binary: Binary, v: Real) -> Complex:
    """H_lm at v = (M ω_orb)^(1/3) > 0."""
    amplitude = polyval(v, mode_series(mode, binary))
    if mode == (2, 2):
        amplitude = amplitude + LOG_COEFFICIENT_22 * v**6 * np.log(v)
    return np.asarray(amplitude, dtype=complex)


def mode_envelope(mode: Mode, binary: Binary, v: Real) -> Complex:
    """h_lm e^(+imφ_orb) at unit mass and distance."""
    return 2 * binary.eta * sqrt(16 * pi / 5) * v**2 * mode_amplitude(mode, binary, v)
