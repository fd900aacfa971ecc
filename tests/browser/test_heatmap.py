"""The heatmap in Chromium."""

import numpy as np
import pytest
from visit import VIEW

import phenomhm
from phenomhm.dashboard.widgets.markup import percent

QUADRUPOLE = {"modes": [(2, 2)], "against": "paper"}


def source(v, name):
    data = f"Bokeh.documents[0].get_model_by_name('map {name}').data"
    columns = f"Object.entries({data}).map(([key, v]) => [key, Array.from(v[0]?.shape ? v[0] : v)])"
    return {key: np.array(values) for key, values in v.page.evaluate(columns)}


def assert_map(v, q, **options):
    expected = phenomhm.mismatch_map(q, phi0=1, **options).mismatch
    np.testing.assert_allclose(v.cells(), expected, rtol=1e-3, atol=1e-9)


def assert_crosshair(v, **options):
    at = v.values()
    assert source(v, "crosshair")["text"] == [percent(phenomhm.mismatch(**at, **options))]


def test_it_switches_marks_itself_stale_states_its_value_and_moves_the_sliders(visit):
    v = visit("q=7.2&phi0=1")
    assert v.title("mismatch") == "Model against SEOBNRv5HM at q = 7"
    assert_map(v, 7)
    assert source(v, "crosshair")["text"] == [percent(phenomhm.mismatch(7, 80, np.pi / 3, 1))]
    record = "glyph.properties.global_alpha.change.connect(() => alphas.push(glyph.global_alpha))"
    v.figure("mismatch", f"void (window.alphas = [], window.glyph = figure.renderers[0].glyph, {record})")
    v.click("22 only vs all")
    v.eventually(lambda: assert_map(v, 7.2, **QUADRUPOLE))
    assert "q = 7.2" in v.title("mismatch")
    assert v.page.evaluate("alphas.map((alpha) => alpha.value ?? alpha)") == [0.35, 1]

    mass, degrees = (source(v, "contour")[name][5] for name in "xy")
    assert phenomhm.mismatch(7.2, mass, np.radians(degrees), 1, **QUADRUPOLE) == pytest.approx(0.01, rel=0.1)

    v.page.mouse.click(*v.point("mismatch", 190, 120))
    v.eventually(lambda: v.values()["total_mass"] == pytest.approx(190, abs=3))
    assert np.degrees(v.values()["inclination"]) == pytest.approx(120, abs=2)
    assert source(v, "crosshair")["x"] == pytest.approx(v.values()["total_mass"])
    v.eventually(lambda: assert_crosshair(v, **QUADRUPOLE))
    v.page.mouse.move(*v.point("mismatch", 31, 90))
    v.sees(f"{v.cells()[9, 5]:.2e}".replace("e-0", "e-"))
    v.click("Paper vs extended")
    v.eventually(lambda: assert_map(v, 7.2, against="extended"))

    v.click("by q")
    v.eventually(lambda: v.title("mismatch").startswith("Paper against extended at M = "))
    v.page.mouse.click(*v.point("mismatch", 3, 60))
    v.eventually(lambda: v.values()["q"] == pytest.approx(3, abs=0.05))
    v.eventually(lambda: assert_crosshair(v, against="extended"))
    cells = source(v, "cells")
    for index in (500, 900, 1000):
        q, degrees, shown = (cells[name][index] for name in ("across", "degrees", "mismatch"))
        expected = phenomhm.mismatch(q, v.values()["total_mass"], np.radians(degrees), 1, against="extended")
        assert shown == pytest.approx(expected, rel=1e-3)


def test_a_title_with_spins_breaks_in_a_narrow_card_and_gets_the_room(visit):
    v = visit("model=spinning&q=7&chi1=0.4&chi2=0.4&heatmap=quadrupole")

    def assert_title(text):
        assert v.figure("mismatch", "figure.title.text") == text
        own, one_line = (
            v.page.evaluate(f"{VIEW}('{name}').frame.bbox.top") for name in ("mismatch", "strain")
        )
        assert (own > one_line + 12) == ("\n" in text)

    v.eventually(lambda: assert_title("22 only against all modes at q = 7, χ₁ = 0.4, χ₂ = 0.4"))
    v.click("Play")
    v.eventually(lambda: assert_title("22 only against all modes\nat q = 7, χ₁ = 0.4, χ₂ = 0.4"))
    v.type("χ₂", "-0.25")
    v.eventually(lambda: assert_title("22 only against all modes\nat q = 7, χ₁ = 0.4, χ₂ = -0.25"))
    v.click("Explore")
    v.eventually(lambda: assert_title("22 only against all modes at q = 7, χ₁ = 0.4, χ₂ = -0.25"))
