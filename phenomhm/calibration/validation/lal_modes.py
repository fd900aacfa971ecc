"""LAL's higher-mode models as `Source`s, so that one mismatch judges them and ours alike."""

from collections.abc import Sequence

import numpy as np

from ...files.extras import require
from ...numerics.arrays import Complex, Real
from ...physics.binary import Binary
from ...physics.harmonics import polarization_weights
from ...physics.modes import Mode, Source
from ...physics.units import seconds, spectrum_scale

LAL_MODES: dict[str, tuple[Mode, ...]] = {
    "IMRPhenomXHM": ((2, 2), (2, 1), (3, 3), (3, 2), (4, 4)),
    "IMRPhenomHM": ((2, 2), (2, 1), (3, 3), (3, 2), (4, 4), (4, 3)),
}

_MASS, _DISTANCE = 50.0, 1000.0  # M☉ and Mpc; the modes in geometric units depend on neither
_INCLINATION = 0.6  # no mode's harmonic vanishes here
_REFERENCE_MF = 0.01  # where LAL's orbital phase is zero


def lal_polarizations(
    approximant: str,
    frequencies: Real,
    q: float,
    total_mass: float,
    inclination: float,
    distance: float,
    modes: Sequence[Mode] | None = None,
) -> Complex:
    """LAL's h̃₊ and h̃ₓ at ascending frequencies, in the units of `phenomhm.polarizations`."""
    lal, simulation = require("lal", "lal"), require("lalsimulation", "lal")
    options = lal.CreateDict()
    if modes is not None:
        chosen = simulation.SimInspiralCreateModeArray()
        # IMRPhenomHM adds each −m partner itself.
        for ell, m in modes:
            for sign in (1,) if approximant == "IMRPhenomHM" else (1, -1):
                simulation.SimInspiralModeArrayActivateMode(chosen, ell, sign * m)
        simulation.SimInspiralWaveformParamsInsertModeArray(options, chosen)
    sequence = lal.CreateREAL8Vector(len(frequencies))
    sequence.data = frequencies
    lighter = total_mass / (1 + q) * lal.MSUN_SI
    plus, cross = simulation.SimInspiralChooseFDWaveformSequence(
        0.0,
        q * lighter,
        lighter,
        *[0.0] * 6,  # the spins
        _REFERENCE_MF / seconds(total_mass),
        distance * 1e6 * lal.PC_SI,
        inclination,
        options,
        getattr(simulation, approximant),
        sequence,
    )
    return np.array([plus.data.data, cross.data.data])


class LalSource(Source):
    """Each mode is LAL's h̃₊ with that mode alone, over our harmonic, which needs no table of conventions.

    The origins of time and azimuth stay LAL's, and the phases are wrapped. No mismatch depends on these.
    """

    def __init__(self, approximant: str, binary: Binary) -> None:
        self.approximant, self.binary, self.modes = approximant, binary, LAL_MODES[approximant]

    def evaluate(self, mf: Real) -> tuple[Real, Real]:
        ascending, index = np.unique(mf, return_inverse=True)
        frequencies = ascending / seconds(_MASS)
        plus = np.array(
            [
                lal_polarizations(
                    self.approximant, frequencies, self.q, _MASS, _INCLINATION, _DISTANCE, [mode]
                )[0]
                for mode in self.modes
            ]
        )
        weights = spectrum_scale(_MASS, _DISTANCE) * polarization_weights(self.modes, _INCLINATION)[0]
        values = plus[:, index].conj() / weights[:, None]
        return np.abs(values), np.angle(values)
