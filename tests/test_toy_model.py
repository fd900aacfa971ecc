"""A class that meets the model interface works everywhere, with no other change."""

import numpy as np
import pytest

import phenomhm
from phenomhm.cli import main
from phenomhm.dashboard.page import Page
from phenomhm.dashboard.server.entry import initial_state
from phenomhm.models.interface import Waveform
from phenomhm.models.registry import MODELS
from phenomhm.physics.pn_phase import pn_phases


class ToyWaveform(Waveform):
    """A PN chirp that fades. Its 21 mode goes with the difference of the spins, so it is there at q = 1."""

    modes = ((2, 2), (2, 1))

    def __init__(self, binary):
        self.binary = binary

    def evaluate(self, mf):
        sizes = np.array([[0.6], [0.1 * (self.binary.delta + self.binary.chi1 - self.binary.chi2)]])
        return sizes * mf ** (-7 / 6) * np.exp(-((mf / 0.03) ** 2)), pn_phases(self.modes, self.binary, mf)


class Toy:
    """It inherits nothing."""

    name, title, modes, q_max, chi_max, offers = "toy", "Toy", ToyWaveform.modes, 5.0, 0.5, frozenset()
    at = staticmethod(ToyWaveform)

    def __init__(self):
        self.fitted_to = {"summary": "a toy", "mass_ratios": []}


VIEW = {"q": 1, "total_mass": 40, "inclination": 1.0, "phi0": 0.3, "chi1": 0.4}


def test_it_runs_in_the_library():
    toy, f = Toy(), np.array([30.0, 70.0])
    mode = phenomhm.single_mode(f, 1, 40, model=toy)
    assert mode.pade is None and mode.f_amplitude is None
    face_on, _ = phenomhm.polarizations(f, 1, 40, 0, 0, model=toy)
    expected = np.sqrt(5 / (4 * np.pi)) * mode.amplitude * np.exp(-1j * mode.phase)
    np.testing.assert_allclose(face_on, expected, rtol=1e-9)
    assert phenomhm.snr(**VIEW, model=toy).by_mode[2, 1] > 0
    assert phenomhm.time_series(**VIEW, model=toy)[1].any()
    assert phenomhm.mismatch(**VIEW, model=toy, against=toy) < 1e-8
    blame = phenomhm.residuals(**VIEW, modes=[(2, 2)], model=toy, against=toy).blame
    assert blame[2, 1] > 10 * abs(blame[2, 2])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"q": 6}, "1 ≤ q ≤ 5 of the toy model"),
        ({"chi2": -0.6}, "chi2 must be a number from −0.5 to 0.5 in the toy model"),
        ({"modes": [(3, 3)]}, "modes must be"),
    ],
)
def test_its_declared_range_is_enforced(changes, message):
    with pytest.raises(ValueError, match=message):
        phenomhm.snr(**VIEW | changes, model=Toy())


def test_a_class_that_falls_short_is_told_what_it_lacks():
    toy = Toy()
    del toy.fitted_to
    with pytest.raises(TypeError, match="lacks fitted_to"):
        phenomhm.load_model(toy)


def test_one_line_in_the_registry_names_it_to_the_commands(monkeypatch, capsys):
    monkeypatch.setitem(MODELS, "toy", Toy)
    assert main(["waveform", "--model", "toy", "--q", "2", "--total-mass", "300"]) == 0
    assert "# coefficients: a toy" in capsys.readouterr().out


def test_it_runs_in_the_dashboard():
    page = Page(initial_state(Toy()))
    assert page.state.q == 5
    page.state.change(**VIEW, heatmap="quadrupole")
    assert page.scene.radiating == ToyWaveform.modes
    shown = page.plots["amplitude"].shown
    assert set(shown.lines) == {"A_22", "A_21"} and not shown.dots
    expected = phenomhm.single_mode(shown.x, 1, 40, (2, 1), model=Toy(), chi1=0.4).amplitude
    np.testing.assert_allclose(shown.lines["A_21"].y, expected)
    for tab in ("debug", "detector", "play"):
        page.state.change(tab=tab, sharing=tab == "play")
        assert page.state.message == ""
