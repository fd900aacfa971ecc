"""The Debug tab in Chromium."""

import json
import re
from dataclasses import replace

import numpy as np
import pytest
from servers import PHENOMHM, serving

import phenomhm
from phenomhm.dashboard.workbench.choices import VIEWS
from phenomhm.files.limits import UPLOAD_BYTES
from phenomhm.models.coefficients import model_text
from phenomhm.physics.modes import Table

HOSTILE = "<img src=x onerror=alert(1)>$$x$$"


@pytest.fixture
def moved_reference(tmp_path):
    """A shipped reference, delayed by 20 M and turned by 0.4 rad."""
    reference = phenomhm.load_reference(3)
    tables = {
        mode: Table(mf, amplitude, phase + 2 * np.pi * mf * 20 + 0.4 * mode[1])
        for mode, (mf, amplitude, phase) in reference.tables.items()
    }
    replace(reference, tables=tables, kind="hybrid", description=HOSTILE).save(tmp_path / "moved.npz")
    return tmp_path / "moved.npz"


def total(v):
    return v.data("build_up")["mismatch_below"][-1] / 100


def look(v, view):
    """Open a view of the Debug tab for the first time."""
    v.click(view)
    v.eventually(lambda: all(v.box(name).get("width", 0) > 0 for name in VIEWS[view.lower()]))


def test_residuals_and_blame_are_the_librarys(visit):
    v = visit("q=9.9&total_mass=200&inclination=1.5")
    assert v.figure("ratio", "figure") is None  # a hidden tab is not even built
    v.click("Debug")
    v.sees("Shown at the reference's q = 9.99")
    v.sees("55, missing")
    expected = phenomhm.residuals(9.99, 200, 1.5, 0)
    np.testing.assert_allclose(
        v.data("ratio")["amplitude_ratio_33"][:100], expected.amplitude_ratio[3, 3][:100], 1e-5
    )
    assert len(v.dots("ratio")["x"]) == len(v.dots("dephasing")["x"]) == 4
    look(v, "Cost")
    assert total(v) == pytest.approx(expected.mismatch, rel=1e-4)
    np.testing.assert_allclose(v.data("blame")["share"], 100 * np.array(list(expected.blame.values())), 1e-4)
    v.click("The model's")
    v.eventually(lambda: total(v) < 1e-3)
    v.click("Strain")
    v.eventually(lambda: "reference_plus" in v.lines("strain"))
    v.click("Phase")
    v.page.get_by_text("Draw each branch past its join").click()
    v.eventually(lambda: {"inspiral_22", "ringdown_22"} <= v.lines("phase"))
    v.click("Amplitude")
    v.eventually(lambda: {"reference_22", "inspiral_22", "ringdown_22"} <= v.lines("amplitude"))
    assert "reference_55" not in v.lines("amplitude")
    v.click("All its modes")
    v.eventually(lambda: "reference_55" in v.lines("amplitude"))
    data = v.data("amplitude")
    assert data["x"][np.isfinite(data["inspiral_22"])].max() > 1.1 * v.dots("amplitude")["x"][0]

    v.click("Parameters")
    v.sees("Single β's are degenerate")
    v.page.locator("select").filter(has_text="β series at").select_option(label="β series at v = 0.4")
    v.eventually(lambda: v.figure("parameters", "figure.left[0].axis_label") == "β series at v = 0.4")
    assert v.figure("parameters", "figure.renderers.length") == 8
    points = "figure.renderers[1]"
    eta, value = v.figure(
        "parameters", f"[...'xy'].map((n) => {points}.data_source.data[{points}.glyph[n].field][2])"
    )
    v.page.mouse.move(*v.point("parameters", eta, value))
    v.sees("η:")

    v.click("Explore")
    v.eventually(lambda: "reference_22" not in v.lines("amplitude"))
    hidden = total(v)
    v.handle("total_mass").press("Home")
    v.sees("9.1 + 0.9 M☉")
    assert total(v) == hidden


def test_knobs_change_this_visitors_model_only_and_download(visit):
    v, other = visit("tab=debug&view=cost"), visit("tab=debug&view=cost")
    before = total(v)
    look(v, "Amplitude")
    join = v.dots("amplitude")["x"][0]
    v.slider("Amplitude join").press("Home")
    v.eventually(lambda: v.dots("amplitude")["x"][0] == pytest.approx(join / 2))
    v.click("Cost")
    v.eventually(lambda: total(v) > before)
    saved = v.download(v.page.get_by_text("Download"))
    cells = phenomhm.mismatch_map(6, model=saved).mismatch
    look(v, "Map")
    v.eventually(lambda: np.testing.assert_allclose(v.cells(), cells, rtol=1e-4))
    v.click("Cost")
    assert phenomhm.mismatch(6, 80, np.pi / 3, 0, model=saved) == pytest.approx(total(v), rel=1e-4)
    assert "22 f_amplitude x 0.5" in json.loads(saved.read_text())["fitted_to"]["summary"]

    other.handle("phi0").press("End")  # a whole turn: the same view, drawn afresh
    other.page.wait_for_url(re.compile("phi0=6.28"))
    assert total(other) == pytest.approx(before, rel=1e-4)
    other.upload("Load a second fit", "halved.json", saved.read_bytes())
    other.eventually(lambda: "second_mismatch_below" in other.lines("build_up"))
    assert other.data("build_up")["second_mismatch_below"][-1] / 100 == pytest.approx(total(v), rel=1e-4)
    other.click("Your fit")
    other.eventually(lambda: total(other) == pytest.approx(total(v), rel=1e-4))
    other.click("Amplitude")
    other.eventually(lambda: "second_22" in other.lines("ratio") & other.lines("amplitude"))

    v.page.get_by_text("β series on").click()
    v.eventually(lambda: total(v) > 0.3)
    v.click("Reset all")
    v.eventually(lambda: total(v) == pytest.approx(before, rel=1e-6))
    v.click("Amplitude")
    v.eventually(lambda: v.dots("amplitude")["x"][0] == pytest.approx(join))
    right = v.data("amplitude")
    v.page.get_by_text("Padé coefficients as printed").click()
    v.eventually(lambda: np.nanmax(np.abs(v.data("amplitude")["pade_44"] / right["pade_44"] - 1)) > 0.3)
    np.testing.assert_array_equal(v.data("amplitude")["A_22"], right["A_22"])


def test_an_uploaded_reference_is_aligned_and_its_text_stays_text(visit, moved_reference):
    v = visit("tab=debug&view=map")
    v.upload("Upload a hybrid", f"{HOSTILE}.npz", moved_reference.read_bytes())
    v.eventually(lambda: v.title("mismatch") == "Model against your reference at q = 3")
    assert v.values()["q"] == 3 and v.shows(HOSTILE) and v.page.locator("img").count() == 0
    np.testing.assert_allclose(v.cells(), phenomhm.mismatch_map(3, phi0=0.4).mismatch, rtol=0.01)
    v.click("The model's")
    for view in ("Strain", "Phase", "Cost"):
        look(v, view)
    strain, phase = v.data("strain"), v.data("phase")
    np.testing.assert_allclose(strain["reference_plus"], strain["h_plus"], atol=0.05 * strain["h_plus"].max())
    assert np.nanmedian(np.abs(phase["reference_33"] - phase["t_33"])) < 0.5  # ms, where the delay is 7.9

    good = total(v)
    bad_files = {
        "is not an .npz file": ("Upload a hybrid", f"{HOSTILE}.npz", b"not an archive"),
        "the limit is": ("Upload a hybrid", "huge.npz", bytes(UPLOAD_BYTES * 2)),
        "is not an .npz": ("Upload a hybrid", "largest.npz", bytes(UPLOAD_BYTES)),
        "is not valid JSON": (
            "Load a second fit",
            "cut.json",
            model_text(phenomhm.load_model())[:500].encode(),
        ),
    }
    for message, upload in bad_files.items():
        v.upload(*upload)
        v.eventually(
            lambda m=message, u=upload: all(
                part in v.page.get_by_role("alert").inner_text() for part in (m, u[1])
            )
        )
    assert total(v) == good and v.page.locator("img").count() == 0
    v.click("Dismiss")
    v.handle("total_mass").press("End")  # the connection is still up
    v.eventually(lambda: total(v) > good)


def test_serve_takes_a_reference_and_a_coefficient_file(visit, moved_reference, tmp_path):
    (tmp_path / "fit.json").write_text(model_text(phenomhm.load_model("extended")))
    with serving(
        [*PHENOMHM, "--reference", str(moved_reference), "--model", str(tmp_path / "fit.json")]
    ) as server:
        v = visit("tab=debug&view=map", url=server.url)
        assert v.title("mismatch") == "Model against your reference at q = 3"
        look(v, "Amplitude")
        assert "A_55" in v.lines("amplitude") and v.shows("fit.json")
        v.page.close()
