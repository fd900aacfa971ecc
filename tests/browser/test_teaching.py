"""Lessons, presets, the detector, sound, the sweep, links, exports, themes and phones, in Chromium."""

import base64
import io
import wave
from itertools import pairwise
from urllib.parse import quote

import numpy as np
import pytest
from PIL import Image

import phenomhm
from phenomhm.dashboard.content.catalogue import LESSONS


def test_each_lesson_sets_the_sliders_and_typesets_its_equations(visit):
    v = visit()
    v.click("Learn")
    for lesson in LESSONS.values():
        v.page.get_by_role("heading", name=lesson.title).wait_for()
        v.eventually(
            lambda lesson=lesson: (now := v.values()) == pytest.approx({k: lesson.settings[k] for k in now})
        )
        v.eventually(lambda lesson=lesson: all(v.box(name)["width"] > 300 for name in lesson.plots))
        v.page.locator("math[display=block]").wait_for()
        v.page.get_by_text("Show the answer").click()
        text = v.page.locator("details").locator("..").inner_text()
        assert "$" not in text and "\\" not in text and all(claim in text for claim in lesson.claims.values())
        v.click("Next")


def test_presets_sweep_and_sound(visit):
    v = visit("tab=play", clock=True)
    v.click("GW190814")
    v.sees("Detector-frame masses 24.5 and 2.7")
    assert (v.values()["q"], v.values()["total_mass"]) == (8.96, 27.2) and v.shows("GWTC-2.1")
    v.click("GW190412")
    v.eventually(lambda: v.page.locator("dd").nth(1).inner_text() == "0.21")
    assert v.values()["chi1"] == v.values()["chi2"] == 0.21
    v.click("q = 10, edge-on")
    v.sees("Fig. 3")
    v.sees("Edge-on")

    sounds = []
    for choice in ("All chosen modes", "22 only"):
        v.click(choice)
        v.eventually(lambda choice=choice: ("sound=22" in v.page.url) == (choice == "22 only"))
        v.click("▶ Play the chirp")
        player = v.page.locator(f"audio[data-press='{len(sounds) + 1}']")
        with wave.open(io.BytesIO(base64.b64decode(player.get_attribute("src").partition(",")[2]))) as file:
            sounds.append(np.frombuffer(file.readframes(10**7), "<i2") / 32767)
        v.eventually(lambda player=player: player.evaluate("(audio) => audio.currentTime > 0"))
    assert [np.abs(sound).max() for sound in sounds] == pytest.approx([0.9, 0.9], abs=1e-3)
    assert np.abs(sounds[0] - sounds[1]).max() > 0.1

    v.page.locator(".swept").get_by_role("button", name="M").click()
    v.eventually(lambda: "sweep=total_mass" in v.page.url)
    v.click("▶ Sweep")
    v.eventually(lambda: v.values()["total_mass"] > 60 and v.dots("amplitude")["x"][0] < 300)
    v.click("■ Stop")
    v.sees("▶ Sweep")
    stopped = v.values()
    join = phenomhm.single_mode([], 10, stopped["total_mass"]).f_amplitude
    v.eventually(lambda: v.dots("amplitude")["x"][0] == pytest.approx(join))
    v.page.clock.run_for(1000)
    assert v.values() == stopped


def test_the_detector_follows_the_noise_the_distance_and_the_angles(visit):
    v = visit("tab=detector&inclination=1")
    v.sees(f"{phenomhm.snr(6, 80, 1, 0).total:.1f} in total")
    data = v.data("noise")
    seen = 2 * np.sqrt(data["x"]) * np.abs(phenomhm.polarizations(data["x"], 6, 80, 1, 0, modes=[(3, 3)])[0])
    np.testing.assert_allclose(data["seen_33"][:300], seen[:300], rtol=1e-4)
    sight = v.data("pattern")
    assert np.arctan2(sight["x_sight"][-1], sight["sight"][-1]) == pytest.approx(1)

    v.slider("Distance").press("Home")
    v.page.locator("select").select_option(label="Einstein Telescope")
    loudness = phenomhm.snr(6, 80, 1, 0, 10, noise="ET")
    v.sees(f"{loudness.total:.1f} in total")
    v.sees(f"{loudness.by_mode[4, 4]:.1f}")
    v.eventually(
        lambda: np.allclose(v.cells(), phenomhm.mismatch_map(6, noise="ET").mismatch, rtol=1e-3, atol=0)
    )

    f = np.geomspace(10, 3000, 200)
    table = "f;PSD\n" + "".join(f"{x:.4f};4,0e-46\n".replace(".", ",") for x in f)
    v.upload("Upload a curve", "white.csv", table.encode("utf-16"))
    v.eventually(lambda: "your noise curve" in v.title("noise"))
    assert np.nanmedian(v.data("noise")["asd"]) == pytest.approx(2e-23, rel=1e-5, abs=0)
    assert "PSD" in v.page.locator("p.small").first.inner_text()
    v.upload("Upload a curve", "space.txt", b"".join(b"%g 1e-40\n" % x for x in f / 1e4))
    v.page.get_by_role("alert").filter(has_text="space.txt").wait_for()
    assert np.nanmedian(v.data("noise")["asd"]) == pytest.approx(2e-23, rel=1e-5, abs=0)


def test_a_reload_restores_the_view(visit):
    v = visit()
    v.click("Extended")
    v.click("43")
    v.eventually(lambda: v.handle("q").get_attribute("aria-valuemax") == "20.0")
    v.handle("q").press("End")
    v.handle("phi0").press("ArrowRight")
    v.click("Ψ")
    v.click("Dark")
    v.eventually(lambda: "theme=dark" in v.page.url)
    assert "q=20&" in v.page.url
    again = visit(v.page.url.partition("?")[2])
    assert again.values() == pytest.approx(v.values()) and again.lines("phase") == v.lines("phase")
    assert "psi_55" in again.lines("phase") and "psi_43" not in again.lines("phase")
    np.testing.assert_allclose(again.data("strain")["h_plus"], v.data("strain")["h_plus"], atol=1e-5)


def test_bad_link_values_are_quoted_and_the_good_ones_apply(visit):
    hostile = "<img src=x onerror=alert(1)>"
    v = visit(f"q=abc&total_mass=123&inclination=nan&phi0=2&theme={quote(hostile)}")
    assert v.values() == pytest.approx({"q": 6, "total_mass": 123, "inclination": np.pi / 3, "phi0": 2})
    message = v.page.get_by_role("alert").inner_text()
    assert (
        all(f"“{value}”" in message for value in ("abc", "nan", hostile))
        and v.page.locator("img").count() == 0
    )


def test_plots_leave_as_images_tables_and_python(visit):
    v = visit("q=3&total_mass=50&modes=22,33", permissions=["clipboard-read", "clipboard-write"])
    v.click("Share")
    for name in ("amplitude", "phase", "strain", "mismatch"):
        image = np.array(Image.open(v.download(v.page.locator(f".png-{name} button"))).convert("RGB"))
        assert (
            image.shape[0] > v.box(name)["height"] + 20 and len(np.unique(image.reshape(-1, 3), axis=0)) > 100
        )
        lines = v.download(v.page.locator(f".csv-{name} a")).read_text(encoding="utf-8-sig").splitlines()
        comments, (header, *rows) = "".join(lines[:14]), [line for line in lines if not line.startswith("#")]
        assert "total_mass [Msun]" in comments and all(column.endswith("]") for column in header.split(","))
        key, column = {"amplitude": ("A_33", -1), "phase": ("t_33", -1), "strain": ("h_plus", -1)}.get(
            name, (name, 2)
        )
        values = np.genfromtxt(rows, delimiter=",")[:, column]
        np.testing.assert_allclose(values, v.data(name)[key].ravel(), rtol=1e-5)

    v.click("Copy the code")
    script = {}
    exec(v.page.evaluate("navigator.clipboard.readText()"), script)
    np.testing.assert_allclose(script["heatmap"].mismatch, v.cells(), rtol=1e-5)
    v.handle("q").press("End")
    v.eventually(lambda: "q=10&" in v.page.url)
    v.click("Copy the link")
    assert v.page.evaluate("navigator.clipboard.readText()") == v.page.url


def brightness(v):
    return np.median(np.array(Image.open(io.BytesIO(v.page.screenshot())).convert("L")))


def test_the_dark_theme_reaches_the_page_and_the_plots(visit):
    v = visit()
    assert brightness(v) > 230
    v.click("Dark")
    v.eventually(lambda: brightness(v) < 40)
    for name in ("amplitude", "phase", "strain", "mismatch"):
        assert v.figure(name, "figure.border_fill_color") == "#171d29"


def test_a_phone_stacks_the_plots_and_keeps_the_sliders_in_view(visit):
    v = visit(viewport=(390, 844), is_mobile=True, has_touch=True)
    for tab in ("Debug", "Learn", "Detector", "Play", "Explore"):
        v.click(tab)
        v.eventually(
            lambda tab=tab: (
                (f"tab={tab.lower()}" in v.page.url) != (tab == "Explore" and "tab=" not in v.page.url)
            )
        )
        assert v.page.evaluate("[innerWidth, document.documentElement.scrollWidth]") == [390, 390]

    def stacked():
        boxes = [v.box(name) for name in ("amplitude", "phase", "strain", "mismatch")]
        assert all(box["width"] > 340 for box in boxes)
        assert all(above["bottom"] <= below["top"] for above, below in pairwise(boxes))

    v.eventually(stacked)
    assert v.page.locator(".tabs").bounding_box()["height"] < 50  # one row
    pan = "figure.toolbar.tools.find((tool) => tool.type === 'PanTool').active"
    v.eventually(lambda: v.figure("strain", pan) is False)
    v.page.evaluate("scrollTo(0, 5000)")
    assert v.page.evaluate("scrollY") > 500 and 0 < v.handle("q").bounding_box()["y"] < 100
