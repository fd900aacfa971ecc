"""One mode of one reference, as rows of the least-squares problems for the extended model."""

from collections.abc import Sequence

import numpy as np

from ...comparison.references import Reference
from ...models.extended import form
from ...numerics.arrays import Complex, Real
from ...physics.modes import MF_MAX, Mode
from ...physics.quasinormal import MODES, ringdown_poles
from ...physics.remnant import remnant_of
from ..least_squares import solve
from ..weights import error_weights

AMPLITUDE_TERMS, PHASE_TERMS = 11, 16  # Chebyshev polynomials in u
ETA_TERMS = 6  # Chebyshev polynomials in η

_LOWEST_MF = 0.00098  # 20 Hz at 10 M☉
_FAINTEST = 0.02  # of the amplitude at the ringdown frequency; a reference is noise not far below
_EVEN_SHARE = 0.02  # of the weight is spread evenly, so that curves also look right where little is heard
_HEAD_WEIGHT = 0.05  # on the errors in ln A and ηΨ just below the data
_CURVATURE_WEIGHT = 5e-4  # on ln A and Ψ above the data, per (f over the ringdown frequency)²
_SLOPE_WEIGHT = 2e-4  # on their last slopes in Mf
_USUAL_SLOPE = -70 + 60j  # of ln h past a ringdown: the decay λ, and 2π times a delay of about 10 M
_RIDGE = 1e-9
_FULL_WEIGHT_DELTA = 0.2  # nearer to q = 1 the odd modes are faint, and their references imprecise


class Target:
    """What is left of ln h once the PN factor and the poles are divided out, with the terms to fit to it.

    Every array runs over the frequencies `mf`. The `*_prior` arrays are weighted rows that keep the
    curves in check below and above them.
    """

    def __init__(self, reference: Reference, mode: Mode, alignment: Real | None = None) -> None:
        self.mode, self.binary, self.eta = mode, reference.binary, reference.binary.eta
        self._row = MODES.index(mode)
        self.eta_basis = form.eta_basis(self.binary, ETA_TERMS)
        self._alignment = np.zeros(2) if alignment is None else alignment @ self.eta_basis / self.eta
        self._poles = ringdown_poles(remnant_of(self.binary))
        self.f_ringdown = self._poles[self._row].real
        partner = form.MIXED_WITH.get(mode, mode)
        self.f_partner = self._poles[MODES.index(partner)].real

        self.mf = self._frequencies(reference)
        amplitude, phase = (rows[reference.modes.index(mode)] for rows in reference.evaluate(self.mf))
        amplitude = np.maximum(amplitude, 1e-12 * amplitude.max())
        self.remainder = (
            np.log(amplitude) + 1j * phase - self._pn(self.mf) - self._ringing(self.mf, {mode, partner})
        )
        self._first = np.log(amplitude[0]) + 1j * phase[0]
        self.amplitude_terms, self.phase_terms = self._terms(self.mf)

        cost = error_weights(reference, self.mf) * amplitude**2
        level = np.interp(self.f_ringdown, self.mf, amplitude)
        even = _EVEN_SHARE / len(self.mf) * np.minimum(amplitude / (0.3 * level), 1) ** 2
        share = min(1, self.binary.delta / _FULL_WEIGHT_DELTA) if mode[1] % 2 else 1
        self.weight = share * np.sqrt(cost / cost.sum() + even)

        self.remainder_prior, self.amplitude_prior, self.phase_prior = (
            np.concatenate(rows) for rows in zip(self._head_rows(), self._tail_rows(), strict=True)
        )

    def _head_rows(self) -> tuple[Complex, Real, Real]:
        """Below the data, the departure from the PN factor fades as v² in amplitude and v⁴ in phase."""
        v = np.linspace(0.03, 0.9, 8)  # over its value where the data start
        mf = self.mf[0] * v**3
        first = self._first - self._pn(self.mf[:1])
        # This far down, the zero of a mixed mode cancels its partner's pole.
        remainder = first.real * v**2 + 1j * first.imag * v**4 - self._ringing(mf, {self.mode})
        remainder.imag *= self.eta
        amplitude_terms, phase_terms = self._terms(mf)
        weight = _HEAD_WEIGHT / v[:, None] ** 2
        return weight[:, 0] * remainder, weight * amplitude_terms, weight * self.eta * phase_terms

    def _tail_rows(self) -> tuple[Complex, Real, Real]:
        """Above the data, ln A and Ψ without the poles are straight lines, and have their usual slopes."""
        mf, step = np.linspace(0.95 * self.mf[-1], max(MF_MAX, 2 * self.mf[-1]), 30, retstep=True)

        def rows(values: np.ndarray) -> np.ndarray:
            curvatures = np.diff(values, 2, axis=0) * (self.f_ringdown / step) ** 2
            last_slope = np.diff(values[-2:], axis=0) / step
            return np.concatenate([_CURVATURE_WEIGHT * curvatures, _SLOPE_WEIGHT * last_slope])

        amplitude_terms, phase_terms = self._terms(mf)
        return rows(_USUAL_SLOPE * mf - self._pn(mf)), rows(amplitude_terms), rows(phase_terms)

    def _frequencies(self, reference: Reference) -> Real:
        table = reference.tables[self.mode]
        level = np.interp(self.f_ringdown, table.mf, table.amplitude)
        faint = table.mf[(table.mf > self.f_ringdown) & (table.amplitude < _FAINTEST * level)]
        split = 0.3 * self.f_ringdown
        inspiral = np.geomspace(max(table.mf[0], _LOWEST_MF), split, 60, endpoint=False)
        return np.concatenate([inspiral, np.linspace(split, faint[0] if len(faint) else table.mf[-1], 110)])

    def _pn(self, mf: Real) -> Complex:
        amplitude, phase = form.post_newtonian(mf, self.binary, *self._alignment)
        return np.log(amplitude[self._row]) + 1j * phase[self._row]

    def _ringing(self, mf: Real, modes: set[Mode]) -> Complex:
        """The logarithm of the pole factors of `modes`."""
        return -np.log(form.linear_factors(mf, self._poles[[MODES.index(mode) for mode in modes]])).sum(
            axis=0
        )

    def _terms(self, mf: Real) -> tuple[Real, Real]:
        each = np.eye(max(AMPLITUDE_TERMS, PHASE_TERMS) + 1)[:, None]
        a, b = (terms[:, self._row].T for terms in form.series(mf, each, each))
        return a[:, : AMPLITUDE_TERMS + 1], b[:, : PHASE_TERMS + 1] / self.eta


class Stack:
    """The targets of one mode end to end, with each term times each polynomial in η."""

    def __init__(self, targets: Sequence[Target]) -> None:
        self.targets = targets

        def joined(name: str) -> np.ndarray:
            return np.concatenate([getattr(target, name) for target in targets])

        def spread(name: str) -> Real:
            return np.vstack([np.kron(getattr(target, name), target.eta_basis) for target in targets])

        self.remainder, self.weight = joined("remainder"), joined("weight")
        self.amplitude_terms, self.phase_terms = spread("amplitude_terms"), spread("phase_terms")
        self.remainder_prior = joined("remainder_prior")
        self.amplitude_prior, self.phase_prior = spread("amplitude_prior"), spread("phase_prior")

    def fit_series(self, remainder: Complex) -> tuple[Real, Real]:
        """The coefficients of a and ηb that best give a + ib = `remainder`."""

        def solved(terms: Real, values: Real, prior_terms: Real, prior_values: Real) -> Real:
            design = np.vstack([terms * self.weight[:, None], prior_terms])
            return solve(design, np.concatenate([values * self.weight, prior_values]), _RIDGE)

        return (
            solved(self.amplitude_terms, remainder.real, self.amplitude_prior, self.remainder_prior.real),
            solved(self.phase_terms, remainder.imag, self.phase_prior, self.remainder_prior.imag),
        )
