"""The paper's model: four modes whose parameters are quadratic in η (eq:phenfits_phase_fits)."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from ...numerics.arrays import Real
from ...physics.binary import symmetric_mass_ratio
from ...physics.modes import MF_MAX, Mode, label
from ...physics.pn_amplitude import PADE_MODES
from ...physics.remnant import remnant_of
from .. import documents
from .ansatz import PaperBinary
from .terms import JOIN_PARAMETERS, parameter_names, series_array

LARGEST_DECAY = 1000.0  # keeps e^(−λf) inside float64


@dataclass(frozen=True, eq=False, repr=False)
class PaperModel:
    """`quadratics[mode][name]` holds the a, b, c of a + bη + cη².

    `eta_t0` and `eta_phase` are η t₀ and η φ_c as polynomials in η. They put the peak of |h_22| at t = 0
    with h_22 real there. `per_q[mode][name]` holds the values of separate fits at `fitted_to`'s mass ratios,
    which serve only for plots.
    """

    quadratics: dict[Mode, dict[str, Real]]
    eta_t0: Real
    eta_phase: Real
    fitted_to: dict[str, Any]
    per_q: dict[Mode, dict[str, Real]] = field(default_factory=dict)
    pade_as_printed: bool = False
    name: ClassVar[str] = "paper"
    modes: ClassVar[tuple[Mode, ...]] = PADE_MODES
    q_max: ClassVar[float] = 10.0

    def __repr__(self) -> str:
        return f"<paper model: {self.fitted_to['summary']}>"

    def binary(self, q: float) -> PaperBinary:
        eta = symmetric_mass_ratio(q)
        series, joins = (a + eta * (b + eta * c) for a, b, c in self._arrays)
        t0, orbital_phase = alignment(self.eta_t0, eta), alignment(self.eta_phase, eta)
        alpha, beta = series
        decay, f_amplitude, f_phase = joins
        parameters = alpha, beta, decay, f_amplitude, f_phase
        return PaperBinary(q, remnant_of(eta), t0, orbital_phase, *parameters, self.pade_as_printed)

    @cached_property
    def _arrays(self) -> tuple[Real, Real]:
        """The two series, and the join parameters, with a first axis for the powers of η."""
        series, joins = [], []
        for power in range(3):
            values = {
                mode: {name: abc[power] for name, abc in self.quadratics[mode].items()} for mode in self.modes
            }
            series.append(
                [[series_array(*item, kind) for item in values.items()] for kind in ("alpha", "beta")]
            )
            joins.append([[[named[name]] for named in values.values()] for name in JOIN_PARAMETERS])
        return np.array(series).swapaxes(2, 3).copy(), np.array(joins)

    def to_document(self) -> dict[str, Any]:
        def listed(table: dict[Mode, dict[str, Real]]) -> dict[str, Any]:
            return {
                label(mode): {name: row.tolist() for name, row in rows.items()}
                for mode, rows in table.items()
            }

        return {
            "about": "Each entry of modes is [a, b, c] of a + b eta + c eta^2, in units G = c = M = 1.",
            "pade_as_printed": self.pade_as_printed,
            "alignment": {"eta_t0": self.eta_t0.tolist(), "eta_phase": self.eta_phase.tolist()},
            "modes": listed(self.quadratics),
            "per_q": listed(self.per_q),
        }

    @classmethod
    def from_document(cls, document: dict[str, Any]) -> "PaperModel":
        def table(key: str, length: int) -> dict[Mode, dict[str, Real]]:
            return {
                mode: {
                    name: documents.numbers(document, key, label(mode), name, shape=(length,))
                    for name in parameter_names(mode)
                }
                for mode in cls.modes
            }

        fitted_to = documents.provenance(document)
        as_printed = document.get("pade_as_printed", False)
        if not isinstance(as_printed, bool):
            raise ValueError("the field pade_as_printed must be true or false")
        model = cls(
            quadratics=table("modes", 3),
            eta_t0=documents.numbers(document, "alignment", "eta_t0", shape=(None,)),
            eta_phase=documents.numbers(document, "alignment", "eta_phase", shape=(None,)),
            fitted_to=fitted_to,
            per_q=table("per_q", len(fitted_to["mass_ratios"])) if document.get("per_q") else {},
            pade_as_printed=as_printed,
        )
        model._check_joins()
        return model

    def _check_joins(self) -> None:
        eta = np.linspace(symmetric_mass_ratio(self.q_max), 0.25, 50)
        ranges = {"lambda": (0, LARGEST_DECAY), "f_amplitude": (0.001, MF_MAX), "f_phase": (0.001, MF_MAX)}
        for mode in self.modes:
            for name, (low, high) in ranges.items():
                values = np.polynomial.polynomial.polyval(eta, self.quadratics[mode][name])
                if not low <= values.min() <= values.max() <= high:
                    raise ValueError(
                        f"modes.{label(mode)}.{name} must stay from {low:g} to {high:g} for 1 ≤ q ≤ 10, "
                        f"but runs from {values.min():.4g} to {values.max():.4g}"
                    )


def alignment(polynomial: Real, eta: float) -> float:
    """t₀ or φ_c from the polynomial for η times it."""
    return sum(c * eta ** (power - 1) for power, c in enumerate(polynomial.tolist()))
