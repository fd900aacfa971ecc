"""Sources with a fault taken out or put in, to see what it costs."""

from collections.abc import Mapping

import numpy as np

from ...numerics.arrays import Real
from ...physics.modes import Mode, Source


class Rescaled(Source):
    """Each mode times its complex factor, and its phase times its direction. The default of both is 1."""

    def __init__(
        self, source: Source, factors: Mapping[Mode, complex], directions: Mapping[Mode, int]
    ) -> None:
        self._source = source
        self.binary, self.modes = source.binary, source.modes
        self._factors = np.array([[factors.get(mode, 1.0)] for mode in self.modes])
        self._directions = np.array([[directions.get(mode, 1)] for mode in self.modes])

    def evaluate(self, mf: Real) -> tuple[Real, Real]:
        amplitude, phase = self._source.evaluate(mf)
        return amplitude * np.abs(self._factors), phase * self._directions + np.angle(self._factors)


class Grafted(Source):
    """A source with one mode taken from a donor, in place of its own if it has one."""

    def __init__(self, source: Source, donor: Source, mode: Mode) -> None:
        self._source, self._donor, self._row = source, donor, donor.modes.index(mode)
        self._kept = [row for row, own in enumerate(source.modes) if own != mode]
        self.binary = source.binary
        self.modes = (*(source.modes[row] for row in self._kept), mode)

    def evaluate(self, mf: Real) -> tuple[Real, Real]:
        own, donated = np.array(self._source.evaluate(mf)), np.array(self._donor.evaluate(mf))
        amplitude, phase = np.concatenate([own[:, self._kept], donated[:, [self._row]]], axis=1)
        return amplitude, phase
