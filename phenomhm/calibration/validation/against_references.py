"""Mismatches against the shipped SEOBNRv5HM references."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import product

from ...comparison.references import shipped_reference
from ...files.progress import progress
from ...physics.modes import Mode
from ...physics.pn_amplitude import PADE_MODES
from ...physics.quasinormal import MODES
from .contenders import Contender
from .scores import SUMMARY_COLUMNS, Score, summary
from .table import Percent, Table

MODE_SETS: dict[str, tuple[Mode, ...]] = {
    "22, 21, 33, 44": PADE_MODES,
    "ℓ ≤ 4": tuple(mode for mode in MODES if mode[0] <= 4),
    "all seven": MODES,
}
TOTAL_MASSES = (10, 20, 50, 100, 150, 200, 300)

_MAP_MASS_RATIOS = (1.0, 2.0, 3.0, 5.04, 7.5, 10.0)


@lru_cache(maxsize=512)
def _score(contender: Contender, q: float, modes: tuple[Mode, ...]) -> Score:
    return contender.score(shipped_reference(q), TOTAL_MASSES, modes)


def papers_range(contenders: Sequence[Contender]) -> Table:
    table = Table(
        "Against SEOBNRv5HM, q ≤ 10",
        "The largest mismatch from 10 to 200 M☉, at mass ratios that the fit did not use. "
        "Each model uses those of the signal's modes that it has.",
        ("Signal's modes", "Model"),
        SUMMARY_COLUMNS,
    )
    for (name, modes), contender in progress([*product(MODE_SETS.items(), contenders)], table.title):
        scores = {q: _score(contender, q, modes).up_to(200) for q in contender.held_out(10)}
        table.rows[name, contender.name] = summary(scores)
    return table


def extended_range(contenders: Sequence[Contender]) -> Table:
    table = Table(
        "Against SEOBNRv5HM, q ≤ 20",
        "The largest mismatch from 10 to 300 M☉ against all seven modes, "
        "at mass ratios that the fit did not use.",
        ("Model",),
        SUMMARY_COLUMNS,
    )
    for contender in progress(contenders, table.title):
        if contender.model.q_max >= 20:
            table.rows[contender.name,] = summary(
                {q: _score(contender, q, MODES) for q in contender.held_out(20)}
            )
    return table


def missing_modes(contenders: Sequence[Contender]) -> Table:
    table = Table(
        "The cost of missing modes",
        "The worst-case mismatch of a four-mode model against SEOBNRv5HM with more modes.",
        ("Model", "Signal's modes", "q"),
        tuple(f"{mass} M☉" for mass in TOTAL_MASSES),
    )
    for contender in contenders:
        if contender.model.modes == PADE_MODES:
            for name in ("ℓ ≤ 4", "all seven"):
                for q in _MAP_MASS_RATIOS:
                    worst = _score(contender, q, MODE_SETS[name]).worst
                    table.rows[contender.name, name, f"{q:g}"] = tuple(map(Percent, worst))
    return table
