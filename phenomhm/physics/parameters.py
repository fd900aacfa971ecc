"""Checks of the parameters that users pass. Each error names the parameter and its range."""

import math
import numbers
import reprlib
from collections.abc import Iterable
from typing import Any

import numpy as np

from ..files.limits import GRID_POINTS, check_size
from ..numerics.arrays import Real
from .modes import Mode

# π typed to three or four decimals is a little more than π.
_LARGEST_INCLINATION = math.pi + 5e-4


TOTAL_MASS_RANGE = (10.0, 300.0)  # M☉; where the models are fitted and tested, and the sliders run


class OutOfRange(ValueError):
    """A physical binary that the model does not cover."""


def number(name: str, value: Any, low: float, high: float, allowed: str) -> float:
    """`value` as a finite float from `low` to `high`; `allowed` words that range."""
    if type(value) is float and low <= value <= high and abs(value) < 1e300:  # the usual case, quickly
        return value
    if isinstance(value, np.ndarray | np.generic) and value.ndim == 0:
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be {allowed}; got the {type(value).__name__} {reprlib.repr(value)}.")
    if not (low <= value <= high and abs(value) < 1e300):  # type: ignore[operator]
        raise ValueError(f"{name} must be {allowed}; got {reprlib.repr(value)}.")
    return float(value)


def positive(name: str, value: Any, unit: str) -> float:
    """A positive quantity, within bounds that only keep its powers inside float64."""
    return number(name, value, 1e-20, 1e20, f"a positive number of {unit} (from 1e-20 to 1e20)")


def finite(name: str, value: Any, unit: str = "radians") -> float:
    return number(name, value, -math.inf, math.inf, f"a finite number of {unit}")


def check_spins(chi1: Any, chi2: Any) -> tuple[float, float]:
    allowed = "a number from −1 to 1"
    return number("chi1", chi1, -1, 1, allowed), number("chi2", chi2, -1, 1, allowed)


def check_total_mass(total_mass: Any) -> float:
    return positive("total_mass", total_mass, "solar masses")


def check_distance(distance: Any) -> float:
    return positive("distance", distance, "Mpc")


def check_inclination(inclination: Any, name: str = "inclination") -> float:
    return number(name, inclination, 0, _LARGEST_INCLINATION, "a number of radians from 0 to π")


def check_frequencies(frequencies: Any) -> Real:
    allowed = "frequencies must be finite real numbers of Hz, from 0 up"
    advice = "Use a coarser or shorter grid."
    if isinstance(frequencies, range | list | tuple):
        check_size("frequencies", len(frequencies), GRID_POINTS, advice)
    try:
        values = np.asarray(frequencies)
    except ValueError:
        raise TypeError(f"{allowed}; got {reprlib.repr(frequencies)}.") from None
    if values.dtype.kind not in "fiu":
        raise TypeError(f"{allowed}; got {reprlib.repr(frequencies)}.")
    check_size("frequencies", values.size, GRID_POINTS, advice)
    values = values.astype(np.float64, copy=False)
    if values.size and not (values.min() >= 0 and values.max() < math.inf):
        raise ValueError(f"{allowed}; got {values[~(np.isfinite(values) & (values >= 0))][0]}.")
    return values


def check_modes(modes: Any, available: tuple[Mode, ...], name: str = "modes") -> tuple[Mode, ...]:
    """The chosen modes, each once and in the order of `available`. None chooses all."""
    if modes is None:
        return available
    allowed = f"{name} must be a list of (l, m) pairs from {list(available)}"
    if isinstance(modes, str) or not isinstance(modes, Iterable):
        raise TypeError(f"{allowed}; got {reprlib.repr(modes)}.")
    chosen = []
    for mode in modes:
        if isinstance(mode, str) or not isinstance(mode, Iterable):
            raise TypeError(f"{allowed}; got the entry {reprlib.repr(mode)}.")
        pair = tuple(mode)
        if not all(isinstance(index, numbers.Real) for index in pair) or pair not in available:
            raise ValueError(f"{allowed}; got {reprlib.repr(pair)}. Each (l, m) includes its (l, −m).")
        chosen.append(pair)
    return tuple(mode for mode in available if mode in chosen)
