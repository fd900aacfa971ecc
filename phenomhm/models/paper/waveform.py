"""The paper's model at one binary."""

from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from ...numerics.arrays import Real
from ...physics.binary import Binary
from ...physics.modes import Mode, Source
from ...physics.pn_phase import phase_coefficients
from ...physics.ringdown import Ringdown, fitted_ringdown
from ..interface import Waveform
from ..nodes import tabulated
from . import ansatz

if TYPE_CHECKING:
    from .model import PaperModel

Formula = Callable[[Real, ansatz.Parameters], Real]


class Branch(Source):
    def __init__(self, p: ansatz.Parameters, amplitude: Formula, phase: Formula) -> None:
        self.binary, self.modes = p.binary, p.modes
        self._p, self._amplitude, self._phase = p, amplitude, phase

    def evaluate(self, mf: Real) -> tuple[Real, Real]:
        return self._amplitude(mf, self._p), self._phase(mf, self._p)


class PaperWaveform(Waveform):
    smooth = True

    def __init__(self, model: "PaperModel", binary: Binary) -> None:
        self.model, self.binary, self.modes = model, binary, model.modes
        self.pade_as_printed = model.pade_as_printed

    @property
    def alignment(self) -> tuple[float, float]:
        return alignment(self.model.eta_t0, self.binary), alignment(self.model.eta_phase, self.binary)

    def ringdown(self, mode: Mode) -> Ringdown:
        return fitted_ringdown(mode, self.remnant)

    @property
    def joins(self) -> Real:
        return self.model.values("joins", self.binary)[1:]

    @cached_property
    def parameters(self) -> ansatz.Parameters:
        alpha, beta = self.model.values("series", self.binary)
        decay, f_amplitude, f_phase = self.model.values("joins", self.binary)[:, :, None]
        f_lm, sigma_lm = np.array([self.ringdown(mode) for mode in self.modes]).T[:, :, None]
        psi = phase_coefficients(self.binary)[:, None] + beta
        columns = decay, f_amplitude, f_phase, f_lm, sigma_lm
        return ansatz.Parameters(
            self.binary, self.modes, alpha, psi, *columns, *self.alignment, self.pade_as_printed
        )

    def evaluate(self, mf: Real) -> tuple[Real, Real]:
        return ansatz.amplitude(mf, self.parameters), ansatz.phase(mf, self.parameters)

    def branches(self) -> tuple[Source, ...]:
        return (
            Branch(self.parameters, ansatz.inspiral_amplitude, ansatz.inspiral_phase),
            Branch(self.parameters, ansatz.ringdown_amplitude, ansatz.ringdown_phase),
        )

    def node_values(self, stretches: slice) -> Real:
        return tabulated(self.model, self.binary, stretches)


def alignment(polynomial: Real, binary: Binary) -> float:
    """t₀ or φ_c from the polynomial for η times it."""
    return sum(c * binary.eta ** (power - 1) for power, c in enumerate(polynomial.tolist()))
