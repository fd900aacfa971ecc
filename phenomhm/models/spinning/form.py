"""The formulas of the spinning model. docs/spinning-model.md explains them.

    A e^(iΨ) = N_lm(f) · R_lm(f) · E_lm(y) · exp(i (m/2) C(y)),    y = 2f/(m f₂₂)

N is the Newtonian mode without its mass factor and its chirp, and R holds the quasi-normal poles. The complex
envelope E, and what the carrier C adds to the PN phase, are splines in u(y). Arrays have a row for each of
`MODES`.
"""

from math import sqrt

import numpy as np

from ...numerics.arrays import Complex, Real
from ...physics.binary import Binary
from ...physics.modes import orders
from ...physics.pn_amplitude import newtonian_amplitudes
from ...physics.quasinormal import MODES
from ..extended.form import MIXED_ROWS, MIXED_WITH, PARTNER_ROWS, linear_factors

HALF_ORDERS = orders(MODES) / 2
ODD = orders(MODES)[:, 0] % 2 == 1

_PARTNERS = [MODES.index(MIXED_WITH[mode]) if mode in MIXED_WITH else None for mode in MODES]
_KNEE = 1.5  # the y at which s levels off
_INSPIRAL_SHARE = 0.55  # of the knots, which are spread evenly in v
_TEST_MASS = Binary(1e20)  # at which every mass factor is 1


def saturated(y: Real) -> Real:
    """s, which follows y in the inspiral and tends to 1 past the ringdown."""
    return y / np.sqrt(y * y + _KNEE**2)


def spline_variable(s: Real) -> Real:
    """u, from 0 to 1. Its second term crowds the knots around the ringdown."""
    return _INSPIRAL_SHARE * np.cbrt(s) + (1 - _INSPIRAL_SHARE) * (s * s)


def pn_share(s: Real) -> Real:
    """The factor that fades the PN series out of the carrier, where the series has no meaning."""
    return 1 - (s * s) ** 2


def newtonian_shapes(mf: Real) -> Real:
    """|N|/√η."""
    return newtonian_amplitudes(MODES, _TEST_MASS, mf) / sqrt(_TEST_MASS.eta)


def pole_polynomials(poles: Complex) -> Complex:
    """1/R, as the factors of 1, f and f². A mixed mode also rings at its partner's frequency."""
    own = (-1 / poles).tolist()
    partners = [0 if row is None else own[row] for row in _PARTNERS]
    return np.array([(1, a + b, a * b) for a, b in zip(own, partners, strict=True)])


def pole_factors(mf: Real, poles: Complex) -> Complex:
    """1/R."""
    constant, linear, square = pole_polynomials(poles).T[:, :, None]
    return constant + mf * (linear + mf * square)


def pole_phases(mf: Real, poles: Complex) -> Real:
    """The continuous argument of R."""
    angles = -np.angle(linear_factors(mf, poles)).astype(float)
    angles[MIXED_ROWS] += angles[PARTNER_ROWS]
    return angles
