"""Modes interpolated between the nodes at which a foreign model was sampled."""

import numpy as np
from scipy.interpolate import make_interp_spline

from ...numerics.arrays import Real
from ...physics.binary import Binary
from ...physics.modes import Mode, Source, orders
from ...physics.pn_phase import newtonian_phase
from .unwrapping import NODES

_LOG_NODES = np.log(NODES)
_OVERHANG = 10  # nodes, in which a spline forgets a kink


class ModeTable(Source):
    """From rows of A_lm and Ψ_lm at `NODES`, where Ψ_lm is NaN wherever the mode is zero.

    The splines hold what the Newtonian amplitude and phase leave over, which is constant below the nodes.
    """

    def __init__(self, binary: Binary, modes: tuple[Mode, ...], amplitude: Real, phase: Real) -> None:
        self.binary, self.modes = binary, modes
        rest = np.array([amplitude * NODES ** (7 / 6), phase - self._chirp(NODES)])
        self._ends = np.zeros((2, len(modes), 1))
        for row, known in enumerate(np.isfinite(phase)):
            if known.any():
                self._ends[:, row, 0] = 0 if known[0] else NODES[known][0], NODES[known][-1]
            if not known.all():
                rest[:, row] = _filled(rest[:, row], known)
        self._spline = make_interp_spline(_LOG_NODES, rest, axis=2)

    @property
    def lowest_mf(self) -> float:
        return float(self._ends[0, self.modes.index((2, 2)), 0])

    def evaluate(self, mf: Real) -> tuple[Real, Real]:
        amplitude, phase = self._spline(np.log(np.clip(mf, NODES[0], NODES[-1])))
        return np.maximum(amplitude, 0) * self._inside(mf) * mf ** (-7 / 6), phase + self._chirp(mf)

    def _inside(self, mf: Real) -> np.ndarray:
        return (self._ends[0] <= mf) & (mf <= self._ends[1])

    def _chirp(self, mf: Real) -> Real:
        return (orders(self.modes) / 2) ** (8 / 3) * newtonian_phase(2, self.binary, mf)


def _filled(rest: Real, known: np.ndarray) -> Real:
    """A mode's two rows, carried smoothly past its ends so that the splines do not ring inside them."""
    if not known.any():
        return np.zeros_like(rest)
    first, last = np.flatnonzero(known)[[0, -1]]
    reach = np.clip(np.arange(len(NODES)), first - _OVERHANG, last + _OVERHANG)
    filled = make_interp_spline(_LOG_NODES[known], rest[:, known], k=2, axis=1)(_LOG_NODES[reach])
    filled[0, first:last] *= known[first:last]
    return filled
