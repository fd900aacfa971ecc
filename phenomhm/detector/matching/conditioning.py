"""Choosing the span of the data to analyse, and estimating its noise."""

import numpy as np

from ..noise import NoiseCurve
from ..strain.record import Strain

SPAN = 32  # s, as in GWOSC's event files
_LEAST_BEFORE, _LEAST_AFTER = 2.0, 1.0  # s of data each side of the event
_LEAST_FOR_NOISE = 7.5  # s
_WELCH_SEGMENT = 4.0  # s


def span_around(strain: Strain, time: float, zeros_are_gaps: bool) -> Strain:
    """Up to `SPAN` seconds around a GPS time, as far as the nearest gap on each side."""
    name = strain.name
    covered = f"GPS {strain.start:.2f} to {strain.end:.2f}"
    needed = f"The filter needs {_LEAST_BEFORE:g} s before the time and {_LEAST_AFTER:g} s after it"
    if not strain.start <= time <= strain.end:
        raise ValueError(f"The time {time:.2f} is outside {name}, which covers {covered}.")
    if strain.duration < _LEAST_BEFORE + _LEAST_AFTER:
        raise ValueError(f"{name} is too short, at {strain.duration:.3g} s. {needed}.")
    if not strain.start + _LEAST_BEFORE <= time <= strain.end - _LEAST_AFTER:
        raise ValueError(
            f"The time {time:.2f} leaves too short a span of {name}, which covers {covered}. {needed}."
        )

    start = max(min(time - SPAN / 2, strain.end - SPAN), strain.start)
    span = strain.between(start, start + SPAN)
    missing = ~np.isfinite(span.values)
    if zeros_are_gaps:  # no noise is exactly zero twice running, but some tools fill their gaps so
        missing[1:] |= (span.values[1:] == 0) & (span.values[:-1] == 0)
    gaps = span.start + np.flatnonzero(missing) / span.sample_rate
    if (near := gaps[(gaps > time - _LEAST_BEFORE) & (gaps < time + _LEAST_AFTER)]).size:
        raise ValueError(
            f"{name} has a gap (NaN or zeros) at GPS {near[0]:.2f} to {near[-1]:.2f}, too near the time "
            f"{time:.2f}. {needed}."
        )
    first = gaps[gaps < time].max(initial=-np.inf) + 1 / span.sample_rate
    return span.between(max(first, span.start), gaps[gaps > time].min(initial=span.end))


def estimate_noise(strain: Strain) -> NoiseCurve:
    """Welch's estimate, from the median over 15 or more segments, which a loud signal hardly moves."""
    from scipy.signal import welch  # slow to import

    if strain.duration < _LEAST_FOR_NOISE:
        raise ValueError(
            f"{strain.name} has {strain.duration:.3g} s without a gap, too short a span to estimate the "
            f"noise from. Give {_LEAST_FOR_NOISE:.0f} s or more, or a noise curve."
        )
    seconds = min(_WELCH_SEGMENT, round(strain.duration / 4) / 2)
    rate = strain.sample_rate
    frequencies, psd = welch(strain.values, rate, nperseg=round(seconds * rate), average="median")
    if not ((psd[1:] > 0) & np.isfinite(psd[1:])).all():
        raise ValueError(f"{strain.name} holds no noise to estimate. Give a noise curve.")
    note = f"Estimated from {strain.duration:.0f} s of the data, in segments of {seconds:g} s."
    return NoiseCurve(f"{strain.detector} noise", frequencies[1:], psd[1:], note)
