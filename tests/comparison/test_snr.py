import numpy as np
import pytest

import phenomhm
from phenomhm.detector.noise import NoiseCurve


@pytest.mark.parametrize(
    ("model", "q", "total_mass", "inclination"),
    [("paper", 1, 15, 0.0), ("paper", 4, 60, 1.1), ("paper", 10, 300, np.pi / 2), ("extended", 18, 150, 2.0)],
)
def test_agrees_with_pycbc_sigma(model, q, total_mass, inclination):
    sigma = pytest.importorskip("pycbc.filter").sigma
    from pycbc.psd import aLIGOZeroDetHighPowerGWINC
    from pycbc.types import FrequencySeries

    step, size = 1 / 64, 2**18 + 1
    psd, point = aLIGOZeroDetHighPowerGWINC(size, step, 10.0), (q, total_mass, inclination, 0.8, 700)

    def expected(modes):
        h = phenomhm.detector_response(np.arange(size) * step, *point, modes, model, polarization=0.3)
        return pytest.approx(sigma(FrequencySeries(h, delta_f=step), psd, 20.0), rel=1e-3)

    found = phenomhm.snr(*point, model=model, polarization=0.3)
    assert found.total == expected(None)
    assert found.by_mode == {mode: expected([mode]) for mode in phenomhm.load_model(model).modes}


def test_a_noise_curve_gives_no_weight_outside_its_range():
    flat = NoiseCurve("flat", np.array([40.0, 90.0]), np.full(2, 1e-46))
    frequencies = np.linspace(40, 90, 20001)
    plus, _ = phenomhm.polarizations(frequencies, 4, 60, 1.0, 0.0, modes=[(2, 2)])
    expected = np.sqrt(4 * np.trapezoid(np.abs(plus) ** 2, frequencies) / 1e-46)
    found = phenomhm.snr(4, 60, 1.0, 0.0, modes=[(2, 2)], noise=flat, f_min=5)
    assert found.total == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("changes", [{"total_mass": 1e5}, {"modes": []}, {"f_min": 1e6}], ids=str)
def test_nothing_in_the_band_is_silent(changes):
    assert phenomhm.snr(**{"q": 4, "total_mass": 60, "inclination": 1, "phi0": 0} | changes).total == 0


def test_float32_arguments_neither_underflow_nor_lose_digits():
    assert phenomhm.snr(*np.float32([4, 60, 1, 0, 1e5])) == phenomhm.snr(4, 60, 1, 0, 1e5)
