"""The names of the paper's phenomenological parameters, and the terms that they multiply."""

from collections.abc import Mapping

import numpy as np

from ...numerics.arrays import Real
from ...physics.modes import Mode
from ...physics.pn_phase import ORDERS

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


def series_array(mode: Mode, values: Mapping[str, float | Real], series: str) -> Real:
    """The named α or β parameters as an array whose entry [j, k] multiplies v^k ln^j v."""
    array = np.zeros((3, ORDERS, *np.shape(next(iter(values.values())))))
    for name, (kind, j, k) in series_terms(mode).items():
        if kind == series:
            array[j, k] = values[name]
    return array


def knob_of(mode: Mode, name: str) -> str:
    return name if name in JOIN_PARAMETERS else series_terms(mode)[name][0]


def combination(mode: Mode, values: dict[str, Real], name: str) -> Real:
    """`values[name]`. Single β's are degenerate, so "beta@0.4" gives their well-determined sum at v = 0.4."""
    if not name.startswith("beta@"):
        return values[name]
    v, terms = float(name.removeprefix("beta@")), series_terms(mode).items()
    return np.sum(
        [v**k * np.log(v) ** j * values[key] for key, (kind, j, k) in terms if kind == "beta"], axis=0
    )


def parameter_names(mode: Mode) -> list[str]:
    return [*series_terms(mode), *JOIN_PARAMETERS]
