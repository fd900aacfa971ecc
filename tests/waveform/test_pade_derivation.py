"""The Padé coefficients, derived from the PN modes, flux and energy by stationary phase.

A mode's Fourier amplitude is H_lm / √(dω/dt), and dω/dt ∝ flux / (dE/dv).
"""

from math import pi

import numpy as np
import pytest

from phenomhm.physics.binary import Binary
from phenomhm.physics.pn_amplitude import pade_coefficients, taylor_coefficients
from phenomhm.physics.pn_modes import LOG_COEFFICIENT_22, mode_series

ORDERS = {(2, 2): 7, (2, 1): 5, (3, 3): 5, (4, 4): 4}
MASS_RATIOS = [1 + 1e-6, *np.random.default_rng(2).uniform(1, 20, 5)]
FLUX_LOG = -1712 / 105  # times v⁶ ln v


def power(series, exponent):
    """A series that starts with 1, raised to a power by the binomial theorem."""
    rest = np.array([0, *series[1:]], dtype=complex)
    term = np.eye(len(series), dtype=complex)[0]
    total = term.copy()
    for k in range(1, len(series)):
        term = np.convolve(term, rest)[: len(series)] * (exponent - k + 1) / k
        total += term
    return total


def flux(eta):
    return [
        1,
        0,
        -1247 / 336 - 35 / 12 * eta,
        4 * pi,
        -44711 / 9072 + 9271 / 504 * eta + 65 / 18 * eta**2,
        -(8191 / 672 + 583 / 24 * eta) * pi,
        6643739519 / 69854400
        + 16 / 3 * pi**2
        + FLUX_LOG * (np.euler_gamma + np.log(4))
        + (-134543 / 7776 + 41 / 48 * pi**2) * eta
        - 94403 / 3024 * eta**2
        - 775 / 324 * eta**3,
        (-16285 / 504 + 214745 / 1728 * eta + 193385 / 3024 * eta**2) * pi,
    ]


def energy_slope(eta):
    energy = np.zeros(8)
    energy[::2] = [
        1,
        -3 / 4 - eta / 12,
        -27 / 8 + 19 / 8 * eta - eta**2 / 24,
        -675 / 64 + (34445 / 576 - 205 / 96 * pi**2) * eta - 155 / 96 * eta**2 - 35 / 5184 * eta**3,
    ]
    return energy * (1 + np.arange(8) / 2)  # E ∝ v² times the series


def derived_taylor(mode, q):
    eta = q / (1 + q) ** 2
    amplitude = np.trim_zeros(mode_series(mode, Binary(q)), "f")
    slowness = np.convolve(power(energy_slope(eta), 1 / 2), power(flux(eta), -1 / 2))
    return np.convolve(amplitude / amplitude[0], slowness)[: ORDERS[mode] + 1]


def test_the_logarithms_of_the_22_mode_and_the_flux_cancel():
    assert pytest.approx(FLUX_LOG / 2) == LOG_COEFFICIENT_22


@pytest.mark.parametrize("mode", ORDERS)
@pytest.mark.parametrize("q", MASS_RATIOS)
def test_coefficients_follow_from_the_pn_modes(mode, q):
    taylor = derived_taylor(mode, q)
    np.testing.assert_allclose(taylor_coefficients(mode, Binary(q)), taylor, rtol=1e-11, atol=1e-11)
    np.testing.assert_allclose(pade_coefficients(mode, Binary(q)), power(taylor, -1), rtol=1e-11, atol=1e-11)


@pytest.mark.parametrize("mode", ORDERS)
@pytest.mark.parametrize("q", MASS_RATIOS)
def test_the_printed_coefficients_differ_in_exactly_the_errata(mode, q):
    taylor = derived_taylor(mode, q)
    derived = power(taylor, -1)
    printed = pade_coefficients(mode, Binary(q), as_printed=True)
    wrong = np.flatnonzero(np.abs(printed - derived) > 1e-9).tolist()
    assert wrong == {(3, 3): [3], (4, 4): [2, 3]}.get(mode, [])
    if mode == (3, 3):
        assert printed[3] - derived[3] == pytest.approx(2j / 5 - 21j / 5)
    if mode == (4, 4):
        np.testing.assert_allclose(printed[2:4], taylor[2:4], rtol=1e-11)
