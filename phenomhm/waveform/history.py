"""The modes in one window of time, at a cost that follows the number of cycles in it.

A chirp is slow for most of its length, so it is cut into spans that grow fourfold into the past. Each span
is the inverse FFT of only the frequencies that pass during it, at its own sampling rate.
"""

import math

import numpy as np
from scipy import fft
from scipy.interpolate import CubicSpline

from ..numerics.arrays import Complex, Real
from ..numerics.windows import fade_in
from ..physics.modes import MF_MAX, Source, orders
from ..physics.pn_phase import newtonian_duration, newtonian_frequency
from .mode_sum import mode_sum
from .spectra import arrival_times
from .time_domain import RINGDOWN_TIME, roll_off

_LAST_SPAN = 1000.0  # M before the merger
_NEAR_NEWTONIAN = np.linspace(0.6, 1.3, 15)
_MERGER_STEP = 0.625  # M
_SAMPLES_PER_CYCLE = 25  # of the 22 mode, which leaves 10 for m = 5


class ModeHistory:
    """h_lm(t) in units of M/D_L, with one row for each mode. It keeps the spans that it has computed."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._spans: dict[int, tuple[Real, Complex]] = {}

    def between(self, start: float, stop: float) -> tuple[Real, Complex]:
        """Uneven samples from just before `start` to just after `stop`, in M. They end with the ringdown."""
        spans = [self._span(k) for k in range(_span_at(1.02 * start), _span_at(0.98 * stop) - 1, -1)]
        t, modes = (np.concatenate(part, axis=-1) for part in zip(*spans, strict=True))
        first, last = t.searchsorted([start, stop])
        kept = slice(max(first - 4, 0), last + 4)
        return t[kept], modes[:, kept]

    def slowly_varying(self, times: Real) -> tuple[Real, Complex]:
        """The orbital phase Φ and each h_lm e^(imΦ). Unlike the modes, these need only a few `times`."""
        t, modes = self.between(times[0], times[-1])
        orbit = -np.unwrap(np.angle(modes[self._source.modes.index((2, 2))])) / 2
        phase = CubicSpline(t, orbit)(times)
        envelopes = CubicSpline(t, modes * np.exp(1j * orders(self._source.modes) * orbit), axis=1)(times)
        return phase, envelopes

    def _span(self, k: int) -> tuple[Real, Complex]:
        if k not in self._spans:
            self._spans[k] = _inverse_fft(self._source, k)
        return self._spans[k]


def _span_at(t: float) -> int:
    return math.ceil(math.log(max(-t / _LAST_SPAN, 1), 4))


def _passing(source: Source, duration: float) -> tuple[float, float]:
    """The 22 mode's Mf at `duration` before the merger, and the relative width over which it is smeared."""
    guess = newtonian_frequency(duration, source.binary)
    mf = guess * _NEAR_NEWTONIAN
    (times,) = arrival_times(source, mf)[[source.modes.index((2, 2))]]
    frequency = float(np.interp(-duration, np.maximum.accumulate(times), mf))
    return frequency, min(max(math.sqrt(0.6 / (frequency * duration)), 0.02), 0.25)


def _inverse_fft(source: Source, k: int) -> tuple[Real, Complex]:
    start, stop = -_LAST_SPAN * 4**k, -_LAST_SPAN * 4 ** (k - 1) if k else RINGDOWN_TIME
    lowest, width = _passing(source, -start)
    rise = lowest * (1 - 2.4 * width), lowest * (1 - width)
    highest, width = _passing(source, -stop) if k else (MF_MAX, 1)
    fall = highest * (1 + 1.5 * width), highest * (1 + 4 * width)
    step = 1 / (_SAMPLES_PER_CYCLE * highest) if k else _MERGER_STEP
    duration = 1.1 * newtonian_duration(rise[0], source.binary) + RINGDOWN_TIME
    size = fft.next_fast_len(math.ceil(duration / step))

    half_orders = orders(source.modes) / 2
    mf = np.arange(int(min(fall[1] * half_orders.max(), MF_MAX) * size * step)) / (size * step)
    bands = mode_sum(source, mf, np.eye(len(source.modes), dtype=complex)) * roll_off(mf, MF_MAX)
    fading = slice(0, None if k else int(mf.searchsorted(rise[1] * half_orders.max())))
    f22 = mf[fading] / half_orders
    bands[:, fading] *= fade_in(f22, *rise) * fade_in(-f22, -fall[1], -fall[0])

    # h_lm(t) = 2 ∫ A e^(iΨ) e^(−2πift) df over positive f.
    index = np.arange(math.ceil(start / step), math.ceil(stop / step - 0.25))
    return index * step, fft.fft(bands, size)[:, index] * (2 / (size * step))
