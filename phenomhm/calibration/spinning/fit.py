"""The fit of the spinning model: principal curves in frequency, and least squares in q, χ₁ and χ₂."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np

from ...comparison.references import Reference
from ...models.spinning.basis import CHI_MAX, Q_MAX, Basis
from ...models.spinning.form import ODD
from ...models.spinning.model import Expansion, SpinningModel
from ...numerics.arrays import Real
from ...physics.quasinormal import MODES
from ..weights import check_reference, describe
from .targets import splines_of

FEWEST = 12
MASS_RATIOS: tuple[float, ...] = ()  # of shipped references to fit by default; they are kept for testing

_CURVES = 16
_PER_TERM = 3  # references, at least
_MOST_TERMS = 700
_DEGREE_COSTS = np.array([1.0, 0.8, 1.6])  # in δ, χ₁ and χ₂; the lighter body's spin matters least
_RIDGE = 1e-8
_DECIMALS = 7


def fit(references: Iterable[Reference]) -> SpinningModel:
    """The references are read one at a time. The more there are, the higher the degrees."""
    seen, targets = [], []
    for reference in references:
        check_reference(reference, MODES, Q_MAX, CHI_MAX)
        targets.append(splines_of(reference))
        seen.append(replace(reference, tables={}))
    binaries = [reference.binary for reference in seen]
    _check_spread(np.array([(binary.q, binary.chi1, binary.chi2) for binary in binaries]).reshape(-1, 3))

    basis = Basis(degrees_for(min(len(set(binaries)) // _PER_TERM, _MOST_TERMS)))
    even, odd = np.stack([*map(basis, binaries)], axis=1)
    carriers, envelopes = map(np.array, zip(*targets, strict=True))
    to_phase = np.array([[1 / binary.eta] for binary in binaries])  # the carriers are η times a phase
    return SpinningModel(
        basis.degrees,
        _expansion(to_phase * even, to_phase * carriers),
        {mode: _expansion(odd if ODD[row] else even, envelopes[:, row]) for row, mode in enumerate(MODES)},
        _provenance(seen),
    )


def degrees_for(most: int) -> np.ndarray:
    """The (i, j, k) of at most this many terms, cheapest first."""
    candidates = np.array(list(product(range(40), repeat=3)))
    return candidates[np.argsort((candidates @ _DEGREE_COSTS).round(6), kind="stable")[:most]]


def _expansion(terms: Real, splines: Real) -> Expansion:
    """Both have a row for each reference."""
    curves = np.linalg.eigh(splines.T @ splines)[1].T[::-1][:_CURVES]
    curves = (curves * np.sign(curves.sum(axis=1, keepdims=True))).round(_DECIMALS + 2)
    gram = terms.T @ terms
    ridge = _RIDGE * gram.diagonal().mean() * np.eye(len(gram))
    weights = np.linalg.solve(gram + ridge, terms.T @ splines @ np.linalg.pinv(curves))
    return Expansion(weights.T.round(_DECIMALS) + 0.0, curves + 0.0)


def _check_spread(rows: Real) -> None:
    if (count := len(np.unique(rows, axis=0))) < FEWEST:
        raise ValueError(
            f"The fit needs references at {FEWEST} or more binaries; got {count}. "
            "To make the training set, run: phenomhm references --set training -o FOLDER"
        )
    for name, values in zip(("q", "chi1", "chi2"), rows.T, strict=True):
        if np.ptp(values) == 0:
            raise ValueError(f"The fit needs references that differ in {name}; all have {values[0]:g}.")


def _provenance(references: list[Reference]) -> dict[str, Any]:
    fields = describe(references)
    spins = [[reference.binary.chi1 for reference in references], [r.binary.chi2 for r in references]]
    return fields | {"summary": f"{fields['summary']}, |χ| ≤ {np.abs(spins).max():.2g}", "spins": spins}
