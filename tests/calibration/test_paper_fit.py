import dataclasses

import numpy as np
import pytest

import phenomhm
from phenomhm import cli
from phenomhm.calibration.paper import fit as paper_fit
from phenomhm.physics.binary import Binary
from phenomhm.physics.modes import Table


def test_the_calibrate_command_gets_the_shipped_waveforms_back(tmp_path, capsys):
    """The basis is too ill-conditioned for the digits to repeat, so this compares waveforms, unmaximised."""
    path = tmp_path / "refit.json"
    assert cli.main(["calibrate", "-o", str(path)]) == 0
    assert "4/4" in capsys.readouterr().err
    refit, shipped = phenomhm.load_model(path), phenomhm.load_model("paper")
    assert refit.fitted_to == shipped.fitted_to
    assert refit.fitted_to["mass_ratios"] == [1.2, 2.32, 3.27, 4, 6.5, 8, 9, 9.99]

    frequencies = np.linspace(20, 2000, 4000)
    weight = phenomhm.load_noise().weight(frequencies)
    for q in (1.05, 1.7, 3, 5.5, 10):
        for total_mass in (10, 60, 300):
            for mode in shipped.modes:
                new, old = (
                    np.array(
                        phenomhm.polarizations(frequencies, q, total_mass, 1, 0, modes=[mode], model=model)
                    )
                    for model in (refit, shipped)
                )
                distance = np.sum(np.abs(new - old) ** 2 @ weight) / np.sum(np.abs(old) ** 2 @ weight)
                assert distance / 2 < 1e-6, (q, total_mass, mode)


def test_the_fit_follows_its_references():
    """With the 33 mode of every reference made weaker late in the inspiral, the model's 33 mode follows."""

    def weakening(mf):
        return 1 - 0.2 * np.minimum(mf / 0.1, 1) ** (8 / 3)

    references = []
    for reference in map(phenomhm.load_reference, (1.5, 3, 6, 10)):
        mf, amplitude, phase = reference.tables[3, 3]
        tables = reference.tables | {(3, 3): Table(mf, amplitude * weakening(mf), phase)}
        references.append(dataclasses.replace(reference, tables=tables))
    fitted, unseen, mf = paper_fit.fit(references), phenomhm.load_reference(4), np.array([0.01, 0.07, 0.09])
    ratio = fitted.at(Binary(4)).evaluate(mf)[0][2] / unseen.evaluate(mf)[0][unseen.modes.index((3, 3))]
    np.testing.assert_allclose(ratio, weakening(mf), atol=0.03)


def test_references_that_cannot_fix_the_model_are_refused():
    one, two, three, four, fifteen = map(phenomhm.load_reference, (1, 2, 3, 4, 15))
    no_33 = {mode: table for mode, table in four.tables.items() if mode != (3, 3)}
    short = {mode: Table(*(column[60:] for column in table)) for mode, table in four.tables.items()}
    for last, message in [
        (one, "3 or more mass ratios above 1"),
        (three, "3 or more mass ratios above 1"),
        (fifteen, "outside this model's range"),
        (dataclasses.replace(four, tables=no_33), "lacks the mode 33"),
        (dataclasses.replace(four, tables=short), "needs every mode from"),
    ]:
        with pytest.raises(ValueError, match=message):
            paper_fit.fit([two, three, last])
