"""The paper's ansatz at one mass ratio: Section II B. Every array has one row for each of the four modes."""

from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np

from ...numerics.arrays import Real
from ...numerics.series import log_derivative
from ...physics.binary import symmetric_mass_ratio
from ...physics.modes import Mode
from ...physics.pn_amplitude import PADE_MODES, pade_amplitudes
from ...physics.pn_phase import phase_coefficients, phase_offsets, phase_series
from ...physics.remnant import Remnant
from ...physics.ringdown import Ringdown, fitted_ringdown, ringdown_phase_slope, ringdown_transform
from ...physics.units import TWO_PI
from ...physics.velocity import Velocity

_M = np.array([[float(m)] for _, m in PADE_MODES])

# The joins are evaluated with the rest, as the last eight frequencies. These pick each mode's own.
_ROWS = np.arange(4)[:, None]
_AT_FA, _AT_FP = (_ROWS, _ROWS - 8), (_ROWS, _ROWS - 4)


class Branches(NamedTuple):
    """A^IM, A^RD, Ψ^IM and Ψ^RD, each on both sides of its join."""

    inspiral_amplitude: Real
    ringdown_amplitude: Real
    inspiral_phase: Real
    ringdown_phase: Real


@dataclass(frozen=True, eq=False)
class PaperBinary:
    q: float
    remnant: Remnant
    t0: float
    orbital_phase: float
    alpha: Real  # entry [j, mode, k] multiplies v^k ln^j v
    beta: Real  # likewise
    decay: Real  # λ, as a column
    f_amplitude: Real  # f^A, as a column
    f_phase: Real  # f^P, as a column
    pade_as_printed: bool
    modes: ClassVar[tuple[Mode, ...]] = PADE_MODES

    @property
    def kinks(self) -> tuple[float, ...]:
        return *self.f_amplitude.ravel().tolist(), *self.f_phase.ravel().tolist()

    def ringdown(self, mode: Mode) -> Ringdown:
        return fitted_ringdown(mode, self.remnant)

    def joins(self, mode: Mode) -> tuple[float, float]:
        row = self.modes.index(mode)
        return self.f_amplitude.item(row), self.f_phase.item(row)

    def evaluate(self, mf: Real) -> tuple[Real, Real]:
        """A_lm (eq:phenom_ampl_model) and Ψ_lm (eq:phenom_phase_model)."""
        a_inspiral, a_ringdown, psi_inspiral, psi_ringdown = self.branches(mf)
        return (
            np.where(mf < self.f_amplitude, a_inspiral, a_ringdown),
            np.where(mf < self.f_phase, psi_inspiral, psi_ringdown),
        )

    def branches(self, mf: Real) -> Branches:
        f = np.concatenate([mf, self.kinks])
        eta = symmetric_mass_ratio(self.q)
        v = Velocity(f, _M)
        f_lm, sigma_lm = np.array([self.ringdown(mode) for mode in self.modes]).T[:, :, None]
        b = ringdown_transform(f, f_lm, sigma_lm)

        # eq:phenom_ampl_model_IM
        a_pn = pade_amplitudes(self.modes, self.q, v, self.pade_as_printed)
        a_inspiral = a_pn * (1 + v.log_series(self.alpha))

        # eq:phenom_ampl_model_RD with e^(−λf) (erratum 3); w_lm makes the amplitude continuous at f^A.
        shape = np.exp(-self.decay * f) * np.abs(b)
        a_ringdown = a_inspiral[_AT_FA] / shape[_AT_FA] * shape

        # eq:IMphase_model, in which the β series continues the PN series (erratum 5).
        series = phase_coefficients(eta)[:, None] + self.beta
        with_derivative = np.array([series, log_derivative(series, -5)]).swapaxes(0, 1)
        chirp, per_log_v = phase_series(with_derivative, eta, v)
        psi_inspiral = phase_offsets(self.modes, f, self.t0, self.orbital_phase) + chirp

        # eq:ringdown_phase_model; t^P and φ^P make the phase and its slope continuous at f^P.
        slope = TWO_PI * self.t0 + per_log_v[_AT_FP] / (3 * self.f_phase)
        two_pi_tp = slope - ringdown_phase_slope(self.f_phase, f_lm, sigma_lm)
        attached = two_pi_tp * f + np.arctan(b.imag / b.real)
        psi_ringdown = attached + (psi_inspiral[_AT_FP] - attached[_AT_FP])

        return Branches(a_inspiral[:, :-8], a_ringdown[:, :-8], psi_inspiral[:, :-8], psi_ringdown[:, :-8])
