"""Detector noise curves."""

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from ..files.access import DATA
from ..numerics.arrays import Real

BUILT_IN = {"aLIGO": "aLIGO design", "A+": "A+ design", "ET": "Einstein Telescope"}
FILE_NAMES = {"aLIGO": "aligo.txt", "A+": "aplus.txt", "ET": "et.txt"}


@dataclass(frozen=True, eq=False, repr=False)
class NoiseCurve:
    """A one-sided power spectral density in 1/Hz, positive and finite, at ascending frequencies in Hz.

    `note` says how a file was read. `kind` and `column` are what `load_noise` was asked for, if anything.
    """

    name: str
    frequencies: Real
    psd: Real
    note: str = ""
    kind: str | None = None
    column: int | None = None

    def __repr__(self) -> str:
        return f"<noise curve {self.name!r}, {self.frequencies[0]:g} to {self.frequencies[-1]:g} Hz>"

    def weight(self, frequencies: Real) -> Real:
        """1/S_n, interpolated log-log, and zero outside the curve's range."""
        inside = (frequencies >= self.frequencies[0]) & (frequencies <= self.frequencies[-1])
        weight = np.zeros(np.shape(frequencies))
        weight[inside] = np.exp(-np.interp(np.log(frequencies[inside]), *self._logarithms))
        return weight

    def quadrature(self, nodes: Real, f_min: float) -> Real:
        """Weights w such that Σ w g(nodes) = ∫ g/S_n df from `f_min` up, for g linear between the nodes.

        The curve is integrated at its own resolution, so narrow lines and the cut-off need no nodes.
        """
        low, high = max(f_min, nodes[0], self.frequencies[0]), min(nodes[-1], self.frequencies[-1])
        if low >= high:
            return np.zeros(len(nodes))
        edges = np.unique(np.clip(np.concatenate([nodes, self.frequencies]), low, high))
        middles = (edges[1:] + edges[:-1]) / 2
        pieces = self.weight(middles) * np.diff(edges)
        left = np.minimum(nodes.searchsorted(middles, side="right") - 1, len(nodes) - 2)
        share = (middles - nodes[left]) / (nodes[left + 1] - nodes[left])
        below = np.bincount(left, pieces * (1 - share), len(nodes))
        return np.add(below, np.bincount(left + 1, pieces * share, len(nodes)), dtype=float)

    @cached_property
    def _logarithms(self) -> tuple[Real, Real]:
        return np.log(np.maximum(self.frequencies, 1e-300)), np.log(self.psd)


@cache
def built_in_noise(name: str) -> NoiseCurve:
    frequencies, asd = np.loadtxt(DATA / "noise" / FILE_NAMES[name], unpack=True, encoding="utf-8")
    return NoiseCurve(BUILT_IN[name], frequencies, asd**2)
