"""Each mode as seen from the orbit, which no choice of the origins of time and phase can change."""

from math import pi

import numpy as np

from ..numerics.arrays import Real
from .modes import Source, orders


def corotating(source: Source, mf: Real, phase_22: Real | None = None) -> tuple[Real, Real]:
    """Rows of A_lm and θ_lm = Ψ_lm + π/4 − (m/2)(Ψ_22 + π/4), at the moments when the 22 mode passes `mf`.

    Mode m is then at m/2 times that frequency. Early on, θ_lm tends to the argument of its PN prefactor.
    `phase_22` stands in for the source's own Ψ_22.
    """
    halves = orders(source.modes) / 2
    rows = np.arange(len(halves))
    amplitude, phase = (
        values.reshape(len(rows), len(rows), -1)[rows, rows]
        for values in source.evaluate((halves * mf).ravel())
    )
    if phase_22 is None:
        phase_22 = phase[source.modes.index((2, 2))]
    return amplitude, phase + pi / 4 - halves * (phase_22 + pi / 4)
