"""Changing the paper model's parameters by hand, and examining its joins and its fits."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...numerics.arrays import Real
from ...physics.modes import Mode, label
from ...physics.units import TWO_PI
from .ansatz import PaperBinary
from .model import PaperModel
from .terms import series_terms

KNOBS = ("f_amplitude", "f_phase", "lambda", "alpha", "beta")


def turned(model: PaperModel, factors: Mapping[tuple[Mode, str], float], pade_as_printed: bool) -> PaperModel:
    """A copy of `model` in which each (mode, knob) of `factors` is multiplied by its factor."""
    quadratics = {
        mode: {name: abc * factors.get((mode, _knob_of(mode, name)), 1.0) for name, abc in rows.items()}
        for mode, rows in model.quadratics.items()
    }
    changes = [f"{label(mode)} {knob} x {factor:g}" for (mode, knob), factor in factors.items()]
    changes += ["Pade coefficients as printed"] * pade_as_printed
    fitted_to = model.fitted_to | {
        "summary": f"{model.fitted_to['summary']}; then changed: {', '.join(changes)}"
    }
    as_printed = model.pade_as_printed or pade_as_printed
    return replace(model, quadratics=quadratics, fitted_to=fitted_to, pade_as_printed=as_printed)


def _knob_of(mode: Mode, name: str) -> str:
    return name if name in KNOBS else series_terms(mode)[name][0]


class Jumps(NamedTuple):
    """The ringdown branch minus the inspiral-merger branch, at their join."""

    amplitude: float  # relative
    amplitude_slope: float  # d ln A/d ln f
    phase: float  # radians
    phase_slope: float  # Ψ′/2π, in M


def join_jumps(binary: PaperBinary, mode: Mode) -> Jumps:
    step, row = 1e-5, binary.modes.index(mode)
    f_amplitude, f_phase = binary.joins(mode)
    stencil = np.exp([-step, 0, step])
    a_inspiral, a_ringdown, _, _ = (rows[row] for rows in binary.branches(f_amplitude * stencil))
    _, _, psi_inspiral, psi_ringdown = (rows[row] for rows in binary.branches(f_phase * stencil))
    ratio = a_ringdown / a_inspiral if a_inspiral.all() else np.ones(3)
    gap = psi_ringdown - psi_inspiral
    time = (gap[2] - gap[0]) / (2 * step * f_phase * TWO_PI)
    return Jumps(ratio[1] - 1, (ratio[2] - ratio[0]) / (2 * step), gap[1], time)


def parameter_trend(model: PaperModel, mode: Mode, name: str, eta: Real) -> tuple[Real, Real | None]:
    """A parameter's quadratic at `eta`, and its values in the separate fits at each mass ratio, if known.

    Single β's are degenerate with each other, so the name "beta@0.4" gives their well-determined sum
    Σ β v^k ln^j v at v = 0.4, which is also quadratic in η.
    """
    shares = {name: 1.0}
    if name.startswith("beta@"):
        v = float(name.removeprefix("beta@"))
        shares = {
            key: v**k * np.log(v) ** j for key, (kind, j, k) in series_terms(mode).items() if kind == "beta"
        }

    def combined(rows: dict[str, Real]) -> Real:
        return np.sum([share * rows[key] for key, share in shares.items()], axis=0)

    curve = np.vander(eta, 3, increasing=True) @ combined(model.quadratics[mode])
    return curve, combined(model.per_q[mode]) if model.per_q else None
