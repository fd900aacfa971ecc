"""The spinning model's coefficients, and their place in a coefficient file."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ...numerics.arrays import Real
from ...physics.binary import Binary
from ...physics.modes import Mode, label
from ...physics.quasinormal import MODES
from .. import documents
from ..interface import Model
from .basis import CHI_MAX, Q_MAX, Basis
from .curves import Curves
from .form import ODD
from .waveform import SpinningWaveform

_PARITIES = ODD.astype(int)
_HIGHEST_DEGREE = 100
_FEWEST_COEFFICIENTS = 4  # of a spline


class Expansion(NamedTuple):
    """A spline's coefficients are Σ_n (weights[n] · the `Basis` terms) curves[n]."""

    weights: Real
    curves: Real


@dataclass(frozen=True, eq=False, repr=False)
class SpinningModel(Model):
    """The `carrier` is ηC: its spline, then its slope in y. An envelope has Re E, then Im E.

    All the expansions have equally many curves.
    """

    degrees: np.ndarray
    carrier: Expansion
    envelopes: dict[Mode, Expansion]
    fitted_to: dict[str, Any]

    name = "spinning"
    modes = MODES
    q_max = Q_MAX
    chi_max = CHI_MAX
    offers = frozenset({"file"})

    def __repr__(self) -> str:
        return f"<spinning model: {self.fitted_to['summary']}>"

    def at(self, binary: Binary) -> SpinningWaveform:
        basis, weights, curves = self._arrays
        terms = basis(binary)
        envelopes = weights @ terms.astype(np.float32).take(_PARITIES, axis=0)[:, :, None]
        return SpinningWaveform(binary, curves, (self.carrier.weights @ terms[0], envelopes[:, :, 0]))

    @cached_property
    def _arrays(self) -> tuple[Basis, np.ndarray, Curves]:
        """Seven digits are plenty for the envelopes, and fetching their weights is much of a call's cost."""
        weights, curves = map(np.array, zip(*(self.envelopes[mode] for mode in MODES), strict=True))
        return Basis(self.degrees), weights.astype(np.float32), Curves(self.carrier.curves, curves)

    def to_document(self) -> dict[str, Any]:
        def fields(expansion: Expansion) -> dict[str, Any]:
            return {name: values.tolist() for name, values in expansion._asdict().items()}

        return {
            "about": "Splines in frequency, as sums of curves whose weights are Chebyshev series in the "
            "binary's parameters. docs/spinning-model.md gives the formulas.",
            "degrees": self.degrees.T.tolist(),
            "carrier": fields(self.carrier),
            "modes": {label(mode): fields(self.envelopes[mode]) for mode in MODES},
        }

    @classmethod
    def from_document(cls, document: dict[str, Any]) -> "SpinningModel":
        degrees = documents.numbers(document, "degrees", shape=(3, None)).T
        if not np.isin(degrees, np.arange(_HIGHEST_DEGREE + 1)).all():
            raise ValueError(f"the field degrees must hold whole numbers from 0 to {_HIGHEST_DEGREE}")
        count, width = documents.numbers(document, "carrier", "curves", shape=(None, None)).shape
        if width <= _FEWEST_COEFFICIENTS:
            raise ValueError(f"the rows of carrier.curves must hold more than {_FEWEST_COEFFICIENTS} numbers")

        def expansion(*path: str, width: int) -> Expansion:
            return Expansion(
                documents.numbers(document, *path, "weights", shape=(count, len(degrees))),
                documents.numbers(document, *path, "curves", shape=(count, width)),
            )

        fitted_to = documents.provenance(document)
        documents.numbers(document, "fitted_to", "spins", shape=(2, len(fitted_to["mass_ratios"])))
        return cls(
            degrees.astype(int),
            expansion("carrier", width=width),
            {mode: expansion("modes", label(mode), width=2 * (width - 1)) for mode in MODES},
            fitted_to,
        )
