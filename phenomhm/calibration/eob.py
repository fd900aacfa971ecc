"""SEOBNRv5HM references (Pompili et al., arXiv:2303.18039), from the `pyseobnr` package."""

from importlib.metadata import version

import numpy as np

from ..comparison.references import Reference, to_reference
from ..files.extras import require
from ..numerics.arrays import Real
from ..physics.binary import Binary
from ..physics.modes import Mode
from ..physics.units import seconds

MODES: tuple[Mode, ...] = ((2, 2), (2, 1), (3, 3), (3, 2), (4, 4), (4, 3), (5, 5))

_TABLE_I = (1, 1.2, 2, 2.32, 3, 3.27, 4, 5.04, 6, 6.5, 7, 8, 9, 9.99)
_BETWEEN = (1.01, 1.03, 1.06, 1.1, 1.35, 1.5, 1.75, 2.65, 3.6, 4.5, 5.5, 7.5, 8.5, 9.5, 10)
_BEYOND = (10.5, 11, 12, 13, 14, 15, 16, 17, 18, 19, 19.5, 20)
MASS_RATIOS: tuple[float, ...] = tuple(sorted(_TABLE_I + _BETWEEN + _BEYOND))

_START = 0.00117  # orbital Mω; takes the 55 mode below 20 Hz at 10 M☉
_STEP = 1.5  # M
_MASS = 50.0  # M☉; pyseobnr wants its time step in seconds


def eob_reference(q: float) -> Reference:
    """Takes up to half a minute and, at q = 20, several GB of memory."""
    generator = require("pyseobnr.generate_waveform", "eob")
    settings = {"M": _MASS, "dt": _STEP * seconds(_MASS), "return_modes": list(MODES)}
    t, modes = generator.generate_modes_opt(q, 0.0, 0.0, _START, settings=settings)
    kept = _thin(t)
    # EOB modes are −1 times the paper's.
    orbital_phase = -np.unwrap(np.angle(-modes["2,2"]))[kept] / 2
    envelopes = {(ell, m): -modes[f"{ell},{m}"][kept] * np.exp(1j * m * orbital_phase) for ell, m in MODES}
    if q == 1:  # zero by symmetry; pyseobnr leaves rounding noise
        envelopes = {mode: values * (1 - mode[1] % 2) for mode, values in envelopes.items()}
    description = f"SEOBNRv5HM from pyseobnr {version('pyseobnr')}, from an orbital frequency of {_START}/M"
    return to_reference(Binary(float(q)), t[kept], orbital_phase, envelopes, "SEOBNRv5HM", description)


def _thin(t: Real) -> np.ndarray:
    """Indices of every sample near the merger, and before that of steps of 0.2% of the time left."""
    dense = int(t.searchsorted(-1000))
    early = -np.geomspace(-t[0], 1000, round(np.log(-t[0] / 1000) / 0.002))
    return np.unique(np.concatenate([[0], t.searchsorted(early), np.arange(dense, len(t))]))
