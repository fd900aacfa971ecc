"""The chirp, or any strain, as a sound."""

import io
import wave

import numpy as np
from scipy import fft

from ..models.interface import Model
from ..numerics.arrays import Real
from ..numerics.windows import fade_in
from ..physics.binary import Binary
from ..physics.modes import Mode
from ..physics.pn_phase import newtonian_frequency
from ..physics.units import seconds
from .time_domain import time_series

RATE = 22050  # Hz
_LONGEST = 4.0  # s
_SILENCE = 0.25  # s at each end; some speakers take that long to wake
_PEAK = 0.9


def chirp_wav(
    binary: Binary,
    total_mass: float,
    inclination: float,
    phi0: float,
    modes: tuple[Mode, ...],
    model: Model,
    shift: float,
) -> bytes:
    """h₊ from 20 Hz, or its last four seconds, as a WAV file with every frequency raised by `shift` Hz.

    Adding to the frequencies, unlike playing faster, keeps the chirp's length.
    """
    unit = seconds(total_mass)
    f_min = max(20.0, newtonian_frequency(_LONGEST / unit, binary) / unit)
    t, plus, _ = time_series(
        binary.q,
        total_mass,
        inclination,
        phi0,
        modes=modes,
        model=model,
        chi1=binary.chi1,
        chi2=binary.chi2,
        f_min=f_min,
        sample_rate=RATE,
    )
    if not plus.any():
        raise ValueError("There is nothing to hear: the chosen modes are off, or vanish from this direction.")
    kept = t > -_LONGEST
    return wav_of(t[kept], raised(plus, RATE, shift)[kept])


def raised(samples: Real, sample_rate: float, shift: float) -> Real:
    """The samples at `RATE`, with every frequency raised by `shift` Hz."""
    size = round(len(samples) * RATE / sample_rate)
    analytic = fft.ifft(fft.rfft(samples), size)
    return (analytic * np.exp(2j * np.pi * shift * np.arange(size) / RATE)).real


def wav_of(t: Real, samples: Real, loudest: float = 0.0) -> bytes:
    """Samples at `RATE` around a merger at t = 0, faded at both ends. Sounds that share `loudest` compare."""
    samples = samples * fade_in(t, t[0], 0.75 * t[0]) * fade_in(-t, -t[-1], -t[-1] / 2)
    samples = np.pad(samples * (_PEAK / max(np.abs(samples).max(), loudest)), round(_SILENCE * RATE))

    content = io.BytesIO()
    with wave.open(content, "wb") as file:
        file.setparams((1, 2, RATE, len(samples), "NONE", ""))
        file.writeframes(np.round(32767 * samples).astype("<i2").tobytes())
    return content.getvalue()
