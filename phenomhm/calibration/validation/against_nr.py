"""Mismatches against NR, which no fit of ours has seen."""

from collections.abc import Sequence

from ...comparison.references import Reference
from ...files.progress import progress
from .contenders import Contender
from .nr_modes import lightest
from .table import Table
from .with_spins import short_name

TOTAL_MASSES = (130, 150, 175, 200)


def mismatches(contenders: Sequence[Contender], runs: Sequence[Reference]) -> Table:
    """For runs that all have spins, or all have none."""
    spinning = runs[0].binary.spinning
    masses = [mass for mass in TOTAL_MASSES if mass >= lightest(spinning)]
    table = Table(
        "Against NR" + " with spins" * spinning,
        f"The largest mismatch from {masses[0]} to {masses[-1]} M☉ against all modes with ℓ ≤ 4 and m ≠ 0. "
        "Each model uses its own modes with ℓ ≤ 4. "
        f"The columns for each {'q, χ₁, χ₂' if spinning else 'q'} are worst cases.",
        ("Model",),
        (
            "Face-on",
            "Worst case",
            *(short_name(run.binary) if spinning else f"q = {run.q:.3g}" for run in runs),
        ),
    )
    for contender in contenders:
        scores = [
            contender.score(run, masses, run.modes) for run in progress(runs, f"{contender.name} against NR")
        ]
        worst = [float(one.worst.max()) for one in scores]
        table.rows[contender.name,] = (max(float(one.face_on.max()) for one in scores), max(worst), *worst)
    return table
