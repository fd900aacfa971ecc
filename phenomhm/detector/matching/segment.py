"""One detector's data around an event, weighted by its noise once, so that each template costs little.

Times are in seconds from the event's GPS time. A template lasts only so long, and only that much of the
data bears on it. So each template is evaluated on the coarsest grid of frequencies that holds it.
"""

from typing import NamedTuple

import numpy as np
from scipy import fft

from ...numerics.arrays import Complex, Real
from ...numerics.windows import fade_in
from ...physics import parameters as check
from ...physics.units import TWO_PI
from ..inputs import NoiseLike, load_noise
from ..strain.record import Strain
from .conditioning import SPAN, estimate_noise, span_around

RATE = 2048  # Hz, of every time series here
F_MAX = RATE // 2
AFTER = 0.5  # s that are kept after the event
DURATIONS = (2, 3, 4, 6, 8, 12, 16)  # s, of the grids
TIMES = AFTER + np.arange(-DURATIONS[-1] * RATE, 0) / RATE

_TAPER = 0.5  # s at each end of the data
_TRUSTED = 0.78  # of the Nyquist frequency; above it, the filter that resampled the data has taken the signal


def frequencies(duration: int) -> Real:
    return np.arange(duration * F_MAX) / duration


def series_of(spectrum: Complex, duration: int) -> Real:
    """From values at `frequencies(duration)`, the series at `TIMES`. It is 0 before the grid begins."""
    values = np.roll(fft.irfft(spectrum, duration * RATE) * RATE, -round(AFTER * RATE))
    return np.concatenate([np.zeros(max(len(TIMES) - len(values), 0)), values[-len(TIMES) :]])


class Grid(NamedTuple):
    """At `frequencies(duration)`: Σ data · h̃* is 4 ∫ d̃ h̃*/S_n df, and Σ weights · |h̃|² is ⟨h|h⟩."""

    data: Complex
    weights: Real


class Segment:
    """`noise=None` estimates the noise from the data. Strain is in units that make the least S_n one."""

    def __init__(self, strain: Strain, time: float, noise: NoiseLike | None, f_min: float) -> None:
        self.time = check.finite("time", time, "GPS seconds")
        self.f_min = check.positive("f_min", f_min, "Hz")
        self.f_max = min(F_MAX, _TRUSTED * strain.sample_rate / 2)
        self.detector = strain.detector
        span = span_around(strain, self.time, zeros_are_gaps=noise is None)
        self.noise = estimate_noise(span) if noise is None else load_noise(noise)
        self.f_low = max(self.f_min, self.noise.frequencies[0])
        self.before = self.time - span.start - _TAPER / 2

        f = frequencies(SPAN)
        self._weight = self.noise.weight(f) * ((f >= self.f_min) & (f <= self.f_max))
        if not self._weight.any():
            raise ValueError(
                f"Nothing is left to filter from f_min = {self.f_min:g} Hz up: {strain.name} is good to "
                f"{self.f_max:.0f} Hz, and the noise curve covers {self.noise.frequencies[0]:g} to "
                f"{self.noise.frequencies[-1]:g} Hz."
            )
        self._least_noise = 1 / self._weight.max()
        self._weight *= self._least_noise
        self._spectrum = _transform(span, self.time) / np.sqrt(self._least_noise)
        self._weighted = self._recorded(self._spectrum * self._weight)
        self._grids: dict[int, Grid] = {}

    def _recorded(self, spectrum: Complex) -> Real:
        """The series of a spectrum of the whole span, whose end must not wrap round to before its start."""
        return series_of(spectrum, SPAN) * (-self.before - _TAPER < TIMES)

    def grid(self, duration: int) -> Grid:
        if duration not in self._grids:
            f = frequencies(duration)
            recent = np.roll(self._weighted[-duration * RATE :], round(AFTER * RATE))
            weights = np.zeros(len(f))
            weights[f <= self.f_max] = self.noise.quadrature(f[f <= self.f_max], self.f_min)
            data = fft.rfft(recent)[:-1] / (RATE * duration)
            self._grids[duration] = Grid(4 * data, 4 * self._least_noise * weights)
        return self._grids[duration]

    def whitened(self, f_high: float = F_MAX) -> Real:
        """The data at `TIMES`, whitened and cut off at `f_high` (Hz), in standard deviations of the noise."""
        return self._recorded(self._spectrum * np.sqrt(self._weight) * self._passband(SPAN, f_high))

    def whiten(self, spectrum: Complex, duration: int, f_high: float = F_MAX) -> Real:
        """As `whitened`, for a signal at `frequencies(duration)`."""
        weight = self.grid(duration).weights * (duration / 4)
        return series_of(spectrum * np.sqrt(weight) * self._passband(duration, f_high), duration)

    def _passband(self, duration: int, f_high: float) -> Real:
        """A soft cut-off, scaled so that white noise of unit density keeps unit variance."""
        width = max(min(f_high, self.f_max) - self.f_low, 1)
        return (1 - fade_in(frequencies(duration), 0.85 * f_high, 1.15 * f_high)) / np.sqrt(width)


def _transform(span: Strain, time: float) -> Complex:
    """The tapered span at `frequencies(SPAN)`, with t = 0 at `time`."""
    t = np.arange(span.size) / span.sample_rate
    tapered = (span.values - span.values.mean()) * fade_in(t, 0, _TAPER) * fade_in(t[::-1], 0, _TAPER)
    f = frequencies(SPAN)
    spectrum = np.zeros(len(f), dtype=complex)
    known = fft.rfft(tapered, round(SPAN * span.sample_rate))[: len(f)] / span.sample_rate
    spectrum[: len(known)] = known
    return spectrum * np.exp(1j * TWO_PI * f * (time - span.start))
