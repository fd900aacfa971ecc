"""The exported page in Chromium, from disk and with no network: it plots what the library computes."""

import re
from dataclasses import replace

import numpy as np
import pytest
from scipy.interpolate import make_interp_spline
from visit import Visit

import phenomhm
from phenomhm.cli import main
from phenomhm.dashboard.server.entry import initial_state
from phenomhm.dashboard.static import document, tables
from phenomhm.physics.binary import Binary

MAIN = ("amplitude", "phase", "strain", "mismatch")
VIEW = "q=3.27&total_mass=120&inclination=1.2&phi0=0.5&heatmap=quadrupole"
NASTY = "<img src=x onerror=alert(1)>$$x$$&amp;"


class Opened(Visit):
    def __init__(self, browser, path, query="", **options):
        super().__init__(browser, f"{path.as_uri()}?{query}", offline=True, **options)
        self.page.wait_for_function("document.body.dataset.view")

    def values(self):
        pairs = self.page.evaluate("[...new URLSearchParams(document.body.dataset.view)].slice(0, 4)")
        return {name: float(value) for name, value in pairs}

    def handle(self, name):
        return self.page.locator(f"#{name}")

    def type(self, name, text):
        self.page.get_by_label(f"Value of {name}").fill(text)
        self.page.get_by_label(f"Value of {name}").press("Enter")


@pytest.fixture(scope="module")
def explorer(tmp_path_factory):
    path = tmp_path_factory.mktemp("export") / "explorer.html"
    assert main(["export", str(path), "--view", f"http://localhost:5006/?{VIEW}"]) == 0
    return path


@pytest.fixture
def opened(browser):
    pages = []

    def open_page(*arguments, **options):
        pages.append(Opened(browser, *arguments, **options))
        return pages[-1]

    yield open_page
    for each in pages:
        each.page.close()
        assert each.problems == []


@pytest.fixture
def coarse(monkeypatch):
    """Two mass ratios and one φ₀, for tests of something else."""
    monkeypatch.setattr(document, "mass_ratios", lambda q, q_max: sorted({1.0, q}))
    monkeypatch.setattr(tables, "PHASES", 1)


def assert_curves(v, model="paper", modes=None, **spins):
    at = v.values()
    at["inclination"] = min(at["inclination"], np.pi)
    amplitude, phase, strain = (v.data(name) for name in MAIN[:3])
    for mode in phenomhm.load_model(model).modes:
        name, source = f"{mode[0]}{mode[1]}", (at["q"], at["total_mass"], mode)
        expected = phenomhm.single_mode(amplitude["x"], *source, model=model, **spins)
        for key, values in (("A", expected.amplitude), ("pade", expected.pade), ("taylor", expected.taylor)):
            if values is not None and values.any():
                drawn = np.isfinite(amplitude[f"{key}_{name}"])
                assert drawn[:100].all()
                np.testing.assert_allclose(amplitude[f"{key}_{name}"][drawn], values[drawn], rtol=0.01)
        drawn = np.isfinite(phase[f"phase_{name}"])
        assert drawn.any() == expected.amplitude.any()
        expected = 1e3 * phenomhm.single_mode(phase["x"][drawn], *source, model=model, **spins).time
        np.testing.assert_allclose(phase[f"phase_{name}"][drawn], expected, rtol=0.01, atol=1e-4)
    mass = at["total_mass"]
    t, *polarizations = phenomhm.time_series(
        **at, **spins, model=model, modes=modes, f_min=450 / mass, sample_rate=2e5 / mass
    )
    inside = strain["x"] < 1e3 * t[-1]
    assert strain["x"][0] > 1e3 * t[0] and inside.sum() > 300
    for key, h in zip(("h_plus", "h_cross"), polarizations, strict=True):
        expected = 1e21 * make_interp_spline(1e3 * t, h, k=5)(strain["x"][inside])
        np.testing.assert_allclose(strain[key][inside], expected, atol=0.01e21 * np.abs(polarizations).max())


def assert_map(v):
    """The page states the φ₀ of the map, which is the nearest that the page has."""
    at, stated = v.values(), float(re.search(r"φ₀ = (\d+)°", v.page.locator("#map-note").inner_text())[1])
    phi0 = 0.5 + np.radians(15) * round((at["phi0"] - 0.5) / np.radians(15))
    assert np.degrees(phi0 % (2 * np.pi)) == pytest.approx(stated, abs=0.5) and v.title("mismatch").endswith(
        f"q = {at['q']:g}"
    )
    expected = phenomhm.mismatch_map(at["q"], phi0=phi0, modes=[(2, 2)], against="paper").mismatch
    np.testing.assert_allclose(v.cells(), expected, rtol=0.01, atol=1e-9)
    cross = v.figure("mismatch", "figure.renderers.at(-1).data_source.data")
    assert [cross["x"][0], np.radians(cross["y"][0])] == pytest.approx([at["total_mass"], at["inclination"]])


def test_it_is_small_and_opens_at_the_exported_view(explorer, opened):
    assert explorer.stat().st_size < 8e6
    v = opened(explorer)
    assert v.values() == {"q": 3.27, "total_mass": 120, "inclination": 1.2, "phi0": 0.5}
    assert_curves(v)
    assert_map(v)
    for name in MAIN:
        box = v.box(name)
        assert box["width"] > 450 and box["height"] > 280 and box["right"] <= 1366 and box["bottom"] <= 768
    v.page.get_by_text("About this page").click()
    assert v.shows("q moves over 41 values: 1, 1.05, 1.1,")


def test_each_slider_moves_the_curves_to_both_its_ends(explorer, opened):
    v = opened(explorer)
    ends = {"q": (10, 1), "total_mass": (300, 10), "inclination": (0, np.pi), "phi0": (0, 2 * np.pi)}
    for name, (first, second) in reversed(ends.items()):
        before = v.values()[name]
        v.handle(name).press("ArrowRight")
        assert v.values()[name] > before
        for end in (first, second):
            v.handle(name).press("End" if end == max(first, second) else "Home")
            assert v.values()[name] == pytest.approx(end)
            assert_curves(v)
            assert_map(v)
        if name == "inclination":
            v.type("ι", "70")
    assert v.shows("odd-m modes vanish")


def test_readouts_dots_and_the_sketch_follow(explorer, opened):
    v = opened(explorer, "q=8&total_mass=10")
    modes = [phenomhm.single_mode([], 8, 10, mode) for mode in phenomhm.load_model().modes]
    assert v.dots("amplitude")["x"] == pytest.approx([mode.f_amplitude for mode in modes])
    assert v.dots("phase")["x"] == pytest.approx([mode.f_phase for mode in modes])
    mass, spin = phenomhm.remnant(8, 10)
    assert (
        v.shows("8.9 + 1.1 M☉")
        and v.shows(f"{mass:.1f} M☉, spin {spin:.2f}")
        and v.shows(f"{modes[2].f_ringdown:.0f}")
    )
    before = v.page.locator(".sketch").inner_html()
    v.type("ι", "90")
    assert v.shows("Edge-on") and not v.data("strain")["h_cross"].any()
    assert v.page.locator(".sketch").inner_html() != before
    v.page.mouse.click(*v.point("mismatch", 190, 120))
    v.eventually(lambda: v.values()["total_mass"] == pytest.approx(190, abs=3))


def test_the_axes_hold_still_in_a_drag_and_refit_after_it(explorer, opened):
    v = opened(explorer, "total_mass=280")
    v.eventually(lambda: v.ranges("strain")[0] == pytest.approx(-420 * 280 * 4.9255e-3, rel=1e-3))
    held = [v.ranges(name) for name in MAIN[:3]]
    box = v.handle("total_mass").bounding_box()
    v.page.mouse.move(box["x"] + box["width"] - 12, box["y"] + 10)
    v.page.mouse.down()
    v.page.mouse.move(box["x"], box["y"] + 10, steps=4)
    assert v.values()["total_mass"] == 10
    assert [v.ranges(name) for name in MAIN[:3]] == held
    assert v.data("strain")["x"][0] <= held[2][0]
    v.page.mouse.up()
    v.eventually(lambda: v.ranges("strain")[0] == pytest.approx(-420 * 10 * 4.9255e-3, rel=1e-3))
    v.eventually(lambda: v.ranges("amplitude")[1] > 2 * phenomhm.single_mode([], 3.27, 10).f_ringdown)


def test_the_switches_work_and_the_link_holds_the_view(explorer, opened):
    v = opened(explorer)
    v.click("21")
    v.page.get_by_text("Taylor").click()
    assert v.lines("amplitude") == {f"{key}_{mode}" for key in ("A", "pade") for mode in (22, 33, 44)}
    assert_curves(v, modes=[(2, 2), (3, 3), (4, 4)])
    assert v.shows("does not follow the mode switches")
    v.click("Ψ − Ψ PN")
    v.click("Dark")
    v.type("q", "7.1")
    v.sees("does not have q = 7.1, so it shows the nearest, 7")
    v.eventually(lambda: "q=7&" in v.page.url)
    v.page.reload()
    v.page.wait_for_function("document.body.dataset.view")
    assert v.lines("phase") == {"phase_22", "phase_33", "phase_44"}
    assert v.figure("phase", "figure.background_fill_color") != "#ffffff"
    data = v.data("phase")
    expected = phenomhm.single_mode(data["x"][:200], 7, 120, (3, 3))
    np.testing.assert_allclose(data["phase_33"][:200], expected.phase - expected.pn_phase, rtol=0.01)

    bad = opened(explorer, "q=nan&total_mass=50&modes=<b>55</b>&phase=constructor")
    assert bad.values()["total_mass"] == 50 and bad.values()["q"] == 3.27
    assert (
        bad.shows("q = “nan” was not used")
        and bad.shows("“<b>55</b>”")
        and bad.shows("one of time, residual")
    )


def test_it_fits_a_phone(explorer, opened):
    v = opened(explorer, viewport=(390, 844))
    assert v.page.evaluate("document.documentElement.scrollWidth") <= 390
    assert all(330 < v.box(name)["width"] < 390 and v.box(name)["height"] > 250 for name in MAIN)


def test_spins_stay_as_exported(coarse, tmp_path, opened):
    path = tmp_path / "spins.html"
    assert main(["export", str(path), "--model", "spinning", "--view", "q=4&chi1=0.6&chi2=-0.2"]) == 0
    v = opened(path, "total_mass=10")
    assert_curves(v, "spinning", chi1=0.6, chi2=-0.2)
    v.handle("q").press("Home")
    assert_curves(v, "spinning", chi1=0.6, chi2=-0.2)
    assert v.page.locator("[type=range]").count() == 4 and v.page.locator(".sketch .spin").count() == 2


def test_a_users_model_is_exported_and_its_text_stays_text(coarse, tmp_path, opened):
    def modes(mf, q, chi1, chi2):
        amplitude, phase = phenomhm.load_model("extended").at(Binary(q)).evaluate(mf)
        return {(2, 2): amplitude[0] * np.exp(1j * phase[0]), (3, 3): amplitude[2] * np.exp(1j * phase[2])}

    modes.__code__ = modes.__code__.replace(co_name=f"</script>{NASTY}")
    state = initial_state(modes)
    state.use_noise(replace(phenomhm.load_noise(), name=NASTY), f"{NASTY}.txt")
    *_, (_, page) = document.Export(state).steps()
    (tmp_path / "own.html").write_text(page, encoding="utf-8")
    v = opened(tmp_path / "own.html")
    assert_curves(v, modes)
    v.page.get_by_text("About this page").click()
    assert v.shows(f"Uses {NASTY}.txt") and v.shows(f"</script>{NASTY}") and not v.page.locator("img").count()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["page.txt"], "must end in .html"),
        (["page.html", "--view", "q=50"], "q = “50” was not used"),
        (["page.html", "--view", "mass=50"], "no parameter 'mass'"),
        (["page.html", "--model", "nothing"], "no file 'nothing'"),
    ],
)
def test_a_bad_argument_is_named_and_nothing_is_written(arguments, cause, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["export", *arguments]) == 1
    assert cause in capsys.readouterr().err and not list(tmp_path.iterdir())


def test_the_share_button_makes_the_page_of_the_view_on_show(visit, opened, tmp_path):
    v = visit("q=2.5&total_mass=33&modes=22&heatmap=quadrupole&tab=play")
    v.click("Share")
    v.click("Make a page of this view")
    v.handle("q").press("End")
    v.sees("30.0 + 3.0 M☉")
    v.page.get_by_text("It opens at q = 2.5, M = 33").wait_for(timeout=600_000)
    path = v.download(v.page.locator(".page-download")).rename(tmp_path / "explorer.html")
    page = opened(path)
    assert (page.values()["q"], page.values()["total_mass"]) == (2.5, 33)
    assert_curves(page, modes=[(2, 2)])
