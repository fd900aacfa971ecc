"""Cleaning, matching and blending, on IMRPhenomTHM modes with faults of known size."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from phenomhm.comparison.references import shipped_reference
from phenomhm.nr import Metadata, Run
from phenomhm.nr.cleaning import CleanRun, clean
from phenomhm.nr.hybrid.build import build_hybrid
from phenomhm.nr.hybrid.inspiral import inspiral_of
from phenomhm.nr.hybrid.match import match
from phenomhm.physics.binary import Binary
from phenomhm.physics.pn_modes import PN_MODES

lal = pytest.importorskip("lal")
lalsimulation = pytest.importorskip("lalsimulation")

MAIN = [(2, 2), (2, 1), (3, 3), (4, 4)]


@cache
def simulated(q=3.0, spins=(0.0, 0.0), omega=0.018, in_plane=0.0):
    """A stand-in for NR, which peaks at t = 0. Its metadata do not give the spins."""
    second = 50 * lal.MTSUN_SI
    masses = [50 * lal.MSUN_SI * share / (1 + q) for share in (q, 1)]
    start = omega / (np.pi * second)
    node = lalsimulation.SimInspiralChooseTDModes(
        *(0, 0.5 * second, *masses, in_plane, 0, spins[0], 0, 0, spins[1], start, start, 50 * lal.MRSUN_SI),
        *(lal.CreateDict(), 4, lalsimulation.IMRPhenomTPHM if in_plane else lalsimulation.IMRPhenomTHM),
    )
    modes = {mode: lalsimulation.SphHarmTimeSeriesGetMode(node, *mode).data.data.copy() for mode in MAIN}
    t = 0.5 * (np.arange(len(modes[2, 2])) - np.argmax(np.abs(modes[2, 2])))
    return Run("run", "test", t, modes, Metadata(q=q))


def changed(run, change):
    return replace(run, modes={mode: change(mode, values) for mode, values in run.modes.items()})


def part(run, kept):
    return replace(changed(run, lambda _, h: h[kept]), t=run.t[kept])


def angle_between(a, b):
    return abs(np.angle(np.exp(1j * (a - b))))


def assert_same_modes(cleaned, run, tolerance):
    """Relative to the peak of each mode."""
    for mode, values in cleaned.modes.items():
        true = np.interp(cleaned.t, run.t, run.modes[mode])
        assert np.abs(values - true).max() < tolerance * np.abs(true).max(), mode


@pytest.mark.parametrize("seed", range(6))
def test_match_recovers_a_known_shift_and_rotation(seed):
    rng = np.random.default_rng(seed)
    t0, phi0, psi = rng.uniform(-5000, 5000), *rng.uniform(0, 2 * np.pi, 2)
    inspiral = inspiral_of(Binary(3.0))
    t = np.arange(-4000, -100, 0.5)
    modes = {mode: inspiral.mode(mode, t) * np.exp(-1j * (mode[1] * phi0 + psi)) for mode in PN_MODES}
    found = match(CleanRun("run", Binary(3.0), t - t0, modes, -t0, ()), inspiral, (-3800 - t0, -2000 - t0))
    assert found.t0 == pytest.approx(t0, abs=1e-4)
    assert angle_between(found.phi0, phi0) < 1e-5
    assert angle_between(found.psi, psi) < 1e-5
    assert found.residual < 1e-7


@pytest.mark.parametrize("seed", range(3))
def test_reference_does_not_depend_on_the_conventions_of_the_run(seed):
    rng = np.random.default_rng(seed)
    shift, phi0, psi = rng.uniform(-5000, 5000), rng.uniform(0, 2 * np.pi), rng.uniform(0, 2 * np.pi)
    moved = changed(simulated(), lambda mode, h: (h * np.exp(1j * (mode[1] * phi0 + psi))).conj())
    plain, other = build_hybrid(simulated()), build_hybrid(replace(moved, t=moved.t + shift))
    assert other.match.t0 == pytest.approx(plain.match.t0 - shift, abs=0.01)
    assert any("conjugated" in note for note in other.notes)
    mf = np.geomspace(0.001, 0.08, 50)
    (a, p), (b, r) = plain.reference().evaluate(mf), other.reference().evaluate(mf)
    np.testing.assert_allclose(b * np.exp(1j * r), a * np.exp(1j * p), rtol=1e-3, atol=0)


def test_overall_sign_is_reported():
    run = simulated()
    # In the paper's sign, h_44 is negative wherever h_22 is positive.
    assert (run.modes[4, 4][0] / run.modes[2, 2][0] ** 2).real < 0
    assert any("sign is the paper's" in note for note in build_hybrid(run).notes)
    flipped = changed(run, lambda _, h: -h)
    assert any("sign is that of current SXS" in note for note in build_hybrid(flipped).notes)


def test_blend_is_pn_then_linear_then_nr():
    hybrid, run, inspiral = (
        build_hybrid(simulated(), window=(-3000, -2000)),
        clean(simulated()),
        inspiral_of(Binary(3.0)),
    )
    nr_time = hybrid.t - hybrid.match.t0
    tau = np.clip((nr_time + 3000) / 1000, 0, 1)
    for mode, envelope in hybrid.envelopes.items():
        nr = np.interp(nr_time, run.t, run.modes[mode]) * hybrid.match.rotation(mode)
        expected = tau * nr + (1 - tau) * inspiral.mode(mode, np.minimum(hybrid.t, -100))
        np.testing.assert_allclose(
            envelope * np.exp(-1j * mode[1] * hybrid.orbital_phase), expected, atol=1e-10
        )


def test_inspiral_phase_is_that_of_plain_seobnr_v4():
    second = 50 * lal.MTSUN_SI
    plus, cross = lalsimulation.SimInspiralChooseTDWaveform(
        *(37.5 * lal.MSUN_SI, 12.5 * lal.MSUN_SI, *[0] * 6, 1e6 * lal.PC_SI, *[0] * 5),
        *(0.25 * second, 0.012 / (np.pi * second), 0, None, lalsimulation.SEOBNRv4),
    )
    h22 = plus.data.data - 1j * cross.data.data
    t = 0.25 * (np.arange(len(h22)) - np.argmax(np.abs(h22)))
    used = (t > -8000) & (t < -150)
    difference = inspiral_of(Binary(3.0)).phase(t[used]) + np.unwrap(np.angle(h22))[used] / 2
    assert np.ptp(difference) < 0.02  # half an M in the time of the peak, at the highest frequency


@pytest.mark.parametrize("q", [1.0, 8.0, 20.0])
def test_hybrid_reaches_20_hz_at_10_solar_masses_and_agrees_with_seobnr_v5(q):
    ours, theirs = build_hybrid(simulated(q, omega=0.022)).reference(), shipped_reference(q)
    assert ours.lowest_mf <= 0.00098
    mf = np.geomspace(0.00098, 0.002, 10)
    a, b = ours.evaluate(mf)[0], theirs.evaluate(mf)[0]
    for row, mode in enumerate(ours.modes):
        np.testing.assert_allclose(a[row], b[theirs.modes.index(mode)], rtol=0.01, atol=0)
    for mode in MAIN[1:] if q > 1 else [(4, 4)]:
        assert angle_between(relative_phase(ours, mode), relative_phase(theirs, mode)) < 0.05, mode


def relative_phase(reference, mode, mf=0.002):
    """At one instant, so that it does not depend on the origins of time and phase."""
    amplitudes, phases = reference.evaluate(np.array([mf, mf * mode[1] / 2]))
    row = reference.modes.index(mode)
    return phases[row, 1] + np.angle(amplitudes[row, 1]) - mode[1] / 2 * phases[0, 0]


@pytest.mark.parametrize(("q", "spins"), [(8.0, (0.8, -0.5)), (8.0, (-0.8, 0.5)), (1.0, (0.98, 0.98))])
def test_large_spins_given_as_arguments(q, spins):
    hybrid = build_hybrid(simulated(q, spins, omega=0.02), chi1=spins[0], chi2=spins[1])
    assert hybrid.binary == hybrid.reference().binary == Binary(q, *spins)
    assert f"chi1 = {spins[0]}, as given." in hybrid.notes
    assert hybrid.match.residual < 0.02
    assert not any("Warning" in note for note in hybrid.notes)


def test_swapping_equal_masses_is_a_rotation_by_pi():
    run = simulated(1.0, (0.5, -0.5))
    one, other = (build_hybrid(run, chi1=chi, chi2=-chi) for chi in (0.5, -0.5))
    assert angle_between(one.match.phi0, other.match.phi0 + np.pi) < 1e-3
    # Without the spins' terms there would be no 21 mode; its leading one is i v² (χ₂ − χ₁)/4.
    assert angle_between(relative_phase(one.reference(), (2, 1)), -np.pi / 2 - np.pi / 8) < 0.05
    assert angle_between(relative_phase(other.reference(), (2, 1)), np.pi / 2 - np.pi / 8) < 0.05


def test_spins_that_a_simulation_is_left_with_count_as_none():
    run = replace(simulated(), metadata=Metadata(3.0, chi1=2e-5, chi2=-4e-3, in_plane_spin=1e-4))
    assert clean(run).binary == Binary(3.0)
    overridden = clean(run, chi1=0.3)
    assert overridden.binary == Binary(3.0, 0.3, -4e-3)
    assert "chi1 = 0.3, as given, although the metadata say 2e-05." in overridden.notes
    nearly_equal = replace(simulated(1.0, (0.98, 0.98), omega=0.02), metadata=Metadata(1.00001, 0.98, 0.9799))
    assert clean(nearly_equal).binary == Binary(1.0, 0.97995, 0.97995)


def test_only_the_22_mode():
    run = simulated()
    hybrid = build_hybrid(replace(run, modes={(2, 2): run.modes[2, 2]}))
    assert hybrid.reference().modes == ((2, 2),)
    assert hybrid.match.residual < 0.01
    assert any("cannot tell the overall sign" in note for note in hybrid.notes)


def test_a_clean_run_is_left_alone():
    cleaned = clean(simulated())
    assert "Found no junk radiation." in cleaned.notes
    assert_same_modes(cleaned, simulated(), 1e-4)


@pytest.mark.parametrize("height", [0.003, 1.0])
def test_junk_is_dropped_even_when_taller_than_the_merger(height):
    run = simulated()
    age = run.t - run.t[0]
    junk = height * np.exp(-(((age - 100) / 25) ** 2) - 0.7j * age)
    cleaned = clean(changed(run, lambda _, h: h + junk))
    assert 150 < cleaned.t[0] - run.t[0] < 300
    assert cleaned.peak_time == 0
    assert_same_modes(cleaned, run, 1e-4)


def test_stated_relaxation_time_is_respected():
    assert clean(replace(simulated(), metadata=Metadata(q=3.0, relaxation_time=-3000))).t[0] == -3000


def test_offsets_and_memory_are_removed():
    run = simulated()
    offset = np.abs(run.modes[4, 4]).max() * (0.02 - 0.03j + 0.05 * (1 + np.tanh(run.t / 15)))
    assert_same_modes(clean(changed(run, lambda _, h: h + offset)), run, 5e-4)


def test_uneven_steps():
    run = simulated()
    kept = np.random.default_rng(4).random(len(run.t)) < 0.5
    kept[::3] = True
    cleaned = clean(part(run, kept))
    assert any("Uneven steps" in note for note in cleaned.notes)
    assert_same_modes(cleaned, run, 1e-3)


def eccentric(run, e):
    """The leading modulation of the phase at the radial frequency."""
    orbit = -np.unwrap(np.angle(run.modes[2, 2])) / 2
    return changed(run, lambda mode, h: h * np.exp(-2j * mode[1] * e * np.sin(0.78 * orbit) * (run.t < -100)))


def test_eccentricity_is_measured():
    note = clean(eccentric(simulated(), 0.004)).notes[-1]
    assert float(note.split()[-1].rstrip(".")) == pytest.approx(0.004, rel=0.1)


REFUSALS = {
    "is precessing \\(.*in-plane spin of 0.2": lambda run: replace(run, metadata=Metadata(in_plane_spin=0.2)),
    "is precessing, or": lambda run: simulated(in_plane=0.1),
    "has a neutron star": lambda run: replace(run, metadata=Metadata(3.0, neutron_star=True)),
    "earlier .* Its spins are wrong": lambda run: replace(run, metadata=Metadata(3.0, chi1=0.2)),
    "chi2 must be a dimensionless spin": lambda run: replace(run, metadata=Metadata(3.0, chi2=1.5)),
    "later .* spinning": lambda run: simulated(spins=(0.1, 0.1)),
    "earlier .* spinning": lambda run: simulated(spins=(-0.1, 0.0)),
    "odd modes .* spinning": lambda run: simulated(1.0, spins=(0.3, -0.3)),
    "is eccentric \\(": lambda run: replace(run, metadata=Metadata(3.0, eccentricity=0.05)),
    "is eccentric: the oscillation": lambda run: eccentric(run, 0.03),
    "truncated: it ends before the merger": lambda run: part(run, run.t < -200),
    "truncated: it ends 30 M after": lambda run: part(run, run.t <= 30),
    r"too short: it has 4\.\d orbits": lambda run: part(run, run.t > -600),
    "too short: it starts 100 M before": lambda run: part(run, run.t >= -100),
    "too short: it lasts": lambda run: replace(run, t=run.t * 5e-6),
    "time is not in units": lambda run: replace(run, t=run.t * 2),
    "the limit is 5,000,000": lambda run: replace(run, t=run.t * 1e6),
    "not the strain": lambda run: changed(run, lambda _, h: h * 1e-21),
    "is zero": lambda run: changed(run, lambda _, h: 0 * h),
    "gap .* after t = -2000": lambda run: part(run, (run.t <= -2000) | (run.t > -1900)),
    "sampled too coarsely": lambda run: part(run, slice(None, None, 10)),
    "does not give its mass ratio": lambda run: replace(run, metadata=Metadata()),
    "q is wrong": lambda run: replace(run, metadata=Metadata(q=3.4)),
    "differs from a non-spinning": lambda run: changed(run, lambda mode, h: h * (3 if mode[0] == 3 else 1)),
}


@pytest.mark.parametrize("cause", REFUSALS)
def test_refusals_name_the_cause(cause):
    with pytest.raises(ValueError, match=cause):
        build_hybrid(REFUSALS[cause](simulated()))


@pytest.mark.parametrize("q", [0.5, 100, np.nan])
def test_bad_mass_ratio(q):
    with pytest.raises(ValueError, match=r"q must be .* from 1 to 25"):
        build_hybrid(simulated(), q)


@pytest.mark.parametrize("window", [(-2000, -3000), (-1e5, -2000), (-2000, 0), (-2000, -1990), (np.nan, 0)])
def test_bad_window(window):
    with pytest.raises(ValueError, match="window must"):
        build_hybrid(simulated(), window=window)


def test_a_mode_of_the_wrong_sign_gets_a_warning():
    hybrid = build_hybrid(changed(simulated(), lambda mode, h: -h if mode == (2, 1) else h))
    assert "over 30% of residual in 21." in hybrid.notes[-1]
