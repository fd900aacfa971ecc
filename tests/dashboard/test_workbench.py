"""Any model as the model or the reference, without a browser."""

import base64
import json
import time

import numpy as np
import planted
import pytest

import phenomhm
from phenomhm.dashboard.page import Page
from phenomhm.dashboard.plots.maps import request_for
from phenomhm.dashboard.scene import Scene
from phenomhm.dashboard.server.entry import initial_state
from phenomhm.dashboard.share import exports, links
from phenomhm.dashboard.state import State
from phenomhm.dashboard.widgets.upload import Uploader
from phenomhm.dashboard.workbench.contenders import Contenders
from phenomhm.dashboard.workbench.given import Version
from phenomhm.dashboard.workbench.searches import WorstPlace
from phenomhm.models import foreign
from phenomhm.models.coefficients import model_text
from phenomhm.physics.binary import Binary

SOUND = "import planted\ndef my_modes(mf, q, chi1, chi2):\n    return planted.sound(mf, q, chi1, chi2)\n"
SOUND += "my_modes.q_max, my_modes.chi_max = 10, 0\n"


def run_script(scene, **names):
    exec(exports.python_source(scene), names)
    return names


def test_no_link_upload_or_coefficient_file_runs_code(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    code = f"open({str(tmp_path / 'ran')!r}, 'w').close()\n{SOUND}"
    (tmp_path / "trap.py").write_text(code)
    name, page = "trap.py:my_modes", Page(State(tab="debug"))
    state = page.state
    for key in (*state.param, "pin_model"):
        links.apply(state, {key: name})
    for key in ("model", "reference"):
        for text in (name, "own", "own_reference"):
            links.apply(state, {key: text})
            assert f"{key} = “{text}” was not used" in state.message
        with pytest.raises(ValueError):
            state.change(**{key: name})

    document = json.loads(model_text(phenomhm.load_model())) | {"model": name}
    uploaders = page.layout.select(Uploader)
    assert len(uploaders) == 2
    for uploader in uploaders:
        for content in (code, json.dumps(document)):
            state.change(message="")
            encoded = base64.b64encode(content.encode())
            uploader._handle_msg({"name": name, "size": len(content), "content": encoded})
            assert name in state.message
    assert (state.model, state.reference) == ("paper", "shipped") and not (tmp_path / "ran").exists()
    phenomhm.load_model(name)  # the trap itself works
    assert (tmp_path / "ran").exists()


def test_a_file_serves_on_either_side_and_the_script_follows(tmp_path):
    (tmp_path / "mine.py").write_text(SOUND.replace("planted.sound", "planted.loud_44"))
    state = initial_state(planted.wrong_sign_33, f"{tmp_path / 'mine.py'}:my_modes")
    scene = Scene(state)
    assert "33 mode" in scene.notes()[0] and "sign" in scene.notes()[0]
    state.change(tab="debug", q=3.3)
    script = run_script(scene, own=planted.wrong_sign_33)
    expected = phenomhm.mismatch(3.3, 80, np.pi / 3, 0, model=planted.wrong_sign_33, against=planted.loud_44)
    assert scene.comparison().mismatch == pytest.approx(expected) == script["residuals"].mismatch
    np.testing.assert_allclose(request_for(scene).cells(), script["heatmap"].mismatch, atol=1e-12)
    state.change(reference="shipped")
    assert "reference=shipped" in links.query(state)  # or the link would open on the server's own


def test_a_file_that_starts_broken_or_crashes_is_served_and_mended(tmp_path):
    path = tmp_path / "mine.py"
    with pytest.raises(ValueError, match="Cannot read"):
        initial_state(f"{path}:my_modes")
    path.write_text("x = 1 / 0")
    page = Page(initial_state(f"{path}:my_modes"))
    assert page.scene.stale and all(
        text in page.status.layout.object for text in ("line 1", "Paper at q = 6")
    )

    path.write_text(SOUND.replace("return", "q > 9 and __import__('os')._exit(1); return"))
    deadline = time.monotonic() + 120
    while page.scene.stale and time.monotonic() < deadline:
        page.status.poll()
        time.sleep(0.05)
    assert page.scene.model.name == "mine.py:my_modes" and page.scene.other_waveform is None
    page.state.change(q=9.5)
    assert "crashed" in page.status.layout.object and page.scene.binary.q == 6
    page.state.change(q=2.5)
    assert page.status.layout.object == "" and page.scene.binary.q == 2.5


def test_the_shared_script_catches_up_with_a_model_that_answers_late():
    def failing(mf, q, chi1, chi2):
        return planted.sound(mf, np.nan if q == 3.3 else q, chi1, chi2)

    state = initial_state(planted.sound)
    state.change(sharing=True, q=3.3)
    given = state.given["own"]
    mended, given.version = given.version, Version(phenomhm.load_model(failing))
    page = Page(state)
    assert "q=3.3" not in page.drawers["share"]._source.value
    given.version = mended
    state.announce()
    assert "source = dict(q=3.3" in page.drawers["share"]._source.value


def test_the_map_over_q_fills_column_by_column_and_leaves_failures_grey():
    def failing(mf, q, chi1, chi2):
        return planted.sound(mf, q if q < 8 else np.nan, chi1, chi2)

    failing.q_max = 10
    state = initial_state(failing)
    state.change(heatmap_axis="q")
    scene = Scene(state)
    request = request_for(scene)
    filled = [np.isfinite(cells).any(axis=0) for cells in request.fill()]
    assert filled[0].sum() == 1 and set(np.diff(np.sum(filled, axis=1))) == {0, 1}
    assert (filled[-1] == (request.across < 8)).all()
    state.change(q=2.2, inclination=0.3)
    assert request_for(scene) == request  # these only move the crosshair

    state.change(model="paper")
    np.testing.assert_allclose(request_for(scene).cells(), run_script(scene)["over_q"])


def test_spins_are_never_dropped_in_silence():
    state = State()
    state.change(model="spinning", q=4.1, chi1=0.55, chi2=-0.2, tab="debug")
    scene = Scene(state)
    assert scene.binary == scene.against.binary == Binary(4, 0.6, -0.2)
    assert scene.comparison().mismatch < 1e-3 and "χ₁ = 0.6" in request_for(scene).title
    assert scene.notes() == ["Shown at the reference's q = 4, χ₁ = 0.6, χ₂ = -0.2."]
    for choice in ({"heatmap_axis": "q"}, {"heatmap_axis": "total_mass", "heatmap": "models"}):
        state.change(**choice)
        assert request_for(scene).title.endswith("no spin") and not request_for(scene).binary.spinning
    state.change(reference="paper", heatmap="reference")
    assert scene.binary == Binary(4.1) and "no spin" in scene.notes()[0]
    assert request_for(scene).title.endswith("no spin")

    state.change(model="paper")
    state.use_reference(phenomhm.load_reference(4, chi1=0.6, chi2=-0.2), "run.npz")
    assert (state.model, state.binary) == ("spinning", Binary(4, 0.6, -0.2))
    search = WorstPlace(scene)
    search._pressed()
    assert state.binary == Binary(4, 0.6, -0.2) and state.total_mass != 80
    state.change(model="extended")
    assert state.reference == "shipped" and "χ₁ = 0.6" in state.message


def test_without_lal_one_line_names_the_extra(monkeypatch):
    monkeypatch.setattr(foreign, "installed", lambda module: False)
    state = State()
    lists = Contenders(Scene(state))
    lists.refresh()
    models, _, line = lists.layout
    assert models.values == ["paper", "extended", "spinning"] and "[lal]" in line.object
    links.apply(state, {"model": "lal:IMRPhenomXHM"})
    assert "[lal]" in state.message


def test_with_pyseobnr_it_is_a_reference_at_the_sliders(monkeypatch):
    """A function stands in for pyseobnr, which CI lacks."""
    monkeypatch.setattr(foreign, "installed", lambda module: True)
    model = phenomhm.load_model(planted.sound)
    monkeypatch.setattr(foreign, "seobnr_model", lambda: model)
    state = State(tab="debug")
    links.apply(state, {"reference": "SEOBNRv5HM", "q": "3.141"})
    scene = Scene(state)
    assert scene.overlay.binary == Binary(3.141) and scene.comparison().mismatch < 1e-6
    assert request_for(scene).title == "Model against SEOBNRv5HM at q = 3.141"
