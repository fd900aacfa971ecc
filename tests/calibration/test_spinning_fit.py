"""The spinning model's two commands, without pyseobnr."""

from dataclasses import replace

import numpy as np
import pytest

import phenomhm
from phenomhm.calibration import eob
from phenomhm.calibration.spinning import binaries
from phenomhm.calibration.spinning.fit import fit
from phenomhm.calibration.spinning.targets import splines_of
from phenomhm.calibration.validation.scores import score
from phenomhm.cli import main
from phenomhm.comparison.references import Reference, file_name, shipped_reference
from phenomhm.models.spinning.curves import Curves
from phenomhm.models.spinning.waveform import SpinningWaveform
from phenomhm.physics.binary import Binary
from phenomhm.physics.modes import Table

MODEL = phenomhm.load_model("spinning")


def stand_in(binary):
    """The shipped model in the place of SEOBNRv5HM."""
    mf = np.geomspace(4e-4, 0.399, 400)
    tables = {
        mode: Table(mf, *rows)
        for mode, *rows in zip(MODEL.modes, *MODEL.at(binary).evaluate(mf), strict=True)
    }
    return Reference(binary, tables, "stand-in", "the shipped spinning model")


def worst(reference, waveform, total_masses=(10, 200)):
    return score(reference, waveform, total_masses, MODEL.modes, MODEL.modes).worst.max()


def shipped(*binary):
    return shipped_reference(*map(float, binary))


def test_the_sets_are_apart_and_the_shipped_fit_used_the_training_set():
    training, validation, test = binaries.training(), binaries.validation(), binaries.test()
    assert len({file_name(binary) for binary in training + validation + test}) == len(
        training + validation + test
    )
    assert len(test) >= 200 and set(binaries.shipped()) < set(test)
    assert binaries.training(100) == training[:100]
    assert set(map(Binary, MODEL.fitted_to["mass_ratios"], *MODEL.fitted_to["spins"])) == set(training)


@pytest.mark.parametrize("binary", [(1, 0.5, -0.5), (2, 0.7, 0), (10, 0.8, 0.8), (10, -0.8, 0.8)])
def test_the_form_can_hold_a_real_reference(binary):
    reference = shipped(*binary)
    carrier, envelopes = splines_of(reference)
    waveform = SpinningWaveform(
        reference.binary, Curves(carrier[None], envelopes[:, None]), (np.ones(1), np.ones((7, 1)))
    )
    # At 10 M☉ the higher modes are heard below where a shipped reference has its 22 mode, and so a carrier.
    assert worst(reference, waveform, (25, 200)) < 2e-5


def test_a_stopped_set_resumes_and_its_fit_predicts_unseen_references(tmp_path, monkeypatch, capsys):
    made, folder, output = [], tmp_path / "training é", tmp_path / "small.json"

    def stopped_once(binary):
        made.append(binary)
        if len(made) == 10:
            raise KeyboardInterrupt
        return stand_in(binary)

    monkeypatch.setattr(eob, "training_reference", stopped_once)
    command = ["references", "--set", "training", "--count", "256", "-o", str(folder)]
    assert main(command) == 130
    assert main(command) == 0
    out, err = capsys.readouterr()
    assert len(made) == 257 and len(list(folder.iterdir())) == 256
    assert "kept the 9" in out and "247/247" in err

    assert main(["calibrate", str(folder), "--model", "spinning", "-o", str(output)]) == 0
    assert "256 stand-in references" in capsys.readouterr().out
    small = phenomhm.load_model(output)
    assert len(small.degrees) < len(MODEL.degrees)
    for binary in (1, 0.5, -0.5), (2, -0.5, -0.5), (4, 0.6, -0.2), (7, -0.3, 0.5):
        assert worst(shipped(*binary), small.at(Binary(*binary))) < 2e-3


@pytest.mark.parametrize(
    ("references", "message"),
    [
        (lambda: [], "12 or more binaries; got 0.*--set training"),
        (lambda: [shipped(4, 0.6, -0.2)] * 12, "12 or more binaries; got 1"),
        (lambda: [shipped(q) for q in (1, 1.5, 2, 3, 4, 4.5, 5.5, 6, 7, 8, 9, 10)], "differ in chi1"),
        (lambda: [shipped(20)], "q = 20 is outside"),
        (lambda: [replace(shipped(4), binary=Binary(4, 0.95))], r"χ₁ = 0.95.*\|χ\| ≤"),
        (lambda: [replace(shipped(4), tables={(2, 2): shipped(4).tables[2, 2]})], "lacks the mode 21"),
    ],
)
def test_unusable_references_are_named(references, message):
    with pytest.raises(ValueError, match=message):
        fit(references())


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("calibrate spins.npz", "it has no spins. Use --model spinning"),
        ("calibrate empty --model spinning", "holds no reference files"),
        ("references -o out --set training --count 0", "count must be"),
        ("references -o out --set test --count 5", "--count goes with --set training"),
        ("references -o out --chi1 0.5", "go with --q"),
        ("references -o out --q 2 --chi2 nan", "chi2 must be"),
    ],
)
def test_commands_name_a_mistake(tmp_path, monkeypatch, capsys, command, message):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "empty").mkdir()
    shipped(4, 0.6, -0.2).save("spins.npz")
    assert main(command.split()) == 1
    assert message in capsys.readouterr().err
    assert sorted(path.name for path in tmp_path.iterdir()) == ["empty", "spins.npz"]
