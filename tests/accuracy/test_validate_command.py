import sys

import numpy as np
import pytest

from phenomhm import load_model
from phenomhm.calibration.validation import against_references
from phenomhm.cli import main
from phenomhm.models.coefficients import save_model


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
    assert "mine.json against SEOBNRv5HM" in err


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


@pytest.mark.parametrize(("option", "message"), [("--nr", "no folder"), ("--model", "no file")])
def test_missing_path(tmp_path, capsys, option, message):
    assert main(["validate", option, str(tmp_path / "absent")]) == 1
    assert message in capsys.readouterr().err
