"""Every number that a lesson claims, recomputed with the public library at the lesson's own settings."""

import re
import tomllib
from pathlib import Path

import numpy as np
import pytest

import phenomhm
from phenomhm.dashboard.content import catalogue
from phenomhm.dashboard.content.catalogue import LESSONS
from phenomhm.dashboard.share import links
from phenomhm.dashboard.state import State
from phenomhm.dashboard.widgets.tabs import plot_named
from phenomhm.detector.matching.mystery import TIME, mystery
from phenomhm.detector.matching.network import chance_gain
from phenomhm.physics.units import seconds

RAW = tomllib.loads((Path(catalogue.__file__).parent / "lessons.toml").read_text(encoding="utf-8"))


def modes(q, total_mass, inclination, phi0):
    loudness = phenomhm.snr(q, total_mass, inclination, phi0)

    def frequency_at(mode, time):
        f = np.geomspace(10, 60, 500)
        return np.interp(time, phenomhm.single_mode(f, q, total_mass, mode).time, f)

    return {
        "share_22": 100 * (loudness.by_mode[2, 2] / loudness.total) ** 2,
        "cycles_33": frequency_at((3, 3), -0.5) / frequency_at((2, 2), -0.5),
    }


def symmetry(q, total_mass, inclination, phi0):
    assert not phenomhm.single_mode([30.0], q, total_mass, (3, 3)).amplitude.any()
    found = {}
    for other in (2, 10):
        a33, a22 = (phenomhm.single_mode([30.0], other, total_mass, m).amplitude[0] for m in ((3, 3), (2, 2)))
        found |= {
            f"delta_{other}": np.sqrt(1 - 4 * other / (1 + other) ** 2),
            f"ratio_{other}": 100 * a33 / a22,
        }
    return found


def inclination(q, total_mass, inclination, phi0):
    face_on, edge_on = (
        phenomhm.snr(q, total_mass, angle, phi0).by_mode for angle in (inclination, np.pi / 2)
    )
    assert face_on[3, 3] == 0
    shares = [phenomhm.snr(q, total_mass, angle, phi0).by_mode for angle in np.radians([30, 48, 75, 90])]
    assert (np.diff([each[3, 3] / each[2, 2] for each in shares]) > 0).all()

    def brightest(mode):
        degrees = np.arange(0, 90.1, 0.2)
        waves = [
            phenomhm.polarizations([30.0], q, total_mass, x, 0, modes=[mode]) for x in np.radians(degrees)
        ]
        return degrees[np.linalg.norm(waves, axis=(1, 2)).argmax()]

    return {
        **{f"peak_{ell}{m}": brightest((ell, m)) for ell, m in ((3, 3), (4, 4), (2, 1))},
        "edge_22": edge_on[2, 2] / face_on[2, 2],
        "edge_33": 100 * edge_on[3, 3] / edge_on[2, 2],
    }


def mass(q, total_mass, inclination, phi0):
    masses = [total_mass, 50, 100, 200, 300]
    row = phenomhm.mismatch_map(q, masses, inclination, phi0, [(2, 2)], against="paper").mismatch[0]
    assert (np.diff(row) > 0).all()
    return {
        "light": 100 * row[0],
        "heavy": 100 * row[-1],
        "ringdown": phenomhm.single_mode([], q, 300).f_ringdown,
    }


def pade(q, total_mass, inclination, phi0):
    f = np.linspace(20, phenomhm.single_mode([], q, total_mass).f_ringdown, 2000)
    curves = phenomhm.single_mode(f, q, total_mass)
    assert (np.diff(curves.pade) < 0).all()
    assert 0 < curves.taylor.argmin() < len(f) - 1
    taylor, pade = curves.taylor / curves.amplitude, curves.pade / curves.amplitude
    closer = np.abs(np.log(taylor)) < np.abs(np.log(pade))
    return {"taylor": taylor[-1], "pade": 1 / pade[-1], "closer": 100 * closer.mean(), "dip": taylor.min()}


def ringdown(q, total_mass, inclination, phi0):
    f = np.linspace(150, 600, 800)
    final, curves = phenomhm.remnant(q, total_mass), phenomhm.single_mode(f, q, total_mass)
    for mode in phenomhm.load_model().modes:
        each = phenomhm.single_mode(f, q, total_mass, mode)
        assert f[each.time.argmax()] == pytest.approx(each.f_ringdown, rel=0.02)
    return {
        "mass": final.mass,
        "spin": final.spin,
        "frequency": curves.f_ringdown,
        "tau": 1e3 * curves.damping_time,
        "cycles": curves.damping_time * curves.f_ringdown,
        "doubled": phenomhm.single_mode([], q, 2 * total_mass).f_ringdown,
    }


def finding(q, total_mass, inclination, phi0):
    truth, _, strain, noise = mystery(LESSONS["finding"].settings["seed"])
    assert truth[:3] == (q, total_mass, inclination)

    def network(angle, *chosen):
        view = q, total_mass, inclination, angle, chosen, "extended"
        return np.hypot(
            *(phenomhm.matched_filter(data, *view, time=TIME, noise=noise).snr for data in strain)
        )

    alone, both = network(0, (2, 2)), [network(angle, (2, 2), (3, 3)) for angle in np.arange(21) * 0.3]
    return {"alone": alone, "worst": min(both), "best": max(both), "chance": chance_gain(alone)[1]}


def hangup(q, total_mass, inclination, phi0):
    found = {}
    for name, chi in {"opposed": -0.8, "none": 0.0, "aligned": 0.8}.items():
        spins = {"model": "spinning", "chi1": chi, "chi2": chi}
        curves = phenomhm.single_mode([20.0], q, total_mass, **spins)
        t, plus, cross = phenomhm.time_series(q, total_mass, 0, 0, modes=[(2, 2)], f_min=15, **spins)
        turns = np.unwrap(np.angle(plus + 1j * cross)) / (2 * np.pi)
        found[f"cycles_{name}"] = np.ptp(np.interp([curves.time[0], 0], t, turns))
        found |= {f"note_{name}": curves.f_ringdown} if chi else {}
    return found


def unequal_spins(q, total_mass, inclination, phi0):
    def ratio(mode, chi2):
        spins = {"model": "spinning", "chi1": 0.8, "chi2": chi2}
        odd, even = (
            phenomhm.single_mode([100.0], q, total_mass, m, **spins).amplitude[0] for m in (mode, (2, 2))
        )
        return 100 * odd / even

    assert ratio((2, 1), 0.8) == ratio((3, 3), 0.8) == 0
    # The equation compares the modes at one time, when 21 has half the frequency and dwells √2 times as long.
    f, spins = 8.0, {"model": "spinning", "chi1": 0.8, "chi2": -0.8}
    odd, even = (
        phenomhm.single_mode([f * m / 2], q, total_mass, (2, m), **spins).amplitude[0] for m in (1, 2)
    )
    v = np.cbrt(np.pi * seconds(total_mass) * f)
    assert odd / even / np.sqrt(2) == pytest.approx(v**2 / 4 * 1.6, rel=0.1)
    return {"ratio_21": ratio((2, 1), -0.8), "ratio_33": ratio((3, 3), -0.8), "half_21": ratio((2, 1), 0.0)}


CHECKS = {
    check.__name__: check
    for check in (modes, symmetry, inclination, mass, pade, ringdown, hangup, unequal_spins, finding)
}


@pytest.mark.parametrize("key", LESSONS)
def test_each_claim_is_right_to_its_last_digit(key):
    lesson = LESSONS[key]
    found = CHECKS[key](*(lesson.settings[name] for name in ("q", "total_mass", "inclination", "phi0")))
    printed = {
        name: f"{value:.{len(lesson.claims[name].partition('.')[2])}f}" for name, value in found.items()
    }
    assert printed == lesson.claims


@pytest.mark.parametrize("key", LESSONS)
def test_no_number_escapes_the_check(key):
    """Outside TeX, where numbers are settings, a text may hold only claims and the names of modes."""
    text = " ".join(RAW[key][part] for part in ("idea", "question", "look", "answer"))
    assert set(re.findall(r"\[(\w+)\]", text)) == set(RAW[key]["claims"])
    prose = re.sub(r"\$[^$]+\$|\[\w+\]|GW\d+", "", text)
    assert set(re.findall(r"\d+(?:\.\d+)?", prose)) <= {"22", "21", "33", "44"}


@pytest.mark.parametrize("key", LESSONS)
def test_settings_and_plots_exist(key):
    state = State()
    state.show(LESSONS[key].settings)
    assert all(getattr(state, name) == value for name, value in LESSONS[key].settings.items())
    assert [plot_named(name).name for name in LESSONS[key].plots] == LESSONS[key].plots


def test_a_lesson_starts_alike_after_any_choices():
    odd = State(subtract=True, residual=True, reference_modes="l4", model="spinning", chi1=0.5, f_min=5)
    fresh = State()
    for state in (odd, fresh):
        state.show(LESSONS["finding"].settings)
    assert links.query(odd) == links.query(fresh)
