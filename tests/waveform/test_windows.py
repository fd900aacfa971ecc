"""Windows of time, pieced together from band-limited transforms, against one whole inverse FFT."""

import numpy as np
import pytest
from scipy.interpolate import CubicSpline

import phenomhm
from phenomhm.physics.binary import Binary
from phenomhm.physics.harmonics import polarization_weights
from phenomhm.physics.units import seconds, strain_scale
from phenomhm.waveform.history import ModeHistory


@pytest.mark.parametrize(("model", "q"), [("paper", 1), ("paper", 10), ("extended", 1.5), ("extended", 20)])
def test_every_span_and_seam_agrees_with_the_whole_series(model, q):
    t, *whole = phenomhm.time_series(q, 50, 1.2, 0.7, model=model, f_min=7, sample_rate=2 / seconds(50))
    binary = phenomhm.load_model(model).at(Binary(q))
    times, modes = ModeHistory(binary).between(-70_000, 200)
    assert (np.diff(times) > 0).all() and times[0] <= -70_000 and len(times) < 30_000
    pieced = strain_scale(50, 1000) * (polarization_weights(binary.modes, 1.2, 0.7) @ modes).real
    expected = CubicSpline(t / seconds(50), whole, axis=1)(times)
    early = np.abs(expected[:, times < -60_000]).max()
    np.testing.assert_allclose(pieced, expected, rtol=0, atol=5e-3 * early)
