"""The paper's ansatz, equation by equation: Section II B.

Every function gives one row for each of `p.modes`. `f` is one row of frequencies, or a column with one for
each mode, as the joins are.
"""

from typing import NamedTuple

import numpy as np

from ...numerics.arrays import Real
from ...numerics.series import log_derivative, log_series
from ...physics.binary import Binary
from ...physics.modes import Mode, velocity
from ...physics.pn_amplitude import pade_amplitudes
from ...physics.pn_phase import phase_offsets, phase_series
from ...physics.ringdown import ringdown_phase_slope, ringdown_transform
from ...physics.units import TWO_PI


class Parameters(NamedTuple):
    binary: Binary
    modes: tuple[Mode, ...]
    alpha: Real  # entry [j, mode, k] multiplies v^k ln^j v
    psi: Real  # likewise: the PN coefficients ψ_k, continued by the β's (erratum 5)
    decay: Real  # λ_lm; this and the next four are columns
    f_amplitude: Real  # f^A_lm
    f_phase: Real  # f^P_lm
    f_ringdown: Real  # f_lm
    damping: Real  # σ_lm
    t0: float
    orbital_phase: float
    pade_as_printed: bool


def inspiral_amplitude(f: Real, p: Parameters) -> Real:
    """eq:phenom_ampl_model_IM."""
    a_pn = pade_amplitudes(p.modes, p.binary, f, p.pade_as_printed)
    return a_pn * (1 + log_series(p.alpha, velocity(p.modes, f)))


def ringdown_shape(f: Real, p: Parameters) -> Real:
    """eq:phenom_ampl_model_RD before w_lm, with e^(−λf) (erratum 3)."""
    return np.exp(-p.decay * f) * np.abs(ringdown_transform(f, p.f_ringdown, p.damping))


def ringdown_amplitude(f: Real, p: Parameters) -> Real:
    """eq:phenom_ampl_model_RD. w_lm makes the amplitude continuous at f^A."""
    w = inspiral_amplitude(p.f_amplitude, p) / ringdown_shape(p.f_amplitude, p)
    return w * ringdown_shape(f, p)


def amplitude(f: Real, p: Parameters) -> Real:
    """eq:phenom_ampl_model."""
    return np.where(f < p.f_amplitude, inspiral_amplitude(f, p), ringdown_amplitude(f, p))


def inspiral_phase(f: Real, p: Parameters) -> Real:
    """eq:IMphase_model."""
    return phase_offsets(p.modes, f, p.t0, p.orbital_phase) + phase_series(p.psi, p.modes, p.binary, f)


def inspiral_phase_slope(f: Real, p: Parameters) -> Real:
    """dΨ^IM/df, in which d/df = d/d(ln v) / 3f."""
    return TWO_PI * p.t0 + phase_series(log_derivative(p.psi, -5), p.modes, p.binary, f) / (3 * f)


def ringdown_argument(f: Real, p: Parameters) -> Real:
    """arg 𝓑_lm (erratum 4)."""
    b = ringdown_transform(f, p.f_ringdown, p.damping)
    return np.arctan2(b.imag, b.real)


def ringdown_phase(f: Real, p: Parameters) -> Real:
    """eq:ringdown_phase_model. t^P and φ^P make the phase and its slope continuous at f^P."""
    f_p = p.f_phase
    t_p = (inspiral_phase_slope(f_p, p) - ringdown_phase_slope(f_p, p.f_ringdown, p.damping)) / TWO_PI
    phi_p = inspiral_phase(f_p, p) - TWO_PI * f_p * t_p - ringdown_argument(f_p, p)
    return TWO_PI * f * t_p + phi_p + ringdown_argument(f, p)


def phase(f: Real, p: Parameters) -> Real:
    """eq:phenom_phase_model."""
    return np.where(f < p.f_phase, inspiral_phase(f, p), ringdown_phase(f, p))
