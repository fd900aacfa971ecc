"""The page without a browser."""

import csv
import itertools
import re
from dataclasses import replace

import numpy as np
import pytest
from bokeh.models import Slider
from in_process import in_page, lecture, until
from random_states import random_state
from scipy.interpolate import make_interp_spline

import phenomhm
from phenomhm.dashboard.content.catalogue import PRESETS
from phenomhm.dashboard.page import Page
from phenomhm.dashboard.plots.lines import LinePlot
from phenomhm.dashboard.share import exports
from phenomhm.dashboard.state import State
from phenomhm.models.coefficients import save_model
from phenomhm.physics.binary import Binary
from phenomhm.physics.units import seconds

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def assert_drawable(page):
    assert page.state.message == ""
    for plot in page.shown_plots().values():
        lengths = {len(column) for column in plot.table().values()}
        assert len(lengths) == 1 and max(lengths) <= 1600
        if isinstance(plot, LinePlot):
            left, right, bottom, top = plot.shown.frame
            assert np.isfinite(plot.shown.frame).all() and left < right and bottom < top
            assert bottom > 0 or plot.y_type != "log"


def test_random_choices_all_draw():
    page = Page(State())
    for seed in range(40):
        values = random_state(seed).param.values()
        del values["name"]
        page.state.change(**values | {"sharing": seed % 8 == 0})
        assert_drawable(page)


@pytest.mark.parametrize(("model", "q_max"), [("paper", 10), ("extended", 20)])
def test_the_strain_is_quiet_after_the_ringdown_at_every_corner(model, q_max):
    page = Page(State(model=model))
    for q, mass, inclination, phi0 in itertools.product(
        (1, q_max), (10, 300), (0, np.pi / 2, np.pi), (0, 2 * np.pi)
    ):
        page.state.change(q=q, total_mass=mass, inclination=inclination, phi0=phi0)
        assert_drawable(page)
        picture = page.plots["strain"].shown
        t, size = picture.x / (1e3 * seconds(mass)), np.abs(picture.lines["h_plus"].y)
        assert abs(t[size.argmax()]) < 20 and size[t > 75].max() < 0.01 * size.max()


@pytest.mark.parametrize(
    "window", [(-1e12, 1e12), (1e5, 2e5), (-1e9, -9e8), (-5000.001, -5000), (1e-9, 2e-9)]
)
def test_any_zoom_draws(window):
    page = Page(State(total_mass=10, tab="debug"))
    for name in ("strain", "amplitude", "phase"):
        page.state.change(view=name)
        if name == "strain" or window[0] > 0:
            page.plots[name].window = window
        page.refresh()
        assert_drawable(page)


@pytest.mark.parametrize("seed", range(16))
def test_the_python_export_reproduces_the_view(seed, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    state = random_state(seed)
    state.change(tab=("explore", "debug", "detector")[seed % 3], modes_off=state.modes_off - {(2, 2)})
    if seed % 2:
        reference = replace(phenomhm.load_reference(3), kind="hybrid")
        reference.save('it\'s "mine".npz')
        state.use_reference(reference, 'it\'s "mine".npz')
    page, script = Page(state), {}
    save_model(page.scene.model, "coefficients.json")
    exec(exports.python_source(page.scene), script)

    state.change(view="strain")
    picture = page.plots["strain"].shown
    state.change(view="map")
    assert 1e3 * script["t"][0] < picture.x[0] and picture.x[-1] < 1e3 * script["t"][-1]
    expected = 1e21 * make_interp_spline(1e3 * script["t"], script["hp"], k=7)(picture.x)
    np.testing.assert_allclose(picture.lines["h_plus"].y, expected, atol=0.01 * np.abs(expected).max())
    if "heatmap" in script:
        np.testing.assert_allclose(
            script["heatmap"].mismatch, page.plots["mismatch"].cells, rtol=1e-6, atol=1e-12
        )
    if "residuals" in script:
        assert script["residuals"].mismatch == pytest.approx(page.scene.comparison().mismatch, rel=1e-6)


def test_mass_and_inclination_only_move_the_crosshair():
    page = Page(State())
    cells, amplitude = page.plots["mismatch"].cells, page.plots["amplitude"].shown
    page.state.change(inclination=0.3)
    assert page.plots["amplitude"].shown is amplitude
    page.state.change(total_mass=200)
    assert page.plots["mismatch"].cells is cells and page.plots["amplitude"].shown is not amplitude


def test_a_failure_shows_a_message_and_keeps_the_last_good_view(monkeypatch):
    page = Page(State())
    good = page.plots["strain"].figure.renderers[0].data_source.data["h_plus"]
    with monkeypatch.context() as broken:
        broken.setattr("phenomhm.dashboard.plots.strain.drawable", lambda *_: 1 / 0)
        page.state.change(q=2)
    assert "last good result: division by zero" in page.state.message
    assert page.plots["strain"].figure.renderers[0].data_source.data["h_plus"] is good
    page.state.change(q=3)
    assert page.state.message == ""
    assert not np.array_equal(page.plots["strain"].figure.renderers[0].data_source.data["h_plus"], good)


def test_a_reference_beyond_the_model_switches_one_or_the_other():
    state = State()
    state.use_reference(phenomhm.load_reference(15), "far.npz")
    assert (state.model, state.q) == ("extended", 15)
    state.change(model="paper")
    assert (state.q, state.reference) == (10, "shipped") and "far.npz is at q = 15" in state.message
    with pytest.raises(ValueError, match="models end at q = 20"):
        state.use_reference(replace(phenomhm.load_reference(15), binary=Binary(30)), "further.npz")


def test_presets_are_in_range_and_gw150914_has_its_published_remnant():
    for preset in PRESETS.values():
        state = State()
        state.show(preset.settings)
        assert all(getattr(state, name) == value for name, value in preset.settings.items())
    settings = PRESETS["GW150914"].settings
    final = phenomhm.remnant(settings["q"], settings["total_mass"])
    assert final.mass / 1.09 == pytest.approx(63.1, abs=0.3)  # GWTC-1, in the source frame


def test_each_event_gets_its_published_effective_spin(shared_data):
    with (shared_data / "strain" / "event-versions.csv").open() as file:
        published = {row["shortName"]: row["chi_eff"] for row in csv.DictReader(file)}
    events = [preset for name, preset in PRESETS.items() if name.startswith("GW")]
    for preset in events:
        state = State()
        state.show(preset.settings)
        (entry,) = re.findall(r"GWOSC entry ([\w-]+)", preset.note)
        assert state.binary.chi_eff == pytest.approx(float(published[entry]))
    assert len(events) == 4


def test_a_pin_is_sent_once_and_leaves_in_the_script_with_its_spins():
    page = Page(State(model="spinning", chi1=0.5, chi2=-0.3))
    before = page.plots["strain"].shown
    page.pinning.button.value = True
    ghosts = [plot.pinned for plot in page.plots.values() if isinstance(plot, LinePlot)]
    page.state.change(model="paper", q=3, total_mass=100)
    assert all(a is b.pinned for a, b in zip(ghosts, page.plots.values(), strict=False))
    assert "pinned: q = 6, M = 80 M☉, χ₁ = 0.5, χ₂ = -0.3, the Spinning model" in exports.caption(page.scene)

    exec(exports.python_source(page.scene), script := {})
    expected = 1e21 * make_interp_spline(1e3 * script["pinned_t"], script["pinned_hp"], k=7)(before.x)
    for drawn in (before.lines["h_plus"], ghosts[2].lines["pinned_plus"]):
        np.testing.assert_allclose(drawn.y, expected, atol=0.01 * np.abs(expected).max())

    page.state.change(modes_off=frozenset(page.scene.modes))
    assert "no signal" in page.pinning.layout.object and page.state.message == ""


def test_a_link_that_enlarges_no_plot_says_so():
    page = Page(State(enlarged="ratio"))
    assert "“ratio” was not used: it must be one of amplitude, phase" in page.state.message
    assert len(page.shown_plots()) == 4


def test_moves_that_arrive_together_are_drawn_once():
    state, drawn = State(), []
    state.param.watch(lambda event: drawn.append(event.new), "q")

    async def burst(join):
        visitor = await join()
        document = visitor.server.get_session("/app", visitor.session_id).document
        (slider,) = (model for model in document.select({"type": Slider}) if "q" in model.css_classes)
        await in_page(visitor, lambda: [slider.update(value=q) for q in np.linspace(1, 9, 100)])
        await until(lambda: state.q == 9)

    lecture(lambda: Page(state, served=True).layout, burst)
    assert drawn == [9]
