"""What models and references have in common: the Fourier modes of one binary."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..numerics.arrays import Complex, Real
from .binary import Binary

Mode = tuple[int, int]

MF_MAX = 0.4
"""The models end at this Mf, far above the ringdown of every mode."""


class Source:
    """The m > 0 modes of one binary, in units G = c = M = distance = 1.

    A_lm e^(iΨ_lm) is the transform ∫ Re h_lm(t) e^(+2πift) dt, with the overall sign of the paper's
    PN modes. |h_22| peaks at t = 0, where h_22 is real and positive.
    """

    binary: Binary
    modes: tuple[Mode, ...]

    def evaluate(self, mf: Real) -> tuple[Real, Real]:
        """A_lm and continuous Ψ_lm at the positive frequencies `mf`, with one row for each of `modes`."""
        raise NotImplementedError

    def envelopes(self, mf: Real) -> tuple[Real | Complex, Real]:
        """The modes as E e^(iΦ). A complex E keeps both smooth where a mode passes close to zero."""
        return self.evaluate(mf)

    @property
    def q(self) -> float:
        return self.binary.q

    @property
    def chi1(self) -> float:
        return self.binary.chi1

    @property
    def chi2(self) -> float:
        return self.binary.chi2

    @property
    def lowest_mf(self) -> float:
        """From this frequency up, every mode is known."""
        return 0.0

    @cached_property
    def radiating(self) -> tuple[Mode, ...]:
        """The modes that no symmetry of this binary silences."""
        amplitude, _ = self.evaluate(np.array([0.02, 0.05]))
        return tuple(mode for mode, row in zip(self.modes, amplitude, strict=True) if row.any())


class Table(NamedTuple):
    """One mode's A_lm and Ψ_lm at ascending Mf."""

    mf: Real
    amplitude: Real
    phase: Real


def orders(modes: Sequence[Mode]) -> Real:
    """Each mode's m, as a column."""
    return np.array([[float(m)] for _, m in modes])


def velocity(modes: Sequence[Mode], mf: Real) -> Real:
    """v_f = (2πMf/m)^(1/3), with a row for each mode."""
    return np.cbrt(2 * np.pi / orders(modes)) * np.cbrt(mf)


def label(mode: Mode) -> str:
    """The mode as physicists write it: "22" for (2, 2)."""
    return f"{mode[0]}{mode[1]}"
