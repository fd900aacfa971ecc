"""The Explore tab in Chromium: what is plotted is what the library computes."""

import numpy as np
import pytest
from scipy.interpolate import CubicSpline
from servers import PHENOMHM, serving
from visit import SLIDERS

import phenomhm

MAIN = ("amplitude", "phase", "strain", "mismatch")


def assert_curves(v, model="paper", modes=None):
    at = v.values()
    at["inclination"] = min(at["inclination"], np.pi)
    amplitude, phase, strain = (v.data(name) for name in MAIN[:3])
    for mode in modes or phenomhm.load_model(model).modes:
        name, source = f"{mode[0]}{mode[1]}", (at["q"], at["total_mass"], mode)
        expected = phenomhm.single_mode(amplitude["x"], *source, model=model).amplitude
        np.testing.assert_allclose(np.nan_to_num(amplitude[f"A_{name}"]), expected, rtol=1e-4, atol=1e-36)
        drawn = np.isfinite(phase[f"t_{name}"])
        expected = 1e3 * phenomhm.single_mode(phase["x"][drawn], *source, model=model).time
        np.testing.assert_allclose(phase[f"t_{name}"][drawn], expected, rtol=1e-3, atol=1e-2)
    t, *polarizations = phenomhm.time_series(
        **at, model=model, modes=modes, f_min=300, sample_rate=8e5 / at["total_mass"]
    )
    for key, h in zip(("h_plus", "h_cross"), polarizations, strict=True):
        near = np.abs(strain["x"]) < 2.1 * at["total_mass"]  # ms; axes held from a heavier binary show more
        near &= strain["x"] < 1e3 * t[-1]
        expected = 1e21 * CubicSpline(1e3 * t, h)(strain["x"][near])
        np.testing.assert_allclose(strain[key][near], expected, atol=5e18 * np.abs(polarizations).max())


def assert_joins_in_frame(v):
    left, right, bottom, top = v.ranges("amplitude")
    dots = v.dots("amplitude")
    assert left < min(dots["x"]) and max(dots["x"]) < right and bottom < min(dots["y"]) < top


def assert_map(v, q, **options):
    expected = phenomhm.mismatch_map(q, phi0=v.values()["phi0"], **options).mismatch
    np.testing.assert_allclose(v.cells(), expected, rtol=1e-3, atol=1e-9)


def test_it_opens_on_an_inclined_unequal_binary_that_fits_the_screen(visit):
    v = visit()
    assert v.values()["q"] > 1 and 0 < v.values()["inclination"] < np.pi / 2
    assert_curves(v)
    assert_map(v, 6)
    for name in MAIN:
        box = v.box(name)
        assert box["width"] > 450 and box["height"] > 280 and box["right"] <= 1366 and box["bottom"] <= 768
    assert v.page.locator(".noUi-handle").count() == 4
    assert v.page.evaluate("document.documentElement.scrollHeight") <= 768
    assert not any("katex" in path for path in v.requests)

    modes = [phenomhm.single_mode([], 6, 80, mode) for mode in phenomhm.load_model().modes]
    assert v.dots("amplitude")["x"] == pytest.approx([mode.f_amplitude for mode in modes])
    assert v.dots("phase")["x"] == pytest.approx([mode.f_phase for mode in modes])
    mass, spin = phenomhm.remnant(6, 80)
    assert v.shows("68.6 + 11.4 M☉") and v.shows(f"{mass:.1f} M☉, spin {spin:.2f}")
    row = v.page.locator("tr").filter(has_text="33").first.inner_text().split()
    assert row == ["33", *(f"{f:.0f}" for f in (modes[2].f_amplitude, modes[2].f_phase, modes[2].f_ringdown))]


def test_each_slider_works_from_the_keyboard_to_both_its_ends(visit):
    v = visit()
    for name, ends in zip(SLIDERS, [(1, 10), (10, 300), (0, np.pi), (0, 2 * np.pi)], strict=True):
        before = v.values()[name]
        v.handle(name).press("ArrowRight")
        assert v.values()[name] > before
        v.eventually(lambda: assert_curves(v))
        for key, end in zip(("Home", "End"), ends, strict=True):
            v.handle(name).press(key)
            assert v.values()[name] == pytest.approx(end, abs=1e-6)
            v.eventually(lambda: assert_curves(v))
            v.eventually(lambda: assert_joins_in_frame(v))


def test_a_drag_is_live_and_a_burst_ends_on_its_last_value(visit):
    v = visit("heatmap=quadrupole")
    box = v.handle("q").bounding_box()
    x, y = box["x"] + 10, box["y"] + 10
    v.page.mouse.move(x, y)
    v.page.mouse.down()
    v.page.mouse.move(x - 60, y)
    assert v.values()["q"] < 5
    v.eventually(lambda: assert_curves(v))  # with the button still down
    v.page.mouse.up()

    v.handle("q").evaluate(
        "(handle) => { for (let n = 0; n < 100; n++) "
        "handle.dispatchEvent(new KeyboardEvent('keydown', {key: 'ArrowRight'})) }"
    )
    q = v.values()["q"]
    assert q > 7
    v.eventually(lambda: assert_map(v, q, modes=[(2, 2)], against="paper"))
    assert_curves(v)
    assert v.values()["q"] == q


def test_modes_and_pn_curves_switch_off_and_the_page_says_what_vanished(visit):
    v = visit("q=1&inclination=0")
    assert v.shows("odd-m modes vanish") and v.shows("only the m = 2 modes")
    assert {"pade_22", "taylor_22"} <= v.lines("amplitude")
    data = v.data("amplitude")
    expected = phenomhm.single_mode(data["x"][:200], 1, 80)
    np.testing.assert_allclose(
        [data["pade_22"][:200], data["taylor_22"][:200]], [expected.pade, expected.taylor], rtol=1e-4
    )
    v.page.get_by_text("Taylor").click()
    v.eventually(lambda: "pade_22" in v.lines("amplitude") and "taylor_22" not in v.lines("amplitude"))
    v.page.get_by_text("Padé").click()
    v.click("21")
    v.eventually(lambda: v.lines("amplitude") == {"A_22", "A_33", "A_44"})
    for name in ("22", "33", "44"):
        v.click(name)
    v.sees("All modes are off")
    assert v.lines("amplitude") == set() and not v.data("strain")["h_plus"].any()
    assert all(np.isfinite(v.ranges(name)).all() for name in MAIN)

    edge_on = visit("inclination=1.5707963&modes=22,33")
    assert edge_on.shows("Edge-on") and not edge_on.data("strain")["h_cross"].any()
    assert_curves(edge_on, modes=[(2, 2), (3, 3)])


def test_the_phase_views(visit):
    v = visit()
    v.wheel("phase", 150, 0, -2)
    for button, key in (("Ψ", "psi_33"), ("Ψ − Ψ PN", "dpsi_33")):
        v.click(button)
        v.eventually(lambda key=key: key in v.data("phase") and v.ranges("phase")[0] == pytest.approx(10))
        data = v.data("phase")
        mode = phenomhm.single_mode(data["x"][:200], 6, 80, (3, 3))
        np.testing.assert_allclose(
            data[key][:200], mode.phase - (key == "dpsi_33") * mode.pn_phase, atol=0.01
        )


def test_zoom_refines_survives_a_move_and_resets(visit):
    v = visit("q=10&total_mass=10")
    home = v.ranges("strain")
    v.wheel("strain", -1, 0, 18)
    v.eventually(lambda: v.data("strain")["x"][0] < v.ranges("strain")[0] < -10_000)  # the last notch's data
    data = v.data("strain")
    assert len(data["x"]) <= 1600
    # Each pair of points spans the chirp's whole swing, which grows steadily: nothing has aliased.
    swing = np.abs(np.diff(data["h_cross"].reshape(-1, 2)))[data["x"][::2] < -200][1:, 0]
    assert np.abs(np.diff(np.log(swing))).max() < 0.15

    zoomed = v.ranges("strain")
    v.handle("total_mass").press("End")
    v.eventually(lambda: v.dots("amplitude")["x"][0] < 100)
    assert v.ranges("strain") == zoomed
    v.reset("strain")
    v.eventually(lambda: v.ranges("strain")[:2] == pytest.approx([30 * home[0], 30 * home[1]]))
    v.eventually(lambda: assert_curves(v))

    v.fitted("amplitude")  # or 40 Hz would slide away from under the pointer
    v.wheel("amplitude", 40, 1e-23, -4)
    v.eventually(lambda: v.data("amplitude")["x"][0] > 25 and len(v.data("amplitude")["x"]) == 300)


def test_the_extended_model_widens_q_and_adds_its_modes(visit):
    v = visit()
    v.click("Extended")
    v.eventually(lambda: "A_55" in v.lines("amplitude"))
    v.handle("q").press("End")
    assert v.values()["q"] == pytest.approx(20)
    v.eventually(lambda: assert_curves(v, "extended"))
    v.eventually(lambda: assert_map(v, 20, model="extended"))
    assert v.dots("amplitude")["x"] == []
    v.click("Debug")
    v.sees("Upload a hybrid")
    assert not v.shows("Ringdown decay") and "amplitude_ratio_55" in v.lines("ratio")
    v.click("Paper")
    v.sees("Ringdown decay")
    v.eventually(lambda: v.values()["q"] == 10)


def test_phenomhm_serve_answers_to_both_loopback_names(visit):
    with serving(PHENOMHM) as server:
        for url in (f"http://localhost:{server.port}/", f"{server.url}app"):
            v = visit("q=3", url=url)
            v.handle("q").press("End")
            v.sees("72.7 + 7.3 M☉")
            v.page.close()
