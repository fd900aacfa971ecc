"""The source models inside Bilby's likelihoods, samplers and result files. IMRPhenomXHM is the control."""

import dataclasses
import pickle
import subprocess
import sys

import numpy as np
import pytest

import phenomhm
from phenomhm.adapters import bilby as ours
from phenomhm.models.coefficients import save_model

SOURCE = {"mass_1": 24.0, "mass_2": 8.0, "luminosity_distance": 400.0, "theta_jn": 1.1, "phase": 0.6}
SOURCE |= {"chi_1": 0.0, "chi_2": 0.0, "ra": 1.375, "dec": -1.21, "psi": 0.66, "geocent_time": 1126259642.4}
APPROXIMANTS = ["IMRPhenomXHM", "MehtaHM", "MehtaHMExtended", "MehtaHMSpinning"]
SOURCE_MODELS = {
    "plain": ("lal_binary_black_hole", "binary_black_hole"),
    "multiband": ("binary_black_hole_frequency_sequence",) * 2,
    "relative": ("lal_binary_black_hole_relative_binning", "binary_black_hole_relative_binning"),
}


def source_for(approximant):
    return SOURCE | (
        {"chi_1": 0.5, "chi_2": -0.3} if approximant in ("IMRPhenomXHM", "MehtaHMSpinning") else {}
    )


def likelihood_of(bilby, kind="plain", duration=16, **arguments):
    """Of an injection in zero noise."""
    approximant = arguments.get("waveform_approximant")
    source, control = source_for(approximant), approximant == "IMRPhenomXHM"
    if control:
        arguments["PhenomXHMThresholdMband"] = 0  # or LAL's grid and sequence differ by 1.8 in ln L

    def generator(kind):
        theirs, mine = SOURCE_MODELS[kind]
        model = getattr(bilby.gw.source, theirs) if control else getattr(ours, mine)
        return bilby.gw.WaveformGenerator(duration, 1024, 0, model, waveform_arguments=dict(arguments))

    detectors = bilby.gw.detector.InterferometerList(["H1", "L1"])
    detectors.set_strain_data_from_zero_noise(1024, duration, SOURCE["geocent_time"] + 2 - duration)
    detectors.inject_signal(waveform_generator=generator("plain"), parameters=source, raise_error=False)
    kinds = bilby.gw.likelihood
    if kind == "multiband":
        return kinds.MBGravitationalWaveTransient(detectors, generator(kind), 11.0, highest_mode=5)
    if kind == "relative":
        return kinds.RelativeBinningGravitationalWaveTransient(
            detectors, generator(kind), source, epsilon=0.1
        )
    return kinds.GravitationalWaveTransient(detectors, generator(kind))


@pytest.mark.parametrize("approximant", APPROXIMANTS)
def test_fast_likelihoods_agree_with_the_plain_one_and_survive_a_bad_sample(bilby, approximant):
    source = source_for(approximant)
    nearby = source | {"mass_1": 24.01, "phase": 0.62, "theta_jn": 1.12}
    beyond = source | {"mass_2": 24 / {"IMRPhenomXHM": 2000, "MehtaHM": 12}.get(approximant, 24)}
    values = {}
    for kind in SOURCE_MODELS:
        likelihood = likelihood_of(bilby, kind, waveform_approximant=approximant, catch_waveform_errors=True)
        assert likelihood.log_likelihood_ratio(beyond) == np.nan_to_num(-np.inf)
        values[kind] = [likelihood.log_likelihood_ratio(sample) for sample in (source, nearby)]
    assert values["plain"][0] > values["plain"][1] > 150
    assert values["multiband"] == pytest.approx(values["plain"], abs=0.05)
    assert values["relative"] == pytest.approx(values["plain"], abs=0.05)


def test_a_bad_sample_is_otherwise_a_value_error(bilby):
    with pytest.raises(ValueError, match="q ≤ 10"):
        likelihood_of(bilby, duration=4).log_likelihood_ratio(SOURCE | {"mass_2": 2.0})


@pytest.mark.parametrize("name", ["frequency_sequence", "relative_binning"])
def test_a_fast_source_model_outside_its_likelihood_says_what_to_use(name):
    with pytest.raises(ValueError, match="For injections and the plain likelihood, use binary_black_hole"):
        getattr(ours, f"binary_black_hole_{name}")([20.0], 24, 8, 400, 1, 0)


@pytest.mark.parametrize(
    ("arguments", "label"),
    [
        ({}, "MehtaHM"),
        ({"model": "extended"}, "MehtaHMExtended"),
        ({"waveform_approximant": "MehtaHMSpinning"}, "MehtaHMSpinning"),
        ({"waveform_approximant": "IMRPhenomXHM"}, "IMRPhenomXHM"),
    ],
    ids=str,
)
def test_samples_are_labelled_with_the_model(bilby, arguments, label):
    likelihood = likelihood_of(bilby, duration=4, **arguments)
    sample = bilby.gw.conversion.generate_all_bbh_parameters(source_for(label), likelihood)
    assert sample["waveform_approximant"] == label
    # With all its derived parameters, it is still the same sample.
    assert likelihood.log_likelihood_ratio(sample) == likelihood.log_likelihood_ratio(source_for(label))


@pytest.mark.parametrize("conversion", [None, ours.convert_parameters], ids=["Bilby's", "ours"])
def test_the_default_aligned_spin_prior_reaches_the_model(bilby, conversion):
    bilby.core.utils.random.seed(3)
    arguments = {"model": "spinning", "catch_waveform_errors": True}
    generator = bilby.gw.WaveformGenerator(
        1, 512, 0, ours.binary_black_hole, parameter_conversion=conversion, waveform_arguments=arguments
    )
    priors = bilby.gw.prior.BBHPriorDict(aligned_spin=True)
    get_sequence = pytest.importorskip("pycbc.waveform").get_fd_waveform_sequence
    for sample in (priors.sample() | {"chi_1": chi} for chi in np.linspace(-0.75, 0.75, 7)):
        strain = generator.frequency_domain_strain(sample)
        if abs(sample["chi_2"]) > phenomhm.load_model("spinning").chi_max:
            assert strain is None
            continue
        full = priors.conversion_function(sample)
        names = {"mass1": "mass_1", "mass2": "mass_2", "spin1z": "chi_1", "spin2z": "chi_2"}
        names |= {"distance": "luminosity_distance", "inclination": "theta_jn", "coa_phase": "phase"}
        binary = {pycbc_name: full[name] for pycbc_name, name in names.items()}
        expected = get_sequence(approximant="MehtaHMSpinning", f_ref=50, sample_points=[30.0, 60.0], **binary)
        np.testing.assert_allclose([strain["plus"][[30, 60]], strain["cross"][[30, 60]]], expected, rtol=1e-5)
    assert generator.frequency_domain_strain(sample | {"chi_2": 0.999}) is None
    with pytest.raises(ValueError, match=r"tilt_1 must be 0 or π.*in-plane spin"):
        generator.frequency_domain_strain(bilby.gw.prior.BBHPriorDict().sample())


def test_each_way_to_give_an_aligned_spin_gives_one_waveform(bilby):
    generator = bilby.gw.WaveformGenerator(
        1, 512, 0, ours.binary_black_hole, waveform_arguments={"model": "spinning"}
    )
    expected = generator.frequency_domain_strain(SOURCE | {"chi_1": 0.5, "chi_2": -0.25})["plus"]
    spinless = {name: value for name, value in SOURCE.items() if not name.startswith("chi")}
    for spins in [
        {"a_1": 0.5, "tilt_1": 0.0, "a_2": 0.25, "tilt_2": np.float32(np.pi), "phi_12": 1.0, "phi_jl": 2.0},
        {"a_1": 0.5, "cos_tilt_1": 1.0, "a_2": 0.25, "cos_tilt_2": -1.0},
        {"chi_1": 0.5, "chi_1_in_plane": 0.0, "chi_2": -0.25, "chi_2_in_plane": 0.0},
        {"spin_1z": 0.5, "spin_2z": -0.25},
    ]:
        np.testing.assert_array_equal(generator.frequency_domain_strain(spinless | spins)["plus"], expected)


def changed_model():
    paper = phenomhm.load_model("paper")
    return dataclasses.replace(paper, eta_t0=paper.eta_t0 * 1.5)


@pytest.mark.parametrize("extension", ["json", "hdf5"])
@pytest.mark.parametrize("kind", ["shipped", "changed", "path", "lal"])
def test_a_result_is_read_back_with_its_model(bilby, tmp_path, kind, extension):
    save_model(changed_model(), tmp_path / "mine.json")
    model = {
        "shipped": phenomhm.load_model("extended"),
        "changed": changed_model(),
        "lal": phenomhm.load_model("lal:IMRPhenomXHM"),
        "path": tmp_path / "mine.json",
    }
    likelihood = likelihood_of(bilby, duration=4, model=model[kind], mode_array=((2, 2), (3, 3)))
    result = bilby.gw.result.CBCResult(
        outdir=str(tmp_path),
        priors=bilby.prior.PriorDict({"phase": bilby.prior.Uniform(0, 1)}),
        search_parameter_keys=["phase"],
        posterior=pytest.importorskip("pandas").DataFrame([SOURCE]),
        meta_data={"likelihood": likelihood.meta_data},
    )
    result.save_to_file(extension=extension)
    read = bilby.read_in_result(str(tmp_path / f"no_label_result.{extension}"), result_class=type(result))
    again = bilby.gw.WaveformGenerator(
        4, 1024, 0, ours.binary_black_hole, waveform_arguments=read.waveform_arguments
    )
    np.testing.assert_array_equal(
        again.frequency_domain_strain(dict(read.posterior.iloc[0]))["plus"],
        likelihood.waveform_generator.frequency_domain_strain(SOURCE)["plus"],
    )
    assert kind != "shipped" or read.waveform_arguments["model"] == "extended"


@pytest.mark.parametrize("extension", ["json", "hdf5"])
def test_another_models_result_is_left_to_bilby(bilby, tmp_path, extension):
    """Bilby cannot write a path, and falls back on a pickle."""
    meta_data = likelihood_of(bilby, duration=4, waveform_approximant="IMRPhenomXHM").meta_data
    meta_data["waveform_arguments"] = {"model": tmp_path}
    bilby.result.Result(
        outdir=str(tmp_path),
        priors=bilby.prior.PriorDict({"phase": bilby.prior.Uniform(0, 1)}),
        search_parameter_keys=["phase"],
        posterior=pytest.importorskip("pandas").DataFrame([SOURCE]),
        meta_data={"likelihood": meta_data},
    ).save_to_file(extension=extension)
    assert (tmp_path / "no_label_result.pkl").exists()


def test_a_spin_prior_with_a_spinless_model_stops_the_run_before_it_samples(bilby, tmp_path, monkeypatch):
    monkeypatch.delattr(pytest.importorskip("dynesty"), "NestedSampler")
    likelihood = likelihood_of(bilby, duration=4, catch_waveform_errors=True)
    priors = bilby.prior.PriorDict(SOURCE | {"chi_1": bilby.prior.Uniform(0.1, 0.5)})
    with pytest.raises(ValueError, match="chi_1 must be 0, as the paper model has no spins"):
        bilby.run_sampler(likelihood, priors, outdir=str(tmp_path), sampler="dynesty")


def test_a_generator_works_in_a_process_that_only_unpickles_it(bilby):
    """As in bilby_pipe's later stages, and in a pool."""
    generator = bilby.gw.WaveformGenerator(4, 1024, 0, ours.binary_black_hole)
    spinless = {name: value for name, value in SOURCE.items() if not name.startswith("chi")}
    code = "import pickle, sys; g, p = pickle.load(sys.stdin.buffer)\n"
    code += "print(g.frequency_domain_strain(p)['plus'][400])"
    printed = subprocess.check_output([sys.executable, "-c", code], input=pickle.dumps((generator, spinless)))
    assert complex(printed.decode()) == generator.frequency_domain_strain(spinless)["plus"][400]


def test_dynesty_samples_across_the_edge_of_the_model_and_the_result_is_saved(bilby, tmp_path):
    bilby.core.utils.random.seed(1)
    likelihood = likelihood_of(
        bilby, duration=4, model=phenomhm.load_model("paper"), catch_waveform_errors=True
    )
    priors = bilby.prior.PriorDict(SOURCE | {"mass_2": bilby.prior.Uniform(1.5, 9)})
    bilby.run_sampler(
        likelihood,
        priors,
        outdir=str(tmp_path),
        conversion_function=bilby.gw.conversion.generate_all_bbh_parameters,
        **{"sampler": "dynesty", "sample": "acceptance-walk", "naccept": 2, "walks": 5, "maxmcmc": 20},
        **{"nlive": 20, "dlogz": 1, "seed": 1, "check_point": False, "print_progress": False},
    )
    posterior = bilby.read_in_result(str(tmp_path / "label_result.json")).posterior
    assert posterior["mass_2"].median() == pytest.approx(8, abs=0.02)
    assert set(posterior["waveform_approximant"]) == {"MehtaHM"}
