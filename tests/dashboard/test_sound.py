import io
import wave

import numpy as np
import pytest

import phenomhm
from phenomhm.physics.binary import Binary
from phenomhm.waveform.sound import chirp_wav

MODEL = phenomhm.load_model()


def decoded(q, total_mass, shift, modes=MODEL.modes):
    with wave.open(io.BytesIO(chirp_wav(Binary(q), total_mass, 1.0, 0.0, modes, MODEL, shift))) as file:
        return np.frombuffer(file.readframes(10**7), "<i2") / 32767, file.getframerate()


@pytest.mark.parametrize("shift", [0, 400])
@pytest.mark.parametrize(("q", "total_mass"), [(1, 10), (10, 10), (4, 60), (1, 300), (10, 300)])
def test_the_sound_is_loud_short_and_fades_at_both_ends(q, total_mass, shift):
    samples, rate = decoded(q, total_mass, shift)
    assert np.abs(samples).max() == pytest.approx(0.9, abs=1e-3) and len(samples) < 6 * rate
    sounding = np.trim_zeros(samples)
    assert np.abs(sounding[:50]).max() < 0.01 and np.abs(sounding[-10:]).max() < 0.01


def test_the_shift_adds_to_every_frequency_and_keeps_the_length():
    (plain, rate), (shifted, _) = (decoded(4, 60, shift, ((2, 2),)) for shift in (0, 400))
    f = np.fft.rfftfreq(len(plain), 1 / rate)
    low, high = (np.average(f, weights=np.abs(np.fft.rfft(each)) ** 2) for each in (plain, shifted))
    assert high - low == pytest.approx(400, abs=0.5)


def test_silence_is_explained():
    with pytest.raises(ValueError, match="nothing to hear"):
        decoded(1, 60, 0, ((3, 3),))
