"""Typed values, the sketch, the pin, enlarging and the hover readouts, in Chromium."""

import re

import numpy as np
import pytest
from servers import READY
from visit import VIEW

import phenomhm


def test_values_are_typed_and_the_mass_moves_in_equal_ratios(visit):
    v = visit()
    for name, text in {"q": "3.27", "M": "27,173 M☉", "ι": "1.5708 rad", "φ₀": "33.3"}.items():
        v.type(name, text)
    v.eventually(lambda: "q=3.27&total_mass=27.173&inclination=1.570796327&phi0=0.58119" in v.page.url)
    assert v.dots("amplitude")["x"][0] == pytest.approx(phenomhm.single_mode([], 3.27, 27.173).f_amplitude)
    assert v.page.get_by_label("Value of M").input_value() == "27.173"

    good = v.values()
    for name, text, cause in [
        ("q", "<img src=x>", "“<img src=x>” was not used: q must be a number from 1 to 10."),
        ("q", "0.25", "use 4."),
        ("M", "1e3", "from 10 to 300 M☉"),
        ("M", "1,000", "from 10 to 300 M☉"),
        ("ι", "-5", "from 0 to 180°"),
        ("ι", "3 apples", "from 0 to 180°"),
    ]:
        box = v.type(name, text)
        assert cause in v.page.get_by_role("alert").inner_text() and v.values() == good
    box.press("Escape")
    assert (
        box.input_value() == "90"
        and v.page.get_by_role("alert").count() == v.page.locator("img").count() == 0
    )

    move, masses = v.grab("total_mass"), []
    for share in (0, 0.25, 0.5, 0.75, 1):
        move(share)
        masses.append(float(v.page.get_by_label("Value of M").input_value()))
        v.eventually(lambda: f"total_mass={masses[-1]:g}&" in v.page.url)
    assert masses == pytest.approx(np.geomspace(10, 300, 5), rel=0.02)


def body(v, kind):
    circle = v.page.locator(f".seen .body.{kind}")
    return np.array([float(circle.get_attribute(name)) for name in ("cx", "cy", "r")])


def test_the_sketch_is_to_scale_and_spins_appear_with_their_model(visit):
    v = visit("q=4&inclination=0")
    assert v.page.locator(".noUi-handle").count() == 4 and not v.shows("Spin χ")
    v.page.locator(".seen").wait_for()
    heavy, light = body(v, "heavy"), body(v, "light")
    assert heavy[2] / light[2] == pytest.approx(4, rel=0.01)
    centre, apart = (4 * heavy[:2] + light[:2]) / 5, heavy[1] - light[1]

    # The observer starts on the heavier body's side, which is the bottom of the picture, and walks round.
    for inclination, phi0, expected in [(60, 0, [0, 0.5]), (60, 90, [-1, 0]), (120, 0, [0, -0.5])]:
        v.type("ι", str(inclination))
        v.type("φ₀", str(phi0))
        v.eventually(
            lambda e=expected: (body(v, "heavy") - body(v, "light"))[:2] / apart == pytest.approx(e, abs=0.01)
        )
        assert (4 * body(v, "heavy") + body(v, "light"))[:2] / 5 == pytest.approx(centre, abs=0.02)

    v.click("Spinning")
    v.type("χ₁", "0.6")
    v.handle("chi2").press("Home")
    lowest = -phenomhm.load_model("spinning").chi_max
    v.eventually(lambda: f"chi1=0.6&chi2={lowest:g}" in v.page.url)
    assert list(v.values())[3:] == ["phi0", "chi1", "chi2"]
    assert v.page.locator("dd").nth(1).inner_text() == f"{(4 * 0.6 + lowest) / 5:.2f}"
    data = v.data("amplitude")
    expected = phenomhm.single_mode(
        data["x"], 4, 80, (2, 1), model="spinning", chi1=0.6, chi2=lowest
    ).amplitude
    np.testing.assert_allclose(data["A_21"][:200], expected[:200], rtol=1e-4)

    def rise(kind):
        path = v.page.locator(f".spin.{kind}").get_attribute("d")
        _, base, _, tip = map(float, re.findall(r"-?[\d.]+", path)[:4])
        return base - tip

    v.eventually(lambda: rise("heavy") / rise("light") == pytest.approx(0.6 / lowest, rel=0.01))
    assert rise("heavy") > 0
    assert v.page.locator(".sidebar").evaluate("(panel) => panel.scrollHeight <= panel.clientHeight")

    v.click("Paper")
    v.eventually(lambda: v.page.locator(".noUi-handle").count() == 4 and v.page.locator(".spin").count() == 0)
    v.eventually(lambda: "chi1" not in v.page.url)


def pinned(v, name, key):
    source = f"figure.renderers.find((each) => each.name === '{key}').data_source.data"
    return np.array(v.figure(name, f"[Array.from({source}.x), Array.from({source}.{key})]"))


def test_a_pin_stays_behind_with_its_mismatch_and_travels_in_the_link(visit):
    v = visit("q=8&total_mass=150&inclination=1.2")
    before = v.data("strain")
    v.click("Pin")
    v.sees("Mismatch 0")
    for mode in ("21", "33", "44"):
        v.click(mode)
    v.sees(f"Mismatch {100 * phenomhm.mismatch(8, 150, 1.2, 0, [(2, 2)], against='paper'):.1f}%")
    v.type("M", "170")
    v.sees("Pinned: M = 150 M☉, other modes")
    v.eventually(lambda: "total_mass=170" in v.page.url)

    again = visit(v.page.url.partition("?")[2])
    for each in (v, again):
        assert each.lines("phase") == {"t_22", *(f"pinned_{mode}" for mode in (22, 21, 33, 44))}
        f, amplitude = pinned(each, "amplitude", "pinned_33")[:, :200]
        np.testing.assert_allclose(amplitude, phenomhm.single_mode(f, 8, 150, (3, 3)).amplitude, rtol=1e-4)
        ghost = np.interp(before["x"], *pinned(each, "strain", "pinned_plus"))
        np.testing.assert_allclose(ghost, before["h_plus"], atol=1e-4)
    v.eventually(
        lambda: again.page.locator(".pinned b").inner_text() == v.page.locator(".pinned b").inner_text()
    )
    again.click("Unpin")
    again.eventually(lambda: "pin_" not in again.page.url and again.lines("phase") == {"t_22"})


def lettering(v, name):
    """The height of the x axis with its label, in pixels."""
    return v.page.evaluate(f"{VIEW}('{name}').axis_views.find((axis) => axis.dimension === 0).bbox.height")


def test_a_plot_fills_the_page_with_live_sliders_until_esc(visit):
    v = visit()
    for name in ("strain", "mismatch"):
        box, small = v.box(name), lettering(v, name)
        v.enlarge(name)
        v.eventually(lambda name=name: v.box(name)["width"] > 1300 and v.box(name)["height"] > 600)
        v.eventually(lambda name=name, small=small: lettering(v, name) > 1.5 * small)
        v.handle("q").press("ArrowLeft")
        v.eventually(
            lambda name=name: f"q={v.values()['q']:.3g}&" in v.page.url and f"enlarged={name}" in v.page.url
        )
        v.page.keyboard.press("Escape")
        v.eventually(lambda name=name, was=(box, small): (v.box(name), lettering(v, name)) == was)
    assert v.dots("amplitude")["x"][0] == pytest.approx(phenomhm.single_mode([], 5.9, 80).f_amplitude)

    v.click("Debug")
    for name in ("ratio", "dephasing"):
        v.eventually(lambda name=name: v.box(name)["width"] > 700 and v.box(name)["height"] > 280)
        assert v.box(name)["bottom"] <= 768
    v.enlarge("ratio")
    v.click("Back (Esc)")
    v.sees("Upload a hybrid")
    v.click("Parameters")  # which HoloViews draws
    v.enlarge("parameters")
    v.eventually(lambda: v.box("parameters")["width"] > 1300 and lettering(v, "parameters") > 60)


def readout(v, name, key, index):
    """What the page says with the pointer on a point of a line, and that point."""
    data = v.data(name)
    point = data.get(f"x_{key}", data["x"])[index].item(), data[key][index].item()
    v.page.mouse.move(*v.point(name, *point))
    box = v.page.evaluate_handle(f"{VIEW}('{name}').el").wait_for_selector(".readout")
    return box.inner_text().replace("−", "-"), point


def test_every_line_plot_reads_out_the_curve_under_the_pointer(visit):
    v = visit("pade=0&taylor=0")
    text, (f, amplitude) = readout(v, "amplitude", "A_22", 100)
    assert text == f"22\nfrequency f = {f:.4g} Hz\nA(f) = {1e23 * amplitude:.2f} × 10⁻²³ strain/Hz"
    text, (f, t) = readout(v, "phase", "t_33", 130)
    assert text == f"33\nfrequency f = {f:.4g} Hz\nt(f) = {t:.4g} ms"
    text, (t, h) = readout(v, "strain", "h_plus", v.data("strain")["h_plus"].argmax())
    assert text == f"h₊\ntime from merger t = {t:.4g} ms\nh(t) = {h:.4g} × 10⁻²¹"
    v.handle("q").press("ArrowLeft")  # the readout would be out of date
    v.eventually(lambda: v.page.locator(".readout:visible").count() == 0)

    v.click("Detector")
    v.sees("in total")
    v.eventually(lambda: readout(v, "pattern", "pattern_33", 114)[0] == "33\nι = 48°\n1.00 of its peak")
    v.eventually(lambda: readout(v, "noise", "asd", 450)[0].startswith("noise\nfrequency f ="))


def test_a_move_that_crosses_a_preset_leaves_the_controls_and_the_plots_agreed(visit):
    v, sockets, held = visit("tab=play"), [], None

    def between(page_end):
        sockets.append(page_end)
        if len(sockets) > 1:  # however long the replies are held, the page cannot reconnect
            return page_end.close()
        server_end = page_end.connect_to_server()
        server_end.on_message(
            lambda message: page_end.send(message) if held is None else held.append(message)
        )

    v.page.route_web_socket(re.compile("/ws"), between)
    v.page.reload()
    v.page.wait_for_function(READY)
    held = []
    v.click("GW190814")
    v.eventually(lambda: any('"q=8.96&' in str(message) for message in held))
    v.handle("q").press("Home")
    v.click("Extended")
    v.eventually(lambda: any(re.search('"q=1&.*model=extended', str(message)) for message in held))
    while held:
        sockets[0].send(held.pop(0))
    held = None
    v.page.wait_for_url(re.compile("q=1&total_mass=27.2.*model=extended"))
    assert "Extended" in v.page.locator("button.bk-active").all_inner_texts()
    assert v.values()["q"] == 1 and v.page.get_by_label("Value of q").input_value() == "1"
