"""The PN mode amplitudes against the known energy flux and against LAL."""

from math import pi, sqrt

import numpy as np
import pytest

from phenomhm.physics.binary import Binary
from phenomhm.physics.pn_modes import LOG_COEFFICIENT_22, PN_MODES, mode_amplitude, mode_envelope, mode_series

MASS_RATIOS = [1.0, *np.random.default_rng(1).uniform(1, 20, 4)]


def flux_of(binary):
    """The coefficients of v⁰ to v⁷ in the energy flux of the modes with ℓ ≤ 4."""
    series = {mode: np.pad(mode_series(mode, binary), (0, 1)) for mode in PN_MODES}
    return sum((m / 2) ** 2 * np.convolve(h, h.conj())[:8].real for (_, m), h in series.items())


@pytest.mark.parametrize("q", MASS_RATIOS)
def test_modes_sum_to_the_flux_at_three_and_a_half_pn(q):
    eta, delta = q / (1 + q) ** 2, (q - 1) / (q + 1)
    flux = flux_of(Binary(q))
    # Of l > 4, only the leading terms of 55, 53 and 51 enter at this order.
    for m, size in {5: 625 / (96 * sqrt(66)), 3: 9 / 32 * sqrt(3 / 110), 1: 1 / (288 * sqrt(385))}.items():
        flux[6] += (m / 2 * size * delta * (1 - 2 * eta)) ** 2

    known = [
        1,
        0,
        -1247 / 336 - 35 / 12 * eta,
        4 * pi,
        -44711 / 9072 + 9271 / 504 * eta + 65 / 18 * eta**2,
        -(8191 / 672 + 583 / 24 * eta) * pi,
        6643739519 / 69854400
        + 16 / 3 * pi**2
        - 1712 / 105 * (np.euler_gamma + np.log(4))
        + (-134543 / 7776 + 41 / 48 * pi**2) * eta
        - 94403 / 3024 * eta**2
        - 775 / 324 * eta**3,
        (-16285 / 504 + 214745 / 1728 * eta + 193385 / 3024 * eta**2) * pi,
    ]
    np.testing.assert_allclose(flux, known, rtol=1e-12, atol=1e-12)
    assert pytest.approx(-1712 / 105) == 2 * LOG_COEFFICIENT_22


SPINNING = [
    Binary(q, *spins)
    for q, spins in zip(MASS_RATIOS, np.random.default_rng(2).uniform(-1, 1, (5, 2)), strict=True)
]


@pytest.mark.parametrize("binary", SPINNING, ids=str)
def test_spin_terms_sum_to_those_of_the_flux(binary):
    """The flux is that of Bohé et al. (arXiv:1303.7412, 1501.01529) and Marsat (arXiv:1411.4118)."""
    eta, delta, (m1, m2) = binary.eta, binary.delta, binary.masses(1)
    s, d = m1**2 * binary.chi1 + m2**2 * binary.chi2, m2 * binary.chi2 - m1 * binary.chi1
    known = [
        *[0, 0, 0],
        -4 * s - 5 / 4 * delta * d,
        8 * s**2 + 8 * delta * s * d + (33 / 16 - 8 * eta) * d**2,
        (-9 / 2 + 272 / 9 * eta) * s + (-13 / 16 + 43 / 4 * eta) * delta * d,
        -pi * (16 * s + 31 / 6 * delta * d)
        - (3839 / 252 + 43 * eta) * s**2
        - (1375 / 56 + 43 * eta) * delta * s * d
        + (-227 / 28 + 3481 / 168 * eta + 43 * eta**2) * d**2,
        (476645 / 6804 + 6172 / 189 * eta - 2810 / 27 * eta**2) * s
        + (9535 / 336 + 1849 / 126 * eta - 1501 / 36 * eta**2) * delta * d
        + pi * (32 * s**2 + 32 * delta * s * d + (65 / 8 - 32 * eta) * d**2)
        - 16 / 3 * s**3
        + 2 / 3 * delta * s**2 * d
        + (9 / 2 - 56 / 3 * eta) * s * d**2
        + (35 / 24 - 6 * eta) * delta * d**3,
    ]
    np.testing.assert_allclose(flux_of(binary) - flux_of(Binary(binary.q)), known, rtol=0, atol=1e-11)


@pytest.mark.parametrize("binary", SPINNING, ids=str)
def test_swapping_the_bodies_changes_the_sign_of_the_odd_modes(binary):
    swapped = Binary(1 / binary.q, binary.chi2, binary.chi1)
    for mode in PN_MODES:
        series = mode_series(mode, binary)
        assert series.any()
        np.testing.assert_allclose((-1) ** mode[1] * mode_series(mode, swapped), series, rtol=0, atol=1e-13)


def projection_of_lal_polarizations(q, v, order):
    """The modes of LAL's PN polarizations, with terms up to relative order v**order."""
    lal = pytest.importorskip("lal")
    lalsimulation = pytest.importorskip("lalsimulation")

    def series(values):
        made = lal.CreateREAL8TimeSeries("", 0, 0, 1, lal.DimensionlessUnit, len(values))
        made.data.data = values
        return made

    # The polarizations hold l <= 8, so these quadratures are exact.
    phase = np.linspace(0, 2 * pi, 24, endpoint=False)
    cosines, weights = np.polynomial.legendre.leggauss(10)
    masses = lal.MSUN_SI * q / (1 + q), lal.MSUN_SI / (1 + q)
    theirs = dict.fromkeys(PN_MODES, 0j)
    for inclination, weight in zip(np.arccos(cosines), weights, strict=True):
        # With v0 = v, the logarithms of LAL's phase variable vanish.
        plus, cross = lalsimulation.SimInspiralPNPolarizationWaveforms(
            series(v + 0 * phase), series(phase), v, *masses, lal.MRSUN_SI, inclination, order
        )
        strain = plus.data.data - 1j * cross.data.data
        for ell, m in PN_MODES:
            harmonic = lal.SpinWeightedSphericalHarmonic(inclination, pi / 2, -2, ell, m)
            theirs[ell, m] += 2 * pi * weight * np.conj(harmonic) * np.mean(strain * np.exp(1j * m * phase))
    return np.array([theirs[mode] for mode in PN_MODES])


@pytest.mark.parametrize("q", MASS_RATIOS[1:])
def test_every_coefficient_to_3pn_agrees_with_the_polarizations_of_lal(q):
    # At v = 1 each order adds its coefficient.
    sums = [projection_of_lal_polarizations(q, 1.0, order) for order in range(7)]
    theirs = np.diff(sums, axis=0, prepend=0).T / (2 * q / (1 + q) ** 2 * sqrt(16 * pi / 5))
    ours = np.array([mode_series(mode, Binary(q))[:7] for mode in PN_MODES])
    # LAL's 2PN term of 44 is off by a multiple of eta. The flux above checks ours.
    compared = np.ones(ours.shape, dtype=bool)
    compared[PN_MODES.index((4, 4)), 4] = False
    # Its 2.5PN terms of m = 1 differ from ours in the eighth decimal; the flux checks those of 21 and 31.
    np.testing.assert_allclose(ours[compared], theirs[compared], rtol=0, atol=1e-7)


def test_envelope_of_22_with_its_logarithm_agrees_with_lal():
    q, v = 3.0, np.array(0.3)
    beyond_lal = mode_series((2, 2), Binary(q))[7] * v**7 / mode_amplitude((2, 2), Binary(q), v)
    ours = mode_envelope((2, 2), Binary(q), v) * (1 - beyond_lal)
    np.testing.assert_allclose(ours, projection_of_lal_polarizations(q, 0.3, 6)[0], rtol=1e-12)


def test_odd_modes_vanish_at_equal_masses_and_change_sign_with_the_bodies():
    v = np.array([0.1, 0.3])
    for mode in PN_MODES:
        assert mode_amplitude(mode, Binary(1.0), v).any() == (mode[1] % 2 == 0)
        swapped = (-1) ** mode[1] * mode_amplitude(mode, Binary(1 / 3), v)
        np.testing.assert_allclose(swapped, mode_amplitude(mode, Binary(3.0), v), rtol=1e-13)


def test_unknown_mode_is_refused():
    with pytest.raises(ValueError, match=r"not for \(5, 5\)"):
        mode_series((5, 5), Binary(2.0))
