"""The pin, where it meets other models and other tabs."""

import numpy as np
import planted
import pytest

import phenomhm
from phenomhm.dashboard.page import Page
from phenomhm.dashboard.server.entry import initial_state
from phenomhm.dashboard.share import exports, links
from phenomhm.dashboard.state import State
from phenomhm.dashboard.workbench.given import Version
from phenomhm.files.csv import csv_text
from phenomhm.models.registry import load_model


def pin_afresh(page):
    page.pinning.button.value = False
    page.pinning.button.value = True


def test_a_second_pin_at_the_same_binary_is_of_the_new_model():
    page = Page(State())
    for change in ({}, {"knobs": ((((2, 2), "lambda"), 1.5),)}, {"model": "extended"}):
        page.state.change(**change)
        pin_afresh(page)
        strain = page.plots["strain"]
        np.testing.assert_allclose(
            strain.pinned.lines["pinned_plus"].y, strain.shown.lines["h_plus"].y, atol=1e-9
        )
        assert ">0</b>" in page.pinning.layout.object


def test_a_pin_in_debug_is_of_the_binary_on_show():
    page = Page(State(tab="debug", q=5.87))
    pin_afresh(page)
    assert page.scene.binary.q != 5.87 and "now move a slider" in page.pinning.layout.object


def test_a_pin_says_that_its_model_failed_or_has_been_replaced():
    def own(mf, q, chi1, chi2):
        if q > 8:
            raise ValueError("<too unequal>")
        return planted.sound(mf, q, chi1, chi2)

    state = initial_state(own)
    links.apply(state, {"pin_model": "own", "pin_q": "9"})
    page = Page(state)
    assert page.pinning.button.label == "Unpin" and "&lt;too unequal&gt;" in page.pinning.layout.object

    pin_afresh(page)
    assert "now move a slider" in page.pinning.layout.object
    state.given["own"].version = Version(load_model(planted.loud_44))
    state.announce()
    assert "Pinned: an earlier version" in page.pinning.layout.object


def test_a_pin_stays_on_the_data_as_it_was_fitted():
    page = Page(State(tab="observe", seed=1))
    plot = page.plots["whitened"]
    before = plot.shown.lines["L1_model"].y
    pin_afresh(page)
    page.state.change(total_mass=40.0)
    assert not np.allclose(plot.shown.lines["L1_model"].y, before)
    np.testing.assert_allclose(plot.pinned.lines["L1_fit"].y, before)
    assert [text for text, _, _ in plot.key()] == ["data", "model", "pinned"]
    assert abs(plot.table()[f"L1_fit [{plot.y_unit}]"].mean()) < 0.1  # and not at the height of its lane


def test_pinned_curves_leave_in_the_csv_with_their_own_grid_and_parameters():
    page = Page(State(model="spinning", q=3.0, chi1=0.5, total_mass=200.0, inclination=0.7))
    plain = list(page.plots["amplitude"].table())
    pin_afresh(page)
    page.state.change(model="paper", q=8.0, total_mass=30.0)
    pinned = {"q": 3, "total_mass": 200, "model": "spinning", "chi1": 0.5}

    def read(name):
        text = csv_text("", exports.parameters(page.scene), page.plots[name].table())
        header, *rows = (line for line in text.splitlines() if not line.startswith("#"))
        return text, dict(zip(header.split(","), np.loadtxt(rows, delimiter=",").T, strict=True))

    text, table = read("amplitude")
    for line in ("q: 8.0", "pinned q: 3.0", "pinned chi1: 0.5", "pinned total_mass [Msun]: 200.0"):
        assert f"# {line}\n" in text
    assert not any("pinned" in name for name in plain)
    expected = phenomhm.single_mode(table["pinned frequency [Hz]"], mode=(5, 5), **pinned).amplitude
    np.testing.assert_allclose(table["pinned_55 [strain/Hz]"], expected, rtol=1e-4)

    _, table = read("strain")
    assert np.isnan(table["pinned time [ms]"]).any() != np.isnan(table["time [ms]"]).any()
    t, plus, _ = phenomhm.time_series(**pinned, inclination=0.7, phi0=0, f_min=5, sample_rate=16384)
    near = np.abs(table["pinned time [ms]"]) < 60
    expected = 1e21 * np.interp(table["pinned time [ms]"][near], 1e3 * t, plus)
    np.testing.assert_allclose(table["pinned_plus [1e-21]"][near], expected, atol=0.01 * expected.max())


@pytest.mark.parametrize(("mass", "pinned_mass"), [("60", "80"), ("80", "60")])
def test_both_strains_fill_the_axes_that_a_link_opens_with(mass, pinned_mass):
    state = State()
    links.apply(state, {"total_mass": mass, "pin_total_mass": pinned_mass})
    plot = Page(state).plots["strain"]
    left = plot.figure.tags[0]["frame"][0]
    assert plot.shown.x[0] <= left and plot.pinned.x[0] <= left
