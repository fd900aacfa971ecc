"""Mismatches against NR, which no fit of ours has seen."""

from collections.abc import Callable, Sequence

from ...comparison.references import Reference
from .contenders import Contender
from .scores import score
from .table import Table

TOTAL_MASSES = (130, 150, 175, 200)


def mismatches(
    contenders: Sequence[Contender], runs: Sequence[Reference], progress: Callable[[str], None]
) -> Table:
    table = Table(
        "Against NR",
        "The largest mismatch from 130 to 200 M☉ against all modes with ℓ ≤ 4 and m ≠ 0. "
        "Each model uses its own modes with ℓ ≤ 4. The columns for each q are worst cases.",
        ("Model",),
        ("Face-on", "Worst case", *(f"q = {run.q:.3g}" for run in runs)),
    )
    for contender in contenders:
        progress(f"{contender.name} against NR")
        scores = [
            score(
                run, contender.source(run.binary), TOTAL_MASSES, run.modes, contender.shared_modes(run.modes)
            )
            for run in runs
        ]
        worst = [float(one.worst.max()) for one in scores]
        table.rows[contender.name,] = (max(float(one.face_on.max()) for one in scores), max(worst), *worst)
    return table
