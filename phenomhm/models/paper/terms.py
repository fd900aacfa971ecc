"""The names of the paper's phenomenological parameters, and the terms that they multiply."""

import numpy as np

from ...numerics.arrays import Real
from ...numerics.series import ORDERS
from ...physics.modes import Mode

JOIN_PARAMETERS = ("lambda", "f_amplitude", "f_phase")
FIRST_PSEUDO_ORDER = 8


def series_terms(mode: Mode) -> dict[str, tuple[str, int, int]]:
    """Each pseudo-PN parameter by name: its series, its power of ln v, and its power of v."""
    counts = {
        "alpha": (2, 2, 0),
        "beta": (5, 5, 2 if mode == (2, 1) else 1),
    }
    return {
        f"{series}{suffix}_{k}": (series, j, FIRST_PSEUDO_ORDER + k)
        for series, terms in counts.items()
        for j, suffix in enumerate(("", "_log", "_log2"))
        for k in range(terms[j])
    }


def series_array(mode: Mode, values: dict[str, float], series: str) -> Real:
    """The named α or β parameters as an array whose entry [j, k] multiplies v^k ln^j v."""
    array = np.zeros((3, ORDERS))
    for name, (kind, j, k) in series_terms(mode).items():
        if kind == series:
            array[j, k] = values[name]
    return array


def parameter_names(mode: Mode) -> list[str]:
    return [*series_terms(mode), *JOIN_PARAMETERS]
