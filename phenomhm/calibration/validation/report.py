"""Every table that the installed packages and the given data allow, and a note of what they do not."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from ...files.extras import require
from . import against_amplitudes, against_nr, against_references, against_xhm
from .contenders import lal_models, our_models
from .nr_modes import run_files, transformed_run
from .table import Table


class Report(NamedTuple):
    tables: dict[str, Table]
    left_out: list[str]

    def markdown(self) -> str:
        return "\n\n".join([*(table.markdown() for table in self.tables.values()), *self.left_out])


def validate(
    models: Sequence[str], nr_folder: Path | None = None, progress: Callable[[str], None] = lambda _: None
) -> Report:
    """All input is read and checked before the first mismatch."""
    contenders = our_models(models)
    left_out = []
    runs, amplitudes = [], []
    if nr_folder is None:
        left_out.append(
            "Left out: the tables against NR and SXS amplitudes. Give their data with --nr FOLDER."
        )
    else:
        if not nr_folder.is_dir():
            raise ValueError(f"--nr must name a folder; there is no folder {str(nr_folder)!r}.")
        runs = sorted(map(transformed_run, run_files(nr_folder)), key=lambda run: run.q)
        amplitudes = [
            against_amplitudes.read_amplitudes(path) for path in against_amplitudes.amplitude_files(nr_folder)
        ]
        if not (runs or amplitudes):
            raise ValueError(
                f"{nr_folder} has none of sxs_2325/decoded_lmax4.npz, surrogate/*.npz "
                "and sxs_amplitudes/*.npz."
            )
        if not runs:
            left_out.append(
                "Left out: the table against NR. It needs sxs_2325/decoded_lmax4.npz or surrogate/*.npz."
            )
        elif runs[-1].q > (q_max := min(contender.q_max for contender in contenders)):
            raise ValueError(
                f"An NR run is at q = {runs[-1].q:g}, outside a model's range, 1 ≤ q ≤ {q_max:g}."
            )
        if not amplitudes:
            left_out.append("Left out: the table of SXS amplitudes. It needs sxs_amplitudes/*.npz.")

    try:
        require("lalsimulation", "lal")
    except ImportError as error:
        has_lal = False
        left_out.append(
            f"Left out: the rows of IMRPhenomXHM and IMRPhenomHM, and the table against IMRPhenomXHM. {error}"
        )
    else:
        has_lal = True
        contenders += lal_models()

    tables = [
        against_references.papers_range(contenders, progress),
        against_references.extended_range(contenders, progress),
        against_references.missing_modes(contenders, progress),
    ]
    if runs:
        tables.append(against_nr.mismatches(contenders, runs, progress))
    if amplitudes:
        progress("amplitudes against SXS")
        tables.append(against_amplitudes.errors(contenders, amplitudes))
    if has_lal:
        tables.append(against_xhm.light_binaries(contenders, progress))
    return Report({table.title: table for table in tables if table.rows}, left_out)
