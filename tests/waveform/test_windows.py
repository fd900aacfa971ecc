"""Windows of time, pieced together from band-limited transforms, against one whole inverse FFT."""

import numpy as np
import pytest
from scipy.interpolate import CubicSpline, make_interp_spline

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


@pytest.mark.parametrize("mode", [(2, 2), (2, 1), (4, 4)])
@pytest.mark.parametrize(
    ("knob", "factor"),
    [("lambda", 0), ("beta", 0), ("beta", 2), ("alpha", 2), ("f_phase", 0.5), ("f_amplitude", 1.3)],
)
def test_the_merger_agrees_to_one_percent_with_a_knob_at_its_end(mode, knob, factor):
    model = phenomhm.load_model().turned({(mode, knob): factor}, False)
    t, modes = ModeHistory(model.at(Binary(9))).between(-420, 80)
    drawn = strain_scale(80, 1000) * (polarization_weights(model.modes, 1.0, 0.3) @ modes).real[0]
    times, plus, _ = phenomhm.time_series(9, 80, 1.0, 0.3, model=model)
    expected = make_interp_spline(times / seconds(80), plus, k=7)(t)
    np.testing.assert_allclose(drawn, expected, atol=0.01 * np.abs(expected).max())
