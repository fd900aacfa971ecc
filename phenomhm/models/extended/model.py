"""The extended model: seven modes up to q = 20, with no joins. `form` holds its formulas."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ...numerics.arrays import Complex, Real
from ...physics.binary import Binary
from ...physics.modes import Mode, label
from ...physics.quasinormal import MODES, ringdown_poles
from .. import documents
from ..interface import Model, Waveform
from ..nodes import tabulated
from . import form

MOST_TERMS = 24  # of any series

_ZERO_RANGE = (0.5, 2.0)  # of a zero's real part, over the partner's ringdown frequency


class ExtendedWaveform(Waveform):
    smooth = True

    def __init__(self, model: "ExtendedModel", binary: Binary) -> None:
        self.model, self.binary, self.modes = model, binary, model.modes

    @cached_property
    def parameters(self) -> form.Parameters:
        all_series, all_zeros, alignment = self.model.arrays
        eta, basis = self.binary.eta, form.eta_basis(self.binary, alignment.shape[-1])
        a, eta_b = all_series @ basis
        poles = ringdown_poles(self.remnant)
        zeros = all_zeros @ basis * poles[form.PARTNER_ROWS].real
        t0, orbital_phase = (alignment @ basis / eta).tolist()
        return form.Parameters(self.binary, a, eta_b / eta, poles, zeros, t0, orbital_phase)

    @property
    def alignment(self) -> tuple[float, float]:
        return self.parameters.t0, self.parameters.orbital_phase

    def evaluate(self, mf: Real) -> tuple[Real, Real]:
        envelope, phase = self.envelopes(mf)
        mixing = np.zeros(phase.shape)
        mixing[form.MIXED_ROWS] = np.angle(form.linear_factors(mf, self.parameters.zeros))
        return np.abs(envelope), phase + mixing

    def envelopes(self, mf: Real) -> tuple[Complex, Real]:
        return form.envelopes(mf, self.parameters)

    def node_values(self, stretches: slice) -> Real:
        return tabulated(self.model, self.binary, stretches)


@dataclass(frozen=True, eq=False, repr=False)
class ExtendedModel(Model):
    """The last axis of every array runs over `form.eta_basis`.

    `amplitude[mode]` is a and `eta_phase[mode]` is ηb, each with a row for the ramp and then one for each
    T_k(2u − 1). `zeros[mode]` has the real and imaginary parts of a mixed mode's zero, over its partner's
    ringdown frequency. The rows of `alignment` are η t₀ and η φ_c.
    """

    amplitude: dict[Mode, Real]
    eta_phase: dict[Mode, Real]
    zeros: dict[Mode, Real]
    alignment: Real
    fitted_to: dict[str, Any]
    name, modes, q_max = "extended", MODES, form.Q_MAX
    offers = frozenset({"pn", "file"})

    def __repr__(self) -> str:
        return f"<extended model: {self.fitted_to['summary']}>"

    def at(self, binary: Binary) -> ExtendedWaveform:
        return ExtendedWaveform(self, binary)

    @cached_property
    def arrays(self) -> tuple[Real, Complex, Real]:
        """The two series, the zeros and the alignment, padded to common lengths."""
        series = [[table[mode] for mode in MODES] for table in (self.amplitude, self.eta_phase)]
        zeros = [self.zeros[mode] for mode in form.MIXED_WITH]
        rows = max(len(block) for blocks in series for block in blocks)
        columns = max(block.shape[1] for block in (*series[0], *series[1], *zeros, self.alignment))

        def padded(block: Real, height: int) -> Real:
            return np.pad(block, ((0, height - len(block)), (0, columns - block.shape[1])))

        return (
            np.array([[padded(block, rows) for block in blocks] for blocks in series]),
            np.array([np.array([1, 1j]) @ padded(block, 2) for block in zeros]),
            padded(self.alignment, 2),
        )

    def to_document(self) -> dict[str, Any]:
        tables = {"amplitude": self.amplitude, "eta_phase": self.eta_phase, "zero": self.zeros}
        return {
            "about": "Each row is a Chebyshev series in eta, in units G = c = M = 1. "
            "docs/extended-model.md gives the formulas.",
            "alignment": self.alignment.tolist(),
            "modes": {
                label(mode): {name: table[mode].tolist() for name, table in tables.items() if mode in table}
                for mode in MODES
            },
        }

    @classmethod
    def from_document(cls, document: dict[str, Any]) -> "ExtendedModel":
        def block(*path: str, rows: int | None) -> Real:
            values = documents.numbers(document, *path, shape=(rows, None))
            if len(values) < 2 or max(values.shape) > MOST_TERMS:
                raise ValueError(
                    f"the field {'.'.join(path)} must have from 2 to {MOST_TERMS} rows of at most "
                    f"{MOST_TERMS} numbers"
                )
            return values

        model = cls(
            amplitude={mode: block("modes", label(mode), "amplitude", rows=None) for mode in MODES},
            eta_phase={mode: block("modes", label(mode), "eta_phase", rows=None) for mode in MODES},
            zeros={mode: block("modes", label(mode), "zero", rows=2) for mode in form.MIXED_WITH},
            alignment=block("alignment", rows=2),
            fitted_to=documents.provenance(document),
        )
        model.check_ringdowns()
        return model

    def check_ringdowns(self) -> None:
        """Refuse a mode that grows past its ringdown, or a zero far from the frequencies that mix."""
        etas = np.linspace(Binary(self.q_max).eta, 0.25, 50)
        basis = np.array([form.eta_basis(Binary.from_eta(eta), MOST_TERMS) for eta in etas])
        everywhere = f"for 1 ≤ q ≤ {self.q_max:g}"
        for mode, block in self.amplitude.items():
            if not (basis[:, : block.shape[1]] @ block[0] < 0).all():
                raise ValueError(
                    f"the first row of modes.{label(mode)}.amplitude must stay negative {everywhere}, "
                    "or the mode grows past its ringdown"
                )
        low, high = _ZERO_RANGE
        for mode, block in self.zeros.items():
            values = basis[:, : block.shape[1]] @ block[0]
            if not low <= values.min() <= values.max() <= high:
                raise ValueError(
                    f"the first row of modes.{label(mode)}.zero must stay from {low:g} to {high:g} "
                    f"{everywhere}, but runs from {values.min():.4g} to {values.max():.4g}"
                )
