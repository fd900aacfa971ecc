"""The matched filter, in one detector and in several."""

import math
import reprlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from scipy import fft

from ...models.registry import ModelLike, waveform_of
from ...numerics.arrays import Complex, Real
from ...physics import parameters as check
from ...physics.modes import Mode
from ...physics.units import TWO_PI
from ..inputs import NoiseLike
from ..strain.record import Strain
from .segment import F_MAX, TIMES, Segment, frequencies
from .template import WINDOW, Template

_RATE = 4096  # Hz, of the SNR; a parabola then finds the sharpest peak to 1e-4

# Two angles tuned to Gaussian noise add χ² with two degrees of freedom to SNR²: its mean, and its 95% point.
CHANCE_GAIN = (2.0, -2 * math.log(0.05))


class Whitened(NamedTuple):
    """Seconds from the `time` asked for, and the data and the fitted model in standard deviations."""

    time: Real
    data: Real
    model: Real


@dataclass(frozen=True, eq=False)
class Match:
    """The loudest fit of one template to one detector. `time` is the GPS time of its merger."""

    snr: float
    time: float
    _segment: Segment = field(repr=False)
    _spectrum: Complex = field(repr=False)

    @property
    def delay(self) -> float:
        """Seconds from the time asked for to the merger."""
        return self.time - self._segment.time

    def whitened(self, f_high: float = F_MAX) -> Whitened:
        """The 16 s that end just after the merger, cut off softly at `f_high` (Hz)."""
        f_high = check.positive("f_high", f_high, "Hz")
        return Whitened(TIMES.copy(), self._segment.whitened(f_high), self.model(f_high))

    def model(self, f_high: float = F_MAX) -> Real:
        """The whitened template at `TIMES`, with the time, amplitude and phase that fit the data."""
        duration = len(self._spectrum) // F_MAX
        data, weights = self._segment.grid(duration)
        moved = self._spectrum * np.exp(-1j * TWO_PI * self.delay * frequencies(duration))
        factor = np.vdot(moved, data) / (weights @ np.abs(moved) ** 2) if self.snr else 0
        return self._segment.whiten(factor * moved, duration, f_high)


class Score(NamedTuple):
    matches: tuple[Match, ...]

    @property
    def snr(self) -> float:
        """Of the network: the detectors' in quadrature."""
        return math.hypot(*(match.snr for match in self.matches))


def score(segments: Sequence[Segment], template: Template) -> Score:
    """The template's match in each detector. The segments share one `f_min`."""
    f_min = segments[0].f_min
    duration = template.duration(f_min)
    spectra = template.spectra(duration, f_min, [segment.before for segment in segments])
    matches = []
    for segment, spectrum in zip(segments, spectra, strict=True):
        snr, delay = peak(snr_series(segment, spectrum.conj().astype(np.complex64), duration, _RATE), _RATE)
        matches.append(Match(float(snr), segment.time + float(delay), segment, spectrum))
    return Score(tuple(matches))


def snr_series(segment: Segment, conjugates: Complex, duration: int, rate: int) -> Complex:
    """z(t) = 4 ∫ d̃ h̃* e^(2πift)/S_n df / √⟨h|h⟩ across the window, at `rate` Hz, for each row of h̃*.

    On noise alone, its real and imaginary parts each have unit variance.
    """
    data, weights = (values[: conjugates.shape[-1]] for values in segment.grid(duration))
    norms = np.sqrt((conjugates.real**2 + conjugates.imag**2) @ weights.astype(conjugates.real.dtype))[
        ..., None
    ]
    series = fft.ifft(
        conjugates * data.astype(conjugates.dtype), duration * rate, norm="forward", overwrite_x=True
    )
    steps = int(WINDOW * rate)
    return series[..., np.arange(-steps, steps + 1)] / np.where(norms > 0, norms, np.inf)


def peak(series: Complex, rate: int) -> tuple[Real, Real]:
    """The largest |z| in each row and its time, from a parabola through the three nearest samples."""
    size = np.abs(series)
    last = size.shape[-1] - 1
    top = size.argmax(axis=-1, keepdims=True)
    left, middle, right = (np.take_along_axis(size, np.clip(top + k, 0, last), -1) for k in (-1, 0, 1))
    bend = np.where((top > 0) & (top < last), 2 * middle - left - right, 0)
    shift = (right - left) / np.where(bend > 0, 2 * bend, np.inf)
    return (middle + shift * (right - left) / 4)[..., 0], ((top + shift - last / 2) / rate)[..., 0]


def chance_gain(snr: float) -> tuple[float, ...]:
    """What higher modes add to this SNR if the data have none: on average, and at most in 19 cases of 20."""
    return tuple(math.sqrt(snr**2 + gain) - snr for gain in CHANCE_GAIN)


def matched_filter(
    data: Strain,
    q: float,
    total_mass: float,
    inclination: float,
    phi0: float,
    modes: Iterable[Mode] | None = None,
    model: ModelLike = "paper",
    *,
    time: float,
    noise: NoiseLike | None = None,
    f_min: float = 20.0,
    chi1: float = 0.0,
    chi2: float = 0.0,
) -> Match:
    """The model's h₊ fitted to the data in time, amplitude and overall phase.

    Args:
        data: the result of `load_strain`.
        time: GPS. The merger is sought within 0.1 s of it, and the 32 s around it are read.
        noise: as for `load_noise`. Default: estimated from the data.
        f_min: the lowest frequency, in Hz.

    The other arguments are those of `polarizations`. The result has `.snr`, `.time`, which is the GPS time
    of the merger, and `.whitened()`.
    """
    if not isinstance(data, Strain):
        raise TypeError(f"data must be the result of load_strain; got {reprlib.repr(data)}.")
    waveform = waveform_of(model, q, chi1, chi2)
    template = Template(
        waveform,
        check.check_total_mass(total_mass),
        check.check_inclination(inclination),
        check.finite("phi0", phi0),
        check.check_modes(modes, waveform.modes),
    )
    (match,) = score([Segment(data, time, noise, f_min)], template).matches
    if not match._spectrum.any():
        raise ValueError(
            f"The template is empty above f_min = {f_min:g} Hz: its modes are off, vanish for this binary "
            "and inclination, or end below that frequency."
        )
    return match
