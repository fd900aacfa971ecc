"""A fit as sound."""

import numpy as np

from ...waveform import sound
from .network import Match
from .segment import AFTER, RATE

KINDS = ("data", "model", "residual")
_LONGEST = 3.0  # s before the merger


def sounds(match: Match, f_high: float, shift: float) -> dict[str, bytes]:
    """WAV files of the whitened `KINDS`, at one gain, with every frequency raised by `shift` Hz."""
    t, data, model = (series[-round((_LONGEST + AFTER) * RATE) :] for series in match.whitened(f_high))
    raised = [sound.raised(series, RATE, shift) for series in (data, model, data - model)]
    times, loudest = t[0] + np.arange(len(raised[0])) / sound.RATE, np.abs(raised).max()
    return {kind: sound.wav_of(times, each, loudest) for kind, each in zip(KINDS, raised, strict=True)}
