"""The spinning model's symmetry, continuity and limits. tests/accuracy holds it to its references."""

import json
from dataclasses import astuple

import numpy as np
import pytest

import phenomhm
from phenomhm.models.coefficients import model_text
from phenomhm.models.registry import parse_model
from phenomhm.physics.binary import Binary
from phenomhm.physics.modes import orders
from phenomhm.physics.pn_amplitude import newtonian_amplitudes
from phenomhm.physics.pn_phase import pn_phases
from phenomhm.physics.units import seconds
from phenomhm.waveform.mode_sum import mode_sum, plain_sum

MODEL = phenomhm.load_model("spinning")
Q, CHI = MODEL.q_max, MODEL.chi_max
CORNERS = [Binary(q, a, b) for q in (1.0, Q) for a in (-CHI, CHI) for b in (-CHI, CHI)]
RANDOM = [Binary(*row) for row in np.random.default_rng(14).uniform((1, -CHI, -CHI), (Q, CHI, CHI), (8, 3))]
MF = np.geomspace(1e-3, 0.399, 600)
EACH_MODE = np.eye(7, dtype=complex)


def modes_at(*binary, mf=MF):
    return plain_sum(MODEL.at(Binary(*binary)), mf, EACH_MODE)


def test_swapping_equal_masses_is_a_rotation_by_pi():
    f = np.linspace(0, 1500, 3001)
    for chi1, chi2, phi0 in np.random.default_rng(1).uniform(-CHI, CHI, (5, 3)):
        one = phenomhm.polarizations(f, 1, 40, 1.1, phi0, model="spinning", chi1=chi1, chi2=chi2)
        other = phenomhm.polarizations(f, 1, 40, 1.1, phi0 + np.pi, model="spinning", chi1=chi2, chi2=chi1)
        np.testing.assert_allclose(other, one, rtol=0, atol=1e-6 * np.abs(f * one).max())  # float32 sines
        swapped = (-1) ** orders(MODEL.modes) * modes_at(1, chi2, chi1)
        np.testing.assert_allclose(swapped, modes_at(1, chi1, chi2), rtol=1e-7)


@pytest.mark.parametrize("chi", [-CHI, 0.0, 0.3])
def test_odd_modes_vanish_only_for_identical_bodies(chi):
    assert MODEL.at(Binary(1, chi, chi)).radiating == ((2, 2), (3, 2), (4, 4))
    assert not modes_at(1, chi, chi)[orders(MODEL.modes)[:, 0] % 2 == 1].any()
    assert MODEL.at(Binary(1, chi, chi + 0.1)).radiating == MODEL.modes


@pytest.mark.parametrize(
    ("start", "end"),
    [
        ((1, 0.4, 0.4), (1.02, 0.4, 0.4)),
        ((1, -0.1, 0), (1, 0.1, 0)),
        ((1.3, 0.3, -0.3), (1.3, 0.5, -0.3)),  # the 21 mode changes sign
        ((8, -0.5, 0), (8, -0.3, 0)),  # so does the remnant's spin
        ((3, 0, -0.1), (3, 0, 0.1)),
    ],
)
def test_modes_change_smoothly_along_a_path(start, end):
    """A jump would show in the second difference, which otherwise falls as the square of the step."""
    mf = MF[MF > 0.05]
    path = np.array([modes_at(*binary, mf=mf) for binary in np.linspace(start, end, 201)])
    scale = np.abs(path).max(axis=(0, 2), keepdims=True)
    fine, coarse = (np.abs(np.diff(values, 2, axis=0) / scale).max() for values in (path, path[::4]))
    assert fine < coarse / 10 and fine < 1e-3


def test_the_21_mode_passes_through_zero_where_pn_theory_says():
    """H₂₁ ∝ δ − (3/2) v (χ_a + δχ_s) + O(v²) (Arun et al., arXiv:0810.5336)."""
    binary, mf = Binary(1.2, 0.4, -0.4), np.geomspace(1e-4, 5e-3, 500)
    amplitude = MODEL.at(binary).evaluate(mf)[0][1] / newtonian_amplitudes([(2, 1)], binary, mf)[0]
    assert amplitude.min() < 0.03
    assert np.cbrt(2 * np.pi * mf[amplitude.argmin()]) == pytest.approx(binary.delta / 0.6, rel=0.1)


@pytest.mark.parametrize("binary", CORNERS + RANDOM, ids=str)
def test_every_route_to_the_modes_agrees(binary):
    waveform, mf = MODEL.at(binary), np.geomspace(2e-5, 0.399, 3000)
    plain, (amplitude, phase) = plain_sum(waveform, mf, EACH_MODE), waveform.evaluate(mf)
    np.testing.assert_allclose(amplitude * np.exp(1j * phase), plain, rtol=1e-7)
    loudest = np.maximum.accumulate(np.abs(plain).max(axis=0)[::-1])[::-1].clip(min=0.1)
    assert (np.abs(mode_sum(waveform, mf, EACH_MODE) - plain) < 3e-4 * loudest).all()
    np.testing.assert_allclose(waveform.evaluate(mf[::-97])[1], phase[:, ::-97], rtol=1e-12, atol=1e-9)


@pytest.mark.parametrize("binary", CORNERS + RANDOM, ids=str)
def test_phases_lose_no_turn(binary):
    """Beside the smooth carrier, a null turns the phase by π at most."""
    waveform, mf = MODEL.at(binary), np.linspace(0.002, 0.399, 8000)
    beside = waveform.evaluate(mf)[1] - waveform.envelopes(mf)[1]
    assert np.abs(np.diff(beside)).max() < np.pi + 0.1


@pytest.mark.parametrize("binary", RANDOM, ids=str)
def test_the_early_inspiral_is_post_newtonian(binary):
    waveform, mf = MODEL.at(binary), np.geomspace(1e-9, 1e-7, 5)
    amplitude, _ = waveform.evaluate(mf)
    np.testing.assert_allclose(amplitude, newtonian_amplitudes(MODEL.modes, binary, mf), rtol=0.05)
    mf = np.geomspace(2e-5, 2e-4, 20)
    excess = waveform.evaluate(mf)[1] - pn_phases(MODEL.modes, binary, mf, *waveform.alignment)
    assert np.abs(np.angle(np.exp(1j * excess))).max() < 0.1


@pytest.mark.parametrize("binary", CORNERS, ids=str)
def test_the_merger_is_at_zero_and_rings_at_the_remnants_frequency(binary):
    q, chi1, chi2 = astuple(binary)
    unit, where = seconds(60), {"model": "spinning", "chi1": chi1, "chi2": chi2}
    t, plus, cross = phenomhm.time_series(q, 60, 0, 0, modes=[(2, 2)], sample_rate=2**15, f_min=40, **where)
    t, h = t / unit, plus - 1j * cross
    assert abs(t[np.abs(h).argmax()]) < 2
    assert abs(np.angle(h[np.abs(t).argmin()])) < 0.2
    assert np.abs(h[t > 300]).max() < 1e-3 * np.abs(h).max()
    late = (t > 30) & (t < 55)
    frequency = -np.polyfit(t[late], np.unwrap(np.angle(h[late])), 1)[0] / (2 * np.pi)
    assert frequency == pytest.approx(MODEL.at(binary).ringdown((2, 2)).frequency, rel=0.02)


def test_spins_along_the_orbit_delay_the_merger():
    slopes = [
        np.diff(MODEL.at(Binary(2, chi, chi)).evaluate(np.array([0.01, 0.0101]))[1][0])[0]
        for chi in (-0.7, 0, 0.7)
    ]
    assert 0 > slopes[0] > slopes[1] > slopes[2]


@pytest.mark.parametrize("model", ["paper", "extended"])
def test_the_other_models_refuse_a_spin_and_name_this_one(model):
    with pytest.raises(ValueError, match=r'chi2 must be 0 .* model="spinning"'):
        phenomhm.polarizations([30.0], 2, 60, 1, 0, model=model, chi2=0.1)


def test_the_shipped_file_is_small_and_survives_a_round_trip():
    text = model_text(MODEL).encode()
    assert len(text) < 3e6
    copy = parse_model(text, "copy.json")
    np.testing.assert_array_equal(copy.at(RANDOM[0]).evaluate(MF), MODEL.at(RANDOM[0]).evaluate(MF))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda d: d["degrees"][0].__setitem__(0, 0.5), "degrees must hold whole numbers"),
        (lambda d: d["degrees"][0].__setitem__(0, 10**9), "degrees must hold whole numbers"),
        (lambda d: d["modes"].pop("43"), r"modes\.43 is missing"),
        (lambda d: d["modes"]["21"]["weights"].pop(), r"modes\.21\.weights must hold"),
        (lambda d: d["carrier"].update(curves=[[1, 2]]), r"carrier\.curves must hold more than"),
        (lambda d: d["carrier"]["weights"][0].__setitem__(0, 1e300), "overflow"),
        (lambda d: d["fitted_to"].update(spins=[[0], [0]]), r"fitted_to\.spins must hold"),
    ],
)
def test_a_wrong_field_is_named(change, message):
    document = {"format": "phenomhm-coefficients", "version": 1, "model": "spinning"}
    document |= {"fitted_to": dict(MODEL.fitted_to)} | MODEL.to_document()
    change(document)
    with pytest.raises(ValueError, match=rf"mine\.json.*{message}"):
        parse_model(json.dumps(document).encode(), "mine.json")
