import numpy as np
import pytest
from brute_force import SOLAR_MASS, mode_factors

import phenomhm
from phenomhm.physics.binary import Binary

pytestmark = pytest.mark.filterwarnings("error")
each_model = pytest.mark.parametrize("model", ["paper", "extended"])

GRID = np.fft.rfftfreq(8192, 1 / 4096)
POINT = {"q": 4, "total_mass": 60, "inclination": 1.0, "phi0": 0.5}
MEGAPARSEC = 1.0292712505e14  # light seconds


def random_points(model, seed, count):
    rng, q_max = np.random.default_rng(seed), phenomhm.load_model(model).q_max
    for q in [1, 1.001, q_max, *rng.uniform(1, q_max, count)]:
        yield q, 10 * 30 ** rng.uniform(), rng.uniform(0, np.pi), rng.uniform(0, 2 * np.pi)


def at(frequencies, **changes):
    return np.array(phenomhm.polarizations(frequencies, **POINT | changes))


@each_model
def test_the_fast_sum_is_the_plain_formulas(model):
    """The complex values are compared, with no maximisation that could hide a sign."""
    for q, total_mass, inclination, phi0 in random_points(model, 0, 25):
        binary, unit = phenomhm.load_model(model).at(Binary(q)), total_mass * SOLAR_MASS
        frequencies = np.linspace(5, 0.3999 / unit, 6000)
        amplitude, phase = binary.evaluate(frequencies * unit)
        turns = np.array([[m * phi0] for _, m in binary.modes])
        modes = amplitude * np.exp(1j * (phase + turns)) * unit**2 / (300 * MEGAPARSEC)
        plain = (mode_factors(binary.modes, inclination) @ modes).conj()
        fast = np.array(
            phenomhm.polarizations(frequencies, q, total_mass, inclination, phi0, 300, model=model)
        )
        for weight in (phenomhm.load_noise().weight(frequencies), frequencies**2):
            mismatch = np.abs(fast - plain) ** 2 @ weight / (np.abs(plain) ** 2 @ weight) / 2
            assert mismatch.max() < 1e-8, (q, total_mass)


@each_model
@pytest.mark.parametrize("total_mass", [10, 300])
def test_end_values_are_finite_and_what_vanishes_is_exactly_zero(model, total_mass):
    loaded = phenomhm.load_model(model)
    for q in (1, loaded.q_max):
        for inclination in (0, np.pi / 2, np.pi):
            options = {"q": q, "total_mass": total_mass, "inclination": inclination, "model": model}
            h = at(GRID, **options)
            assert np.isfinite(h).all() and not h[:, 0].any() and h[0, 40:400].all()
            assert h[1].any() == (inclination != np.pi / 2)
            for mode in loaded.modes:
                silent = (q == 1 and mode[1] % 2) or (inclination != np.pi / 2 and mode[1] != 2)
                assert at(GRID[::16], modes=[mode], **options)[0].any() != bool(silent), (
                    q,
                    inclination,
                    mode,
                )


@each_model
def test_symmetries(model):
    for q, total_mass, inclination, phi0 in random_points(model, 1, 5):
        point = {"q": q, "total_mass": total_mass, "inclination": inclination, "phi0": phi0, "model": model}
        h = at(GRID, **point)
        size = np.abs(h).max(axis=0) + 1e-40
        same = [
            at(GRID, **point | {"inclination": np.pi - inclination}) * [[1], [-1]],
            at(GRID, **point | {"phi0": phi0 - 4 * np.pi}),
            at(GRID, **point, distance=250) / 4,
            at(GRID / 2, **point | {"total_mass": 2 * total_mass}) / 4,
            sum(at(GRID, **point, modes=[mode]) for mode in phenomhm.load_model(model).modes),
        ]
        for other in same:
            assert (np.abs(other - h) / size).max() < 1e-5
        plus, cross = at(GRID, **point | {"inclination": 0})
        np.testing.assert_allclose(cross, -1j * plus, rtol=1e-12)


@each_model
def test_a_frequency_has_one_value_on_any_grid(model):
    rng = np.random.default_rng(2)
    grid = np.concatenate([[0, 0, 1e-3, 50, 50, 1e5], rng.uniform(0, 1500, 234)])
    one_by_one = np.array([at(f, model=model) for f in grid]).T
    for index in (
        np.argsort(grid),
        np.argsort(-grid),
        np.arange(240),
        rng.permutation(240).reshape(12, 20).T,
    ):
        np.testing.assert_allclose(at(grid[index], model=model), one_by_one[:, index], rtol=1e-5)
    whole = np.arange(20.0, 60.0)
    whole.flags.writeable = False
    for spelling in (range(20, 60), list(whole), whole.astype(np.float32), whole.astype(np.uint8)):
        np.testing.assert_array_equal(at(spelling, model=model), at(whole, model=model))


@each_model
@pytest.mark.parametrize("grid", [[], np.empty((0, 3)), 0, 50.0, [[30, 0], [1e9, 40]], [1e308]], ids=repr)
def test_results_have_the_shape_of_the_grid(model, grid):
    assert at(grid, model=model).shape == (2, *np.shape(grid))
    assert phenomhm.detector_response(grid, **POINT, model=model).shape == np.shape(grid)
    curves = phenomhm.single_mode(grid, 4, 60, (3, 3), model=model)
    assert curves.amplitude.shape == curves.phase.shape == curves.pade.shape == np.shape(grid)


def test_modes_may_be_none_at_all_repeated_or_in_any_container():
    assert not at(GRID, modes=[]).any()
    expected = at(GRID, modes=[(2, 2), (3, 3)])
    for spelling in ([[3, 3], [2, 2], [3, 3]], np.array([[2, 2], [3, 3]]), iter({(2, 2), (3, 3)})):
        np.testing.assert_array_equal(at(GRID, modes=spelling), expected)


def test_detector_response_mixes_the_polarizations():
    plus, cross = at(GRID)
    np.testing.assert_allclose(phenomhm.detector_response(GRID, **POINT), plus)
    along_an_arm = phenomhm.detector_response(GRID, **POINT, theta=np.pi / 2, polarization=np.pi / 4)
    np.testing.assert_allclose(along_an_arm, cross / 2, rtol=1e-9)


@each_model
def test_single_modes_add_up_to_the_polarizations(model):
    modes = phenomhm.load_model(model).modes
    curves = [phenomhm.single_mode(GRID, 4, 60, mode, model=model) for mode in modes]
    values = np.array([c.amplitude * np.exp(1j * c.phase) for c in curves])
    expected = (mode_factors(modes, 1.0) @ values).conj()
    np.testing.assert_allclose(at(GRID, phi0=0, model=model), expected, rtol=1e-4)


@each_model
def test_the_early_inspiral_is_the_quadrupole_formula(model):
    q, total_mass, frequency = 3, 10, 0.2
    chirp_mass = total_mass * SOLAR_MASS * (q / (1 + q) ** 2) ** 0.6
    amplitude = np.sqrt(5 / 24) * np.pi ** (-2 / 3) * chirp_mass ** (5 / 6) * frequency ** (-7 / 6)
    face_on = at(frequency, q=q, total_mass=total_mass, inclination=0, distance=1, model=model)
    np.testing.assert_allclose(np.abs(face_on), amplitude / MEGAPARSEC, rtol=5e-3)
    curves = phenomhm.single_mode(frequency, q, total_mass, model=model)
    duration = 5 / 256 * chirp_mass ** (-5 / 3) * (np.pi * frequency) ** (-8 / 3)
    assert curves.time == pytest.approx(-duration, rel=5e-3)
    np.testing.assert_allclose([curves.pade, curves.taylor], curves.amplitude, rtol=1e-3)


@pytest.mark.parametrize("mode", phenomhm.load_model("paper").modes)
def test_the_joins_are_continuous(mode):
    """The amplitude's value at f^A, and the phase's value and slope at f^P."""
    sides = 1 + 1e-4 * np.array([-3, -2, -1, 1, 2, 3])
    for q in np.linspace(1.01, 10, 19):
        joins = phenomhm.single_mode([], q, 60, mode)
        amplitude = phenomhm.single_mode(joins.f_amplitude * sides, q, 60, mode).amplitude
        phase = phenomhm.single_mode(joins.f_phase * sides, q, 60, mode).phase

        def limits(values):
            """From below and from above: the value and the slope in ln f."""
            return [np.polyfit(sides[half] - 1, values[half], 2)[:0:-1] for half in (slice(3), slice(3, 6))]

        below, above = limits(amplitude)
        assert above[0] / below[0] == pytest.approx(1, abs=1e-6)
        below, above = limits(phase)
        assert above[0] == pytest.approx(below[0], abs=1e-6) and above[1] == pytest.approx(below[1], abs=0.01)
