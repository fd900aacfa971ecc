"""The approximants, called through PyCBC. Overlaps are real parts, so a wrong sign or phase shows."""

import warnings

import numpy as np
import pytest

import phenomhm

waveform = pytest.importorskip("pycbc.waveform")

APPROXIMANTS = {"MehtaHM": "paper", "MehtaHMExtended": "extended", "MehtaHMSpinning": "spinning"}
BINARY = {"mass1": 64.0, "mass2": 16.0, "inclination": 1.1, "distance": 500.0, "f_lower": 20.0}
each_approximant = pytest.mark.parametrize("approximant", APPROXIMANTS)


def in_frequency(approximant="MehtaHM", **changes):
    arguments = BINARY | {"delta_f": 0.125} | changes
    return np.array(waveform.get_fd_waveform(approximant=approximant, **arguments))


def spectrum(series, frequencies):
    """The transform of a time series, about its own t = 0, with its start faded in."""
    values, size = series.numpy().copy(), round(1 / (frequencies[1] * series.delta_t))
    fade = round(0.5 / series.delta_t)
    values[:fade] *= np.sin(np.linspace(0, np.pi / 2, fade)) ** 2
    folded = np.pad(values, (0, -len(values) % size)).reshape(-1, size).sum(axis=0)
    shift = np.exp(-2j * np.pi * frequencies * float(series.start_time))
    return np.fft.rfft(folded)[: len(frequencies)] * series.delta_t * shift


def best_over_time(a, b, frequencies, f_min=20.0, within=0.005):
    """The largest signed overlap `within` so many seconds, its time, and the ratio of the norms."""
    weight = phenomhm.load_noise().weight(frequencies) * (frequencies >= f_min)
    norms = [np.sqrt(weight @ np.abs(h) ** 2) for h in (a, b)]
    times = np.linspace(-within, within, round(within / 5e-6) + 1)
    overlaps = (np.exp(2j * np.pi * times[:, None] * frequencies) @ (weight * a * b.conj())).real
    return overlaps.max() / (norms[0] * norms[1]), times[overlaps.argmax()], norms[0] / norms[1]


def against_imrphenomthm(approximant, changes, within=0.005):
    """The overlap and the ratio of the norms, for each polarization."""
    theirs = waveform.get_td_waveform(
        approximant="IMRPhenomTHM", **BINARY | changes | {"f_lower": 8.0, "delta_t": 1 / 4096}
    )
    ours = in_frequency(approximant, f_final=1024, delta_f=0.25, **changes)
    frequencies = np.arange(ours.shape[1]) * 0.25
    for h, series in zip(ours, theirs, strict=True):
        overlap, _, scale = best_over_time(h, spectrum(series, frequencies), frequencies, within=within)
        yield overlap, scale


@each_approximant
@pytest.mark.parametrize(
    "changes",
    [
        {"coa_phase": 0.0, "f_ref": 20.0},
        {"coa_phase": 0.9, "f_ref": 20.0},
        {"coa_phase": 4.0, "f_ref": 35.0},
        {"coa_phase": 2.0, "f_ref": 20.0, "long_asc_nodes": 0.4},
    ],
    ids=str,
)
def test_matches_imrphenomthm_with_no_search_over_phase(approximant, changes):
    for overlap, scale in against_imrphenomthm(approximant, changes):
        assert 1 - overlap < 5e-3
        assert scale == pytest.approx(1, abs=0.03)


@pytest.mark.parametrize(
    "changes",
    [
        {"spin1z": 0.6, "spin2z": -0.2, "coa_phase": 0.9, "f_ref": 20.0},
        {"mass1": 50.0, "mass2": 30.0, "spin1z": 0.4, "spin2z": -0.3, "coa_phase": 4.0, "f_ref": 20.0},
        {"mass1": 72.0, "mass2": 8.0, "spin1z": 0.3, "coa_phase": 4.0, "f_ref": 35.0},
    ],
    ids=str,
)
def test_matches_imrphenomthm_with_spins(changes):
    for overlap, scale in against_imrphenomthm("MehtaHMSpinning", changes):
        assert 1 - overlap < 5e-3
        assert scale == pytest.approx(1, abs=0.05)


@pytest.mark.parametrize("spin", [0.7, -0.7])
def test_the_21_mode_that_spins_wake_has_the_sign_of_imrphenomthm(spin):
    equal = {"mass1": 40.0, "mass2": 40.0, "spin1z": spin, "spin2z": -spin, "coa_phase": 2.0, "f_ref": 35.0}
    for overlap, _ in against_imrphenomthm(
        "MehtaHMSpinning", equal | {"mode_array": [(2, 1), (2, -1)]}, 1e-3
    ):
        assert overlap > 0.9


@each_approximant
def test_the_three_routes_give_one_waveform(approximant):
    arguments = BINARY | {"approximant": approximant, "coa_phase": 0.7, "f_lower": 23.0}
    series = waveform.get_fd_waveform(delta_f=0.25, f_final=1024, **arguments)
    frequencies = series[0].sample_frequencies.numpy()
    chosen = [400, 92, 1000, 93]
    points = waveform.get_fd_waveform_sequence(sample_points=frequencies[chosen], **arguments)
    np.testing.assert_allclose(np.array(points), np.array(series)[:, chosen], rtol=1e-6)

    for h, in_time in zip(series, waveform.get_td_waveform(delta_t=1 / 4096, **arguments), strict=True):
        overlap, time, scale = best_over_time(h.numpy(), spectrum(in_time, frequencies), frequencies, 23.0)
        assert 1 - overlap < 1e-6 and abs(time) < 1e-5 and scale == pytest.approx(1, abs=1e-4)
        strain = np.abs(in_time.numpy())
        assert abs(in_time.sample_times[int(strain.argmax())]) < 0.01
        assert max(strain[:100].max(), strain[-100:].max()) < 1e-3 * strain.max()


def test_series_follow_pycbc_layout():
    plus, cross = waveform.get_fd_waveform(approximant="MehtaHM", delta_f=0.1, f_final=300.7, **BINARY)
    assert len(plus) == len(cross) == 3008 and plus.delta_f == 0.1 and float(plus.epoch) == -10
    assert not plus.numpy()[:200].any() and plus.numpy()[200:].all()


def test_without_f_final_the_whole_waveform_is_there():
    end = waveform.get_waveform_end_frequency(approximant="MehtaHM", **BINARY)
    plus = in_frequency()[0]
    assert np.flatnonzero(plus)[-1] == int(end / 0.125) < len(plus) - 1


def test_f_ref_of_zero_is_20_hz_whatever_f_lower():
    np.testing.assert_array_equal(in_frequency(f_lower=30.0), in_frequency(f_lower=30.0, f_ref=20.0))


def test_f_ref_past_the_merger_stands_for_the_merger():
    np.testing.assert_array_equal(in_frequency(f_ref=400.0), in_frequency(f_ref=4000.0))


@each_approximant
def test_swapping_the_bodies_adds_pi_to_the_phase(approximant):
    """This is LAL's documented rule. IMRPhenomTHM cannot check it, as it ignores the order of the masses."""
    swapped = in_frequency(approximant, mass1=16.0, mass2=64.0, coa_phase=0.3)
    np.testing.assert_allclose(swapped, in_frequency(approximant, coa_phase=0.3 + np.pi), rtol=1e-9)


def test_mode_array_chooses_modes_in_each_of_its_spellings():
    parts = [in_frequency(mode_array=spelling) for spelling in ("22 21", [(3, 3), (3, -3)], [44])]
    np.testing.assert_allclose(sum(parts), in_frequency(), rtol=1e-5)
    assert all(part.any() for part in parts)


@each_approximant
@pytest.mark.parametrize(("q", "total_mass"), [(1.2, 10), (10, 10), (4, 80), (10, 300), (1.2, 300)])
def test_length_holds_the_highest_mode_and_grows_as_f_lower_falls(approximant, q, total_mass):
    model = phenomhm.load_model(APPROXIMANTS[approximant])
    masses = {"mass1": total_mass / (1 + q), "mass2": total_mass * q / (1 + q)}
    frequencies = np.array([10.0, 20.0, 40.0, 80.0])
    lengths = np.array(
        [waveform.get_waveform_filter_length_in_time(approximant, f_lower=f, **masses) for f in frequencies]
    )
    highest = max(model.modes, key=lambda mode: mode[1])
    needed = -phenomhm.single_mode(frequencies, q, total_mass, highest, model=model).time
    assert (np.diff(lengths) < 0).all() and (lengths > needed).all()
    assert total_mass > 100 or lengths[0] < 1.5 * needed[0]  # long signals waste little


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"spin1z": 0.1}, "spin1z must be 0"),
        ({"spin2x": -1e-3}, "spin2x must be 0"),
        ({"spin2z": np.nan}, "spin2z must be 0"),
        ({"eccentricity": 0.1}, "eccentricity must be 0"),
        ({"lambda2": 300.0}, "lambda2 must be 0"),
        ({"dchi5l": 0.1}, "dchi5l must be 0"),
        ({"chi_eff": 0.2}, "chi_eff must be 0"),
        ({"spin2_a": 0.2}, "spin2_a must be 0"),
        ({"distance": 0}, "distance must be"),
        ({"mass2": 4.0}, "at most 10; got 16. MehtaHMExtended"),
        ({"mass2": -4.0}, "mass2 must be a positive"),
        ({"coa_phase": np.inf}, "coa_phase must be"),
        ({"f_ref": -5.0}, "f_ref must be"),
        ({"mode_array": [(5, 5)]}, "mode_array must be"),
        ({"mode_array": []}, "at least one mode"),
        ({"delta_f": 1e-9}, "the limit is"),
    ],
    ids=str,
)
def test_what_the_model_lacks_is_refused(changes, message):
    with pytest.raises(ValueError, match=message):
        in_frequency(**changes)


def test_spins_are_refused_on_the_other_routes_too():
    arguments = BINARY | {"approximant": "MehtaHM", "spin1z": 0.3}
    with pytest.raises(ValueError, match="spin1z"):
        waveform.get_td_waveform(delta_t=1 / 2048, **arguments)
    with pytest.raises(ValueError, match="spin1z"):
        waveform.get_fd_waveform_sequence(sample_points=[30.0], **arguments)


def test_a_binary_that_ends_below_f_lower_has_no_waveform():
    with pytest.raises(waveform.NoWaveformError, match="f_lower"):
        in_frequency(mass1=8000.0, mass2=8000.0)


def test_no_parameter_of_pycbc_is_ignored_in_silence():
    about_the_grid = {"approximant", "delta_f", "delta_t", "f_lower", "f_final", "f_final_func", "mode_array"}
    unchanged = in_frequency(delta_f=4)
    for name in waveform.waveform.default_args.keys() - about_the_grid:
        with warnings.catch_warnings(action="error"):
            try:
                changed = in_frequency(delta_f=4, **{name: 7})
            except (ValueError, UserWarning) as complaint:
                assert name in str(complaint)
            else:
                assert not np.array_equal(changed, unchanged), name


def test_a_pn_order_warns_and_changes_nothing():
    with pytest.warns(UserWarning, match="phase_order has no effect"):
        np.testing.assert_array_equal(in_frequency(phase_order=7), in_frequency())


@pytest.mark.parametrize("approximant", ["IMRPhenomXHM", "MehtaHM"])
def test_any_inclination_is_a_direction_of_view(approximant):
    for inclination, same in [(-0.5, (0.5, np.pi)), (4.0, (2 * np.pi - 4, np.pi)), (7.0, (7 - 2 * np.pi, 0))]:
        got = in_frequency(approximant, inclination=inclination, delta_f=1)
        expected = in_frequency(approximant, inclination=same[0], coa_phase=same[1], delta_f=1)
        np.testing.assert_allclose(got, expected, atol=1e-6 * np.abs(expected).max())


@pytest.mark.parametrize("approximant", ["IMRPhenomXHM", "MehtaHM"])
@pytest.mark.parametrize("delta_t", [0.02, 1 / 64, 0, -1.0])
def test_a_stray_delta_t_changes_nothing(approximant, delta_t):
    np.testing.assert_array_equal(in_frequency(approximant, delta_t=delta_t), in_frequency(approximant))


def test_a_long_transform_of_a_light_binary_stops_at_its_nyquist_frequency():
    """To the model's end it would pass the limit on size."""
    light = {"mass1": 1.0, "mass2": 1.0, "f_lower": 200.0, "delta_f": 1 / 2048}
    assert in_frequency(delta_t=1 / 512, **light).shape == (2, 256 * 2048 + 1)


@pytest.mark.parametrize("stored", [str, np.float32, np.array, lambda x: np.array([x]), lambda x: b"%r" % x])
def test_numbers_may_have_been_through_a_file(stored):
    numbers = {"mass1": 64, "mass2": 16, "distance": 500, "inclination": 1.25, "coa_phase": 0.5, "f_ref": 0}
    numbers |= {"f_lower": 20, "f_final": 0, "delta_f": 0.5, "spin1z": 0, "lambda1": 0, "phase_order": -1}
    with warnings.catch_warnings(action="error"):
        got = in_frequency(**{name: stored(value) for name, value in numbers.items()})
    np.testing.assert_array_equal(got, in_frequency(**numbers))


@pytest.mark.parametrize(
    "stored",
    [b"22 3-3", np.array([22, 33]), [np.float32(22), 33.0], np.array([[2.0, 2.0], [3.0, 3.0]])],
    ids=repr,
)
def test_mode_array_may_come_from_a_table(stored):
    np.testing.assert_array_equal(in_frequency(mode_array=stored), in_frequency(mode_array="22 33"))


def test_single_precision_does_not_push_a_binary_out_of_range():
    for light in np.random.default_rng(1).uniform(3, 20, 20):
        exact = {"mass1": 10 * light, "mass2": light, "delta_f": 4, "f_final": 100}
        rounded = in_frequency(**{name: np.float32(value) for name, value in exact.items()})
        np.testing.assert_allclose(rounded, in_frequency(**exact), rtol=1e-3)


SPIN_LIMIT = phenomhm.load_model("spinning").chi_max


@pytest.mark.parametrize(("heavy", "light"), [(64.0, 16.0), (40.0, 40.0)])
def test_each_spin_stays_with_its_body(heavy, light):
    first = in_frequency(
        "MehtaHMSpinning", mass1=heavy, mass2=light, spin1z=0.6, spin2z=-0.3, coa_phase=np.pi
    )
    second = in_frequency("MehtaHMSpinning", mass1=light, mass2=heavy, spin1z=-0.3, spin2z=0.6)
    np.testing.assert_allclose(second, first, atol=1e-5 * np.abs(first).max())


@pytest.mark.parametrize("q", [1.2, 10])
def test_length_holds_the_longest_hang_up(q):
    frequencies, spins = np.geomspace(5, 400, 12), {"chi1": SPIN_LIMIT, "chi2": SPIN_LIMIT}
    binary = {"mass1": 60 * q / (1 + q), "mass2": 60 / (1 + q), "spin1z": SPIN_LIMIT, "spin2z": SPIN_LIMIT}
    lengths = [
        waveform.get_waveform_filter_length_in_time("MehtaHMSpinning", f_lower=f, **binary)
        for f in frequencies
    ]
    assert (lengths > -phenomhm.single_mode(frequencies, q, 60, (5, 5), model="spinning", **spins).time).all()


def test_rounding_is_no_spin_out_of_range_or_plane():
    """As single precision leaves a spin of the largest size at a polar angle of π."""
    rounded = {"spin1z": -np.float32(SPIN_LIMIT + 1e-8), "spin1x": SPIN_LIMIT * np.sin(np.float32(np.pi))}
    got, expected = (in_frequency("MehtaHMSpinning", **spins) for spins in (rounded, {"spin1z": -SPIN_LIMIT}))
    np.testing.assert_allclose(got, expected, atol=1e-4 * np.abs(expected).max())


@pytest.mark.parametrize(
    ("approximant", "changes", "message"),
    [
        ("MehtaHMSpinning", {"spin1z": 0.3, "spin2y": 0.1}, "spin2y must be 0.*in-plane spin"),
        ("MehtaHMSpinning", {"spin2z": -0.999}, f"spin2z must be a number from −{SPIN_LIMIT:g}"),
        ("MehtaHMExtended", {"spin2z": 0.3}, "spin2z must be 0.*MehtaHMSpinning"),
    ],
    ids=str,
)
def test_a_spin_that_the_model_lacks_is_named(approximant, changes, message):
    with pytest.raises(ValueError, match=message):
        in_frequency(approximant, **changes)


@pytest.mark.parametrize(("points", "shape"), [(60.0, (1,)), ([[60.0, 60.0]], (1, 2))])
def test_sample_points_may_have_any_shape(points, shape):
    get = waveform.get_fd_waveform_sequence
    binary = {"approximant": "MehtaHM", "mass1": 40, "mass2": 12}
    expected = np.full(shape, get(**binary, sample_points=[60.0])[0][0])
    np.testing.assert_allclose(get(**binary, sample_points=points)[0].numpy(), expected, strict=True)
