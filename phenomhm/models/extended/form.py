"""The formulas of the extended model, for all seven modes at once. docs/extended-model.md explains them.

    A e^(iΨ) = A^Newtonian e^(iΨ^PN) · R(f) · exp(a(f) + i b(f))

R holds the quasi-normal poles, and a and b are series in a velocity u that saturates past the ringdown.
Every array has one row for each of `MODES`.
"""

from math import sqrt

import numpy as np

from ...numerics.arrays import Complex, Real
from ...physics.binary import mass_difference, symmetric_mass_ratio
from ...physics.modes import Mode
from ...physics.pn_amplitude import newtonian_amplitude, prefactor_phase
from ...physics.pn_phase import phase_coefficients
from ...physics.quasinormal import MODES
from ...physics.units import TWO_PI
from ...physics.velocity import Velocity

Q_MAX = 20.0
MIXED_WITH: dict[Mode, Mode] = {(3, 2): (2, 2), (4, 3): (3, 3)}
MIXED_ROWS = np.array([MODES.index(mode) for mode in MIXED_WITH])
PARTNER_ROWS = np.array([MODES.index(mode) for mode in MIXED_WITH.values()])
AMPLITUDE_ORDER, PHASE_ORDER = 2, 3  # a starts at u², and b at u³

# The Mf at which u levels off, just past each mode's ringdown. Were these to move with η, the series would
# need far more powers of η.
_KNEES = np.array([[0.09], [0.08], [0.145], [0.13], [0.19], [0.18], [0.24]])
_LOWEST_ETA = symmetric_mass_ratio(Q_MAX)

_M = np.array([[float(m)] for _, m in MODES])
_LEADING_ORDERS = np.array([ell - 2 + (ell + m) % 2 for ell, m in MODES])  # the power of v that starts H_lm
_LIMITING_VELOCITIES = np.cbrt(TWO_PI / _M * _KNEES)
_SLOPES = (_LEADING_ORDERS[:, None] - 3.5) / 3
_PN_OFFSETS = np.array([[prefactor_phase(mode) - np.pi / 4] for mode in MODES])


def eta_basis(eta: float, terms: int) -> Real:
    """The Chebyshev polynomials T_j(y), where y is linear in η and runs from −1 at q = 20 to 1 at q = 1."""
    y = 2 * (eta - _LOWEST_ETA) / (0.25 - _LOWEST_ETA) - 1
    values = [1.0, y]
    for _ in range(terms - 2):
        values.append(2 * y * values[-1] - values[-2])
    return np.array(values[:terms])


def _mass_factors(q: float) -> Real:
    eta, delta = symmetric_mass_ratio(q), mass_difference(q)
    return sqrt(eta) * np.array([1, delta, 1 - 3 * eta, delta * (1 - 2 * eta)])[_LEADING_ORDERS]


_NEWTONIAN_CONSTANTS = np.concatenate(
    [newtonian_amplitude(mode, 2, Velocity(np.ones(1), mode[1])) for mode in MODES]
) / _mass_factors(2)


def newtonian_amplitudes(q: float, mf: Real) -> Real:
    """`pn_amplitude.newtonian_amplitude` of every mode."""
    return (_NEWTONIAN_CONSTANTS * _mass_factors(q))[:, None] * np.exp(_SLOPES * np.log(mf))


def pn_phases(eta: float, mf: Real, v: Real, t0: float, orbital_phase: float) -> Real:
    """`pn_phase.pn_phase` of every mode, with its series taken at the velocities `v`."""
    psi, logs, _ = (3 / (256 * eta) * phase_coefficients(eta)).tolist()
    inverse = 1 / v
    squared = inverse * inverse
    early = (((psi[0] * squared + psi[2]) * inverse + psi[3]) * inverse + psi[4]) * inverse
    late = (psi[7] * v + psi[6]) * v + (logs[6] * v + logs[5]) * np.log(v)
    return _M * (early + late) + (_PN_OFFSETS + _M * (psi[5] + orbital_phase)) + TWO_PI * t0 * mf


def saturating_velocity(mf: Real) -> tuple[Real, Real, Real]:
    """v̄, u and the ramp.

    With x = f/f_knee, u³ = x/(1 + x⁶)^(1/6). v̄ ∝ u is v_f in the inspiral and levels off at the knee, where
    the ramp x − u³ takes over.
    """
    x = mf / _KNEES
    cubed = x * x * x
    u = np.cbrt(mf) / np.cbrt(_KNEES) * np.exp(np.log(1 + cubed * cubed) * (-1 / 18))
    return u * _LIMITING_VELOCITIES, u, x - u * u * u


def linear_factors(mf: Real, roots: Complex) -> tuple[Real, Real]:
    """The modulus and argument of 1 − f/root. Its imaginary part keeps one sign, so both are continuous."""
    inverse = -1 / roots[:, None]
    real, imag = 1 + inverse.real * mf, inverse.imag * mf
    return np.sqrt(real * real + imag * imag), np.arctan2(imag, real)


def resonances(mf: Real, poles: Complex, zeros: Complex) -> tuple[Real, Real]:
    """The modulus and argument of R.

    A mixed mode rings at its partner's frequency as well as its own. The sum of those two poles is their
    product times one zero, whose place sets the strength and phase of the mixing.
    """
    size, angle = linear_factors(mf, np.concatenate([poles, zeros]))
    count = len(poles)
    modulus, argument = 1 / size[:count], -angle[:count]
    modulus[MIXED_ROWS] *= size[count:] / size[PARTNER_ROWS]
    argument[MIXED_ROWS] += angle[count:] - angle[PARTNER_ROWS]
    return modulus, argument
