import numpy as np
import pytest

import phenomhm
from phenomhm.physics.binary import Binary
from phenomhm.physics.units import seconds
from phenomhm.waveform.spectra import join_jumps

MODEL = phenomhm.load_model()
F = np.geomspace(20, 600, 200)


def curves(mode=(3, 3), as_printed=False, **factors):
    model = MODEL.turned({((3, 3), knob): factor for knob, factor in factors.items()}, as_printed)
    return phenomhm.single_mode(F, 4, 60, mode, model=model)


def test_with_its_series_off_a_mode_is_post_newtonian_up_to_its_joins():
    bare = curves(alpha=0, beta=0)
    np.testing.assert_allclose(
        bare.amplitude[bare.f_amplitude > F], bare.pade[bare.f_amplitude > F], rtol=1e-12
    )
    np.testing.assert_allclose(bare.phase[bare.f_phase > F], bare.pn_phase[bare.f_phase > F], atol=1e-9)


def test_a_knob_changes_its_own_parameter_of_its_own_mode_in_a_copy():
    plain, changed = curves(), curves(f_amplitude=0.8, f_phase=1.1)
    assert (changed.f_amplitude / plain.f_amplitude, changed.f_phase / plain.f_phase) == pytest.approx(
        (0.8, 1.1)
    )
    np.testing.assert_array_equal(curves((2, 2), beta=0).phase, phenomhm.single_mode(F, 4, 60).phase)
    late = plain.f_amplitude < F
    slope = np.diff(np.log(plain.amplitude / curves(**{"lambda": 2}).amplitude)[late]) / np.diff(
        F[late] * seconds(60)
    )
    np.testing.assert_allclose(slope, MODEL.at(Binary(4)).parameters.decay[2, 0])


def test_the_misprints_touch_only_33_and_44():
    for mode in MODEL.modes:
        assert np.array_equal(curves(mode, as_printed=True).amplitude, curves(mode).amplitude) == (
            mode[0] == 2
        )


@pytest.mark.parametrize("mode", MODEL.modes)
def test_only_the_amplitudes_slope_jumps_at_a_join(mode):
    jumps = join_jumps(MODEL.at(Binary(4)), mode)
    assert (jumps.amplitude, jumps.phase, jumps.phase_slope) == pytest.approx((0, 0, 0), abs=1e-3)
    steps = 1e-5 * np.array([-1, 0, 1])
    near = phenomhm.single_mode(curves(mode).f_amplitude * np.exp(steps), 4, 60, mode).amplitude
    assert jumps.amplitude_slope == pytest.approx(np.diff(np.log(near), 2)[0] / 1e-5, abs=0.01)


@pytest.mark.parametrize("mode", MODEL.modes)
def test_the_beta_sum_is_the_phase_beyond_pn_and_the_separate_fits_agree_on_it(mode):
    q = np.array(MODEL.fitted_to["mass_ratios"])
    eta, v, m = q / (1 + q) ** 2, 0.4, mode[1]
    curve, points = MODEL.trend(mode, "beta@0.4", eta)
    at_v = phenomhm.single_mode(m * v**3 / (2 * np.pi * seconds(60)), q[3], 60, mode)
    to_radians = 3 * m / (256 * eta * v**5)
    assert (to_radians * curve)[3] == pytest.approx(at_v.phase - at_v.pn_phase)
    assert np.abs(to_radians * (points - curve)).max() < 0.1
