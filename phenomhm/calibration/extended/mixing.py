"""Fitting the 32 and 43 modes, whose zeros make the problem non-linear."""

import numpy as np
from scipy.linalg import block_diag

from ...numerics.arrays import Complex, Real
from ..least_squares import solve
from .targets import ETA_TERMS, Stack, Target

# Zeros are in units of the partner's ringdown frequency.
_TRIAL_ZEROS = (np.linspace(0.9, 1.4, 26)[:, None] + 1j * np.linspace(-0.39, 0.39, 40)).ravel()
_NO_MIXING = 1 - 0.17j  # about the partner's pole, which a zero there would cancel
_TRACKING = 0.1  # the cost of a unit move of the zero from one mass ratio to the next
_PULL = 0.1  # of the zero towards its tracked place, where the data leave it loose
_STEPS = 8


def fit_mixed_mode(stack: Stack) -> tuple[Real, Real, Real]:
    """The coefficients of a, of ηb, and of the zero's real and imaginary parts.

    Gauss–Newton steps reduce the complex error h/h_reference − 1. Unlike the error in ln h, it stays smooth
    when a zero crosses the real axis.
    """
    targets = stack.targets
    lengths = [len(target.mf) for target in targets]
    x = np.concatenate([target.mf / target.f_partner for target in targets])
    basis = np.array([target.eta_basis for target in targets])
    zero_terms = basis.repeat(lengths, axis=0)

    tracked = _track_zeros(list(targets))
    a, b = stack.fit_series(stack.remainder - np.log(1 - x / tracked.repeat(lengths)))
    values = np.concatenate([a, b, solve(basis, tracked.real), solve(basis, tracked.imag)])
    splits = np.cumsum([len(a), len(b), ETA_TERMS]).tolist()

    penalty = block_diag(stack.amplitude_prior, stack.phase_prior, _PULL * basis, _PULL * basis)
    prior = stack.remainder_prior
    aim = np.concatenate([prior.real, prior.imag, _PULL * tracked.real, _PULL * tracked.imag])

    def errors(values: Real) -> tuple[Real, Complex, Complex]:
        """The residuals, and the derivatives of the complex ones by a + ib and by the zero."""
        a, b, real, imag = np.split(values, splits)
        zero = zero_terms @ (real + 1j * imag)
        series = stack.amplitude_terms @ a + 1j * (stack.phase_terms @ b)
        smooth = stack.weight * np.exp(series - stack.remainder)
        ratio = smooth * (1 - x / zero)
        residuals = np.concatenate([ratio.real - stack.weight, ratio.imag, penalty @ values - aim])
        return residuals, ratio[:, None], (smooth * x / zero**2)[:, None]

    for _ in range(_STEPS):
        residuals, by_series, by_zero = errors(values)
        by_real = by_zero * zero_terms
        jacobian = np.hstack(
            [by_series * stack.amplitude_terms, 1j * by_series * stack.phase_terms, by_real, 1j * by_real]
        )
        step = solve(np.vstack([jacobian.real, jacobian.imag, penalty]), -residuals, 1e-9)
        with np.errstate(over="ignore", invalid="ignore"):
            trials = [values + step * length for length in (1, 0.5, 0.25, 0.1, 0)]
            values = trials[np.nanargmin([np.sum(errors(trial)[0] ** 2) for trial in trials])]
    a, b, real, imag = np.split(values, splits)
    return a, b, np.array([real, imag])


def _track_zeros(targets: list[Target]) -> Complex:
    """Each target's best zero on a grid, followed down from the highest q, where the mixing is weakest."""
    zeros = [_NO_MIXING]
    for target in reversed(targets):
        weight = target.weight[:, None]
        factors = np.log(1 - target.mf[:, None] / target.f_partner / _TRIAL_ZEROS)
        left = weight * (target.remainder[:, None] - factors)
        cost = _TRACKING**2 * np.abs(_TRIAL_ZEROS - zeros[-1]) ** 2
        for terms, part in ((target.amplitude_terms, left.real), (target.phase_terms, left.imag)):
            span = np.linalg.qr(weight * terms)[0]
            cost += ((part - span @ (span.T @ part)) ** 2).sum(axis=0)
        zeros.append(_TRIAL_ZEROS[cost.argmin()])
    return np.array(zeros[:0:-1])
