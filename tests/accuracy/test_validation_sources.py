"""The signals that the validation compares against, each checked by another route."""

import numpy as np

from phenomhm import load_reference
from phenomhm.calibration.validation.nr_modes import transformed_run
from phenomhm.calibration.validation.scores import score


def test_transform_of_a_pulse_is_its_analytic_one(tmp_path):
    t = np.arange(-4600, 200, 0.5)
    f0, width, peak = 0.06, 12.0, 30.0
    pulse = np.exp(-(((t - peak) / width) ** 2) / 2 - 2j * np.pi * f0 * (t - peak))
    slow = 1e-9 * np.exp(-0.02j * t)  # stands for the inspiral, whose frequency is checked
    np.savez(tmp_path / "run.npz", t=t, q=1.5, h_l2_m2=-(pulse + slow))
    mf = np.linspace(0.03, 0.09, 50)
    (amplitude,), (phase,) = transformed_run(tmp_path / "run.npz").evaluate(mf)
    expected = width * np.sqrt(np.pi / 2) * np.exp(-2 * (np.pi * width * (mf - f0)) ** 2)
    np.testing.assert_allclose(amplitude * np.exp(1j * phase), expected, rtol=1e-5)


def test_transformed_nr_agrees_with_seobnr(shared_data):
    """The two share no code or data but the physics, and differ by a few 1e-5 face-on."""
    run = transformed_run(shared_data / "nr" / "sxs_2325" / "decoded_lmax4.npz")
    modes = [(2, 2), (3, 2), (4, 4)]
    result = score(run, load_reference(1), [130, 200], modes, modes)
    assert result.face_on.max() < 1e-4
    assert result.worst.max() < 5e-4
