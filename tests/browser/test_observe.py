"""The Observe tab in Chromium, on a server that starts with --strain and fetches from the mock of GWOSC."""

import re

import numpy as np
import pytest
from servers import PHENOMHM, serving

from phenomhm.detector.matching.mystery import mystery

HANFORD, LIVINGSTON = "H-H1_GWOSC_4KHZ_R1-1249852241-32.hdf5", "L-L1_REPACKED_4096HZ-1249852253-8.hdf5"


@pytest.fixture(scope="module")
def url(shared_data):
    files = "--strain", shared_data / "strain" / LIVINGSTON
    with serving([*PHENOMHM, *files, "--noise", shared_data / "noise" / "GW190814_L1_psd.txt.gz"]) as running:
        yield running.url
        assert not re.search(r"^(?!.*ClosedError)[\w.]*Error\b", running.output(), re.MULTILINE)


def snr(page):
    found = re.search(r"SNR ([\d.]+)", page.title("whitened"))
    return float(found[1]) if found else np.nan


def fresh(page, name):
    """Whether an image is on show and up to date."""
    image = "figure?.renderers[0]"
    return page.figure(name, f"{image}?.visible === true && {image}.glyph.global_alpha.value === 1")


def linked(page, name):
    found = re.search(rf"[?&]{name}=([^&]+)", page.page.evaluate("location.search"))
    return float(found[1]) if found else np.nan


def test_a_class_shares_a_download_and_a_student_finds_the_33_mode(visit, url, gw190814):
    gw190814.fault = "cut"
    gw190814.faulty = "H-H1"
    page = visit("event=GW190814&model=extended&modes=22", url)
    page.sees("the download was cut off")
    gw190814.fault = ""
    gw190814.gate.clear()
    gw190814.asked.clear()
    page.click("Try again")
    other = visit("event=GW190814", url)
    for each in (page, other):
        each.sees("Downloading GW190814 in H1")
        each.eventually(
            lambda each=each: 0.3 < float(each.page.locator("progress").get_attribute("value")) < 0.6
        )
    gw190814.gate.set()
    other.eventually(lambda: "GW190814" in other.title("whitened"))
    other.page.close()
    assert len(gw190814.downloads) == 2

    page.eventually(lambda: fresh(page, "snr_map") and fresh(page, "spectrogram"))
    assert (
        page.shows("Gravitational Wave Open Science Center") and page.shows("off the map") and snr(page) < 12
    )
    page.page.mouse.click(*page.point("snr_map", 6.5, 7))
    page.eventually(lambda: 15 < snr(page) < 23.2)
    page.click("Fit")
    page.eventually(lambda: 23.3 < snr(page) < 23.7 and 8 < linked(page, "q") < 10)

    page.click("33")
    page.sees("The higher modes")
    page.click("Fit")
    page.eventually(lambda: snr(page) > 24.2)
    best, mass = snr(page), linked(page, "total_mass")
    page.slider("Chirp mass").press("PageUp")
    page.eventually(lambda: snr(page) < best - 0.5 and mass < linked(page, "total_mass") < 1.03 * mass)
    page.click("Go to best")
    page.eventually(lambda: snr(page) == best)

    left = page.ranges("snr_map")[0]
    page.page.mouse.click(*page.point("snr_map", 1.003 * left, 3))  # below the button that enlarges it
    page.eventually(lambda: linked(page, "q") == pytest.approx(3, abs=0.1))
    page.enlarge("snr_map")
    page.eventually(lambda: page.box("snr_map")["width"] > 1300)


def test_own_files_by_flag_and_by_upload(visit, url, shared_data):
    page = visit("model=extended&q=9&total_mass=27.17&inclination=0.8&phi0=3.14159", url)
    page.eventually(lambda: snr(page) == pytest.approx(21.8, abs=0.11))
    page.upload("Upload strain", "<i>notes.txt", b"10 1e-22\n20 1e-23\n")
    page.sees("<i>notes.txt is not a strain file")
    page.upload("Upload strain", "<b>h.hdf5", (shared_data / "strain" / HANFORD).read_bytes())
    page.eventually(lambda: snr(page) > 24)
    assert page.shows("<b>h.hdf5") and page.lines("whitened") == {
        "H1_data",
        "H1_model",
        "L1_data",
        "L1_model",
    }

    time = page.page.get_by_label("GPS time")
    time.fill("1249852300")
    time.press("Enter")
    page.sees("is outside <b>h.hdf5")
    page.eventually(lambda: not page.lines("whitened"))
    page.page.get_by_label("GPS time").fill("1249852257")
    page.page.get_by_label("GPS time").press("Enter")
    page.eventually(lambda: snr(page) > 24)


def test_a_mystery_as_homework_on_a_phone(visit, url):
    page, truth = visit("event=mystery&seed=3&lock=1", url, viewport=(390, 800)), mystery(3).truth
    page.sees("Simulated, not real data")
    page.eventually(lambda: fresh(page, "spectrogram"))
    assert not page.shows(f"{truth.total_mass}")
    assert all(280 < page.box(name)["width"] <= 390 for name in ("whitened", "spectrogram", "snr_map"))
    assert page.page.evaluate("document.documentElement.scrollWidth") <= 390

    ranges, before = page.ranges("whitened"), page.data("whitened")
    page.handle("q").press("End")
    page.eventually(
        lambda: linked(page, "total_mass") == pytest.approx(80 * (6 / 49 / (10 / 121)) ** 0.6, 1e-4)
    )
    page.eventually(lambda: not np.array_equal(page.data("whitened")["L1_model"], before["L1_model"]))
    assert np.array_equal(page.data("whitened")["L1_data"], before["L1_data"])
    assert page.ranges("whitened") == ranges

    page.page.get_by_text("Show the residual").click()
    page.eventually(lambda: "L1_residual" in page.lines("whitened"))
    page.click("▶ Residual")
    page.eventually(lambda: 3.9 < (page.page.locator("audio").evaluate("(a) => a.duration") or 0) < 4.1)
    page.click("Reveal")
    page.sees(f"q = {truth.q}, M = {truth.total_mass} M☉")
    page.click("Move the sliders there")
    page.eventually(lambda: linked(page, "total_mass") == truth.total_mass and snr(page) > 27)
    page.click("Another")
    page.eventually(lambda: abs(linked(page, "seed") - 3) > 0 and page.shows("Simulated, not real data"))
