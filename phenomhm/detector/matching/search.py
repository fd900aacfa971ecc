"""The network SNR of the 22 mode for many binaries at once: a scan for the signal, and a map around it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...models.interface import Waveform
from ...models.registry import ModelLike, waveform_of
from ...numerics.arrays import Real
from ...physics.binary import Binary
from ...physics.modes import Table
from ...physics.units import TWO_PI, seconds
from .network import peak, score, snr_series
from .segment import F_MAX, Segment, frequencies
from .template import Template, reach

_SCANNED = (4.3, 130.0)  # chirp masses in M☉: those of equal masses that total 10 to 300
_SCANNED_Q = (1.5, 4.0, 9.0)
_SCAN_MODEL = "extended"
_TIE = 0.3  # in SNR
_NODES = 1200  # in ln f; linear interpolation between them holds the longest phase to 0.03 rad
_BATCH = 8  # templates at a time, which fit the processor's cache
_LAST_MF = 0.18  # well past every ringdown of the 22 mode


def ridge_width(chirp_mass: float) -> float:
    """The relative error in the chirp mass that costs about a tenth of the SNR. It falls as cycles grow."""
    return min(0.006 * (chirp_mass / 6.4) ** (5 / 3), 0.06)


def quadrupole_snrs(segments: Sequence[Segment], waveform: Waveform, total_masses: Real) -> Real:
    """What `score` gives for the 22 mode at each of the ascending masses, to 1%, at a tenth of the cost."""
    f_min = segments[0].f_min
    lowest = max(0.8 * f_min * seconds(total_masses[0]), waveform.lowest_mf)
    nodes = np.geomspace(min(lowest, _LAST_MF / 2), _LAST_MF, _NODES)
    table = Table(nodes, *(rows[waveform.modes.index((2, 2))] for rows in waveform.evaluate(nodes)))
    templates = [Template(waveform, mass) for mass in total_masses.tolist()]
    batches = (templates[first : first + _BATCH] for first in range(0, len(templates), _BATCH))
    return np.concatenate([_batch_snrs(segments, table, batch) for batch in batches])


def _batch_snrs(segments: Sequence[Segment], table: Table, templates: list[Template]) -> Real:
    """The templates differ only in mass, so each is the one table, stretched."""
    f_min = segments[0].f_min
    duration = templates[0].duration(f_min)
    units = np.array([[seconds(template.total_mass)] for template in templates])
    f = frequencies(duration)
    f = f[: f.searchsorted(_LAST_MF / units.min()) + 1]
    size = np.interp(f * units, table.mf, table.amplitude, left=0, right=0).astype(np.float32)
    turns = np.interp(np.log(np.maximum(f, f[1])) + np.log(units), np.log(table.mf), table.phase / TWO_PI)
    angle = (TWO_PI * (turns - np.rint(turns))).astype(np.float32)
    whole = np.empty(size.shape, np.complex64)  # A e^(iΨ), which in NumPy's Fourier sign is h̃*
    whole.real, whole.imag = size * np.cos(angle), size * np.sin(angle)
    squares = np.zeros(len(templates))
    for segment in segments:
        onset = templates[0].onset(f, 2, f_min, min(segment.before, reach(duration)))
        conjugates = whole.copy()
        conjugates[:, : len(onset)] *= onset
        squares += peak(snr_series(segment, conjugates, duration, F_MAX), F_MAX)[0] ** 2
    return np.sqrt(squares)


def snr_map(
    segments: Sequence[Segment],
    model: ModelLike,
    chirp_masses: Real,
    mass_ratios: Real,
    chi1: float,
    chi2: float,
) -> Real:
    """The network SNR of the 22 mode, with a row for each mass ratio and a column for each chirp mass."""
    return np.array(
        [
            quadrupole_snrs(segments, waveform_of(model, q, chi1, chi2), chirp_masses / Binary(q).chirp_mass)
            for q in mass_ratios.tolist()
        ]
    )


class Loudest(NamedTuple):
    """`segment` is the index of the one that has most of the network's `snr`."""

    chirp_mass: float
    snr: float
    segment: int


def scan(segments: Sequence[Segment]) -> Loudest:
    """Where a coarse scan without spins finds the signal. A near tie goes to the more equal masses."""
    masses = [_SCANNED[0]]
    while masses[-1] < _SCANNED[1]:
        masses.append(masses[-1] * (1 + 1.5 * ridge_width(masses[-1])))
    snrs = snr_map(segments, _SCAN_MODEL, np.array(masses), np.array(_SCANNED_Q), 0, 0)
    row = np.argmax(snrs.max(axis=1) > snrs.max() - _TIE)
    chirp_mass, waveform = masses[snrs[row].argmax()], waveform_of(_SCAN_MODEL, _SCANNED_Q[row])
    found = score(segments, Template(waveform, chirp_mass / waveform.binary.chirp_mass))
    return Loudest(chirp_mass, found.snr, int(np.argmax([match.snr for match in found.matches])))
