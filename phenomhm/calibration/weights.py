"""What a fit should care about, and the checks that every fit's references must pass."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..comparison.references import Reference
from ..detector.noise import built_in_noise
from ..nr.checks import NO_SPIN
from ..numerics.arrays import Real
from ..physics.modes import Mode, label
from ..physics.parameters import TOTAL_MASS_RANGE
from ..physics.units import seconds

TOTAL_MASSES = tuple(np.geomspace(*TOTAL_MASS_RANGE, 8))
F_MIN = 20.0  # Hz


def error_weights(reference: Reference, mf: Real) -> Real:
    """w(f) such that Σ w |δh_lm|² is twice the mismatch that an error δh_lm costs, averaged over masses."""
    noise = built_in_noise("aLIGO")
    weights = np.array([noise.quadrature(mf / seconds(mass), F_MIN) for mass in TOTAL_MASSES])
    power = (reference.evaluate(mf)[0] ** 2).sum(axis=0)
    return (weights / (weights @ power)[:, None]).mean(axis=0)


def check_references(
    references: Sequence[Reference], modes: Sequence[Mode], fewest: int, q_max: float
) -> None:
    """Refuse references from which the fit could not work."""
    for reference in references:
        check_reference(reference, modes, q_max)
    unequal = {round(reference.q, 2) for reference in references} - {1.0}
    if len(unequal) < fewest:
        raise ValueError(
            f"The fit needs references at {fewest} or more mass ratios above 1; got {len(unequal)}. "
            "Those at q = 1 count for nothing in the odd modes, which vanish there."
        )


def check_reference(reference: Reference, modes: Sequence[Mode], q_max: float, chi_max: float = 0.0) -> None:
    binary = reference.binary
    where = f"The reference at {binary}"
    if binary.q > 1.05 * q_max:
        raise ValueError(f"{where} is outside this model's range, 1 ≤ q ≤ {q_max:g}.")
    if max(abs(binary.chi1), abs(binary.chi2)) > chi_max + NO_SPIN:
        limit = f"range, |χ| ≤ {chi_max:g}." if chi_max else "range: it has no spins. Use --model spinning."
        raise ValueError(f"{where} is outside this model's {limit}")
    if missing := [label(mode) for mode in modes if mode not in reference.modes]:
        raise ValueError(f"{where} lacks the mode {', '.join(missing)}.")
    if (lowest := max(reference.tables[mode].mf[0] for mode in modes)) > 0.002:
        raise ValueError(f"{where} starts at Mf = {lowest:.2g}; the fit needs every mode from Mf = 0.001.")


def describe(references: Sequence[Reference]) -> dict[str, Any]:
    """The `fitted_to` field of a coefficient file."""
    kinds = " and ".join(sorted({reference.kind for reference in references}))
    ratios = [reference.q for reference in references]
    span = f"q = {min(ratios):g} to {max(ratios):g}"
    return {
        "summary": f"fitted by phenomhm to {len(ratios)} {kinds} references, {span}",
        "mass_ratios": ratios,
        "sources": list(dict.fromkeys(reference.description for reference in references)),
    }
