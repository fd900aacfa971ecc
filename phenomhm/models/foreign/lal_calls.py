"""The calls into LAL, each of which gives one binary's modes in geometric units."""

from collections.abc import Iterator
from contextlib import contextmanager
from math import pi, sqrt
from typing import Any

import numpy as np

from ...files.extras import require
from ...numerics.arrays import Complex, Real
from ...physics.binary import Binary
from ...physics.harmonics import polarization_weights
from ...physics.modes import Mode
from ...physics.units import seconds, spectrum_scale, strain_scale
from .time_domain import START
from .unwrapping import FREQUENCIES

_MASS, _DISTANCE = 50.0, 1000.0  # M☉ and Mpc; the modes in geometric units depend on neither
_INCLINATION = 0.6  # no mode's harmonic vanishes here
_STEP = 1.0  # M; LAL wants every ringdown below the Nyquist frequency


@contextmanager
def quiet_lal() -> Iterator[Any]:
    """lalsimulation, which prints nothing meanwhile. Its errors still raise RuntimeError."""
    lal, simulation = require("lal", "lal"), require("lalsimulation", "lal")
    level = lal.GetDebugLevel()
    lal.ClobberDebugLevel(0)
    try:
        yield simulation
    finally:
        lal.ClobberDebugLevel(level)


def frequency_modes(approximant: str, modes: tuple[Mode, ...], binary: Binary) -> dict[Mode, Complex]:
    """Each is LAL's h̃₊ with that mode alone, over our harmonic, which needs no table of conventions."""
    lal = require("lal", "lal")
    masses, spins, distance = _bodies(binary)
    frequencies = lal.CreateREAL8Vector(len(FREQUENCIES))
    frequencies.data = FREQUENCIES / seconds(_MASS)
    weights = spectrum_scale(_MASS, _DISTANCE) * polarization_weights(modes, _INCLINATION)[0]
    # IMRPhenomHM adds to all its modes one phase in proportion to f_ref, which no rotation undoes, so there
    # f_ref is next to nothing. IMRPhenomXHM's 32 mode would lose its digits that low.
    f_ref = (1e-5 if approximant == "IMRPhenomHM" else 0.01) / seconds(_MASS)
    samples = {}
    with quiet_lal() as simulation:
        for (ell, m), weight in zip(modes, weights, strict=True):
            options = lal.CreateDict()
            if len(modes) > 1:
                chosen = simulation.SimInspiralCreateModeArray()
                for sign in (1,) if approximant == "IMRPhenomHM" else (1, -1):  # it adds each −m itself
                    simulation.SimInspiralModeArrayActivateMode(chosen, ell, sign * m)
                simulation.SimInspiralWaveformParamsInsertModeArray(options, chosen)
            plus, _ = simulation.SimInspiralChooseFDWaveformSequence(
                *(0.0, *masses, *spins, f_ref, distance, _INCLINATION, options),
                *(getattr(simulation, approximant), frequencies),
            )
            samples[ell, m] = plus.data.data.conj() / weight
    return samples


def time_modes(approximant: str, modes: tuple[Mode, ...], binary: Binary) -> tuple[Real, dict[Mode, Complex]]:
    """Times and h_lm(t), from an orbital Mω of `START`."""
    lal = require("lal", "lal")
    masses, spins, distance = _bodies(binary)
    step, start, options = _STEP * seconds(_MASS), START / pi / seconds(_MASS), lal.CreateDict()
    with quiet_lal() as simulation:
        number = getattr(simulation, approximant)
        if len(modes) == 1:
            plus, cross = simulation.SimInspiralChooseTDWaveform(
                *masses, *spins, distance, *[0.0] * 5, step, start, start, options, number
            )
            found = {(2, 2): (plus.data.data - 1j * cross.data.data) / sqrt(5 / (4 * pi))}  # ₋₂Y₂₂ face-on
        elif approximant == "SEOBNRv4HM":  # SimInspiralChooseTDModes lacks it
            tides = *[0.0] * 8, 1.0, 1.0
            chain, *_ = simulation.SimIMRSpinAlignedEOBModes(
                *(step, *masses, start, distance, binary.chi1, binary.chi2, 41, *tides),
                *(lal.CreateREAL8Vector(10), 0, options, lal.CreateDict()),
            )
            found = _listed(chain)
        else:
            chain = simulation.SimInspiralChooseTDModes(
                0.0, step, *masses, *spins, start, start, distance, options, max(modes)[0], number
            )
            found = _listed(chain)
    scale, silent = strain_scale(_MASS, _DISTANCE), 0 * found[2, 2]
    return _STEP * np.arange(len(silent)), {mode: found.get(mode, silent) / scale for mode in modes}


def _bodies(binary: Binary) -> tuple[tuple[float, ...], tuple[float, ...], float]:
    """The masses, the six spin components and the distance, in SI units."""
    lal = require("lal", "lal")
    lighter = _MASS / (1 + binary.q) * lal.MSUN_SI
    spins = 0.0, 0.0, binary.chi1, 0.0, 0.0, binary.chi2
    return (binary.q * lighter, lighter), spins, _DISTANCE * 1e6 * lal.PC_SI


def _listed(link: Any) -> dict[Mode, Complex]:
    found = {}
    while link:
        found[link.l, link.m] = np.array(link.mode.data.data)
        link = link.next
    return found
