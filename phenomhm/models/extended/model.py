"""The extended model: seven modes up to q = 20, with no joins. `extended_form` holds its formulas."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

import numpy as np
from numpy.polynomial.chebyshev import cheb2poly

from ...numerics.arrays import Complex, Real
from ...numerics.series import fill_powers
from ...physics.binary import symmetric_mass_ratio
from ...physics.modes import Mode, label
from ...physics.quasinormal import MODES, ringdown_poles
from ...physics.remnant import Remnant, remnant_of
from ...physics.ringdown import Ringdown
from .. import documents
from . import form

MOST_TERMS = 24  # of any series; longer ones lose their digits when summed as powers

_ZERO_RANGE = (0.5, 2.0)  # of a zero's real part, over the partner's ringdown frequency
_SHARP_DIP = 0.005  # in Mf; a zero this near the real axis is too sharp for one polynomial
_DIP_SHOULDER = 0.002  # in Mf


@dataclass(frozen=True, eq=False)
class ExtendedBinary:
    """`series[mode, 0]` is a and `series[mode, 1]` is b: the ramp's factor, then those of (2u − 1)^k."""

    q: float
    remnant: Remnant
    t0: float
    orbital_phase: float
    poles: Complex
    zeros: Complex
    series: Real
    modes: ClassVar[tuple[Mode, ...]] = MODES

    @property
    def kinks(self) -> tuple[float, ...]:
        """Around each deep dip of a mixed mode, where the amplitude has nearly a corner."""
        dips = [zero.real for zero in self.zeros.tolist() if abs(zero.imag) < _SHARP_DIP]
        return tuple(dip + side for dip in dips for side in (-_DIP_SHOULDER, 0, _DIP_SHOULDER))

    def ringdown(self, mode: Mode) -> Ringdown:
        pole = complex(self.poles[MODES.index(mode)])
        return Ringdown(pole.real, -pole.imag)

    def joins(self, mode: Mode) -> None:
        return None

    def evaluate(self, mf: Real) -> tuple[Real, Real]:
        v, u, ramp = form.saturating_velocity(mf)
        terms = self.series.shape[-1] - 1
        powers = np.empty((max(terms, 2), *u.shape))
        powers[1] = 2 * u - 1
        fill_powers(powers)
        sums = self.series[:, :, 1:] @ powers[:terms].swapaxes(0, 1)
        squared = u * u
        a = squared * sums[:, 0] + self.series[:, 0, :1] * ramp
        b = squared * u * sums[:, 1] + self.series[:, 1, :1] * ramp
        modulus, argument = form.resonances(mf, self.poles, self.zeros)
        pn_phases = form.pn_phases(symmetric_mass_ratio(self.q), mf, v, self.t0, self.orbital_phase)
        return form.newtonian_amplitudes(self.q, mf) * modulus * np.exp(a), pn_phases + argument + b


@dataclass(frozen=True, eq=False, repr=False)
class ExtendedModel:
    """The last axis of every array runs over `extended_form.eta_basis`.

    `amplitude[mode]` is a and `eta_phase[mode]` is ηb, each with a row for the ramp and then one for each
    T_k(2u − 1). `zeros[mode]` has the real and imaginary parts of a mixed mode's zero, over its partner's
    ringdown frequency. The rows of `alignment` are η t₀ and η φ_c.
    """

    amplitude: dict[Mode, Real]
    eta_phase: dict[Mode, Real]
    zeros: dict[Mode, Real]
    alignment: Real
    fitted_to: dict[str, Any]
    name: ClassVar[str] = "extended"
    modes: ClassVar[tuple[Mode, ...]] = MODES
    q_max: ClassVar[float] = form.Q_MAX

    def __repr__(self) -> str:
        return f"<extended model: {self.fitted_to['summary']}>"

    def binary(self, q: float) -> ExtendedBinary:
        eta = symmetric_mass_ratio(q)
        remnant = remnant_of(eta)
        poles = ringdown_poles(remnant)
        all_series, all_zeros, alignment = self._arrays
        basis = form.eta_basis(eta, alignment.shape[-1])
        series = (all_series @ basis).reshape(len(MODES), 2, -1)
        series[:, 1] /= eta
        zeros = all_zeros @ basis * poles[form.PARTNER_ROWS].real
        t0, orbital_phase = (alignment @ basis / eta).tolist()
        return ExtendedBinary(q, remnant, t0, orbital_phase, poles, zeros, series)

    @cached_property
    def _arrays(self) -> tuple[Real, Complex, Real]:
        """The series as powers of 2u − 1, the zeros and the alignment, padded to common lengths."""
        series = [table[mode] for mode in MODES for table in (self.amplitude, self.eta_phase)]
        zeros = [self.zeros[mode] for mode in form.MIXED_WITH]
        rows = max(len(block) for block in series)
        columns = max(block.shape[1] for block in (*series, *zeros, self.alignment))

        def padded(block: Real, height: int) -> Real:
            return np.pad(block, ((0, height - len(block)), (0, columns - block.shape[1])))

        to_powers = np.eye(rows)
        for k in range(rows - 1):
            to_powers[1 : k + 2, k + 1] = cheb2poly(np.eye(k + 1)[k])
        return (
            np.vstack([to_powers @ padded(block, rows) for block in series]),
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
        etas = np.linspace(symmetric_mass_ratio(self.q_max), 0.25, 50)
        basis = np.array([form.eta_basis(eta, MOST_TERMS) for eta in etas])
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
