import json

import numpy as np
import pytest
from scipy.special import erfc

import phenomhm
from phenomhm.models.coefficients import model_text
from phenomhm.models.interface import Waveform
from phenomhm.models.registry import parse_model
from phenomhm.physics.binary import Binary
from phenomhm.physics.harmonics import polarization_weights
from phenomhm.physics.modes import MF_MAX
from phenomhm.physics.pn_amplitude import PADE_MODES, newtonian_amplitudes, pade_amplitudes
from phenomhm.physics.pn_phase import pn_phases
from phenomhm.waveform.mode_sum import mode_sum, plain_sum
from phenomhm.waveform.spectra import arrival_times

MODEL = phenomhm.load_model("extended")
RANDOM_Q = np.exp(np.random.default_rng(5).uniform(0, np.log(20), 12)).round(3).tolist()
UNEQUAL = [1.001, 3.0, 20.0, *RANDOM_Q]


def complex_modes(source, mf):
    amplitude, phase = source.evaluate(mf)
    return amplitude * np.exp(1j * phase)


def modes_in_time(q):
    """Times in M, and h_lm(t) faded in so long before the peak that the fade leaves no echo."""
    size, step = 2**16, 1.0
    mf = np.arange(1, int(MF_MAX * size * step)) / (size * step)
    start = np.array([[m] for _, m in MODEL.modes]) * 0.0018 * (0.25 / Binary(q).eta) ** 0.375
    fade = erfc(8 * (1.3 - mf / start)) / 2
    spectrum = np.zeros((len(MODEL.modes), size), dtype=complex)
    spectrum[:, 1 : len(mf) + 1] = 2 * complex_modes(MODEL.at(Binary(q)), mf) * fade
    return np.fft.fftshift(np.fft.fftfreq(size)) * size * step, np.fft.fftshift(
        np.fft.fft(spectrum), axes=1
    ) / (size * step)


def test_interface():
    waveform = MODEL.at(Binary(4.0))
    assert isinstance(waveform, Waveform)
    assert waveform.modes == ((2, 2), (2, 1), (3, 3), (3, 2), (4, 4), (4, 3), (5, 5))
    assert waveform.joins is None
    assert np.shape(waveform.evaluate(np.empty(0))) == (2, 7, 0)
    with pytest.raises(ValueError, match="20"):
        phenomhm.polarizations([30.0], 20.1, 60, 1, 0, model="extended")


@pytest.mark.parametrize("q", [1.0, *UNEQUAL])
def test_22_peaks_at_zero_time_and_phase(q):
    t, h = modes_in_time(q)
    assert abs(t[np.abs(h[0]).argmax()]) <= 2
    assert abs(np.angle(h[0, t == 0])) <= 0.2


@pytest.mark.parametrize("q", UNEQUAL)
def test_every_mode_is_quiet_after_its_ringdown(q):
    t, h = modes_in_time(q)
    assert (np.abs(h[:, t > 200]).max(axis=1) < 1e-3 * np.abs(h).max(axis=1)).all()


@pytest.mark.parametrize("q", [1.5, 4.0, 15.0])
def test_late_signal_rings_at_the_quasi_normal_frequency(q):
    t, h = modes_in_time(q)
    late = (t > 30) & (t < 55)
    for mode in PADE_MODES:
        slope = np.polyfit(t[late], np.unwrap(np.angle(h[MODEL.modes.index(mode), late])), 1)[0]
        assert -slope / (2 * np.pi) == pytest.approx(MODEL.at(Binary(q)).ringdown(mode).frequency, rel=0.03)


def test_odd_modes_vanish_at_equal_mass():
    amplitude, phase = MODEL.at(Binary(1.0)).evaluate(np.geomspace(1e-4, MF_MAX, 100))
    assert np.isfinite(phase).all()
    assert [bool(row.any()) for row in amplitude] == [m % 2 == 0 for _, m in MODEL.modes]


@pytest.mark.parametrize("q", [1.0, *UNEQUAL])
def test_finite_and_non_negative_everywhere(q):
    with np.errstate(all="raise"):
        amplitude, phase = MODEL.at(Binary(q)).evaluate(np.geomspace(1e-30, MF_MAX, 2000))
    assert np.isfinite([amplitude, phase]).all()
    assert (amplitude >= 0).all()


@pytest.mark.parametrize("q", UNEQUAL)
def test_tends_to_pn(q):
    waveform = MODEL.at(Binary(q))
    mf = np.array([1e-7, 1e-4])
    for mode, amplitude, phase in zip(waveform.modes, *waveform.evaluate(mf), strict=True):
        assert amplitude[0] == pytest.approx(newtonian_amplitudes([mode], Binary(q), mf)[0, 0], rel=1e-3)
        assert abs(phase[0] - pn_phases([mode], Binary(q), mf, *waveform.alignment)[0][0]) < 0.01
        if mode in PADE_MODES:
            assert amplitude[1] == pytest.approx(pade_amplitudes([mode], Binary(q), mf)[0, 1], rel=5e-3)


@pytest.mark.parametrize("q", UNEQUAL)
def test_modes_keep_in_step_below_the_references(q):
    """Stationary phase: Ψ_lm(mf/2) − (m/2) Ψ_22(f) is that of PN, also where no data held the fit."""
    waveform = MODEL.at(Binary(q))
    f = np.geomspace(1e-5, 1e-3, 30)

    def beyond_pn(row):
        mode = waveform.modes[row]
        mf = f * mode[1] / 2
        return waveform.evaluate(mf)[1][row] - pn_phases([mode], Binary(q), mf, *waveform.alignment)[0]

    for row, (_, m) in enumerate(waveform.modes):
        assert np.abs(beyond_pn(row) - m / 2 * beyond_pn(0)).max() < 0.1 / Binary(q).eta


@pytest.mark.parametrize("q", UNEQUAL)
def test_tails_fall_steadily(q):
    waveform = MODEL.at(Binary(q))
    for row, mode in enumerate(waveform.modes):
        f_ringdown = waveform.ringdown(mode).frequency
        mf = np.concatenate([[f_ringdown], np.linspace(1.15 * f_ringdown, MF_MAX, 200)])
        amplitude = waveform.evaluate(mf)[0][row]
        time = arrival_times(waveform, mf)[row]
        assert (np.diff(amplitude[1:]) < 0).all()
        assert amplitude[-1] < 1e-4 * amplitude[0]
        assert (np.abs(time - 10) < 25).all()


@pytest.mark.parametrize("q", UNEQUAL)
def test_phase_has_no_jumps(q):
    phase = MODEL.at(Binary(q)).evaluate(np.linspace(0.04, MF_MAX, 20_000))[1]
    assert np.abs(np.diff(phase)).max() < 0.5


def test_merger_morphs_smoothly_with_q():
    """The sweep passes the mass ratios at which a zero crosses the real axis."""
    mf = np.linspace(0.05, 0.25, 200)
    h = np.array([complex_modes(MODEL.at(Binary(q)), mf) for q in np.geomspace(1, 20, 600)])
    assert (np.abs(np.diff(h, 2, axis=0)).max(axis=(0, 2)) < 3e-3 * np.abs(h).max(axis=(0, 2))).all()


@pytest.mark.parametrize("q", [3.0, 3.6])
def test_mixing_dip_is_where_the_reference_has_it(q):
    assert q not in MODEL.fitted_to["mass_ratios"]
    mf = np.linspace(0.07, 0.105, 400)
    ours, theirs = (source.evaluate(mf)[0][3] for source in (MODEL.at(Binary(q)), phenomhm.load_reference(q)))
    assert ours.min() < 0.3 * ours[0]
    assert mf[ours.argmin()] == pytest.approx(mf[theirs.argmin()], rel=0.02)


def test_interpolated_sum_matches_the_formulas():
    rng = np.random.default_rng(8)
    mf = np.concatenate([np.geomspace(1e-3, 0.03, 500), np.linspace(0.03, 0.399, 3000)])
    for q in [*UNEQUAL, *np.linspace(1.6, 1.9, 15), *np.linspace(2.8, 3.3, 25)]:
        waveform = MODEL.at(Binary(q))
        observer = polarization_weights(waveform.modes, rng.uniform(0, np.pi), rng.uniform(0, 2 * np.pi))
        weights = np.vstack([observer, np.eye(7)])
        exact = plain_sum(waveform, mf, weights)
        error = np.abs(mf * (mode_sum(waveform, mf, weights) - exact)) ** 2
        assert (error.sum(axis=1) / 2 < 1e-8 * (np.abs(mf * exact) ** 2).sum(axis=1)).all(), q


def test_coefficient_file_round_trip():
    again = parse_model(model_text(MODEL).encode(), "copy.json")
    mf = np.geomspace(1e-3, 0.3, 50)
    np.testing.assert_array_equal(again.at(Binary(6.3)).evaluate(mf), MODEL.at(Binary(6.3)).evaluate(mf))


@pytest.mark.parametrize(
    ("mode", "field", "value", "message"),
    [
        ("55", "amplitude", None, "modes.55.amplitude is missing"),
        ("22", "eta_phase", [[1, 2], [3]], "modes.22.eta_phase must hold"),
        ("22", "eta_phase", [[1.0, float("nan")]] * 3, "finite numbers"),
        ("21", "eta_phase", [[0.0]] * 200, "from 2 to 24 rows"),
        ("33", "amplitude", [[1.0], [0.0]], "grows past its ringdown"),
        ("33", "amplitude", [[-1.0], [1e6]], "overflow"),
        ("32", "zero", [[0.0], [0.0]], "modes.32.zero must stay from"),
        ("43", "zero", [[1.0]], "modes.43.zero must hold 2"),
    ],
)
def test_bad_coefficients_are_named(mode, field, value, message):
    document = json.loads(model_text(MODEL))
    document["modes"][mode][field] = value
    if value is None:
        del document["modes"][mode][field]
    with pytest.raises(ValueError, match=message):
        parse_model(json.dumps(document).encode(), "bad.json")
