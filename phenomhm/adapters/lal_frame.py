"""The polarizations with LAL's parameters and phase convention, which PyCBC and Bilby share.

LAL has h₊ − ihₓ = Σ h_lm ₋₂Y_lm(ι, π/2 − phiRef), in the frame where the orbital phase is zero as the 22 mode
passes f_ref, with the x axis from body 2 to body 1. In that frame the modes of IMRPhenomTHM have the signs of
the paper's.
"""

import math
import reprlib
from typing import Any

import numpy as np

from ..models.interface import Model, Waveform
from ..models.registry import ModelLike, load_model, waveform_of
from ..numerics.arrays import Complex, Real
from ..physics import parameters as check
from ..physics.modes import Mode
from ..physics.units import seconds
from ..waveform.frequency_domain import polarizations

_MERGER = 0.65  # the 22 mode's frequency near its peak, over its ringdown frequency


def lal_polarizations(
    frequencies: Real,
    mass_1: float,
    mass_2: float,
    distance: float,
    inclination: float,
    phi_ref: float,
    f_ref: float,
    mode_array: Any,
    model: ModelLike,
) -> tuple[Complex, Complex]:
    """h̃₊ and h̃ₓ. The caller checks the masses, `phi_ref` and `f_ref`, under the names its users know."""
    loaded = load_model(model)
    total_mass, q = mass_1 + mass_2, max(mass_1, mass_2) / min(mass_1, mass_2)
    swapped = math.pi if mass_1 < mass_2 else 0.0
    phi0 = (
        orbital_phase(waveform_of(loaded, q), f_ref * seconds(total_mass)) + math.pi / 2 - phi_ref + swapped
    )
    modes = chosen_modes(mode_array, loaded)
    return polarizations(frequencies, q, total_mass, inclination, phi0, distance, modes, loaded)


def orbital_phase(waveform: Waveform, mf: float) -> float:
    """Φ as the 22 mode passes `mf`, from the stationary phase Ψ_22 = 2πft − 2Φ − π/4.

    There is no orbit after the merger, so a higher frequency stands for the merger.
    """
    mf = min(mf, _MERGER * waveform.ringdown((2, 2)).frequency)
    # 2πft is thousands of radians in a light binary, so t needs a central difference.
    step = 1e-4 * mf
    _, phases = waveform.evaluate(np.array([mf - step, mf, mf + step]))
    before, phase, after = phases[waveform.modes.index((2, 2))]
    return float(mf * (after - before) / (2 * step) - phase - math.pi / 4) / 2


def chosen_modes(mode_array: Any, model: Model) -> tuple[Mode, ...]:
    """The modes that a `mode_array` means. Either of (l, m) and (l, −m) chooses both."""
    if mode_array is None:
        return model.modes
    try:
        pairs = [(ell, abs(m)) for ell, m in mode_array]
    except (TypeError, ValueError):
        raise TypeError(
            f"mode_array must be a list of (l, m) pairs; got {reprlib.repr(mode_array)}."
        ) from None
    if not pairs:
        raise ValueError("mode_array must hold at least one mode. None chooses all the model's.")
    return check.check_modes(pairs, model.modes, "mode_array")


def refuse_non_zero(parameters: Any, names: tuple[str, ...]) -> None:
    """Refuse physics that the models lack, rather than ignore it."""
    for name in names:
        value = parameters.get(name)
        if value is not None and np.any(value != 0):
            raise ValueError(
                f"{name} must be 0, as the model is of non-spinning black holes on circular orbits "
                f"in general relativity; got {reprlib.repr(value)}."
            )
