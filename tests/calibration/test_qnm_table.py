import sys

import numpy as np
import pytest

from phenomhm.calibration.qnm_table import exact_frequencies
from phenomhm.cli import main
from phenomhm.files.access import DATA
from phenomhm.physics.binary import Binary
from phenomhm.physics.pn_amplitude import PADE_MODES
from phenomhm.physics.quasinormal import MODES, TABLE_NAME, ringdown_poles
from phenomhm.physics.remnant import Remnant, remnant_of
from phenomhm.physics.ringdown import fitted_ringdown


def test_schwarzschild_values():
    """Leaver's frequencies for ℓ = 2, 3 and 4, which do not depend on m."""
    known = {2: 0.37367 - 0.08896j, 3: 0.59944 - 0.09270j, 4: 0.80918 - 0.09416j}
    for (ell, _), pole in zip(MODES[:6], ringdown_poles(Remnant(1.0, 0.0)), strict=False):
        assert abs(2 * np.pi * pole - known[ell]) < 1e-5


@pytest.mark.parametrize("eta", [0.05, 0.12, 0.2, 0.25])
def test_close_to_the_fits_of_berti_cardoso_and_will(eta):
    remnant = remnant_of(Binary.from_eta(eta))
    for mode in PADE_MODES:
        pole, fitted = ringdown_poles(remnant)[MODES.index(mode)], fitted_ringdown(mode, remnant)
        assert pole.real == pytest.approx(fitted.frequency, rel=0.015)
        assert -pole.imag == pytest.approx(fitted.damping, rel=0.03)


def test_a_remnant_that_turns_against_the_orbit_rings_ever_lower():
    lal, simulation = pytest.importorskip("lal"), pytest.importorskip("lalsimulation")
    spins = np.linspace(-0.9, 0.9, 19)
    poles = np.array([ringdown_poles(Remnant(1.0, spin)) for spin in spins])
    assert (np.diff(poles.real, axis=0) > 0).all()
    found = lal.CreateCOMPLEX16Vector(1)
    for mode in MODES:
        for spin, pole in zip(spins, poles[:, MODES.index(mode)], strict=True):
            simulation.SimIMREOBGenerateQNMFreqV5fromFinal(found, 1.0, spin, *mode, 1)
            assert 2 * np.pi * pole.conjugate() == pytest.approx(found.data[0] * lal.MTSUN_SI, rel=1e-3)


def test_exact_between_the_rows():
    pytest.importorskip("qnm")
    spins = np.random.default_rng(3).uniform(-0.7, 0.7, 5)
    interpolated = 2 * np.pi * np.array([ringdown_poles(Remnant(1.0, spin)) for spin in spins])
    for mode, column in zip(MODES, interpolated.T, strict=True):
        np.testing.assert_allclose(column, exact_frequencies(mode, spins), rtol=1e-6)


def test_command_gives_the_shipped_table(tmp_path):
    pytest.importorskip("qnm")
    assert main(["tabulate", "qnm", "-o", str(tmp_path)]) == 0
    new, shipped = (np.loadtxt(folder / TABLE_NAME) for folder in (tmp_path, DATA))
    np.testing.assert_allclose(new, shipped, rtol=0, atol=3e-8)


def test_missing_extra_is_named(tmp_path, monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "qnm", None)
    assert main(["tabulate", "qnm", "-o", str(tmp_path)]) == 1
    assert 'pip install ".[qnm]"' in capsys.readouterr().err
