"""Mismatches over sets of references with spins, and against the extended model at zero spin."""

from collections.abc import Sequence

import numpy as np

from ...comparison.references import Reference
from ...files.progress import progress
from ...models.registry import load_model
from ...physics.binary import Binary
from . import against_references
from .contenders import Contender
from .scores import SUMMARY_COLUMNS, Score, summary
from .table import Cell, Table

_COLUMNS = ("Binaries", "Median", "90%", "Largest", "At q, χ₁, χ₂", "At M (M☉)", "Largest face-on")
_MASS_RATIOS = (1.0, 1.2, 2.0, 3.0, 5.0, 7.0, 10.0)


def over_references(contenders: Sequence[Contender], references: Sequence[Reference], which: str) -> Table:
    kinds = " and ".join(sorted({reference.kind for reference in references}))
    table = Table(
        f"Against {kinds}, {len(references)} {which}",
        "Each binary counts with its worst case from 10 to 300 M☉, against all its modes. "
        "A model skips any binary that is outside its range, or that its fit used.",
        ("Model",),
        _COLUMNS,
    )
    for contender in contenders:
        if unseen := [reference for reference in references if contender.unseen(reference.binary)]:
            scores = [
                contender.score(reference, against_references.TOTAL_MASSES, reference.modes)
                for reference in progress(unseen, f"{contender.name} against the {which}")
            ]
            table.rows[contender.name,] = _spread([reference.binary for reference in unseen], scores)
    return table


def _spread(binaries: Sequence[Binary], scores: Sequence[Score]) -> tuple[Cell, ...]:
    """A mismatch is NaN at a mass that the reference is too short for."""
    worst, face_on = np.nan_to_num([(one.worst, one.face_on) for one in scores]).swapaxes(0, 1)
    row, column = np.unravel_index(worst.argmax(), worst.shape)
    percentiles = np.percentile(worst.max(axis=1), (50, 90, 100)).tolist()
    where = short_name(binaries[row]), f"{scores[row].total_masses[column]:g}"
    return str(len(scores)), *percentiles, *where, float(face_on.max())


def short_name(binary: Binary) -> str:
    return f"{binary.q:.3g}, {binary.chi1:.2g}, {binary.chi2:.2g}"


def at_zero_spin(contenders: Sequence[Contender]) -> Table:
    table = Table(
        "Against the extended model at zero spin",
        "The largest mismatch for q ≤ 10, from 10 to 300 M☉, against all seven modes.",
        ("Model",),
        SUMMARY_COLUMNS,
    )
    extended = load_model("extended")
    for contender in contenders:
        table.rows[contender.name,] = summary(
            {
                q: contender.score(extended.at(Binary(q)), against_references.TOTAL_MASSES, extended.modes)
                for q in progress(_MASS_RATIOS, f"{contender.name} against extended")
                if q <= contender.model.q_max
            }
        )
    return table
