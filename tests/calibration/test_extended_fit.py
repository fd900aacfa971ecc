from dataclasses import replace

import numpy as np
import pytest

from phenomhm import load_model, load_reference, mismatch
from phenomhm.calibration.extended.fit import MASS_RATIOS, fit
from phenomhm.cli import main
from phenomhm.comparison.references import shipped_mass_ratios
from phenomhm.physics.binary import Binary


def test_refit_gives_the_shipped_waveforms(tmp_path):
    path = tmp_path / "refit.json"
    assert main(["calibrate", "--model", "extended", "-o", str(path)]) == 0
    refit, shipped = load_model(path), load_model("extended")
    assert refit.fitted_to == shipped.fitted_to
    mf = np.geomspace(1e-3, 0.25, 400)
    for q in (1.0, 1.3, 2.9, 7.7, 20.0):
        new, old = (
            a * np.exp(1j * psi) for a, psi in (m.at(Binary(q)).evaluate(mf) for m in (refit, shipped))
        )
        assert (np.abs(mf * (new - old)).max(axis=1) <= 1e-4 * np.abs(mf * old).max(axis=1)).all()


def test_another_choice_of_references_fits_as_well():
    ratios = shipped_mass_ratios()
    model = fit([load_reference(q) for q in ratios[::2]])
    for q in ratios[1::2]:
        assert mismatch(q, 200, 1.4, 0.7, model=model) < 5e-4


@pytest.mark.parametrize(
    ("ratios", "message"),
    [
        ((1, 2, 5.04, 20), "9 or more mass ratios"),
        ([q for q in MASS_RATIOS if q <= 10], "none between q = 10 and 20"),
        ([q for q in MASS_RATIOS if not 2 < q < 6], "none between q = 2 and 6"),
        ([q for q in MASS_RATIOS if q >= 2], "none between q = 1 and 2"),
    ],
)
def test_sparse_references_are_refused(ratios, message):
    with pytest.raises(ValueError, match=message):
        fit([load_reference(q) for q in ratios])


def test_reference_without_55_is_refused():
    first, *others = (load_reference(q) for q in MASS_RATIOS)
    tables = {mode: table for mode, table in first.tables.items() if mode != (5, 5)}
    with pytest.raises(ValueError, match="lacks the mode 55"):
        fit([replace(first, tables=tables), *others])
