"""The polarizations with LAL's parameters and phase convention, which PyCBC and Bilby share.

LAL has h₊ − ihₓ = Σ h_lm ₋₂Y_lm(ι, π/2 − phiRef), in the frame where the orbital phase is zero as the 22 mode
passes f_ref, with the x axis from body 2 to body 1. In that frame the modes of IMRPhenomTHM have the signs of
the paper's.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..models.interface import Model, Waveform
from ..models.nodes import mesh_of
from ..models.registry import covering, waveform_of
from ..numerics.arrays import Complex, Real
from ..physics import parameters as check
from ..physics.binary import Binary
from ..physics.modes import Mode
from ..physics.units import TWO_PI, seconds, spectrum_scale
from ..waveform.frequency_domain import observer_weights, spectrum
from ..waveform.mode_sum import pieces_of
from . import values
from .values import ROUNDING

_MERGER = 0.65  # the 22 mode's frequency near its peak, over its ringdown frequency


class Sample(NamedTuple):
    """What a sampler varies. The spins are aligned with the orbit, and either body may be the heavier."""

    mass_1: float
    mass_2: float
    spin_1: float
    spin_2: float
    distance: float
    inclination: float
    phi_ref: float


def checked_sample(names: Sequence[str], given: Sequence[Any], model: Model) -> Sample:
    """A `Sample` from a host's values, with errors in the host's `names`.

    `OutOfRange` means that this one sample has no waveform. Other errors mean that the run is set up wrongly.
    """
    for name, spin in zip(names[2:4], given[2:4], strict=True):
        values.check_has_spins(model, spin, f"{name} must be 0")
    try:
        sample = Sample(
            values.positive(names[0], given[0], "solar masses"),
            values.positive(names[1], given[1], "solar masses"),
            _spin(names[2], given[2], model),
            _spin(names[3], given[3], model),
            # PyCBC's template banks ask for 1.7e-21 Mpc, to keep the strain inside single precision.
            check.number(names[4], values.plain(given[4]), 1e-60, 1e60, "a positive number of Mpc"),
            values.finite(names[5], given[5]),
            values.finite(names[6], given[6]),
        )
    except ValueError as error:
        raise check.OutOfRange(*error.args) from None
    if (q := _mass_ratio(sample)) > model.q_max * (1 + ROUNDING):
        wider = covering(Binary(q, sample.spin_1, sample.spin_2))
        hint = f" {values.label_of(wider)} reaches {wider.q_max:g}." if wider else ""
        raise check.OutOfRange(
            f"The {model.name} model covers q ≤ {model.q_max:g}, so the ratio of {names[0]} and {names[1]} "
            f"must be at most {model.q_max:g}; got {q:.12g}.{hint}"
        )
    return sample


def _spin(name: str, value: Any, model: Model) -> float:
    if value is None or not model.chi_max:
        return 0.0
    limit = model.chi_max
    allowed = f"a number from −{limit:g} to {limit:g} in the {model.name} model"
    spin = check.number(name, values.plain(value), -limit - ROUNDING, limit + ROUNDING, allowed)
    return min(max(spin, -limit), limit)


def _mass_ratio(sample: Sample) -> float:
    return max(sample.mass_1, sample.mass_2) / min(sample.mass_1, sample.mass_2)


def lal_polarizations(
    frequencies: Real, sample: Sample, f_ref: float, modes: Sequence[Mode], model: Model, node: float = 0.0
) -> Complex:
    """Rows of h̃₊ and h̃ₓ on a flat grid. `node` is the longitude of the ascending node."""
    total_mass, swapped = sample.mass_1 + sample.mass_2, sample.mass_1 < sample.mass_2
    spins = (sample.spin_2, sample.spin_1) if swapped else (sample.spin_1, sample.spin_2)
    waveform = waveform_of(model, min(_mass_ratio(sample), model.q_max), *spins)
    unit = seconds(total_mass)

    # Swapping the bodies and negating the inclination each carry the observer half way round the orbit.
    inclination = math.remainder(sample.inclination, TWO_PI)
    half_turns = swapped + (inclination < 0)
    at_reference = orbital_phase(waveform, f_ref * unit, tabulated=not model.chi_max)
    phi0 = at_reference + math.pi / 2 - sample.phi_ref + math.pi * half_turns
    weights = observer_weights(waveform, modes, abs(inclination), phi0)
    if node:
        cos, sin = math.cos(2 * node), math.sin(2 * node)
        weights = np.array([[cos, sin], [-sin, cos]]) @ weights
    return spectrum(waveform, frequencies * unit, spectrum_scale(total_mass, sample.distance) * weights)


def orbital_phase(waveform: Waveform, mf: float, tabulated: bool) -> float:
    """Φ as the 22 mode passes `mf`, from the stationary phase Ψ_22 = 2πft − 2Φ − π/4.

    There is no orbit after the merger, so a higher frequency stands for the merger. A model of q alone
    is `tabulated`.
    """
    mf = min(mf, _MERGER * waveform.ringdown((2, 2)).frequency)
    # 2πft is thousands of radians in a light binary, so t needs a central difference.
    step = 1e-4 * mf
    before, phase, after = _phases_22(waveform, np.array([mf - step, mf, mf + step]), tabulated).tolist()
    return (mf * (after - before) / (2 * step) - phase - math.pi / 4) / 2


def _phases_22(waveform: Waveform, mf: Real, tabulated: bool) -> Real:
    """Ψ_22 at three close frequencies. `evaluate` would take as long as the whole waveform does."""
    row, count, centre = waveform.modes.index((2, 2)), len(waveform.modes), float(mf[1])
    mesh = mesh_of(waveform)
    if not waveform.smooth or centre < mesh.edges[0]:
        return waveform.evaluate(mf)[1][row]
    if not tabulated:
        envelope, phase = waveform.envelopes(mf)
        return phase[row] + np.angle(envelope[row])
    # Without its leading power of f, the phase interpolates well enough to be differentiated.
    pieces = pieces_of(waveform, centre, centre)
    pieces.values = pieces.values[:, row::count] * mesh.nodes[mesh.covering(centre, centre)] ** (5 / 3)
    real, turns, *imag = pieces.at_few(mf) / mf ** (5 / 3)
    return TWO_PI * turns + np.arctan2(imag[0] if imag else 0.0, real)
