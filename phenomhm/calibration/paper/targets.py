"""One mode of one reference, as rows of the linear problems for the α and β series."""

import numpy as np

from ...comparison.references import Reference
from ...models.paper.terms import series_array, series_terms
from ...numerics.arrays import Real
from ...numerics.series import log_derivative, log_series
from ...physics.binary import Binary
from ...physics.modes import Mode, velocity
from ...physics.pn_amplitude import pade_amplitudes
from ...physics.pn_phase import phase_coefficients, phase_offsets, phase_series
from ...physics.remnant import remnant_of
from ...physics.ringdown import Ringdown, fitted_ringdown, ringdown_phase_slope, ringdown_transform
from ...physics.units import TWO_PI
from ..weights import error_weights

# This share of the weight is spread evenly, so that the curves also look right where little is heard.
_EVEN_SHARE = 0.003
_PRIOR_VELOCITIES = np.linspace(0.06, 0.25, 12)
_PRIOR_WEIGHT = 1e-4  # per radian: a faint pull of the β series towards zero in the early inspiral


class Target:
    def __init__(self, reference: Reference, mode: Mode, t0: float = 0.0, orbital_phase: float = 0.0) -> None:
        self.mode, self.binary, self.eta = mode, reference.binary, reference.binary.eta
        self.ringdown = self.ringdown_at(self.binary)
        table, f_ringdown = reference.tables[mode], self.ringdown.frequency
        inspiral = np.geomspace(max(table.mf[0], 0.00098), 0.3 * f_ringdown, 70, endpoint=False)
        self.mf = np.concatenate(
            [inspiral, np.linspace(0.3 * f_ringdown, min(1.3 * f_ringdown, table.mf[-1]), 130)]
        )
        self.amplitude, phase = (rows[reference.modes.index(mode)] for rows in reference.evaluate(self.mf))
        self.present = bool(self.amplitude.all()) and (mode[1] % 2 == 0 or reference.q > 1.005)
        self._chirp = phase - phase_offsets([mode], self.mf, t0, orbital_phase)[0]
        cost = error_weights(reference, self.mf) * self.amplitude**2
        self._weight = np.sqrt(cost + _EVEN_SHARE * cost.mean())
        self._prior_weight = _PRIOR_WEIGHT * np.sqrt(cost.sum())

        def basis(series: str) -> list[Real]:
            names = [name for name, term in series_terms(mode).items() if term[0] == series]
            return [
                series_array(mode, {other: float(other == name) for other in names}, series) for name in names
            ]

        self._alphas = basis("alpha")
        self._betas = [*basis("beta"), phase_coefficients(self.binary)]  # the last is the known PN part
        self._pade, self._alpha_terms = self._amplitude_terms(self.mf)
        self._beta_terms = self._phase_terms(self.mf)
        early = mode[1] * _PRIOR_VELOCITIES**3 / TWO_PI
        self._prior = self._prior_weight * self._phase_terms(early)[:, :-1]

    def ringdown_at(self, binary: Binary) -> Ringdown:
        return fitted_ringdown(self.mode, remnant_of(binary))

    def amplitude_rows(self, joins: Real) -> tuple[Real, Real]:
        """Design and target for α, in weighted relative errors, given (f^A, λ)."""
        f_join, decay = joins
        pade, terms = self._amplitude_terms(joins[:1])
        b = np.abs(
            ringdown_transform(self.mf, *self.ringdown) / ringdown_transform(joins[:1], *self.ringdown)
        )
        late = self.mf >= f_join
        base = np.where(late, pade * b * np.exp(-decay * (self.mf - f_join)), self._pade) / self.amplitude
        design = np.where(late[:, None], terms, self._alpha_terms) * (base * self._weight)[:, None]
        return design, (1 - base) * self._weight

    def phase_rows(self, joins: Real) -> tuple[Real, Real]:
        """Design and target for β, in weighted radians, given (f^P,). Past f^P each term goes on straight."""
        (f_join,) = joins
        slopes = self._phase_terms(joins, derivative=True) / (3 * f_join)
        past = np.maximum(self.mf - f_join, 0)
        terms = np.where(
            past[:, None] > 0, self._phase_terms(joins) + past[:, None] * slopes, self._beta_terms
        )
        turn = np.angle(ringdown_transform(f_join + past, *self.ringdown)) - np.angle(
            ringdown_transform(joins, *self.ringdown)
        )
        known = terms[:, -1] + turn - past * ringdown_phase_slope(joins, *self.ringdown)
        design = np.vstack([terms[:, :-1] * self._weight[:, None], self._prior])
        return design, np.concatenate([(self._chirp - known) * self._weight, np.zeros(len(self._prior))])

    def alignment_columns(self) -> Real:
        """The columns that t₀ and φ_c would add to `phase_rows`."""
        columns = (
            np.column_stack([TWO_PI * self.mf, np.full_like(self.mf, self.mode[1])]) * self._weight[:, None]
        )
        return np.vstack([columns, np.zeros((len(self._prior), 2))])

    def _amplitude_terms(self, mf: Real) -> tuple[Real, Real]:
        terms = log_series(np.stack(self._alphas, axis=1), velocity([self.mode], mf))
        return pade_amplitudes([self.mode], self.binary, mf)[0], terms.T

    def _phase_terms(self, mf: Real, derivative: bool = False) -> Real:
        series = [log_derivative(c, -5) for c in self._betas] if derivative else self._betas
        return phase_series(np.stack(series, axis=1), [self.mode], self.binary, mf).T
