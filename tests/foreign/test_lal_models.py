"""`lal:NAME` against LAL's own polarizations, through none of the calls that the models use."""

import pickle
import sys
import threading
from functools import partial

import lal
import lalsimulation
import numpy as np
import pytest
from scipy.optimize import minimize

import phenomhm
from phenomhm.comparison.references import shipped_binaries
from phenomhm.models import foreign
from phenomhm.models.foreign import apart, seobnr
from phenomhm.models.foreign.lal_calls import time_modes
from phenomhm.models.foreign.lal_models import APPROXIMANTS, OFFERED, lal_model
from phenomhm.models.foreign.time_domain import orbit_and_envelopes
from phenomhm.models.registry import waveform_of
from phenomhm.physics.binary import Binary

INCLINATION, DISTANCE, F_MIN = 1.1, 500.0, 20.0


def lal_spectra(name, q, chi1, chi2, total_mass):
    """Frequencies from F_MIN, and LAL's h̃₊ and h̃ₓ."""
    lighter = total_mass / (1 + q) * lal.MSUN_SI
    source = (
        q * lighter,
        lighter,
        0,
        0,
        chi1,
        0,
        0,
        chi2,
        DISTANCE * 1e6 * lal.PC_SI,
        INCLINATION,
        0.4,
        0,
        0,
        0,
    )
    unit, rest = total_mass * lal.MTSUN_SI, (lal.CreateDict(), getattr(lalsimulation, name))
    if APPROXIMANTS[name].domain == "frequency":
        step = 1 / 16
        f_ref = 0.01 if name == "IMRPhenomHM" else F_MIN  # its overall phase grows with f_ref
        pair = lalsimulation.SimInspiralChooseFDWaveform(*source, step, F_MIN, 0.3 / unit, f_ref, *rest)
        spectra = np.array([series.data.data for series in pair])
    else:
        start = 1.7 * F_MIN / int(APPROXIMANTS[name].modes[-1])  # every mode has faded in by F_MIN
        pair = lalsimulation.SimInspiralChooseTDWaveform(*source, unit, start, start, *rest)
        strain = np.array([series.data.data for series in pair])
        fade = np.sin(np.pi / 2 * np.minimum(np.linspace(0, 4, strain.shape[1]), 1)) ** 2
        spectra, step = unit * np.fft.rfft(strain * fade), 1 / (unit * strain.shape[1])
    f = step * np.arange(spectra.shape[1])
    band = (f >= F_MIN) & (f < 0.3 / unit)
    return f[band], spectra[:, band]


def against_lal(name, q, chi1, chi2, total_mass):
    """The mismatch of both polarizations at the best time, φ₀ and overall sign, and the norms' ratio."""
    f, theirs = lal_spectra(name, q, chi1, chi2, total_mass)
    model, noise = phenomhm.load_model(f"lal:{name}"), phenomhm.load_noise("aLIGO")
    whitening = np.interp(f, noise.frequencies, noise.psd) ** -0.5
    view = q, total_mass, INCLINATION, 0.0, DISTANCE
    ours = np.array([phenomhm.polarizations(f, *view, [k], model, chi1=chi1, chi2=chi2) for k in model.modes])
    ours, theirs = ours * whitening, theirs * whitening
    orders = np.array([m for _, m in model.modes])
    products = (ours * theirs.conj()).sum(axis=1)
    gram = np.einsum("jpf,kpf->jk", ours.conj(), ours)

    def norm(phi0):
        turn = np.exp(-1j * orders * phi0)
        return np.sqrt((turn.conj() @ gram @ turn).real) / np.linalg.norm(theirs)

    def loss(x):
        inner = np.exp(-1j * orders * x[1]) @ products @ np.exp(2j * np.pi * f * (peak + 1e-3 * x[0]))
        return 1 - abs(inner.real) / (norm(x[1]) * np.linalg.norm(theirs) ** 2)

    peak = np.abs(np.fft.ifft(products[0], 8 * len(f))).argmax() / (8 * len(f) * (f[1] - f[0]))
    starts = sorted(((0.0, phi0) for phi0 in np.arange(48) * np.pi / 24), key=loss)[:6]
    best = min((minimize(loss, start, method="BFGS") for start in starts), key=lambda result: result.fun)
    return best.fun, norm(best.x[1])


@pytest.mark.parametrize("name", [name for name, kind in APPROXIMANTS.items() if kind.domain == "frequency"])
@pytest.mark.parametrize(
    "source", [(1, 0, 0, 60), (1.01, 0.6, -0.5, 150), (4, 0.6, -0.2, 12), (12, -0.7, 0.3, 80)]
)
def test_frequency_domain_polarizations_are_lals(name, source):
    mismatch, scale = against_lal(name, *source)
    assert mismatch < 1e-5
    assert scale == pytest.approx(1, abs=1e-3)


@pytest.mark.parametrize("source", [(1, 0.6, -0.5, 150), (1, 0.6, -0.5, 100), (1, 0.8, 0, 200)])
def test_the_pole_in_imrphenomhms_21_mode_is_followed(source):
    mismatch, scale = against_lal("IMRPhenomHM", *source)
    assert mismatch < 1e-5
    assert scale == pytest.approx(1, abs=1e-3)


@pytest.mark.parametrize(
    ("name", "source"),
    [
        ("IMRPhenomTHM", (1, 0.6, -0.5, 100)),
        ("IMRPhenomTHM", (6, 0.7, 0.2, 60)),
        ("SEOBNRv4HM", (2, 0.5, -0.3, 120)),
        ("SEOBNRv4HM_PA", (2, -0.5, 0.3, 60)),
        ("EOBNRv2HM", (1, 0, 0, 80)),
        ("EOBNRv2HM", (3, 0, 0, 80)),
        ("IMRPhenomT", (2, 0.7, 0.3, 12)),
        ("SEOBNRv4_opt", (2, 0.3, 0.3, 80)),
    ],
)
def test_time_domain_polarizations_are_lals(name, source):
    mismatch, scale = against_lal(name, *source)
    assert mismatch < 5e-4
    assert scale == pytest.approx(1, abs=2e-3)


@pytest.mark.parametrize("name", ["IMRPhenomXHM", "IMRPhenomHM", "IMRPhenomTHM"])
@pytest.mark.parametrize("q", [1.2, 4, 8])
def test_the_modes_line_up_with_the_references_as_they_stand(name, q):
    """With no alignment, so this checks the origins, the overall sign and the whole turns."""
    waveform, reference = waveform_of(f"lal:{name}", q), phenomhm.load_reference(q)
    for mode in (2, 2), (2, 1), (3, 3), (4, 4):
        mf = np.array([0.015 * mode[1]])
        ours, theirs = (source.evaluate(mf)[1][source.modes.index(mode)] for source in (waveform, reference))
        assert abs(ours - theirs) < np.pi / 2


@pytest.mark.parametrize("name", ["IMRPhenomXHM", "IMRPhenomTHM"])
def test_spins_that_reverse_an_odd_mode_do_not_turn_the_binary(name):
    for binary in (b for b in shipped_binaries() if b.chi1 != b.chi2 and b.q < 3):
        reference = phenomhm.load_reference(binary.q, chi1=binary.chi1, chi2=binary.chi2)
        residuals = phenomhm.residuals(
            **binary.arguments(),
            total_mass=200,
            inclination=1,
            phi0=0,
            model=f"lal:{name}",
            against=reference,
        )
        assert abs(residuals.rotation) < 0.5


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("SEOBNRv4HM_ROM", "needs data files"),
        ("NRHybSur3dq8", "needs data files"),
        ("NRSur7dq4", "no aligned-spin modes; it also needs data files"),
        ("IMRPhenomXPHM", "precessing model, and has no aligned-spin modes"),
        ("TaylorF2", "no aligned-spin modes of a circular black-hole merger"),
        ("ExternalPython", "no aligned-spin modes"),
        ("imrphenomxhm", "no approximant 'imrphenomxhm'.*IMRPhenomXHM"),
        ("SIM_INSPIRAL_ALIGNEDSPIN", "no approximant"),
        ("", "no approximant"),
    ],
)
def test_an_approximant_that_cannot_serve_says_why(name, message, capfd):
    with pytest.raises(ValueError, match=message):
        phenomhm.load_model(f"lal:{name}")
    assert capfd.readouterr() == ("", "")


def test_ranges_and_lals_own_refusals(capfd):
    with pytest.raises(ValueError, match="chi1 must be 0"):
        waveform_of("lal:EOBNRv2HM", 2, 0.3)
    with pytest.raises(foreign.ModelError, match=r"LAL could not compute IMRPhenomXHM at q = 2, χ₁ = 1.5"):
        phenomhm.load_model("lal:IMRPhenomXHM").at(Binary(2, 1.5))
    assert capfd.readouterr() == ("", "")


def test_the_list_follows_what_is_installed(monkeypatch):
    assert {f"lal:{name}" for name in OFFERED} <= set(foreign.offered())
    assert not foreign.missing_extras()
    monkeypatch.setattr(foreign.packages, "find_spec", lambda name: None)
    assert foreign.offered() == ()
    assert 'pip install ".[lal]"' in foreign.missing_extras()


def test_a_model_can_be_sent_to_a_pool():
    """Where processes are spawned, as on Windows and macOS, a sampler pickles its likelihood."""
    model = phenomhm.load_model("lal:IMRPhenomD")
    expected = phenomhm.polarizations([30.0], 2, 60, 1, 0, model=model)
    copy = pickle.loads(pickle.dumps(model))
    np.testing.assert_array_equal(phenomhm.polarizations([30.0], 2, 60, 1, 0, model=copy), expected)


def test_a_child_process_gives_the_same_modes(monkeypatch):
    model, binary = phenomhm.load_model("lal:IMRPhenomT"), Binary(2, 0.3)
    monkeypatch.setattr(apart, "_wanted", threading.Event())
    monkeypatch.setattr(apart, "_children", {})
    here = model.sample(binary)
    foreign.compute_apart()
    np.testing.assert_array_equal(model.sample(binary)[2, 2], here[2, 2])
    assert apart._children[model.name].answered == 1


@pytest.mark.parametrize(
    ("load", "module", "extra"),
    [
        (partial(lal_model.__wrapped__, "IMRPhenomD"), "lalsimulation", "lal"),
        (seobnr.seobnr_model.__wrapped__, "pyseobnr", "eob"),
    ],
)
def test_a_missing_package_names_its_extra(monkeypatch, load, module, extra):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(ImportError, match=rf"\.\[{extra}\]"):
        load()


def test_seobnr_is_run_at_the_exact_binary_and_its_failure_is_worded(monkeypatch):
    """pyseobnr may be absent, so IMRPhenomT stands in for its run."""

    def run(binary, start):
        if binary.q > 5:
            raise ValueError("no merger")
        return orbit_and_envelopes(*time_modes("IMRPhenomT", ((2, 2),), binary))

    monkeypatch.setattr(seobnr, "eob_modes", run)
    model = seobnr.Seobnr("SEOBNRv5HM", "")
    assert phenomhm.mismatch(2.345, 60, 1, 0, model="lal:IMRPhenomT", against=model, chi1=0.123) < 1e-9
    with pytest.raises(foreign.ModelError, match="SEOBNRv5HM at q = 6: no merger"):
        waveform_of(model, 6)
