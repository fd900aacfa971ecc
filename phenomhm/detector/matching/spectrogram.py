"""The energy of whitened data over time and frequency, and where each mode runs through it."""

from collections.abc import Sequence

import numpy as np
from scipy import fft

from ...numerics.arrays import Real
from ...physics.modes import Mode
from ...physics.units import seconds
from ...waveform.spectra import arrival_times
from .segment import RATE, TIMES, Segment
from .template import Template

_MARGIN = 0.5  # s of data before the first time shown
_COLUMNS, _ROWS = 240, 120
_TRACK_POINTS = 60


def view_for(segments: Sequence[Segment], chirp_mass: float) -> tuple[Real, Real, float]:
    """The times, frequencies and `cycles` that suit a signal. A lighter one is longer and higher."""
    length = min(max(0.45 * (30 / chirp_mass), 0.45), 2.0, *(segment.before for segment in segments))
    highest = min(max(16000 / chirp_mass, 200), 512, *(segment.f_max for segment in segments))
    lowest = min(segments[0].f_min, highest / 2)
    cycles = min(max(0.8 * (30 / chirp_mass) ** (5 / 6), 0.7), 3)
    return np.linspace(-length, 0.15, _COLUMNS), np.geomspace(lowest, highest, _ROWS), cycles


def spectrogram(segment: Segment, whitened: Real, times: Real, frequencies: Real, cycles: float) -> Real:
    """The energy of a series at `TIMES`, with a row for each frequency. Noise alone averages 1.

    This is a Q transform: each row looks through a Gaussian window with a standard deviation of `cycles`.
    """
    size = min(fft.next_fast_len(int((TIMES[-1] - times[0] + _MARGIN) * RATE), real=True), len(TIMES))
    f = fft.rfftfreq(size, 1 / RATE)
    windows = np.exp(-2 * (np.pi * cycles * (f / frequencies[:, None] - 1)) ** 2)
    energy = np.abs(fft.ifft(windows * fft.rfft(whitened[-size:]), size)) ** 2
    band = (f >= segment.f_low) & (f <= segment.f_max)
    expected = np.maximum((windows**2 @ band), 0.25 * (windows**2).sum(axis=1)) / (2 * band.sum())
    return np.array([np.interp(times, TIMES[-size:], row) for row in energy]) / expected[:, None]


def tracks(template: Template, f_min: float) -> dict[Mode, tuple[Real, Real]]:
    """For each mode, seconds from the merger and the frequencies in Hz that it passes, to its ringdown."""
    waveform, unit = template.waveform, seconds(template.total_mass)
    ends = np.array([waveform.ringdown(mode).frequency for mode in template.modes])
    starts = np.minimum(max(f_min * unit, 1.001 * waveform.lowest_mf), ends)
    mf = np.geomspace(starts, ends, _TRACK_POINTS, axis=1)
    times = arrival_times(waveform, mf.ravel()).reshape(len(waveform.modes), *mf.shape)
    return {
        mode: (unit * times[waveform.modes.index(mode), row], mf[row] / unit)
        for row, mode in enumerate(template.modes)
    }
