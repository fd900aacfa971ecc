"""Parameters as hosts send them: through config files, tables and single precision."""

import contextlib
import math
import re
import reprlib
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import numpy as np

from ..models.interface import Model
from ..physics import parameters as check
from ..physics.modes import Mode

APPROXIMANTS = {"paper": "MehtaHM", "extended": "MehtaHMExtended", "spinning": "MehtaHMSpinning"}

ROUNDING = 1e-6
"""How far single precision may move a mass ratio, relatively, or a spin."""

# What no model has, under its names in PyCBC and Bilby.
_LACKED = {
    "in-plane spin": r"spin_?[12][xy]|chi_[12]_in_plane|chi_p",
    "eccentricity": "eccentricity",
    "tides": r"lambda_?(octu)?[12]|lambda_(tilde|(anti)?symmetric)|delta_lambda(_tilde)?|eos_(?!check).*"
    r"|(dquad_mon|quadfmode|octufmode)[12]",
    "departures from general relativity": r"d(chi|alpha|beta)_?\d+l?",
}


def label_of(model: Model) -> str:
    """The model's name as an approximant."""
    return APPROXIMANTS.get(model.name, model.name.removeprefix("lal:"))


def plain(value: Any) -> Any:
    """A number that is held as text or in an array of one, as a number. Anything else stays as it is."""
    if isinstance(value, np.ndarray | np.generic) and value.size == 1:
        value = value.item()
    if isinstance(value, str | bytes):
        with contextlib.suppress(ValueError):
            return float(value)
    return value


def positive(name: str, value: Any, unit: str) -> float:
    return check.positive(name, plain(value), unit)


def finite(name: str, value: Any, unit: str = "radians") -> float:
    return check.finite(name, plain(value), unit)


def frequency(name: str, value: Any, lowest: float = 0.0) -> float:
    return check.number(name, plain(value), lowest, math.inf, f"a number of Hz from {lowest:g} up")


def is_set(value: Any, tolerance: float = 0.0) -> bool:
    """Whether a number, or any in a column of them, differs from 0. NaN does, and None does not."""
    if value is None:
        return False
    value = value if isinstance(value, float) else plain(value)
    if isinstance(value, float | int):
        return not abs(value) <= tolerance
    try:
        return not (np.abs(np.asarray(value, dtype=float)) <= tolerance).all()
    except (TypeError, ValueError):
        return True


def refuse_lacked(parameters: Mapping[str, Any]) -> None:
    """Refuse physics that the models lack, rather than ignore it."""
    for name, physics, tolerance in _lacked_among(tuple(parameters)):
        if is_set(parameters[name], tolerance):
            raise ValueError(
                f"{name} must be 0, as phenomhm's models have no {physics}; "
                f"got {reprlib.repr(parameters[name])}."
            )


@lru_cache(maxsize=16)
def _lacked_among(names: tuple[str, ...]) -> list[tuple[str, str, float]]:
    # An anti-aligned spin given by its angle keeps an in-plane part of sin π, which is not quite 0.
    return [
        (name, physics, ROUNDING if physics == "in-plane spin" else 0.0)
        for physics, pattern in _LACKED.items()
        for name in names
        if re.fullmatch(pattern, str(name))
    ]


def check_has_spins(model: Model, spin: Any, demand: str) -> None:
    if not model.chi_max and is_set(spin, ROUNDING):
        raise ValueError(
            f"{demand}, as the {model.name} model has no spins; got {spin}. "
            f"The spinning model, {APPROXIMANTS['spinning']}, has aligned spins."
        )


def chosen_modes(mode_array: Any, model: Model) -> tuple[Mode, ...]:
    """The modes that a `mode_array` means. Either of (l, m) and (l, −m) chooses both."""
    if mode_array is None:
        return model.modes
    try:
        pairs = [(plain(ell), abs(plain(m))) for ell, m in map(_entries, _entries(mode_array))]
    except (TypeError, ValueError):
        raise TypeError(
            f"mode_array must be a list of (l, m) pairs; got {reprlib.repr(mode_array)}."
        ) from None
    if not pairs:
        raise ValueError("mode_array must hold at least one mode. None chooses all the model's.")
    return check.check_modes(pairs, model.modes, "mode_array")


def _entries(sequence: Any) -> Any:
    """A tuple comes back from a Bilby HDF5 file as a dict."""
    return sequence.values() if isinstance(sequence, dict) else sequence
