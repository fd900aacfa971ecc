"""The approximants inside PyCBC's banks, likelihoods and injections. IMRPhenomXHM is the control."""

import pickle

import numpy as np
import pytest

pycbc = pytest.importorskip("pycbc")

import h5py  # noqa: E402
from pycbc import inject, io, psd, types, waveform  # noqa: E402
from pycbc.inference import models  # noqa: E402
from pycbc.waveform import bank, generator  # noqa: E402

with_control = pytest.mark.parametrize("approximant", ["IMRPhenomXHM", "MehtaHM", "MehtaHMSpinning"])

TC = 1126259462.4
VARIED = {"mass1": 48.0, "mass2": 16.0}
FIXED = {"distance": 500.0, "inclination": 0.9, "coa_phase": 0.4, "f_lower": 20.0, "f_ref": 20.0}
FIXED |= {"tc": TC, "ra": 1.4, "dec": -1.2, "polarization": 0.7}
NOISE = psd.aLIGOZeroDetHighPower(2049, 0.25, 15.0)


def spins(approximant):
    return {"spin1z": 0.8, "spin2z": -0.3} if approximant in ("IMRPhenomXHM", "MehtaHMSpinning") else {}


def bank_file(folder, **columns):
    """In single precision, as PyCBC's own banks are."""
    columns = {"spin1z": 0, "spin2z": 0, "f_lower": 20} | columns
    with h5py.File(folder / "bank.hdf", "w") as file:
        for name, value in columns.items():
            file[name] = np.array([value], dtype=np.float32)
        file.attrs["parameters"] = list(columns)
    return str(folder / "bank.hdf")


def test_a_filter_bank_gives_the_known_amplitude(tmp_path):
    templates = bank.FilterBank(
        bank_file(tmp_path, **VARIED), 2049, 0.25, np.complex64, approximant="MehtaHM"
    )
    assert abs(templates[0][400]) == pytest.approx(2.0165, abs=1e-4)


@with_control
def test_every_kind_of_bank_holds_the_waveform(tmp_path, approximant):
    binary = VARIED | spins(approximant) | {"inclination": 1.0}
    path, chosen = bank_file(tmp_path, **binary), {"approximant": approximant}
    templates = [
        bank.FilterBank(path, 2049, 0.25, np.complex64, **chosen)[0],
        bank.FilterBank(
            path, 2049, 0.25, np.complex64, low_frequency_cutoff=20, max_template_length=16, **chosen
        )[0],
        bank.FilterBankSkyMax(path, 2049, 0.25, np.complex64, **chosen)[0][0],
        bank.LiveFilterBank(path, 1024, 4, **chosen).get_template(0, delta_f=0.25),
    ]
    expected, _ = waveform.get_fd_waveform(delta_f=0.25, f_lower=20, f_final=512, **binary, **chosen)
    for template in templates:
        np.testing.assert_allclose(template[:2000], expected[:2000] * pycbc.DYN_RANGE_FAC, rtol=1e-4)
    assert 0 < templates[0].chirp_length < 16


def likelihood(kind, approximant, **options):
    static = FIXED | spins(approximant) | {"approximant": approximant}
    source = generator.FDomainDetFrameGenerator(
        generator.FDomainCBCGenerator, TC - 3, ["H1", "L1"], list(VARIED), delta_f=0.25, f_final=512, **static
    )
    data = source.generate(**VARIED)
    if kind is models.Relative:
        options |= {"fiducial_params": VARIED, "marginalize_phase": False}
    noises, cutoffs = dict.fromkeys(data, NOISE), dict.fromkeys(data, 20.0)
    model = kind(list(VARIED), data, cutoffs, psds=noises, static_params=static, **options)
    snr_squared = sum(pycbc.filter.sigmasq(h, NOISE, low_frequency_cutoff=20) for h in data.values())
    return model, snr_squared


@with_control
@pytest.mark.parametrize("kind", [models.GaussianNoise, models.Relative])
def test_likelihood_is_half_the_squared_snr_and_survives_a_bad_sample(kind, approximant):
    model, snr_squared = likelihood(kind, approximant, ignore_failed_waveforms=True)
    beyond = {"IMRPhenomXHM": 2000, "MehtaHM": 12}.get(approximant, 48)
    for mass2 in (48 / beyond, -1.0):
        model.update(mass1=48.0, mass2=mass2)
        assert model.loglikelihood == -np.inf
    model.update(**VARIED)
    assert model.loglr == pytest.approx(snr_squared / 2, rel=1e-3)


def test_a_bad_sample_is_otherwise_a_value_error_that_crosses_processes():
    model, _ = likelihood(models.GaussianNoise, "MehtaHM")
    model.update(mass1=48.0, mass2=4.0)
    with pytest.raises(ValueError, match="at most 10; got 12") as caught:
        _ = model.loglikelihood
    assert isinstance(pickle.loads(pickle.dumps(caught.value)), waveform.FailedWaveformError)


def test_a_spin_beyond_the_model_is_a_bad_sample():
    model, _ = likelihood(models.GaussianNoise, "MehtaHMSpinning", ignore_failed_waveforms=True)
    model.static_params["spin1z"] = 0.999
    model.update(**VARIED)
    assert model.loglikelihood == -np.inf


@pytest.mark.parametrize("name", ["spin1z", "spin1x", "eccentricity"])
def test_missing_physics_is_no_bad_sample(name):
    """It would make every sample −inf, and the run would never say why."""
    model, _ = likelihood(models.GaussianNoise, "MehtaHM", ignore_failed_waveforms=True)
    model.update(**VARIED, **{name: 0.1})
    with pytest.raises(ValueError, match=f"{name} must be 0"):
        _ = model.loglikelihood


@with_control
def test_an_hdf_injection_has_the_snr_of_its_template(tmp_path, approximant):
    path, static = str(tmp_path / "injection.hdf"), FIXED | spins(approximant) | {"approximant": approximant}
    inject.InjectionSet.write(path, io.FieldArray.from_kwargs(**VARIED), static_args=static)
    strain = types.TimeSeries(np.zeros(8 * 1024), delta_t=1 / 1024, epoch=int(TC) - 6)
    inject.InjectionSet(path).apply(strain, "H1")
    snr_squared = pycbc.filter.sigmasq(strain[4096:].to_frequencyseries(), NOISE, low_frequency_cutoff=20)
    model, _ = likelihood(models.GaussianNoise, approximant)
    assert snr_squared == pytest.approx(pycbc.filter.sigmasq(model.data["H1"], NOISE, 20), rel=5e-3)
