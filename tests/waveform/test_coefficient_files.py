import json
import pickle
from pathlib import Path

import numpy as np
import pytest

import phenomhm
from phenomhm.models.coefficients import model_text, save_model
from phenomhm.models.registry import parse_model

SAVED = Path(__file__).parents[1] / "data"
each_model = pytest.mark.parametrize("name", ["paper", "extended"])


def strain(model):
    return phenomhm.polarizations(np.linspace(20, 600, 50), 3.3, 60, 1.1, 0.4, model=model)


def changed(name, path, value):
    document = holder = json.loads(model_text(phenomhm.load_model(name)))
    *parents, last = path.split(".")
    for key in parents:
        holder = holder[key]
    holder[last] = value
    return json.dumps(document).encode()


@each_model
def test_a_saved_model_comes_back_exactly(tmp_path, name):
    save_model(phenomhm.load_model(name), tmp_path / "mine.json")
    assert model_text(phenomhm.load_model(tmp_path / "mine.json")) == model_text(phenomhm.load_model(name))
    np.testing.assert_array_equal(strain(str(tmp_path / "mine.json")), strain(name))


@each_model
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_a_file_survives_a_windows_editor(tmp_path, name, encoding):
    text = model_text(phenomhm.load_model(name)).replace("fitted by", "ajusté par").replace("\n", "\r\n")
    (tmp_path / "mine.json.txt").write_bytes(text.encode(encoding))
    np.testing.assert_array_equal(strain(tmp_path / "mine.json.txt"), strain(name))
    assert "ajusté" in phenomhm.load_model(tmp_path / "mine.json.txt").fitted_to["summary"]


@pytest.mark.parametrize("path", sorted(SAVED.glob("*-v1.json")), ids=lambda path: path.name)
def test_version_1_files_still_give_their_waveforms(path):
    """The files are never regenerated: they stand for those that users hold."""
    model = phenomhm.load_model(path)
    modes, limit = model.modes, {"paper": 2e-3, "extended": 5e-5}[model.name]
    assert phenomhm.mismatch_map(4, [20, 150], model=path, against_modes=modes).mismatch.max() < limit


def test_an_edited_file_takes_effect_at_once(tmp_path):
    path = tmp_path / "mine.json"
    save_model(phenomhm.load_model(), path)
    before = strain(path)
    path.write_bytes(changed("paper", "pade_as_printed", True))
    assert not np.allclose(strain(path), before, rtol=1e-3, atol=0)


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        ("format", "other", "not a coefficient file"),
        ("version", 2, "version 2.*newer phenomhm"),
        ("model", "precessing", "unknown model"),
        ("model", ["paper"], "unknown model"),
        ("fitted_to", None, r"fitted_to\.summary is missing"),
        ("modes.33", {}, r"modes\.33\.alpha_0 is missing"),
        *(
            ("modes.22.beta_1", row, r"modes\.22\.beta_1 must hold 3 finite numbers")
            for row in ([1, 2], [1, 2, np.nan], [1, 2, "3"], [1, 2, [3]], [1, 2, 10**400], "1 + 1")
        ),
        ("modes.22.f_phase", [-0.1, 0, 0], r"modes\.22\.f_phase must stay"),
        ("modes.44.lambda", [1e6, 0, 0], r"modes\.44\.lambda must stay"),
        ("modes.22.alpha_0", [1e308, 1e308, 0], "overflow"),
    ],
)
def test_a_wrong_field_is_named(path, value, message):
    with pytest.raises(ValueError, match=rf"mine\.json.*{message}"):
        parse_model(changed("paper", path, value), "mine.json")


@pytest.mark.parametrize(
    "content",
    [b"", b"[]", b"[" * 100_000, bytes(range(256)), pickle.dumps({}), b" " * 5_000_000],
    ids=["empty", "list", "nested", "binary", "pickle", "oversize"],
)
def test_what_is_no_coefficient_file_is_refused_by_name(tmp_path, content):
    (tmp_path / "mine.json").write_bytes(content)
    with pytest.raises(ValueError, match=r"mine\.json"):
        phenomhm.load_model(tmp_path / "mine.json")


@each_model
@pytest.mark.filterwarnings("error")
def test_any_damage_gives_a_finite_waveform_or_an_error_with_the_file_name(name):
    whole, rng = model_text(phenomhm.load_model(name)).encode(), np.random.default_rng(6)
    for start in rng.integers(len(whole), size=150):
        patch = rng.choice([b"", b"e9", b"e300,", b"]", b"-", b"\xff"])
        try:
            model = parse_model(whole[:start] + patch + whole[start + rng.integers(30) :], "mine.json")
        except ValueError as error:
            assert "mine.json" in str(error)
        else:
            assert np.isfinite(strain(model)).all()
