"""bilby_pipe's own stages, from an ini file to a likelihood. IMRPhenomXHM is the control."""

import numpy as np
import pytest

SOURCE = {
    "mass_1": 24.0,
    "mass_2": 8.0,
    "chi_1": 0.0,
    "chi_2": 0.0,
    "luminosity_distance": 400.0,
    "phase": 0.6,
}
SOURCE |= {"theta_jn": 1.1, "ra": 1.375, "dec": -1.21, "psi": 0.66, "geocent_time": 1126259642.4}
OURS = "phenomhm.adapters.bilby.binary_black_hole"
INI = """
label = run
outdir = out
detectors = [H1, L1]
duration = 16
sampling-frequency = 1024
trigger-time = 1126259642.4
zero-noise = True
injection = True
default-prior = PriorDict
distance-marginalization = False
mode-array = [[2, 2], [2, -2], [3, 3], [3, -3]]
"""


@pytest.fixture
def likelihood_from(bilby, tmp_path, monkeypatch):
    pytest.importorskip("bilby_pipe")
    from bilby_pipe import data_analysis, data_generation
    from bilby_pipe.utils import parse_args

    monkeypatch.chdir(tmp_path)

    def build(source, settings):
        priors = source | {"phase": "Uniform(minimum=0, maximum=6.28)"}
        settings = {"injection-dict": source, "prior-dict": str(priors).replace("'", "")} | settings
        (tmp_path / "run.ini").write_text(
            INI + "".join(f"{key} = {value}\n" for key, value in settings.items())
        )
        line = ["run.ini", "--idx", "0"]
        generation = data_generation.DataGenerationInput(
            *parse_args(line, data_generation.create_generation_parser())
        )
        generation.save_data_dump()
        line += ["--data-dump-file", str(next(tmp_path.rglob("*data_dump.pickle")))]
        analysis = data_analysis.DataAnalysisInput(*parse_args(line, data_analysis.create_analysis_parser()))
        return analysis.get_likelihood_and_priors()[0], analysis

    return build


MULTIBAND = {
    "likelihood-type": "MBGravitationalWaveTransient",
    "extra-likelihood-kwargs": {"reference_chirp_mass": 11, "highest_mode": 3},
    "frequency-domain-source-model": f"{OURS}_frequency_sequence",
}
RELATIVE = {
    "likelihood-type": "RelativeBinningGravitationalWaveTransient",
    "frequency-domain-source-model": f"{OURS}_relative_binning",
    "fiducial-parameters": SOURCE,
    "update-fiducial-parameters": False,
}


@pytest.mark.parametrize(
    ("approximant", "settings"),
    [
        ("IMRPhenomXHM", {}),
        ("MehtaHM", {"frequency-domain-source-model": OURS}),
        ("MehtaHMSpinning", MULTIBAND | {"injection-frequency-domain-source-model": OURS}),
        ("MehtaHM", RELATIVE | {"injection-frequency-domain-source-model": OURS}),
    ],
    ids=["control", "plain", "multiband", "relative"],
)
def test_an_injection_is_recovered_and_labelled(likelihood_from, approximant, settings):
    source = SOURCE if approximant == "MehtaHM" else SOURCE | {"chi_1": 0.5, "chi_2": -0.3}
    likelihood, analysis = likelihood_from(source, {"waveform-approximant": approximant} | settings)
    snr_squared = sum(detector.meta_data["optimal_SNR"] ** 2 for detector in likelihood.interferometers)
    assert snr_squared > 100
    assert likelihood.log_likelihood_ratio(source) == pytest.approx(snr_squared / 2, abs=0.05)
    assert likelihood.log_likelihood_ratio(source | {"mass_2": 0.01}) == np.nan_to_num(-np.inf)
    assert analysis.parameter_generation(source, likelihood)["waveform_approximant"] == approximant


def test_the_default_approximant_is_not_taken_for_ours(likelihood_from):
    with pytest.raises(ValueError, match=r"must be one of MehtaHM.*got 'IMRPhenomPv2'"):
        likelihood_from(SOURCE, {"frequency-domain-source-model": OURS})


def test_an_injected_spin_is_not_dropped(likelihood_from):
    """bilby_pipe injects with Bilby's conversion, whatever `conversion-function` says."""
    settings = {"frequency-domain-source-model": OURS, "waveform-approximant": "MehtaHM"}
    with pytest.raises(ValueError, match="chi_1 must be 0"):
        likelihood_from(SOURCE | {"chi_1": 0.3}, settings)
