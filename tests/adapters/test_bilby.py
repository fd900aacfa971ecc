import sys

import numpy as np
import pytest
from scipy.optimize import minimize

from phenomhm.adapters.bilby import binary_black_hole, convert_parameters

FREQUENCIES = np.arange(2049) / 4
SOURCE = {"mass_1": 64.0, "mass_2": 16.0, "luminosity_distance": 500.0, "theta_jn": 1.1, "phase": 0.6}
SKY = {"ra": 1.375, "dec": -1.21, "psi": 0.66, "geocent_time": 1126259642.4}


def generator_of(bilby, source_model, conversion=None, **arguments):
    return bilby.gw.WaveformGenerator(
        duration=4,
        sampling_frequency=1024,
        frequency_domain_source_model=source_model,
        parameter_conversion=conversion,
        waveform_arguments=arguments,
    )


@pytest.mark.parametrize("model", ["paper", "extended"])
def test_likelihood_peaks_at_an_imrphenomxhm_injection(bilby, model):
    pytest.importorskip("lalsimulation")
    detectors = bilby.gw.detector.InterferometerList(["H1", "L1", "V1"])
    detectors.set_strain_data_from_zero_noise(1024, 4, SKY["geocent_time"] - 3)
    theirs = generator_of(bilby, bilby.gw.source.lal_binary_black_hole, waveform_approximant="IMRPhenomXHM")
    spins = dict.fromkeys(["a_1", "a_2", "tilt_1", "tilt_2", "phi_12", "phi_jl"], 0.0)
    detectors.inject_signal(waveform_generator=theirs, parameters=SOURCE | SKY | spins)
    snr = np.sqrt(sum(detector.meta_data["optimal_SNR"] ** 2 for detector in detectors))
    assert 20 < snr < 50
    ours = generator_of(bilby, binary_black_hole, convert_parameters, model=model)
    likelihood = bilby.gw.GravitationalWaveTransient(detectors, ours)

    # The two models define phase and time differently, so those have no true value to compare with.
    names = ["mass_1", "mass_2", "luminosity_distance", "theta_jn", "psi", "phase", "geocent_time"]
    injected = np.array([(SOURCE | SKY)[name] for name in names])
    units = np.array([1, 0.5, 50, 0.05, 0.05, 0.05, 5e-4])

    def cost(x):
        return -likelihood.log_likelihood_ratio(SKY | dict(zip(names, injected + units * x, strict=True)))

    starts = [[0, 0, 0, 0, 0, p, t] for p in np.arange(24) * np.pi / 12 / 0.05 for t in range(-12, 13, 2)]
    # The step is long enough to see past the rounding of a GPS time.
    best = minimize(cost, min(np.array(starts), key=cost), method="BFGS", options={"eps": 5e-3, "gtol": 0.05})
    steps = 0.05 * np.eye(len(names))
    curvature = [
        [sum(i * j * cost(best.x + i * a + j * b) for i in (1, -1) for j in (1, -1)) / 0.01 for a in steps]
        for b in steps
    ]
    widths = np.sqrt(np.linalg.inv(curvature).diagonal())
    assert -best.fun > 0.99 * snr**2 / 2
    assert (np.abs(best.x[:5]) < widths[:5]).all()
    assert (widths[:4] * units[:4] < 0.2 * injected[:4]).all()  # the widths themselves are informative


def test_agrees_with_the_pycbc_approximant():
    waveform = pytest.importorskip("pycbc.waveform")
    expected = waveform.get_fd_waveform(
        approximant="MehtaHMExtended",
        **{"mass1": 64, "mass2": 16, "distance": 500, "inclination": 1.1, "coa_phase": 0.6},
        **{"f_ref": 50, "f_lower": 20, "f_final": 512, "delta_f": 0.25, "mode_array": "22 55"},
    )
    got = binary_black_hole(FREQUENCIES, **SOURCE, model="extended", mode_array=[[2, 2], [5, 5], [5, -5]])
    np.testing.assert_allclose([got["plus"], got["cross"]], np.array(expected), rtol=1e-9)


def test_is_full_length_and_zero_out_of_band():
    whole = binary_black_hole(FREQUENCIES, **SOURCE)
    cut = binary_black_hole(FREQUENCIES, **SOURCE, minimum_frequency=30, maximum_frequency=100)
    band = (FREQUENCIES >= 30) & (FREQUENCIES <= 100)
    for name in ("plus", "cross"):
        np.testing.assert_array_equal(whole[name] != 0, FREQUENCIES >= 20)
        np.testing.assert_allclose(cut[name], whole[name] * band, rtol=1e-6)


def test_takes_bilby_mass_ratio_and_chirp_mass(bilby):
    generator = generator_of(bilby, binary_black_hole, convert_parameters)
    sampled = {name: value for name, value in SOURCE.items() if not name.startswith("mass")}
    sampled |= {"mass_ratio": 0.25, "chirp_mass": (64 * 16) ** 0.6 / 80**0.2, "a_1": 0.0}
    expected = binary_black_hole(FREQUENCIES, **SOURCE)["plus"]
    np.testing.assert_allclose(generator.frequency_domain_strain(sampled)["plus"], expected, rtol=1e-5)


@pytest.mark.parametrize(
    "conversion", [convert_parameters, None, lambda p: (p, [])], ids=["ours", "Bilby's", "none"]
)
def test_with_any_conversion_spins_are_optional_and_nothing_is_dropped(bilby, conversion):
    generator = generator_of(bilby, binary_black_hole, conversion, catch_waveform_errors=True)
    expected = binary_black_hole(FREQUENCIES, *SOURCE.values())["plus"]
    for zeros in ({}, {"chi_1": 0.0, "chi_2": 0.0}, {"a_1": 0.0, "tilt_1": 1.0, "lambda_1": 0.0}):
        np.testing.assert_array_equal(generator.frequency_domain_strain(SOURCE | zeros)["plus"], expected)
    lacked = "a_1 chi_2 chi_eff chi_p spin_1x chi_2_in_plane eccentricity lambda_2 lambda_tilde eos_v1 dchi_3"
    for name in lacked.split():
        with pytest.raises(ValueError, match=f"{name} must be 0"):
            generator.frequency_domain_strain(SOURCE | {name: 0.2})


def test_a_function_around_the_source_model_does_not_lose_a_spin(bilby):
    def spinless(frequency_array, mass_1, mass_2, luminosity_distance, theta_jn, phase, **arguments):
        return binary_black_hole(frequency_array, mass_1, mass_2, luminosity_distance, theta_jn, phase)

    generator = generator_of(bilby, spinless, convert_parameters)
    expected = binary_black_hole(FREQUENCIES, **SOURCE)["plus"]
    np.testing.assert_array_equal(generator.frequency_domain_strain(SOURCE | {"a_1": 0.0})["plus"], expected)
    for name in ("a_1", "chi_2"):
        with pytest.raises(ValueError, match=f"{name} must be 0"):
            generator.frequency_domain_strain(SOURCE | {name: 0.2})
    # With neither our conversion nor our source model, Bilby is left to drop it.
    assert generator_of(bilby, spinless).frequency_domain_strain(SOURCE | {"a_1": 0.2})["plus"].any()


def test_a_table_of_samples_is_converted_as_a_table(bilby):
    table = pytest.importorskip("pandas").DataFrame(
        {"total_mass": 60.0, "mass_ratio": 0.5, "chi_1": [0.2, -0.3]}
    )
    converted, added = convert_parameters(table)
    assert converted.eval("a_1 * cos(tilt_1) + a_2").tolist() == [0.2, -0.3]
    assert {"mass_1", "a_2"} <= set(added) and "chi_1" not in added
    with pytest.raises(ValueError, match="lambda_1 must be 0"):
        convert_parameters(table.assign(lambda_1=[0.0, 300.0]))


def test_arguments_may_be_none_or_text():
    expected = binary_black_hole(FREQUENCIES, **SOURCE, mode_array=[(2, 2)], reference_frequency=20)
    got = binary_black_hole(
        FREQUENCIES,
        **SOURCE,
        **{"mode_array": [["2", "-2"]], "reference_frequency": 0, "minimum_frequency": "20"},
        **{"maximum_frequency": None, "waveform_approximant": None, "pn_phase_order": -1.0},
    )
    np.testing.assert_array_equal(got["cross"], expected["cross"])


def test_frequencies_may_be_in_any_order_and_shape():
    shuffled = np.random.default_rng(0).permutation(2048).reshape(32, 64)
    got = binary_black_hole(FREQUENCIES[shuffled], **SOURCE)["plus"]
    np.testing.assert_allclose(got, binary_black_hole(FREQUENCIES, **SOURCE)["plus"][shuffled], rtol=1e-6)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"referense_frequency": 20}, "Unknown waveform arguments: referense_frequency"),
        ({"theta_jn": np.inf}, "theta_jn must be"),
        ({"luminosity_distance": 0}, "luminosity_distance must be"),
        ({"mass_2": np.nan}, "mass_2 must be"),
        ({"mass_2": 2.0}, "q ≤ 10"),
        ({"maximum_frequency": 10}, "maximum_frequency must be"),
        ({"reference_frequency": -1}, "reference_frequency must be"),
        ({"mode_array": [22]}, "mode_array must be"),
        ({"waveform_approximant": "IMRPhenomPv2"}, "waveform_approximant must be one of MehtaHM,"),
        ({"waveform_approximant": "MehtaHM", "model": "extended"}, "must be MehtaHMExtended"),
        ({"pn_phase_order": 4}, "pn_phase_order must be -1"),
        ({"numerical_relativity_file": "run.h5"}, "numerical_relativity_file must be None"),
        ({"frequencies": [20.0]}, "needs the source model .*binary_black_hole_frequency_sequence"),
        ({"fiducial": 1}, "needs the source model .*binary_black_hole_relative_binning"),
    ],
    ids=str,
)
def test_bad_arguments_are_named(changes, message):
    with pytest.raises((ValueError, TypeError), match=message):
        binary_black_hole(FREQUENCIES, **SOURCE | changes)


def test_without_bilby_the_conversion_names_the_install_command(monkeypatch):
    monkeypatch.setitem(sys.modules, "bilby.gw.conversion", None)
    with pytest.raises(ImportError, match=r"pip install .*\[bilby\]"):
        convert_parameters(SOURCE)
