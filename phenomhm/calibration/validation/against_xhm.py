"""Our models against IMRPhenomXHM for light binaries, where the inspiral is all that is heard."""

from collections.abc import Callable, Sequence

import numpy as np

from ...models.interface import Model
from ...physics.binary import Binary
from ...physics.pn_amplitude import PADE_MODES
from ...waveform.frequency_domain import polarizations
from .contenders import Contender
from .lal_modes import LalSource, lal_polarizations
from .scores import score, summary
from .table import Percent, Table

TOTAL_MASS = 10.0
MASS_RATIOS = (1.0, 1.5, 2.0, 3.0, 5.0, 7.0, 10.0)

_OCTAVES = (20.0, 40.0, 80.0, 160.0)  # Hz; where each starts
_INCLINATIONS = (0.0, 1.0, np.pi / 2)
_DISTANCE = 400.0  # Mpc


def light_binaries(contenders: Sequence[Contender], progress: Callable[[str], None]) -> Table:
    table = Table(
        "Against IMRPhenomXHM at 10 M☉",
        "The largest mismatch for q ≤ 10, with the modes 22, 21, 33 and 44 on both sides. The strain scale "
        "is the largest difference in rms strain over an octave from 20 to 320 Hz.",
        ("Model",),
        ("Face-on", "Worst case", "At q", "Strain scale"),
    )
    for contender in contenders:
        if contender.model is not None:
            progress(f"{contender.name} against IMRPhenomXHM")
            scores = {
                q: score(
                    LalSource("IMRPhenomXHM", Binary(q)),
                    contender.source(Binary(q)),
                    [TOTAL_MASS],
                    PADE_MODES,
                    PADE_MODES,
                )
                for q in MASS_RATIOS
            }
            scale = max(_scale_error(contender.model, q, iota) for q in MASS_RATIOS for iota in _INCLINATIONS)
            table.rows[contender.name,] = (*summary(scores)[:3], Percent(scale))
    return table


def _scale_error(model: Model, q: float, inclination: float) -> float:
    """Through both libraries' public calls, in physical units. Beats of modes average out in an octave."""
    f = np.concatenate([np.linspace(start, 2 * start, 1000, endpoint=False) for start in _OCTAVES])
    ours = np.array(polarizations(f, q, TOTAL_MASS, inclination, 0.0, _DISTANCE, PADE_MODES, model))
    theirs = lal_polarizations("IMRPhenomXHM", f, q, TOTAL_MASS, inclination, _DISTANCE, PADE_MODES)
    power = (np.abs([ours, theirs]) ** 2).reshape(2, 2, len(_OCTAVES), -1).sum(axis=(1, 3))
    return float(np.abs(np.sqrt(power[0] / power[1]) - 1).max())
