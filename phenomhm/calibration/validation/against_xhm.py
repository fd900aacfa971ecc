"""Our models against IMRPhenomXHM for light binaries, where the inspiral is all that is heard."""

from collections.abc import Sequence

import numpy as np

from ...files.progress import progress
from ...models.interface import Model
from ...models.registry import load_model
from ...physics.binary import Binary
from ...physics.pn_amplitude import PADE_MODES
from ...waveform.frequency_domain import polarizations
from .contenders import XHM, Contender
from .scores import summary
from .table import Percent, Table

TOTAL_MASS = 10.0
MASS_RATIOS = (1.0, 1.5, 2.0, 3.0, 5.0, 7.0, 10.0)

_OCTAVES = (20.0, 40.0, 80.0, 160.0)  # Hz; where each starts
_INCLINATIONS = (0.0, 1.0, np.pi / 2)
_DISTANCE = 400.0  # Mpc


def light_binaries(contenders: Sequence[Contender]) -> Table:
    table = Table(
        "Against IMRPhenomXHM at 10 M☉",
        "The largest mismatch for q ≤ 10, with the modes 22, 21, 33 and 44 on both sides. The strain scale "
        "is the largest difference in rms strain over an octave from 20 to 320 Hz.",
        ("Model",),
        ("Face-on", "Worst case", "At q", "Strain scale"),
    )
    xhm = load_model(XHM)
    for contender in progress(contenders, table.title):
        model = contender.model
        if model is not xhm and set(PADE_MODES) <= set(model.modes):
            ratios = [q for q in MASS_RATIOS if q <= model.q_max]
            scores = {q: contender.score(xhm.at(Binary(q)), [TOTAL_MASS], PADE_MODES) for q in ratios}
            scale = max(_scale_error(model, q, iota) for q in ratios for iota in _INCLINATIONS)
            table.rows[contender.name,] = (*summary(scores)[:3], Percent(scale))
    return table


def _scale_error(model: Model, q: float, inclination: float) -> float:
    """Beats of modes average out in an octave."""
    f = np.concatenate([np.linspace(start, 2 * start, 1000, endpoint=False) for start in _OCTAVES])
    ours, theirs = (
        polarizations(f, q, TOTAL_MASS, inclination, 0, _DISTANCE, PADE_MODES, m) for m in (model, XHM)
    )
    power = (np.abs([ours, theirs]) ** 2).reshape(2, 2, len(_OCTAVES), -1).sum(axis=(1, 3))
    return float(np.abs(np.sqrt(power[0] / power[1]) - 1).max())
