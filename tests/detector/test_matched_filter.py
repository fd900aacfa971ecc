"""The matched filter against PyCBC's, against Gaussian statistics, and on injections."""

import numpy as np
import pytest

import phenomhm
from phenomhm.detector.matching.climb import Guess, climb
from phenomhm.detector.matching.mystery import TIME, mystery
from phenomhm.detector.matching.network import chance_gain, score, snr_series
from phenomhm.detector.matching.search import scan, snr_map
from phenomhm.detector.matching.segment import RATE, TIMES, Segment
from phenomhm.detector.matching.spectrogram import spectrogram, tracks
from phenomhm.detector.noise import NoiseCurve
from phenomhm.detector.strain.events import EVENTS
from phenomhm.detector.strain.record import Strain
from phenomhm.physics.binary import Binary

EXTENDED = phenomhm.load_model("extended")
QUADRUPOLE = ((2, 2),)

# The file, its event, a template's q and total mass, and the noise file if the data are too short.
CASES = [
    ("H-H1_LOSC_4_V2-1126259446-32.hdf5", "GW150914", 1.2, 71, None),
    ("L-L1_LOSC_4_V2-1126259446-32.hdf5", "GW150914", 1.2, 71, None),
    ("H-H1_GWOSC_4KHZ_R1-1126259447-32.txt.gz", "GW150914", 1.2, 71, None),
    ("H-H1_LOSC_4_V2-1135136334-32.hdf5", "GW151226", 1.0, 22.1, None),
    ("L-L1_LOSC_4_V2-1135136334-32.hdf5", "GW151226", 1.0, 22.1, None),
    ("H-H1_GWOSC_4KHZ_R1-1239082247-32.hdf5", "GW190412", 1.0, 34.3, None),
    ("L-L1_REPACKED_4096HZ-1239082258-8.hdf5", "GW190412", 3.08, 42.2, "GW190412_L1_psd.dat"),
    ("GW190521_H1_gwpy.hdf5", "GW190521", 1.5, 260, None),
    ("H-H1_GWOSC_4KHZ_R1-1249852241-32.hdf5", "GW190814", 9, 27.17, None),
    ("L-L1_REPACKED_4096HZ-1249852253-8.hdf5", "GW190814", 9, 27.17, "GW190814_L1_psd.txt.gz"),
    ("GW250114_082203_H1.gwf", "GW250114", 1.05, 71.7, None),
]


def pycbc_peak(data, q, total_mass, time, noise, f_min):
    """PyCBC's own recipe: high-pass, taper, Welch's estimate over 4 s. Also the curve that it used."""
    from pycbc import filter, psd, types
    from scipy.signal.windows import tukey

    strain = filter.highpass(types.TimeSeries(data.values, 1 / data.sample_rate), min(15, 0.75 * f_min))
    f = np.fft.rfftfreq(len(strain), strain.delta_t)
    if noise is None:
        estimate = psd.interpolate(strain.psd(4), f[1])
        noise = NoiseCurve("PyCBC's", f[1:], estimate.numpy()[1:])
    density = np.interp(f, noise.frequencies, noise.psd)
    plus, _ = phenomhm.polarizations(f, q, total_mass, 0, 0, modes=QUADRUPOLE, model="extended")
    strain.data *= tukey(len(strain), 1 / data.duration)
    template, density = (types.FrequencySeries(values, f[1]) for values in (plus, density))
    z = abs(filter.matched_filter(template, strain, density, f_min, 1600).numpy())
    t = data.start + np.arange(len(z)) / data.sample_rate
    best = np.where(abs(t - time) < 0.1, z, 0).argmax()
    return z[best], t[best], noise


@pytest.mark.parametrize(("name", "event", "q", "total_mass", "noise"), CASES)
def test_the_22_mode_agrees_with_pycbc(shared_data, name, event, q, total_mass, noise):
    pytest.importorskip("pycbc")
    data, (time, f_min, *_) = phenomhm.load_strain(shared_data / "strain" / name), EVENTS[event]
    given = noise and phenomhm.load_noise(shared_data / "noise" / noise)
    snr, merger, curve = pycbc_peak(data, q, total_mass, time, given, f_min)
    assert snr > 5
    for noise, tolerance in ((curve, 0.03), (given, 0.05)):  # the same curve, then our own estimate
        found = phenomhm.matched_filter(
            data, q, total_mass, 0.3, 0, QUADRUPOLE, "extended", time=time, noise=noise, f_min=f_min
        )
        assert found.snr == pytest.approx(snr, rel=tolerance)
        assert abs(found.time - merger) < 1e-3


def test_the_higher_modes_of_gw190814(shared_data):
    data = phenomhm.load_strain(shared_data / "strain" / "L-L1_REPACKED_4096HZ-1249852253-8.hdf5")
    options = {"time": 1249852257.0, "noise": shared_data / "noise" / "GW190814_L1_psd.txt.gz", "f_min": 30}
    alone, together, too_light = (
        phenomhm.matched_filter(data, 9, mass, 0.8, np.pi, modes, "extended", **options)
        for mass, modes in ((27.17, QUADRUPOLE), (27.17, None), (26.9, QUADRUPOLE))
    )
    assert [alone.snr, together.snr] == pytest.approx([20.7, 21.8], abs=0.1)
    assert too_light.snr == pytest.approx(13.8, rel=0.03)
    assert abs(alone.time - 1249852257.011) < 1e-3


def test_data_at_1024_hz_are_trusted_only_below_400_hz(shared_data):
    data = phenomhm.load_strain(shared_data / "strain" / "L-L1_REPACKED_1024HZ-1249852249-16.hdf5")
    found = phenomhm.matched_filter(data, 9, 27.17, 0, 0, QUADRUPOLE, "extended", time=1249852257, f_min=30)
    assert found.snr == pytest.approx(20.7, rel=0.05)


def coloured_noise(random, seconds=32):
    """Advanced LIGO's noise, made here from the definition of a one-sided density."""
    f = np.fft.rfftfreq(seconds * RATE, 1 / RATE)
    curve = phenomhm.load_noise()
    density = np.interp(f, curve.frequencies, curve.psd) * (f > 10)
    return np.fft.irfft(np.fft.rfft(random.standard_normal(seconds * RATE)) * np.sqrt(density * RATE / 2))


def injected(view, snr, merger, model="extended", **spins):
    """32 s that end 8 s after `TIME`, with h₊ made in the time domain."""
    t, plus, _ = phenomhm.time_series(*view, model=model, f_min=18, sample_rate=RATE, **spins)
    values, first = np.zeros(32 * RATE), round((24 + merger + t[0]) * RATE)
    values[max(first, 0) : first + len(t)] = plus[max(-first, 0) :]
    return values * snr / phenomhm.snr(*view, model=model, **spins).total


def strain_of(values):
    return Strain.of("simulated", "H1", TIME - 24, RATE, values)


@pytest.mark.parametrize(("noise", "tolerance"), [("aLIGO", 0.06), (None, 0.12)])
def test_on_noise_alone_the_snr_has_unit_variance_in_each_quadrature(noise, tolerance):
    """About 3000 independent samples give 2% of scatter. A curve from 15 segments is itself noisy."""
    random, samples = np.random.default_rng(4), []
    template = Guess(4, 50, 1, 0).template(EXTENDED, EXTENDED.modes)
    for _ in range(12):
        strain = strain_of(coloured_noise(random))
        for time in TIME - np.arange(0, 12, 1.5):
            segment = Segment(strain, time, noise, 20)
            (spectrum,) = template.spectra(8, 20, [segment.before])
            samples.append(snr_series(segment, spectrum.conj(), 8, RATE))
    assert np.real(samples).var() == pytest.approx(1, abs=tolerance)
    assert np.imag(samples).var() == pytest.approx(1, abs=tolerance)


@pytest.mark.parametrize("seed", range(6))
def test_a_signal_without_noise_gives_its_own_snr_time_and_shape(seed):
    random = np.random.default_rng(seed)
    view = random.uniform(1, 10), 40 * 7.5 ** random.uniform(), random.uniform(0, np.pi), random.uniform(0, 6)
    merger = random.integers(-190, 190) / RATE
    data = strain_of(injected(view, 20, merger))
    found = phenomhm.matched_filter(data, *view, model="extended", time=TIME - 3e-4, noise="aLIGO")
    assert found.snr == pytest.approx(20, rel=3e-3)
    assert abs(found.time - TIME - merger) < 5e-5
    _, whitened, fitted = found.whitened(400)
    assert np.abs(whitened - fitted).max() < 0.02 * np.abs(whitened).max()


@pytest.mark.parametrize(("rate", "before"), [(16384, 3.0), (4000, 9.0)])
def test_a_signal_that_began_before_the_data_counts_from_there(rate, before):
    """It lasts 20 s from 20 Hz, so its SNR in the data is that from the frequency at which they begin."""
    view = 4, 12, 0, 0, 1000, QUADRUPOLE, "extended"
    t, plus, _ = phenomhm.time_series(*view, sample_rate=rate)
    values = np.pad(plus[t >= -before], (0, 2 * rate))
    data = Strain.of("cut", "H1", TIME + t[t >= -before][0], rate, values)
    found = phenomhm.matched_filter(data, *view[:4], *view[5:], time=TIME, noise="aLIGO")
    f = np.linspace(20, 60, 400)
    begins = np.interp(
        0.25 - before, phenomhm.single_mode(f, 4, 12, model="extended").time, f
    )  # past the taper
    assert found.snr == pytest.approx(phenomhm.snr(*view, f_min=begins).total, rel=0.01)
    assert abs(found.time - TIME) < 5e-5


def test_whitened_noise_has_unit_variance_and_energy():
    segment = Segment(strain_of(coloured_noise(np.random.default_rng(5))), TIME, "aLIGO", 20)
    assert [segment.whitened(top).std() for top in (200, 1024)] == pytest.approx([1, 1], abs=0.04)
    energy = spectrogram(
        segment, segment.whitened(), np.linspace(-14, 0, 2000), np.geomspace(40, 400, 8), 1.5
    )
    assert energy.mean() == pytest.approx(1, abs=0.06)


@pytest.mark.parametrize("mode", [(2, 2), (3, 3), (4, 4)])
def test_a_track_runs_along_the_ridge_of_its_mode(mode):
    template = Guess(8, 30, 1, 0).template(EXTENDED, (mode,))
    t, plus, _ = phenomhm.time_series(8, 30, 1, 0, modes=[mode], model=EXTENDED, sample_rate=RATE)
    flat = NoiseCurve("flat", np.array([1.0, 2000]), np.ones(2))
    segment = Segment(strain_of(np.interp(np.arange(32 * RATE) / RATE - 24, t, plus, 0, 0)), TIME, flat, 20)
    f, times = np.geomspace(30, 200, 300), np.array([-1.5, -0.8, -0.4])
    ridge = f[spectrogram(segment, segment.whitened(), times, f, 4).argmax(axis=0)]
    assert np.interp(times, *tracks(template, 20)[mode]) == pytest.approx(ridge, rel=0.015)


def test_what_noise_alone_adds_through_the_higher_modes():
    """A signal with no higher modes, against templates whose two angles are tuned."""
    random, gains = np.random.default_rng(6), []
    signal = injected((6, 90, 0, 0), 20, 0)
    angles = [(iota, phi) for iota in (0.1, 0.2, 0.35) for phi in np.arange(6) * np.pi / 3]
    templates = [Guess(6, 90, *pair).template(EXTENDED, EXTENDED.modes) for pair in [(0, 0), *angles]]
    for _ in range(40):
        segments = [Segment(strain_of(signal + coloured_noise(random)), TIME, "aLIGO", 20)]
        snrs = [score(segments, template).snr for template in templates]
        gains.append(max(snrs) - snrs[0])
    usual, rare = chance_gain(20)
    assert 0.5 * usual < np.mean(gains) < 1.5 * usual
    assert np.mean(np.array(gains) > rare) <= 0.125


@pytest.mark.parametrize("seed", range(4))
def test_a_mystery_is_found_by_the_scan_the_map_and_the_climb(seed):
    truth, snr, strain, noise = mystery(seed)
    segments = [Segment(each, TIME, noise, 20) for each in strain]
    at_truth = score(segments, truth.template(EXTENDED, EXTENDED.modes)).snr
    assert at_truth == pytest.approx(snr, abs=3)

    chirp, ratios = scan(segments).chirp_mass, np.array([2.0, 4, 8])
    assert chirp == pytest.approx(truth.chirp_mass, rel=0.25)
    cells = snr_map(segments, EXTENDED, np.array([chirp]), ratios, 0, 0)[:, 0]
    guesses = [Guess(q, chirp / Binary(q).chirp_mass, 0.3, 0) for q in ratios.tolist()]
    exact = [score(segments, guess.template(EXTENDED, QUADRUPOLE)).snr for guess in guesses]
    assert cells == pytest.approx(exact, rel=0.01)

    best = climb(segments, guesses[cells.argmax()], EXTENDED, EXTENDED.modes)
    assert score(segments, best.template(EXTENDED, EXTENDED.modes)).snr > at_truth - 0.02
    assert best.total_mass == pytest.approx(truth.total_mass, rel=0.15)


def test_a_seed_keeps_its_signal_for_good():
    """Links that were set as homework depend on this."""
    assert mystery(1).truth == (4.36, 72.68, np.radians(49), np.radians(203), 0, 0)
    np.testing.assert_array_equal(mystery(1).strain[1].values, mystery(1).strain[1].values)


@pytest.mark.parametrize(
    ("change", "error", "message"),
    [
        ({"modes": []}, ValueError, "template is empty"),
        ({"q": 1, "modes": [(3, 3)]}, ValueError, "template is empty"),
        ({"total_mass": 1e6}, ValueError, "template is empty"),
        ({"f_min": 900}, ValueError, "Nothing is left to filter"),
        ({"time": float("nan")}, ValueError, "time must be a finite number"),
        ({"chi1": 0.5}, ValueError, "chi1"),
        ({"data": "file.hdf5"}, TypeError, "result of load_strain"),
    ],
)
def test_bad_arguments(change, error, message):
    data = strain_of(np.zeros(len(TIMES) * 2))
    arguments = {"data": data, "q": 2, "total_mass": 50, "inclination": 1, "phi0": 0, "time": TIME}
    with pytest.raises(error, match=message):
        phenomhm.matched_filter(**arguments | change, noise="aLIGO")


def test_gw190412_needs_spin(shared_data):
    data = phenomhm.load_strain(shared_data / "strain" / "L-L1_REPACKED_4096HZ-1239082258-8.hdf5")
    noise, time = shared_data / "noise" / "GW190412_L1_psd.dat", EVENTS["GW190412"].time
    model = phenomhm.load_model("spinning")
    best = climb([Segment(data, time, noise, 20)], Guess(3.7, 44.5, 0.8, 0, 0.25, 0.25), model, model.modes)
    assert phenomhm.matched_filter(data, **best._asdict(), model=model, time=time, noise=noise).snr > 15
