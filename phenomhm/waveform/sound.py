"""The chirp as a sound."""

import io
import wave

import numpy as np
from scipy import fft

from ..models.interface import Model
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
    analytic = fft.ifft(fft.rfft(plus), len(plus))
    kept = t > -_LONGEST
    t, samples = t[kept], (analytic * np.exp(2j * np.pi * shift * t)).real[kept]
    samples = samples * fade_in(t, t[0], 0.75 * t[0]) * fade_in(-t, -t[-1], -t[-1] / 2)
    samples = np.pad(samples * (_PEAK / np.abs(samples).max()), round(_SILENCE * RATE))

    content = io.BytesIO()
    with wave.open(content, "wb") as file:
        file.setparams((1, 2, RATE, len(samples), "NONE", ""))
        file.writeframes(np.round(32767 * samples).astype("<i2").tobytes())
    return content.getvalue()
