"""The formulas of the extended model. docs/extended-model.md explains them.

    A e^(iΨ) = A^Newtonian e^(iΨ^PN) · R(f) · exp(a(f) + i b(f))

R holds the quasi-normal poles, and a and b are series in a velocity u that saturates past the ringdown.
Every array has one row for each of `MODES`.
"""

from typing import NamedTuple

import numpy as np
from numpy.polynomial.chebyshev import chebvander

from ...numerics.arrays import Complex, Real
from ...physics.binary import Binary
from ...physics.modes import Mode
from ...physics.pn_amplitude import newtonian_amplitudes
from ...physics.pn_phase import phase_offsets, pn_chirps
from ...physics.quasinormal import MODES

Q_MAX = 20.0
MIXED_WITH: dict[Mode, Mode] = {(3, 2): (2, 2), (4, 3): (3, 3)}
MIXED_ROWS = np.array([MODES.index(mode) for mode in MIXED_WITH])
PARTNER_ROWS = np.array([MODES.index(mode) for mode in MIXED_WITH.values()])

# The Mf at which u levels off, just past each mode's ringdown. Were these to move with η, the series would
# need far more powers of η.
_KNEES = np.array([[0.09], [0.08], [0.145], [0.13], [0.19], [0.18], [0.24]])


class Parameters(NamedTuple):
    binary: Binary
    a: Real  # the factors in `series`
    b: Real
    poles: Complex
    zeros: Complex  # of the mixed modes
    t0: float
    orbital_phase: float


def eta_basis(binary: Binary, terms: int) -> Real:
    """The Chebyshev polynomials T_j(y), where y is linear in η and runs from −1 at q = 20 to 1 at q = 1."""
    lowest = Binary(Q_MAX).eta
    return chebvander(2 * (binary.eta - lowest) / (0.25 - lowest) - 1, terms - 1)[0]


def saturated(mf: Real) -> Real:
    """u³ = x/(1 + x⁶)^(1/6), with x = f/f_knee. It follows x in the inspiral, and levels off at the knee."""
    x = mf / _KNEES
    return x / np.sqrt(np.cbrt(1 + (x * x * x) ** 2))


def series(mf: Real, a: Real, b: Real) -> tuple[Real, Real]:
    """a(f) and b(f). Their factors are those of the ramp x − u³, then of u² or u³ times each T_k(2u − 1)."""
    cubed = saturated(mf)
    u, ramp = np.cbrt(cubed), mf / _KNEES - cubed
    basis = chebvander(2 * u - 1, a.shape[-1] - 2)
    a_sum, b_sum = ((basis @ factors[..., 1:, None])[..., 0] for factors in (a, b))
    return a[..., :1] * ramp + u * u * a_sum, b[..., :1] * ramp + cubed * b_sum


def post_newtonian(mf: Real, binary: Binary, t0: float, orbital_phase: float) -> tuple[Real, Real]:
    """A^Newtonian, and Ψ^PN with its series taken at the saturated frequency."""
    phase = phase_offsets(MODES, mf, t0, orbital_phase) + pn_chirps(MODES, binary, _KNEES * saturated(mf))
    return newtonian_amplitudes(MODES, binary, mf), phase


def linear_factors(mf: Real, roots: Complex) -> Complex:
    """1 − f/root. Its imaginary part keeps one sign, so its argument is continuous."""
    return 1 - mf * (1 / roots[:, None])


def envelopes(mf: Real, p: Parameters) -> tuple[Complex, Real]:
    """The whole formula, as E e^(iΦ) with the zeros of R in E.

    A mixed mode rings at its partner's frequency as well as its own. The sum of those two poles is their
    product times one zero, whose place sets the strength and phase of the mixing.
    """
    a, b = series(mf, p.a, p.b)
    newtonian, pn_phase = post_newtonian(mf, p.binary, p.t0, p.orbital_phase)
    poles = linear_factors(mf, p.poles)
    size, angle = np.abs(poles), np.angle(poles)
    envelope, phase = newtonian * np.exp(a) / size + 0j, pn_phase + b - angle
    envelope[MIXED_ROWS] *= linear_factors(mf, p.zeros) / size[PARTNER_ROWS]
    phase[MIXED_ROWS] -= angle[PARTNER_ROWS]
    return envelope, phase
