import numpy as np
import pytest

from phenomhm.adapters.lal_frame import orbital_phase
from phenomhm.models.registry import MODELS, load_model, waveform_of


@pytest.mark.parametrize("model", MODELS)
def test_the_quick_orbital_phase_is_that_of_the_formulas(model):
    random, model = np.random.default_rng(2), load_model(model)
    for mf in np.geomspace(5e-4, 0.1, 40):
        waveform = waveform_of(
            model, random.uniform(1, model.q_max), *model.chi_max * random.uniform(-1, 1, 2)
        )
        quick = orbital_phase(waveform, mf, tabulated=not model.chi_max)
        waveform.smooth = False
        # The central difference magnifies rounding.
        assert quick == pytest.approx(orbital_phase(waveform, mf, tabulated=False), abs=1e-5)
