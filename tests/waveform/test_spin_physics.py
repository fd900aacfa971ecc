"""The spin terms of the PN phase and of the remnant, against LAL's."""

import numpy as np
import pytest

from phenomhm.physics.binary import Binary
from phenomhm.physics.pn_phase import phase_coefficients
from phenomhm.physics.remnant import remnant_of

BINARIES = [
    Binary(*row) for row in np.random.default_rng(8).uniform((1, -0.9, -0.9), (12, 0.9, 0.9), (50, 3))
]


@pytest.fixture
def lal():
    return pytest.importorskip("lalsimulation")


def test_the_phase_is_that_of_taylor_f2(lal):
    for binary in BINARIES:
        theirs = lal.SimInspiralTaylorF2AlignedPhasing(binary.q, 1, binary.chi1, binary.chi2, None)
        expected = np.array([theirs.v[:8], theirs.vlogv[:8]]) / theirs.v[0]
        np.testing.assert_allclose(phase_coefficients(binary)[:2, :8], expected, rtol=1e-12, atol=1e-10)


def test_the_remnant_agrees_with_the_independent_fits_of_imrphenomx(lal):
    for binary in BINARIES:
        mass, spin = remnant_of(binary)
        arguments = binary.eta, binary.chi1, binary.chi2
        assert mass == pytest.approx(lal.SimIMRPhenomXFinalMass2017(*arguments), abs=2e-3)
        assert spin == pytest.approx(lal.SimIMRPhenomXFinalSpin2017(*arguments), abs=8e-3)


def test_the_remnant_is_continuous_at_zero_spin_and_symmetric_at_equal_masses():
    assert remnant_of(Binary(3, 1e-9, 0)) == pytest.approx(remnant_of(Binary(3)), abs=1e-7)
    assert remnant_of(Binary(1, 0.7, -0.2)) == pytest.approx(remnant_of(Binary(1, -0.2, 0.7)), abs=1e-14)


def test_the_remnant_can_turn_against_the_orbit_but_is_never_overspun():
    assert remnant_of(Binary(10, -0.8, 0)).spin < -0.3
    assert all(abs(remnant_of(Binary(q, chi, chi)).spin) < 1 for q in (1, 3, 20) for chi in (-0.99, 0.99))
