"""A time-domain model's Fourier modes, continued below the frequency at which its run starts.

A run that reaches 20 Hz at 10 M☉ in every mode is sixty times as long as one from `START`. That early, a
model differs from the PN series by a few smooth terms, which the run's first octaves determine.
"""

from collections.abc import Mapping
from math import pi

import numpy as np
from scipy.interpolate import CubicSpline

from ...numerics.arrays import Complex, Real
from ...numerics.windows import fade_in
from ...physics.binary import Binary
from ...physics.corotating import corotating
from ...physics.fourier import fourier_tables
from ...physics.modes import Mode, Table
from ...physics.pn_phase import newtonian_phase, pn_chirps
from .table import ModeTable
from .unwrapping import FREQUENCIES, NODES

START = 0.0055  # orbital Mω

_FITTED = np.geomspace(0.002, 0.008, 60)  # Mf of the 22 mode
_HANDOVER = 0.002, 0.0026  # likewise; from the fits to the run


def orbit_and_envelopes(t: Real, h: Mapping[Mode, Complex]) -> tuple[Real, Real, dict[Mode, Complex]]:
    """The arguments of `fourier_tables`, from evenly sampled modes. Early steps are 0.2% of the time left."""
    t = t - t[np.abs(h[2, 2]).argmax()]
    early = -np.geomspace(-t[0], 1000, round(np.log(-t[0] / 1000) / 0.002))
    kept = np.union1d(t.searchsorted(early), np.arange(t.searchsorted(-1000), len(t)))
    orbital_phase = -np.unwrap(np.angle(h[2, 2]))[kept] / 2
    return t[kept], orbital_phase, {mode: h[mode][kept] * np.exp(1j * mode[1] * orbital_phase) for mode in h}


def samples_of_run(
    binary: Binary, t: Real, orbital_phase: Real, run: Mapping[Mode, Complex]
) -> dict[Mode, Complex]:
    """A_lm e^(iΨ_lm) at `FREQUENCIES`, from the arguments of `fourier_tables`."""
    tables = fourier_tables(t, orbital_phase, run)
    rows = np.array([_at_nodes(binary, mode, table) for mode, table in tables.items()])
    source = ModeTable(binary, tuple(tables), rows[:, 0], rows[:, 1])
    amplitude, phase = source.evaluate(FREQUENCIES)
    samples = amplitude * np.exp(1j * phase)

    phase_22 = source.evaluate(_FITTED)[1][source.modes.index((2, 2))]
    for values, mode, size, theta in zip(samples, source.modes, *corotating(source, _FITTED), strict=True):
        mf = 2 / mode[1] * FREQUENCIES
        early = mf < _HANDOVER[1]
        mf = mf[early]
        carrier = mode[1] / 2 * (_early_phase(binary, phase_22, mf) + pi / 4) - pi / 4
        continued = _early_envelope(mode, size * np.exp(1j * theta), mf) * np.exp(1j * carrier)
        values[early] = continued + fade_in(mf, *_HANDOVER) * (values[early] - continued)
    return dict(zip(source.modes, samples, strict=True))


def _at_nodes(binary: Binary, mode: Mode, table: Table) -> tuple[Real, Real]:
    mf, m = table.mf, mode[1]
    rest = np.array([table.amplitude * mf, table.phase - newtonian_phase(m, binary, mf)])
    amplitude, phase = CubicSpline(np.log(mf), rest, axis=1, extrapolate=False)(np.log(NODES))
    return np.nan_to_num(amplitude) / NODES, phase + newtonian_phase(m, binary, NODES)


def _early_phase(binary: Binary, phase_22: Real, mf: Real) -> Real:
    """The PN phase, a time, a constant, and terms from 2.5PN to 4.5PN."""

    def terms(f: Real) -> Real:
        v = (pi * f) ** (1 / 3)
        return np.column_stack([v**0, v**3, np.log(v), v, v**2, v**4])

    fit = np.linalg.lstsq(terms(_FITTED), phase_22 - pn_chirps([(2, 2)], binary, _FITTED)[0])[0]
    return pn_chirps([(2, 2)], binary, mf)[0] + terms(mf) @ fit


def _early_envelope(mode: Mode, envelope: Complex, mf: Real) -> Complex:
    """The mode's leading power of v, and the next three orders that a PN mode can have."""
    odd = sum(mode) % 2
    powers = mode[0] - 2 + odd - 7 / 2 + np.array([0, 1, 2, 3] if odd else [0, 2, 3, 4])
    fitted, wanted = ((pi * f[:, None]) ** (powers / 3) for f in (_FITTED, mf))
    return wanted @ np.linalg.lstsq(fitted / fitted[:, :1], envelope / fitted[:, 0])[0]
