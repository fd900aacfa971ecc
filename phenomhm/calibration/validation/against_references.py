"""Mismatches against the shipped SEOBNRv5HM references."""

from collections.abc import Callable, Sequence
from functools import lru_cache

from ...comparison.references import shipped_reference
from ...physics.binary import Binary
from ...physics.modes import Mode
from ...physics.pn_amplitude import PADE_MODES
from ...physics.quasinormal import MODES
from .contenders import Contender
from .scores import SUMMARY_COLUMNS, Score, score, summary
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
    return score(
        shipped_reference(q), contender.source(Binary(q)), TOTAL_MASSES, modes, contender.shared_modes(modes)
    )


def papers_range(contenders: Sequence[Contender], progress: Callable[[str], None]) -> Table:
    table = Table(
        "Against SEOBNRv5HM, q ≤ 10",
        "The largest mismatch from 10 to 200 M☉, at mass ratios that the fit did not use. "
        "Each model uses those of the signal's modes that it has.",
        ("Signal's modes", "Model"),
        SUMMARY_COLUMNS,
    )
    for name, modes in MODE_SETS.items():
        for contender in contenders:
            progress(f"{contender.name} against SEOBNRv5HM, q ≤ 10, modes {name}")
            scores = {q: _score(contender, q, modes).up_to(200) for q in contender.held_out(10)}
            table.rows[name, contender.name] = summary(scores)
    return table


def extended_range(contenders: Sequence[Contender], progress: Callable[[str], None]) -> Table:
    table = Table(
        "Against SEOBNRv5HM, q ≤ 20",
        "The largest mismatch from 10 to 300 M☉ against all seven modes, "
        "at mass ratios that the fit did not use.",
        ("Model",),
        SUMMARY_COLUMNS,
    )
    for contender in contenders:
        if contender.q_max >= 20:
            progress(f"{contender.name} against SEOBNRv5HM, q ≤ 20")
            table.rows[contender.name,] = summary(
                {q: _score(contender, q, MODES) for q in contender.held_out(20)}
            )
    return table


def missing_modes(contenders: Sequence[Contender], progress: Callable[[str], None]) -> Table:
    table = Table(
        "The cost of missing modes",
        "The worst-case mismatch of a four-mode model against SEOBNRv5HM with more modes.",
        ("Model", "Signal's modes", "q"),
        tuple(f"{mass} M☉" for mass in TOTAL_MASSES),
    )
    for contender in contenders:
        if contender.modes == PADE_MODES:
            progress(f"{contender.name}: the cost of missing modes")
            for name in ("ℓ ≤ 4", "all seven"):
                for q in _MAP_MASS_RATIOS:
                    worst = _score(contender, q, MODE_SETS[name]).worst
                    table.rows[contender.name, name, f"{q:g}"] = tuple(map(Percent, worst))
    return table
