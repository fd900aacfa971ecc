"""The harmonics, antenna pattern, PN phase, remnant and ringdown, each against someone else's."""

import csv

import numpy as np
import pytest

import phenomhm
from phenomhm.detector.response import antenna_pattern
from phenomhm.physics.harmonics import polarization_weights, radiation_pattern

MODES = [(ell, m) for ell in range(2, 6) for m in range(1, ell + 1)]


def test_polarization_weights_agree_with_lal_harmonics():
    """For h_lm = e^(−iωt) and its partner, h₊ − ihₓ = Σ Y h, and each polarization is Re(weight e^(−iωt))."""
    lal = pytest.importorskip("lal")
    rng, turning = np.random.default_rng(0), np.exp(-1j * np.array([0.3, 1.4]))
    for iota in [0, np.pi / 2, np.pi, *rng.uniform(0, np.pi, 10)]:
        phi = rng.uniform(-7, 7)
        for (ell, m), (plus, cross) in zip(MODES, polarization_weights(MODES, iota, phi).T, strict=True):
            direct, mirror = (lal.SpinWeightedSphericalHarmonic(iota, phi, -2, ell, k) for k in (m, -m))
            expected = direct * turning + mirror * (-1) ** ell * turning.conj()
            got = (plus * turning).real - 1j * (cross * turning).real
            np.testing.assert_allclose(got, expected, atol=1e-13)


@pytest.mark.parametrize("mode", MODES)
def test_each_pair_of_harmonics_has_unit_norm(mode):
    cosines, weights = np.polynomial.legendre.leggauss(12)
    assert 2 * np.pi * weights @ radiation_pattern(mode, np.arccos(cosines)) ** 2 == pytest.approx(2)


def test_antenna_pattern_agrees_with_lal():
    """LAL's ψ starts a quarter turn from the polar direction, and turns the other way."""
    lal = pytest.importorskip("lal")
    arms_along_x_and_y = np.diag([0.5, -0.5, 0]).astype(np.float32)
    for theta, phi, psi in np.random.default_rng(1).uniform(0, [np.pi, 2 * np.pi, np.pi], (30, 3)):
        expected = lal.ComputeDetAMResponse(arms_along_x_and_y, phi, np.pi / 2 - theta, np.pi / 2 - psi, 0.0)
        np.testing.assert_allclose(antenna_pattern(theta, phi, psi), expected, atol=1e-7)


@pytest.mark.parametrize("q", [1, 3.7, 10])
def test_pn_phase_agrees_with_taylorf2(q):
    lal, simulation = pytest.importorskip("lal"), pytest.importorskip("lalsimulation")
    total_mass, frequencies = 12.0, np.geomspace(10, 350, 200)
    series = simulation.SimInspiralTaylorF2AlignedPhasing(
        total_mass * q / (1 + q), total_mass / (1 + q), 0, 0, lal.CreateDict()
    )
    for mode in phenomhm.load_model().modes:
        m = mode[1]
        v = np.cbrt(2 * np.pi * total_mass * lal.MTSUN_SI * frequencies / m)
        expected = m / 2 * sum((series.v[k] + series.vlogv[k] * np.log(v)) * v ** (k - 5) for k in range(8))
        difference = phenomhm.single_mode(frequencies, q, total_mass, mode).pn_phase - expected
        # The two may differ only by an arrival time and a constant.
        line = np.polynomial.Polynomial.fit(frequencies, difference, 1)
        np.testing.assert_allclose(difference, line(frequencies), atol=1e-6, rtol=0)


def test_remnant_agrees_with_sxs(shared_data):
    with (shared_data / "nr" / "remnants.csv").open() as stream:
        runs = list(csv.DictReader(stream))
    assert len(runs) > 10
    for run in runs:
        q = max(float(run["q"]), 1)
        final = phenomhm.remnant(min(q, 20), 50, "paper" if q <= 10 else "extended")
        assert final.mass / 50 == pytest.approx(float(run["remnant_mass"]), abs=4e-4), run
        assert final.spin == pytest.approx(float(run["remnant_spin"]), abs=2e-3), run


@pytest.mark.parametrize(("model", "tolerance"), [("paper", 0.011), ("extended", 1e-4)])
def test_ringdown_agrees_with_the_qnm_package(model, tolerance):
    """The published fits that the paper uses are up to 1.05% off: the 21 frequency and the 44 damping."""
    solver = pytest.importorskip("qnm.spinsequence")
    loaded, unit = phenomhm.load_model(model), 4.925490947641267e-6
    for mode in loaded.modes:
        sequence = solver.KerrSpinSeq(s=-2, l=mode[0], m=mode[1], n=0, a_max=0.7, delta_a=0.05)
        sequence.do_find_sequence()
        for q in (1, 2.5, 6, loaded.q_max):
            final, curves = phenomhm.remnant(q, 70, model), phenomhm.single_mode(50, q, 70, mode, model=model)
            omega = sequence(a=final.spin)[0] / (final.mass * unit)
            assert curves.f_ringdown == pytest.approx(omega.real / (2 * np.pi), rel=tolerance), (mode, q)
            assert curves.damping_time == pytest.approx(-1 / omega.imag, rel=tolerance), (mode, q)
