"""Fitting the extended model to references, all mass ratios at once. See docs/extended-model.md."""

from collections.abc import Iterable, Sequence

import numpy as np

from ...comparison.references import Reference
from ...files.progress import progress
from ...models.extended import form
from ...models.extended.model import ExtendedModel
from ...numerics.arrays import Real
from ...physics.binary import Binary
from ...physics.quasinormal import MODES
from ...physics.units import TWO_PI
from ..least_squares import solve
from ..weights import check_references, describe
from .mixing import fit_mixed_mode
from .targets import ETA_TERMS, Stack, Target

# The other shipped mass ratios are kept back to test the fit.
MASS_RATIOS = (
    1, 1.1, 1.2, 1.5, 1.75, 2, 2.32, 2.65, 3.27, 4, 4.5, 5.04, 6, 7, 8, 9, 10, 11, 12, 14, 15, 17, 18, 20,
)  # fmt: skip

_WIDEST_GAP = 0.045  # in η, whose whole range is 0.2
_RIDGE = 1e-10


def fit(references: Iterable[Reference]) -> ExtendedModel:
    references = sorted(references, key=lambda reference: reference.q)
    check_references(references, MODES, ETA_TERMS + 3, form.Q_MAX)
    _check_coverage([reference.q for reference in references])

    alignment = _fit_alignment([Target(reference, (2, 2)) for reference in references])

    amplitude, eta_phase, zeros = {}, {}, {}
    for mode in progress(MODES, "Fitting the modes"):
        present = [reference for reference in references if mode[1] % 2 == 0 or reference.q > 1.005]
        stack = Stack([Target(reference, mode, alignment) for reference in present])
        if mode in form.MIXED_WITH:
            a, b, zeros[mode] = fit_mixed_mode(stack)
        else:
            a, b = stack.fit_series(stack.remainder)
        amplitude[mode], eta_phase[mode] = a.reshape(-1, ETA_TERMS), b.reshape(-1, ETA_TERMS)

    model = ExtendedModel(amplitude, eta_phase, zeros, alignment, describe(references))
    try:
        model.check_ringdowns()
    except ValueError as error:
        raise ValueError(f"The fit to these references failed: {error}.") from None
    return model


def _check_coverage(mass_ratios: list[float]) -> None:
    """A polynomial in η runs wild wherever no reference holds it."""
    q = np.array([1, *mass_ratios, form.Q_MAX])
    gaps = np.abs(np.diff([Binary(each).eta for each in q]))
    gaps[[0, -1]] *= 4  # an end is held from one side only
    if gaps.max() > _WIDEST_GAP:
        low, high = q[gaps.argmax() :][:2]
        raise ValueError(
            f"The extended model needs references spread from q = 1 to {form.Q_MAX:g}; "
            f"there is none between q = {low:g} and {high:g}."
        )


def _fit_alignment(targets: Sequence[Target]) -> Real:
    """η t₀ and η φ_c, from the early 22 phase less PN, with terms in v⁴ and v⁵ for the unknown orders."""
    rows, wanted = [], []
    for target in targets:
        early = target.mf < 0.004
        f = target.mf[early]
        v = np.cbrt(np.pi * f)
        columns = np.column_stack([TWO_PI * f, np.full_like(f, 2), v**4, v**5])
        rows.append(np.kron(columns, target.eta_basis))
        wanted.append(target.eta * target.remainder.imag[early])
    return solve(np.vstack(rows), np.concatenate(wanted), _RIDGE).reshape(-1, ETA_TERMS)[:2]
