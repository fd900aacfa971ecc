"""What models and references have in common: the Fourier modes of one binary."""

from typing import NamedTuple, Protocol

from ..numerics.arrays import Real

Mode = tuple[int, int]

MF_MAX = 0.4
"""The models end at this Mf, far above the ringdown of every mode."""


class Source(Protocol):
    """The m > 0 modes of a binary of mass ratio `q`, in units G = c = M = distance = 1.

    A_lm e^(iΨ_lm) is the transform ∫ Re h_lm(t) e^(+2πift) dt, with the overall sign of the paper's
    PN modes. |h_22| peaks at t = 0, where h_22 is real and positive.
    """

    @property
    def q(self) -> float: ...

    @property
    def modes(self) -> tuple[Mode, ...]: ...

    def evaluate(self, mf: Real) -> tuple[Real, Real]:
        """A_lm and continuous Ψ_lm at the positive frequencies `mf`, with one row for each of `modes`."""
        ...


class Table(NamedTuple):
    """One mode's A_lm and Ψ_lm at ascending Mf."""

    mf: Real
    amplitude: Real
    phase: Real


def label(mode: Mode) -> str:
    """The mode as physicists write it: "22" for (2, 2)."""
    return f"{mode[0]}{mode[1]}"
