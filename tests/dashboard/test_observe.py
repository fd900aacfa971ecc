"""The Observe tab without a browser."""

import base64
import gc
import io
import re
import subprocess
import sys
import wave
import weakref

import numpy as np
import planted
import pytest

import phenomhm
from phenomhm.dashboard.observe import datasets
from phenomhm.dashboard.observe.downloads import download
from phenomhm.dashboard.observe.observer import observer_of
from phenomhm.dashboard.observe.own_files import OwnFiles, given_files
from phenomhm.dashboard.page import Page
from phenomhm.dashboard.server.entry import initial_state
from phenomhm.dashboard.share import exports, links
from phenomhm.dashboard.state import State
from phenomhm.detector.matching.mystery import mystery
from phenomhm.physics.binary import Binary

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

L1_SHORT = "L-L1_REPACKED_4096HZ-1249852253-8.hdf5"


def texts(page):
    panes = page.drawers["observe"].layout.select()
    return " ".join(each.object for each in panes if isinstance(getattr(each, "object", None), str))


def exported(page):
    """What the script under Share finds."""
    names = {}
    exec(exports.python_source(page.scene), names)
    return [found.snr for found in names["found"]]


@pytest.fixture
def page():
    return Page(State(tab="observe", seed=1))


def test_other_tabs_load_nothing_of_it():
    code = (
        "import sys, phenomhm.dashboard as d; d.create(); "
        "print({'gwosc', 'h5py', 'holoviews', 'scipy.signal', 'phenomhm.dashboard.observe.observer'}"
        " & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_the_mystery_is_labelled_and_its_score_is_the_library_s(page):
    fit = observer_of(page.scene).fit
    assert [match.snr for match in fit.chosen.matches] == pytest.approx(exported(page), rel=1e-6)
    assert f"SNR {fit.chosen.snr:.2f}" in texts(page)
    assert page.plots["whitened"].figure.title.text.startswith("Simulated")
    assert "not real data" in texts(page) and "not a published posterior" in texts(page)
    assert "seed=1" in links.query(page.state) and str(mystery(1).truth.total_mass) not in texts(page)


def test_higher_modes_get_no_credit_for_matching_the_22_signal(page):
    page.state.change(total_mass=150.0)
    fit = observer_of(page.scene).fit
    assert fit.chosen.snr > fit.quadrupole.snr + 0.5
    assert "Find the masses first" in texts(page) and "modes add" not in texts(page)


def test_a_model_of_the_user_s_own_is_fitted_and_mapped(page):
    def own(mf, q, chi1, chi2):
        amplitude, phase = phenomhm.load_model().at(Binary(q)).evaluate(mf)
        return {(2, 2): amplitude[0] * np.exp(1j * phase[0])}

    theirs = initial_state(own)
    theirs.change(tab="observe", seed=1)
    other = Page(theirs)
    assert observer_of(other.scene).fit.chosen.snr == pytest.approx(
        observer_of(page.scene).fit.quadrupole.snr, 1e-3
    )
    assert other.plots["snr_map"].cells.max() == pytest.approx(page.plots["snr_map"].cells.max(), 0.02)


def test_a_model_that_fails_leaves_grey_rows_and_a_true_best_score():
    def own(mf, q, chi1, chi2):
        return planted.sound(mf, q if q < 7 else np.nan, chi1, chi2)

    state = initial_state(own)
    state.change(tab="observe", seed=1, total_mass=15.0)
    page, truth = Page(state), mystery(1).truth
    table, observer = page.plots["snr_map"].table(), observer_of(page.scene)
    assert (np.isnan(table["network SNR [1]"]) == (table["q [1]"] >= 7)).all() and state.message == ""

    state.change(q=8.0, total_mass=truth.chirp_mass / Binary(6).chirp_mass)  # q = 6 stays on show
    best, choices = observer.best
    assert page.scene.stale and observer.fit.chosen.snr > best
    state.change(**choices)
    assert not page.scene.stale and observer.fit.chosen.snr == best


def test_an_image_that_fails_says_so_until_it_recovers(page, monkeypatch):
    plot = page.plots["spectrogram"]
    with monkeypatch.context() as broken:
        broken.setattr("phenomhm.dashboard.observe.spectrogram.spectrogram", lambda *_: 1 / 0)
        page.state.change(subtract=True)
    assert "Out of date" in plot.notice.text and "division by zero" in page.state.message
    assert np.isnan(list(plot.table().values())[1:]).all()
    page.state.change(q=3.0)
    assert plot.notice.text == page.state.message == "" and np.isfinite(plot.cells).all()


def test_every_corner_of_the_sliders_draws(page):
    page.state.change(residual=True, subtract=True)
    everything = frozenset(page.scene.model.modes)
    for q, total_mass, inclination, off in [
        (1, 10, 0, frozenset()),
        (10, 10, np.pi / 2, frozenset()),
        (1, 300, np.pi, everything - {(3, 3)}),
        (10, 300, 1, everything),
    ]:
        page.state.change(q=q, total_mass=total_mass, inclination=inclination, modes_off=off)
        assert page.state.message == ""
        for plot in page.shown_plots().values():
            assert all(len(column) and np.isfinite(column).all() for column in plot.table().values())
    table = page.plots["whitened"].table()
    assert table["L1_residual [sigma]"] == pytest.approx(table["L1_data [sigma]"], abs=1e-9)
    assert observer_of(page.scene).best[0] > observer_of(page.scene).fit.chosen.snr == 0


def test_the_right_model_leaves_only_noise(page):
    bright = page.plots["spectrogram"].cells.max()
    page.state.change(**mystery(1).truth._asdict(), model="extended", residual=True, subtract=True)
    table = page.plots["whitened"].table()
    assert table["L1_residual [sigma]"].std() < 1.15 < 1.5 < table["L1_data [sigma]"].std()
    assert page.plots["spectrogram"].cells.max() < bright / 3


def test_a_page_that_is_left_is_freed():
    state = weakref.ref(Page(State(tab="observe", seed=1)).state)
    gc.collect()
    assert state() is None


def test_the_map_goes_to_the_sliders_and_back(page):
    observer, plot = observer_of(page.scene), page.plots["snr_map"]
    first = plot.cells
    page.state.change(total_mass=250.0)
    observer.move_map()
    assert plot.figure.x_range.start < observer.guess.chirp_mass < plot.figure.x_range.end
    assert np.nanmax(plot.cells) < first.max() and np.isnan(plot.cells[-1, -1])  # past 300 M☉
    observer.move_map()
    assert plot.cells is first


def test_the_lock_holds_the_chirp_mass_only_here(page):
    state = page.state
    links.apply(state, {"lock": "1", "q": "4", "total_mass": "50"})
    assert state.total_mass == 50
    state.change(q=1.0)
    assert state.total_mass == pytest.approx(50 * (0.16 / 0.25) ** 0.6, abs=1e-4)
    state.change(tab="detector", total_mass=40.0)
    state.change(q=3.0)
    assert state.total_mass == 40


def test_the_three_sounds_share_one_gain(page):
    drawer, heard = page.drawers["observe"], {}
    for kind in ("data", "model", "residual"):
        drawer.play(kind)
        with wave.open(io.BytesIO(base64.b64decode(re.search('base64,([^"]+)', texts(page))[1]))) as file:
            heard[kind] = np.frombuffer(file.readframes(file.getnframes()), "<i2") / 32767
    assert np.abs(heard["data"] - heard["model"] - heard["residual"]).max() < 1e-4
    assert np.abs(list(heard.values())).max() == pytest.approx(0.9, abs=0.01)
    power = np.abs(np.fft.rfft(heard["data"])) ** 2
    f = np.fft.rfftfreq(len(heard["data"]), 1 / 22050)
    assert power[(f > 415) & (f < 750)].sum() > 0.99 * power.sum()  # 20 to 300 Hz, raised by 400


def test_an_event_after_a_failed_download(gw190814):
    datasets.forget()
    gw190814.fault = "error"
    page = Page(State(tab="observe", event="GW190814", model="extended", q=9, total_mass=27.17))
    assert "error 503" in texts(page) and observer_of(page.scene).fit is None
    gw190814.fault = ""
    observer_of(page.scene).loader.retry()
    page.state.change(inclination=0.8, phi0=np.pi)
    fit = observer_of(page.scene).fit
    assert [match.snr for match in fit.chosen.matches] == pytest.approx([11.0, 21.8], rel=0.03)
    assert exported(page) == pytest.approx([match.snr for match in fit.chosen.matches], rel=1e-6)
    assert fit.chosen.snr - fit.quadrupole.snr > 0.9
    assert "gwosc.org" in texts(page) and "gwosc.org" in exports.parameters(page.scene)["data"]


def test_only_listed_events_can_be_downloaded(gwosc):
    state = State()
    links.apply(state, {"event": "GW170817"})
    assert state.event == "mystery" and "must be one of" in state.message
    with pytest.raises(ValueError, match="Only the listed events"):
        download("GW170817")
    assert gwosc.asked == []


def test_own_files_find_their_event_and_join_by_detector(shared_data):
    livingston, hanford, older = (
        phenomhm.load_strain(shared_data / "strain" / name)
        for name in (L1_SHORT, "H-H1_GWOSC_4KHZ_R1-1249852241-32.hdf5", "H-H1_LOSC_4_V2-1126259446-32.hdf5")
    )
    both = OwnFiles.of(livingston).with_strain(hanford).with_strain(hanford)
    assert ([data for data, _ in both.files], both.time, both.f_min) == (
        [hanford, livingston],
        1249852257,
        30,
    )
    assert both.with_strain(older) == OwnFiles(((older, None),), 1126259462.4, 20)


def test_a_server_s_files_are_checked_when_it_starts(shared_data):
    path = shared_data / "strain" / L1_SHORT
    with pytest.raises(ValueError, match="outside"):
        given_files(path, 1e9, ())
    with pytest.raises(ValueError, match="another detector"):
        given_files((path, path), None, ())
    with pytest.raises(ValueError, match="one noise curve for each"):
        given_files(path, None, ("aLIGO", "ET"))
