"""A modeller's afternoon in Chromium: edit a function, save, and see what went wrong."""

import re

import numpy as np
import pytest
from servers import PHENOMHM, ROOT, serving
from visit import Visit

import phenomhm

HOSTILE = "<img src=x onerror=alert(1)>"
PLANTED = f"import sys\nsys.path.append({str(ROOT / 'tests')!r})\nimport planted\n"
AGAINST_PAPER = "tab=debug&reference=paper&q=5&total_mass=150&inclination=1.1&phi0=0.4"


@pytest.fixture(scope="module")
def desk(browser, tmp_path_factory):
    """One server and one page, and a way to save the model's file. Each test leaves them working."""
    path = tmp_path_factory.mktemp("own") / "mine.py"

    def save(text):
        draft = path.with_suffix(".tmp")
        draft.write_text(PLANTED + text)
        draft.replace(path)

    save("my_modes = planted.sound")
    with serving([*PHENOMHM, "--model", f"{path}:my_modes"]) as server:
        v = Visit(browser, f"{server.url}?{AGAINST_PAPER}")
        yield v, save, server
        v.page.close()
        assert v.problems == [] and "Traceback" not in server.output()


def with_33(body):
    """The sound model, with its 33 mode `h` changed by this line, which is line 7."""
    return (
        "def my_modes(mf, q, chi1, chi2):\n    modes = planted.sound(mf, q, chi1, chi2)\n"
        f"    h = modes[3, 3]\n    {body}\n    return modes | {{(3, 3): h}}\nmy_modes.q_max = 10\n"
    )


def says(v, selector, pattern):
    def check():
        texts = " ".join(v.page.locator(selector).all_inner_texts()[:1])
        assert re.search(pattern, texts, re.DOTALL), texts

    v.eventually(check)


def ratio_33(v):
    return np.nanmedian(v.data("ratio")["amplitude_ratio_33"])


def test_each_planted_fault_is_named_with_its_mode_and_place(desk):
    v, save, _ = desk
    first = ".verdict .finding"
    save("my_modes = planted.wrong_sign_33")
    says(v, f"{first}.mistake", "33 mode.* sign")
    says(v, ".verdict dl", r"Most to blame\s+33")

    save("my_modes = planted.loud_44")
    says(v, first, r"44 mode's amplitude.* 5(\.\d)?%")
    join = phenomhm.single_mode([], 5, 150, (4, 4)).f_amplitude
    shade = "Bokeh.documents[0].get_model_by_name('ratio fault')"
    v.eventually(lambda: v.page.evaluate(f"{shade}.visible && {shade}.left") == pytest.approx(join, rel=0.05))

    save("my_modes = planted.wrong_ringdown_21")
    says(v, first, "21 mode.*ringdown frequency.*too high")
    ghost = v.data("ratio")  # the version before, with its loud 44 mode
    assert np.nanmax(ghost["second_44"]) == pytest.approx(1.05, abs=0.01)
    assert np.nanmax(ghost["amplitude_ratio_44"]) == pytest.approx(1, abs=0.005)

    save("my_modes = planted.step_at_4")
    says(v, first, "33 mode's amplitude")
    v.click("Check for jumps along q")
    v.sees("At q = 4 the 33 mode's amplitude jumps by +3.0%")


def test_the_worst_place_is_found_and_the_sliders_go_there(desk):
    v, save, _ = desk
    save(with_33("h = h * (1.2 if 6.5 < q < 7.5 else 1.01)"))
    v.eventually(lambda: ratio_33(v) == pytest.approx(1.01, abs=1e-3))
    assert not v.shows("jumps by")  # that was said of another version
    v.click("Find the worst place")
    v.sees("The largest mismatch is")
    v.eventually(lambda: 6.5 < v.values()["q"] < 7.5 and v.values()["total_mass"] > 150)
    v.eventually(lambda: ratio_33(v) == pytest.approx(1.2, abs=1e-3))
    said = re.search(r"mismatch is (\S+),", v.page.get_by_text("The largest mismatch").inner_text())[1]
    says(v, ".verdict dl", rf"Mismatch of h₊\s+{said}")


def test_an_error_shows_its_cause_and_line_over_the_last_good_view(desk):
    v, save, _ = desk
    save(with_33("h = 1.5 * h"))
    v.eventually(lambda: ratio_33(v) == pytest.approx(1.5, abs=1e-3))
    broken = {
        f"raise KeyError({HOSTILE!r})": f"KeyError.*{re.escape(HOSTILE)}",
        "h = h * (mf - 0.1) ** 0.5": "NaN in the 33 mode",
        "h = h[1:]": "shape",
        "h = = 1": "SyntaxError",
    }
    for line, cause in broken.items():
        save(with_33(line))
        says(v, ".failure", f"{cause}.*mine.py, line 7.{re.escape(line)}.*last good view")
        assert ratio_33(v) == pytest.approx(1.5, abs=1e-3) and v.page.locator("img").count() == 0

    save(with_33("h = 0.5 * h"))
    v.eventually(lambda: ratio_33(v) == pytest.approx(0.5, abs=1e-3) and not v.shows("last good view"))
    assert np.nanmedian(v.data("ratio")["second_33"]) == pytest.approx(1.5, abs=1e-3)
    v.click("Explore")
    v.sees("previous version")
    v.eventually(lambda: "second_33" in v.lines("amplitude"))
    v.click("Debug")


def test_a_model_that_holds_the_gil_for_good_freezes_nobody(desk, browser, tmp_path):
    v, save, server = desk
    entered = tmp_path / "entered"
    hold = f"q > 9.9 and (open({str(entered)!r}, 'w').close(), __import__('ctypes').PyDLL(None).pause())"
    save(with_33(f"h = 0.7 * h; {hold}"))
    v.eventually(lambda: ratio_33(v) == pytest.approx(0.7, abs=1e-3))
    v.handle("q").press("End")
    v.eventually(entered.exists)
    v.sees("The plots still show")

    before = v.data("ratio")["x"].max()
    v.handle("total_mass").press("Home")
    v.eventually(lambda: v.data("ratio")["x"].max() > 2 * before)
    other = Visit(browser, f"{server.url}?model=extended")
    other.click("22 only vs all")
    expected = phenomhm.mismatch_map(6, modes=[(2, 2)], model="extended", against="extended").mismatch
    other.eventually(lambda: np.testing.assert_allclose(other.cells(), expected, rtol=1e-3, atol=1e-9))
    other.page.close()
    assert v.shows("The plots still show")

    save(with_33("h = 0.9 * h"))
    v.eventually(lambda: ratio_33(v) == pytest.approx(0.9, abs=1e-3) and not v.shows("The plots still show"))


def test_lals_models_are_in_both_lists(desk):
    pytest.importorskip("lalsimulation")
    v, *_ = desk
    v.page.locator(".model select").select_option(label="IMRPhenomHM")
    v.page.locator(".reference select").select_option(label="IMRPhenomXHM, at the sliders")
    v.page.wait_for_url(re.compile("model=lal:IMRPhenomHM.*reference=lal:IMRPhenomXHM"))
    expected = phenomhm.residuals(**v.values(), model="lal:IMRPhenomHM", against="lal:IMRPhenomXHM")
    v.eventually(
        lambda: np.testing.assert_allclose(
            v.data("ratio")["amplitude_ratio_32"][:100], expected.amplitude_ratio[3, 2][:100], rtol=1e-3
        )
    )
    v.page.locator(".reference select").select_option(label="Paper, at the sliders")
    v.click("Your model")


def test_a_link_to_a_slow_model_keeps_its_modes_and_its_view(visit):
    pytest.importorskip("lalsimulation")
    v = visit("model=lal:IMRPhenomHM&modes=22,32&tab=debug&view=amplitude")
    v.eventually(lambda: {"A_22", "A_32"} <= v.lines("amplitude"))
    v.type("M", "100")
    v.page.wait_for_url(re.compile("total_mass=100"))
    assert "modes=22,32" in v.page.url
    assert {"Amplitude", "32"} <= set(v.page.locator("button.bk-active").all_inner_texts())

    v.click("Paper")
    v.page.wait_for_url(lambda url: "lal:" not in url)
    v.click("IMRPhenomHM")  # it stays in the sidebar, to compare with
    v.page.wait_for_url(re.compile("model=lal:IMRPhenomHM"))
