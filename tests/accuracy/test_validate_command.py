import sys

import numpy as np
import pytest

from phenomhm import load_model
from phenomhm.calibration.validation import against_references
from phenomhm.calibration.validation.report import validate
from phenomhm.cli import main
from phenomhm.comparison.references import shipped_reference
from phenomhm.models.coefficients import save_model

QUADRUPOLE = """
import numpy as np
from phenomhm.models.registry import waveform_of

def modes(mf, q, chi1, chi2):
    amplitude, phase = waveform_of("extended", q).evaluate(mf)
    return {(2, 2): amplitude[0] * np.exp(1j * phase[0])}
"""


def test_plain_install_with_a_coefficient_file(tmp_path, monkeypatch, capsys):
    for module in ("lal", "lalsimulation"):
        monkeypatch.setitem(sys.modules, module, None)
    monkeypatch.setattr(against_references, "TOTAL_MASSES", (100,))
    monkeypatch.chdir(tmp_path)
    save_model(load_model("extended"), "mine.json")
    assert main(["validate", "--model", "mine.json"]) == 0
    out, err = capsys.readouterr()
    assert "| all seven | mine.json |" in out
    assert "| paper |" not in out
    assert "| IMRPhenomXHM |" not in out
    assert 'pip install ".[lal]"' in out
    assert "--nr FOLDER" in out
    assert "Against SEOBNRv5HM" in err


def test_any_model_against_given_references(tmp_path, monkeypatch):
    """A user's function that has only a 22 mode, and ignores the spins."""
    monkeypatch.setitem(sys.modules, "lalsimulation", None)
    monkeypatch.setattr(against_references, "TOTAL_MASSES", (100,))
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.py").write_text(QUADRUPOLE)
    (tmp_path / "given").mkdir()
    for binary in (1, 0, 0), (4, 0.6, -0.2):
        shipped_reference(*binary).save(tmp_path / "given" / f"{binary[0]}.npz")
    report = validate(["mine.py:modes"], references=[tmp_path / "given"])
    table = report.tables["Against SEOBNRv5HM, 2 given binaries"]
    assert table.value("mine.py:modes", column="Binaries") == "2"
    assert table.value("mine.py:modes", column="At q, χ₁, χ₂") == "4, 0.6, -0.2"
    assert table.value("mine.py:modes", column="Largest") > 0.03


def chirp(start=-4600, sign=-1, **extra):
    t = np.arange(start, 150, 0.5)
    return {"t": t, "h_l2_m2": np.exp(sign * 0.03j * t) / (1 + (t / 50) ** 2)} | extra


@pytest.mark.parametrize(
    ("name", "arrays", "message"),
    [
        ("other/run.npz", chirp(q=1), "has none of"),
        ("surrogate/run.npz", chirp(), "does not give its mass ratio"),
        ("surrogate/run.npz", chirp(start=-1000, q=1), "too short"),
        ("surrogate/run.npz", chirp(sign=1, q=1), "must have h ∝"),
        ("surrogate/run.npz", chirp(q=15), "outside a model's range"),
        ("sxs_amplitudes/run.npz", {"q": 10}, "f_l2_m2 must be a row of positive numbers"),
        ("sxs_amplitudes/run.npz", {"q": np.nan}, "q must be a positive number"),
        ("sxs_amplitudes/run.npz", {"q": 10, "f_l2_m2": [0.01, 0.02], "amp_l2_m2": [2, 1]}, "through the"),
    ],
)
def test_unusable_nr_data_is_named(tmp_path, capsys, name, arrays, message):
    (tmp_path / name).parent.mkdir()
    np.savez(tmp_path / name, **arrays)
    assert main(["validate", "--nr", str(tmp_path)]) == 1
    out, err = capsys.readouterr()
    assert message in err
    assert not out


@pytest.mark.parametrize(
    ("option", "message"), [("--nr", "no folder"), ("--model", "no file"), ("--references", "No such file")]
)
def test_missing_path(tmp_path, capsys, option, message):
    assert main(["validate", option, str(tmp_path / "absent")]) == 1
    assert message in capsys.readouterr().err
