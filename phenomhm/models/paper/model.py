"""The paper's model: four modes whose parameters are quadratic in η (eq:phenfits_phase_fits)."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from ...numerics.arrays import Real
from ...physics.binary import Binary
from ...physics.modes import MF_MAX, Mode, label
from ...physics.pn_amplitude import PADE_MODES
from .. import documents
from ..interface import Model
from .terms import JOIN_PARAMETERS, combination, knob_of, parameter_names, series_array
from .waveform import PaperWaveform

LARGEST_DECAY = 1000.0  # keeps e^(−λf) inside float64


@dataclass(frozen=True, eq=False, repr=False)
class PaperModel(Model):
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
    name, modes, q_max = "paper", PADE_MODES, 10.0
    offers = frozenset({"joins", "pn", "knobs", "file"})

    def __repr__(self) -> str:
        return f"<paper model: {self.fitted_to['summary']}>"

    def at(self, binary: Binary) -> PaperWaveform:
        return PaperWaveform(self, binary)

    def values(self, kind: str, binary: Binary) -> Real:
        """eq:phenfits_phase_fits, for the "series" α and β or the "joins" λ, f^A and f^P."""
        return self._arrays[kind] @ np.array([1, binary.eta, binary.eta**2])

    @cached_property
    def _arrays(self) -> dict[str, Real]:
        rows = self.quadratics
        series = [[series_array(mode, rows[mode], kind) for mode in self.modes] for kind in ("alpha", "beta")]
        joins = [[rows[mode][name] for mode in self.modes] for name in JOIN_PARAMETERS]
        return {"series": np.array([np.stack(each, axis=1) for each in series]), "joins": np.array(joins)}

    def turned(self, factors: Mapping[tuple[Mode, str], float], pade_as_printed: bool) -> "PaperModel":
        quadratics = {
            mode: {name: abc * factors.get((mode, knob_of(mode, name)), 1.0) for name, abc in rows.items()}
            for mode, rows in self.quadratics.items()
        }
        changes = [f"{label(mode)} {knob} x {factor:g}" for (mode, knob), factor in factors.items()]
        changes += ["Pade coefficients as printed"] * pade_as_printed
        fitted_to = self.fitted_to | {
            "summary": f"{self.fitted_to['summary']}; then changed: {', '.join(changes)}"
        }
        as_printed = self.pade_as_printed or pade_as_printed
        return replace(self, quadratics=quadratics, fitted_to=fitted_to, pade_as_printed=as_printed)

    def trend(self, mode: Mode, name: str, eta: Real) -> tuple[Real, Real | None]:
        curve = np.vander(eta, 3, increasing=True) @ combination(mode, self.quadratics[mode], name)
        return curve, combination(mode, self.per_q[mode], name) if self.per_q else None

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
        eta = np.linspace(Binary(self.q_max).eta, 0.25, 50)
        ranges = {"lambda": (0, LARGEST_DECAY), "f_amplitude": (0.001, MF_MAX), "f_phase": (0.001, MF_MAX)}
        for mode in self.modes:
            for name, (low, high) in ranges.items():
                values = np.polynomial.polynomial.polyval(eta, self.quadratics[mode][name])
                if not low <= values.min() <= values.max() <= high:
                    raise ValueError(
                        f"modes.{label(mode)}.{name} must stay from {low:g} to {high:g} for 1 ≤ q ≤ 10, "
                        f"but runs from {values.min():.4g} to {values.max():.4g}"
                    )
