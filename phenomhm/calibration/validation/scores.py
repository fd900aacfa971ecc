"""Face-on and worst-case mismatches, and their extremes over mass ratios and masses."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ...comparison.correlations import Correlations
from ...comparison.mismatches import worst_case
from ...detector.inputs import band_for
from ...numerics.arrays import Real
from ...physics.modes import Mode, Source
from .table import Cell

SUMMARY_COLUMNS = ("Face-on", "Worst case", "At q", "At M (M☉)")


class Score(NamedTuple):
    """Mismatches at each of `total_masses`."""

    total_masses: Real
    face_on: Real
    worst: Real

    def up_to(self, total_mass: float) -> "Score":
        return Score(*(row[self.total_masses <= total_mass] for row in self))


def score(
    signal: Source,
    template: Source,
    total_masses: Sequence[float],
    signal_modes: Sequence[Mode],
    template_modes: Sequence[Mode],
) -> Score:
    band = band_for(total_masses, "aLIGO", 20.0)
    cells = worst_case(Correlations(band, signal, template, signal_modes, template_modes))
    return Score(np.array(total_masses, dtype=float), cells[0], cells.max(axis=0))


def summary(scores: Mapping[float, Score]) -> tuple[Cell, ...]:
    """The `SUMMARY_COLUMNS`, from the scores at each mass ratio."""
    if not scores:
        return (None,) * len(SUMMARY_COLUMNS)
    worst = np.array([one.worst for one in scores.values()])
    row, column = np.unravel_index(worst.argmax(), worst.shape)
    q = list(scores)[row]
    face_on = np.max([one.face_on for one in scores.values()])
    return float(face_on), float(worst.max()), f"{q:g}", f"{scores[q].total_masses[column]:g}"
