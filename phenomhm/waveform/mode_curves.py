"""Single modes with the PN curves behind them, and the remnant, for plotting and inspection."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from ..models.interface import Binary
from ..models.registry import ModelLike, binary_of
from ..numerics.arrays import Real
from ..physics import parameters as check
from ..physics.binary import symmetric_mass_ratio
from ..physics.modes import MF_MAX, Mode
from ..physics.pn_amplitude import PADE_MODES, pade_amplitude, taylor_amplitude
from ..physics.pn_phase import pn_phase
from ..physics.remnant import Remnant
from ..physics.units import TWO_PI, seconds, spectrum_scale
from ..physics.velocity import Velocity


@dataclass(frozen=True, eq=False)
class ModeCurves:
    """One mode in the paper's Fourier sign."""

    amplitude: Real  # A_lm, strain/Hz
    phase: Real  # Ψ_lm, radians
    time: Real  # t(f) = Ψ′/2π, seconds
    pn_phase: Real  # Ψ^PN_lm, radians
    pade: Real | None  # the PN amplitudes, strain/Hz; None for a mode that the paper lacks
    taylor: Real | None
    f_amplitude: float | None  # f^A and f^P in Hz; None for a model with no joins
    f_phase: float | None
    f_ringdown: float  # Hz
    damping_time: float  # of the ringdown, seconds


def single_mode(
    frequencies: ArrayLike,
    q: float,
    total_mass: float,
    mode: Mode = (2, 2),
    distance: float = 1000.0,
    model: ModelLike = "paper",
) -> ModeCurves:
    """The curves of one (l, m) mode. They are 0 at f = 0 and from Mf = 0.4 up, like `polarizations`."""
    binary = binary_of(model, q)
    (mode,) = check.check_modes([mode], binary.modes)
    total_mass = check.check_total_mass(total_mass)
    mf = check.check_frequencies(frequencies) * seconds(total_mass)
    inside = (mf > 1e-30) & (mf < MF_MAX)
    curves = _curves(binary, mode, mf[inside], total_mass, check.check_distance(distance))

    def padded(values: Real) -> Real:
        full = np.zeros(mf.shape)
        full[inside] = values
        return full

    arrays = {name: padded(value) for name, value in vars(curves).items() if isinstance(value, np.ndarray)}
    return replace(curves, **arrays)  # type: ignore[arg-type]


def _curves(binary: Binary, mode: Mode, mf: Real, total_mass: float, distance: float) -> ModeCurves:
    unit, scale = seconds(total_mass), spectrum_scale(total_mass, distance)
    row = binary.modes.index(mode)
    amplitude, phase = (rows[row] for rows in binary.evaluate(mf))
    pade = taylor = None
    if mode in PADE_MODES:
        v = Velocity(mf, mode[1])
        pade = scale * pade_amplitude(mode, binary.q, v, getattr(binary, "pade_as_printed", False))
        taylor = scale * taylor_amplitude(mode, binary.q, v)
    joins, ringdown = binary.joins(mode), binary.ringdown(mode)
    return ModeCurves(
        amplitude=scale * amplitude,
        phase=phase,
        time=unit * arrival_times(lambda f: binary.evaluate(f)[1], mf)[row],
        pn_phase=pn_phase(mode, symmetric_mass_ratio(binary.q), mf, binary.t0, binary.orbital_phase),
        pade=pade,
        taylor=taylor,
        f_amplitude=joins[0] / unit if joins else None,
        f_phase=joins[1] / unit if joins else None,
        f_ringdown=ringdown.frequency / unit,
        damping_time=unit / (TWO_PI * ringdown.damping),
    )


def arrival_times(phase_at: Callable[[Real], Real], mf: Real) -> Real:
    """t(f) = Ψ′/2π in M, for each row of phases. A smaller step would show the rounding of the β series."""
    step = 1e-4 * mf
    behind, ahead = np.hsplit(phase_at(np.concatenate([mf - step, mf + step])), 2)
    return (ahead - behind) / (2 * TWO_PI * step)


def remnant(q: float, total_mass: float, model: ModelLike = "paper") -> Remnant:
    """The final black hole's mass in M☉ and its dimensionless spin."""
    final = binary_of(model, q).remnant
    return Remnant(final.mass * check.check_total_mass(total_mass), final.spin)
