"""The paper's model as a user's function, sound and with planted faults."""

import numpy as np

from phenomhm.models.registry import waveform_of


def sound(mf, q, chi1, chi2):
    waveform = waveform_of("paper", q)
    amplitude, phase = waveform.evaluate(mf)
    return dict(zip(waveform.modes, amplitude * np.exp(1j * phase), strict=True))


def changed(factor):
    """`sound`, with each mode multiplied by `factor(mode, mf, paper's waveform)`."""

    def my_modes(mf, q, chi1, chi2):
        waveform = waveform_of("paper", q)
        return {mode: h * factor(mode, mf, waveform) for mode, h in sound(mf, q, chi1, chi2).items()}

    my_modes.q_max, my_modes.chi_max = sound.q_max, sound.chi_max
    return my_modes


def moved(function, time, rotation, sign=1):
    """The same physics, with other origins of time (in M) and phase."""

    def my_modes(mf, q, chi1, chi2):
        delay = sign * np.exp(2j * np.pi * mf * time)
        return {k: h * delay * np.exp(1j * k[1] * rotation) for k, h in function(mf, q, chi1, chi2).items()}

    vars(my_modes).update(vars(function))
    return my_modes


def join(waveform, mode):
    """f^A."""
    return waveform.joins[0, waveform.modes.index(mode)].item()


def _detuned(mode, mf, waveform):
    """Moves the 21 mode's pole up by 10% above its join, where the mode stays continuous."""
    if mode != (2, 1):
        return 1
    frequency, damping = waveform.ringdown(mode)
    start = join(waveform, mode)

    def change(f):
        return (f - frequency + 1j * damping) / (f - 1.1 * frequency + 1j * damping)

    return np.where(mf > start, change(mf) / change(start), 1)


sound.q_max, sound.chi_max = 10, 0
wrong_sign_33 = changed(lambda mode, mf, waveform: -1 if mode == (3, 3) else 1)
loud_44 = changed(lambda mode, mf, waveform: 1 + 0.05 * (mode == (4, 4)) * (mf > join(waveform, mode)))
wrong_ringdown_21 = changed(_detuned)
step_at_4 = changed(lambda mode, mf, waveform: 1.03 if mode == (3, 3) and waveform.binary.q >= 4 else 1)
