import dataclasses
import gc
import weakref

import numpy as np
import pytest
from brute_force import BruteForce

import phenomhm
from phenomhm.comparison.references import Reference
from phenomhm.physics.binary import Binary
from phenomhm.physics.modes import Table

EDGE_ON = np.pi / 2
INCLINATIONS = [0.0, 0.7, EDGE_ON - 0.02, EDGE_ON, 2.2, np.pi]


def close_to(expected):
    return pytest.approx(expected, rel=0.03, abs=1e-6)


def slow(q, total_mass, modes=None, model="paper", against="reference", against_modes=None, **band):
    signal = (
        phenomhm.load_reference(q) if against == "reference" else phenomhm.load_model(against).at(Binary(q))
    )
    template, noise = (
        phenomhm.load_model(model).at(Binary(q)),
        phenomhm.load_noise(band.get("noise", "aLIGO")),
    )
    return BruteForce(signal, template, total_mass, noise, band.get("f_min", 20.0), against_modes, modes)


@pytest.mark.parametrize("only_22", [False, True], ids=["against reference", "22 against all"])
@pytest.mark.parametrize(
    ("model", "q", "total_mass", "band"),
    [
        ("paper", 1, 300, {}),
        ("paper", 1.03, 60, {}),
        ("paper", 3, 100, {"noise": "A+"}),
        ("paper", 6, 200, {"noise": "ET", "f_min": 7.0}),
        ("paper", 10, 300, {}),
        ("paper", 10, 30, {}),
        ("extended", 1.5, 200, {"noise": "A+"}),  # the 55 ringdown is in band, at the highest Mf of all
        ("extended", 5.5, 70, {}),
        ("extended", 20, 300, {}),
        ("extended", 20, 50, {"noise": "ET"}),
    ],
    ids=str,
)
def test_mismatch_and_map_agree_with_brute_force(model, q, total_mass, band, only_22):
    options = {"model": model, **band} | ({"modes": [(2, 2)], "against": model} if only_22 else {})
    brute, rng = slow(q, total_mass, **options), np.random.default_rng(total_mass)
    phi0 = rng.uniform(0, 2 * np.pi)
    column = phenomhm.mismatch_map(q, [10, total_mass], INCLINATIONS, phi0, **options).mismatch[:, 1]
    for inclination, cell in zip(INCLINATIONS, column, strict=True):
        expected = brute.mismatch(inclination, phi0)
        assert cell == close_to(expected)
        assert phenomhm.mismatch(q, total_mass, inclination, phi0, **options) == close_to(expected)
    for inclination in (1.5, 2.0):
        psi = rng.uniform(0, np.pi)
        got = phenomhm.mismatch(q, total_mass, inclination, phi0, polarization=psi, **options)
        assert got == close_to(brute.mismatch(inclination, phi0, psi))


def test_every_cell_of_the_default_map_agrees_with_brute_force():
    """The 10 M☉ column needs millions of bins, so the signal here leaves out the modes that last longest."""
    options = {"modes": [(2, 2), (2, 1), (3, 3)], "against_modes": [(2, 2), (2, 1), (3, 3), (3, 2)]}
    found = phenomhm.mismatch_map(2, phi0=2.0, **options)
    assert found.mismatch.shape == (19, 16) and (found.total_mass[[0, -1]] == [10, 300]).all()
    for total_mass, column in zip(found.total_mass, found.mismatch.T, strict=True):
        brute = slow(2, total_mass, **options)
        assert column[:10] == close_to([brute.mismatch(angle, 2.0) for angle in found.inclination[:10]])
        assert column[10:] == close_to(column[8::-1])  # h₊ is the same on both sides of the orbital plane


def test_the_lightest_binary_at_a_large_mass_ratio_agrees_with_brute_force():
    options = {"modes": [(2, 2)], "against": "paper", "against_modes": [(2, 2), (2, 1), (3, 3)]}
    brute = slow(10, 10, **options)
    for inclination in (0.0, 1.5, EDGE_ON):
        got = phenomhm.mismatch(10, 10, inclination, 1.0, **options)
        assert got == close_to(brute.mismatch(inclination, 1.0))


@pytest.mark.parametrize(
    ("q", "phi0", "psi", "options"),
    [
        (9, 2.565, 1.486, {"against_modes": [(2, 2), (2, 1)]}),
        (9.99, 2.323, 1.059, {"against_modes": [(2, 2)]}),
        (9.5, 3.932, 1.447, {"modes": [(2, 2), (2, 1), (4, 4)]}),
        (4, 1.0, 0.0, {"modes": [(2, 1), (3, 3)]}),
        (4, 1.0, 0.0, {"modes": [(2, 2)], "against_modes": [(3, 3)]}),
    ],
    ids=str,
)
def test_the_highest_of_several_distant_peaks_is_found(q, phi0, psi, options):
    got = phenomhm.mismatch(q, 300, EDGE_ON, phi0, polarization=psi, **options)
    assert got == close_to(slow(q, 300, **options).mismatch(EDGE_ON, phi0, psi))


def test_a_peak_far_along_a_flat_ridge_is_found():
    options = {"model": "extended", "against_modes": [(2, 2), (2, 1), (3, 2), (5, 5)]}
    expected = slow(1.06, 180, **options).mismatch(1.222, 4.595)
    assert phenomhm.mismatch(1.06, 180, 1.222, 4.595, **options) == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize("name", ["o1.txt", "o3_l1.txt", "bajes_GW150914_H1_ASD.txt"])
def test_measured_noise_with_its_lines_agrees_with_brute_force(shared_data, name):
    noise = phenomhm.load_noise(shared_data / "noise" / name)
    brute = slow(4, 60, noise=noise)
    for inclination in (0.0, 1.4):
        assert phenomhm.mismatch(4, 60, inclination, 1, noise=noise) == close_to(
            brute.mismatch(inclination, 1)
        )


@pytest.mark.parametrize(("q", "total_mass"), [(1, 20), (4, 60), (10, 200)])
def test_the_22_mode_alone_agrees_with_pycbc(q, total_mass):
    match = pytest.importorskip("pycbc.filter").match
    from pycbc.psd import aLIGOZeroDetHighPowerGWINC
    from pycbc.types import FrequencySeries

    step, size = 1 / 16, 2**17 + 1
    frequencies = np.arange(size) * step
    amplitude, phase = phenomhm.load_reference(q).evaluate(
        frequencies[1:] * total_mass * 4.925490947641267e-6
    )
    signal = np.append(0, 1e-23 * amplitude[0] * np.exp(-1j * phase[0]))
    template, _ = phenomhm.polarizations(frequencies, q, total_mass, 0.0, 0.0, modes=[(2, 2)])
    overlap, _ = match(
        *(FrequencySeries(h, delta_f=step) for h in (signal, template)),
        psd=aLIGOZeroDetHighPowerGWINC(size, step, 10.0),
        low_frequency_cutoff=20.0,
        subsample_interpolation=True,
    )
    got = phenomhm.mismatch(q, total_mass, 1.0, 0.4, [(2, 2)], against_modes=[(2, 2)])
    assert got == close_to(1 - overlap)


def moved(model, q, delay=0.0, rotation=0.0, gains=None):
    """The model as a reference: `delay` M later, at an azimuth larger by `rotation`, with modes rescaled."""
    binary, mf = phenomhm.load_model(model).at(Binary(q)), np.geomspace(5e-4, 0.4, 3000)
    tables = {
        mode: Table(mf, a * (gains or {}).get(mode, 1), psi + 2 * np.pi * mf * delay + mode[1] * rotation)
        for mode, a, psi in zip(binary.modes, *binary.evaluate(mf), strict=True)
    }
    return Reference(Binary(q), tables, "test", "a moved model")


@pytest.mark.parametrize("model", ["paper", "extended"])
def test_a_model_matches_itself_at_any_fractional_shift(model):
    rng = np.random.default_rng(3)
    for delay in (0.0, 0.013, 0.37, -1.5, 7.77, -61.3, 140.1):
        q, psi = rng.uniform(1, 10), rng.uniform(0, np.pi)
        signal = moved(model, q, delay, rng.uniform(0, 2 * np.pi))
        cells = phenomhm.mismatch_map(q, phi0=1.0, model=model, against=signal, polarization=psi).mismatch
        assert 0 <= cells.min() <= cells.max() < 1e-7, delay


@pytest.mark.parametrize(("delay", "rotation"), [(0.0, 0.0), (3.21, 0.4), (-17.6, -2.9), (55.5, 1.7)])
@pytest.mark.parametrize("total_mass", [15, 250])
def test_residuals_recover_a_shift_a_rotation_and_a_gain(total_mass, delay, rotation):
    signal = moved("paper", 4, delay, rotation, {(3, 3): 1.25})
    found = phenomhm.residuals(4, total_mass, 1.2, 0.3, against=signal)
    assert found.time_shift / (total_mass * 4.925490947641267e-6) == pytest.approx(delay, abs=0.01)
    assert found.rotation == pytest.approx(rotation, abs=1e-3)
    heard = (found.frequencies > 20) & (found.frequencies * total_mass < 2e4)
    for mode, ratio in found.amplitude_ratio.items():
        np.testing.assert_allclose(ratio[heard], 0.8 if mode == (3, 3) else 1, rtol=1e-3)
        np.testing.assert_allclose(found.phase_difference[mode][heard], 0, atol=0.01)
    assert max(found.blame, key=found.blame.get) == (3, 3)


@pytest.mark.parametrize("model", ["paper", "extended"])
def test_the_shares_of_the_residuals_sum_to_the_mismatch(model):
    rng = np.random.default_rng(4)
    for q in (1, 1.2, 2, 4, 7, 10):
        point = (q, rng.uniform(10, 300), rng.uniform(0, np.pi), rng.uniform(0, 2 * np.pi))
        options = {"model": model, "polarization": rng.uniform(0, np.pi)}
        found = phenomhm.residuals(*point, **options)
        expected = pytest.approx(phenomhm.mismatch(*point, **options), rel=1e-4, abs=1e-8)
        assert found.mismatch == expected and found.build_up[-1] == expected
        assert sum(found.blame.values()) == expected and len(found.blame) == 7


def test_a_missing_mode_takes_the_blame():
    found = phenomhm.residuals(8, 100, 1.3, 0.0, [(2, 2), (2, 1), (4, 4)], against="paper")
    assert found.blame[3, 3] > 0.9 * found.mismatch and (3, 3) not in found.amplitude_ratio


def test_caches_let_go_of_old_noise_curves_and_signals():
    noise, signal = dataclasses.replace(phenomhm.load_noise()), moved("paper", 4)
    phenomhm.mismatch(4, 60, 1, 0, noise=noise, against=signal)
    watched = [weakref.ref(noise), weakref.ref(signal)]
    del noise, signal
    for total_mass in range(100, 200):
        phenomhm.mismatch(4, total_mass, 1, 0)
    gc.collect()
    assert [reference() for reference in watched] == [None, None]


def test_a_template_that_vanishes_misses_everything():
    assert phenomhm.mismatch(4, 60, 0.0, 0.0, [(3, 3)]) == 1
    assert sum(phenomhm.residuals(4, 60, 0.0, 0.0, [(3, 3)]).blame.values()) == pytest.approx(1)


def test_cells_without_a_signal_are_nan_in_a_map_and_an_error_alone():
    cells = phenomhm.mismatch_map(4, [3, 60, 1e5], [0, 1], against_modes=[(3, 3)]).mismatch
    np.testing.assert_array_equal(np.isnan(cells), [[True, True, True], [True, False, True]])
    with pytest.raises(ValueError, match="does not reach down to f_min"):
        phenomhm.mismatch(4, 3, 1, 0)
    with pytest.raises(ValueError, match="signal is zero"):
        phenomhm.mismatch(4, 1e5, 1, 0)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"q": 4.2}, "No reference is shipped at q = 4.2"),
        ({"against": "referense"}, "against must be 'reference'"),
        ({"against": 4}, "against must be"),
        ({"against": phenomhm.load_reference(3)}, "reference is at q = 3"),
        ({"against_modes": [(6, 6)]}, "against_modes must be"),
        ({"modes": []}, "at least one mode"),
        ({"noise": "LIGO"}, "noise must be"),
        ({"noise": None}, "noise must be"),
        ({"f_min": 0}, "f_min must be"),
        ({"polarization": np.nan}, "polarization must be"),
        ({"total_mass": -60}, "total_mass must be"),
        ({"inclination": 60}, "inclination must be"),
        ({"phi0": "0"}, "phi0 must be"),
    ],
    ids=str,
)
@pytest.mark.parametrize("function", [phenomhm.mismatch, phenomhm.mismatch_map, phenomhm.residuals])
def test_bad_arguments_are_named(function, changes, message):
    with pytest.raises((ValueError, TypeError), match=message):
        function(**{"q": 4, "total_mass": 60, "inclination": 1, "phi0": 0} | changes)


@pytest.mark.parametrize(
    ("axes", "message"),
    [
        ({"total_mass": range(1, 10**12)}, "total_mass would hold"),
        ({"total_mass": np.linspace(10, 99, 900), "inclination": np.linspace(0, 3, 900)}, "map would hold"),
        ({"total_mass": []}, "total_mass must be"),
        ({"total_mass": [10, [20, 30]]}, "total_mass must be"),
        ({"inclination": [[0, 1]]}, "inclination must be"),
    ],
)
def test_maps_of_impossible_shape_or_size_are_refused(axes, message):
    with pytest.raises(ValueError, match=message):
        phenomhm.mismatch_map(4, **axes)
