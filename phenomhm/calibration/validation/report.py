"""Every table that the installed packages and the given data allow, and a note of what they do not."""

from collections.abc import Sequence
from dataclasses import astuple
from itertools import product
from pathlib import Path
from typing import NamedTuple

from ...comparison.references import (
    Reference,
    read_reference,
    reference_files,
    shipped_binaries,
    shipped_reference,
)
from . import against_amplitudes, against_nr, against_references, against_xhm, with_spins
from .against_amplitudes import Amplitudes
from .contenders import XHM, Contender, contenders_of, rivals_of
from .nr_modes import run_files, transformed_run
from .table import Table


class Report(NamedTuple):
    tables: dict[str, Table]
    left_out: list[str]

    def markdown(self) -> str:
        return "\n\n".join([*(table.markdown() for table in self.tables.values()), *self.left_out])


def validate(models: Sequence[str], nr_folder: Path | None = None, references: Sequence[Path] = ()) -> Report:
    """All input is read and checked before the first mismatch."""
    asked, left_out = contenders_of(models), list[str]()
    given = [*map(read_reference, reference_files(references))]
    runs, amplitudes = _nr_data(nr_folder, asked, left_out)
    try:
        everyone, has_lal = asked + rivals_of(asked), True
    except ImportError as error:
        everyone, has_lal = asked, False
        left_out.append(
            f"Left out: the rows of IMRPhenomXHM and IMRPhenomHM, and the table against IMRPhenomXHM. {error}"
        )
    main_rivals = [contender for contender in everyone if contender.rival and contender.model.name == XHM]

    tables = [
        against_references.papers_range(everyone),
        against_references.extended_range(everyone),
        against_references.missing_modes(everyone),
    ]
    if spinless_runs := [run for run in runs if not run.binary.spinning]:
        tables.append(against_nr.mismatches(everyone, spinless_runs))
    if amplitudes:
        tables.append(against_amplitudes.errors(everyone, amplitudes))
    if has_lal:
        tables.append(against_xhm.light_binaries(asked))
    if spinning := [contender for contender in asked if contender.model.chi_max]:
        shipped = [shipped_reference(*astuple(binary)) for binary in shipped_binaries() if binary.spinning]
        tables.append(
            with_spins.over_references(spinning + main_rivals, shipped, "shipped binaries with spins")
        )
        if spinning_runs := [run for run in runs if run.binary.spinning]:
            tables.append(against_nr.mismatches(spinning + main_rivals, spinning_runs))
        tables.append(with_spins.at_zero_spin(spinning))
    if given:
        tables.append(with_spins.over_references(asked + main_rivals, given, "given binaries"))
    return Report({table.title: table for table in tables if table.rows}, left_out)


def _nr_data(
    folder: Path | None, contenders: Sequence[Contender], left_out: list[str]
) -> tuple[list[Reference], list[Amplitudes]]:
    """Adds to `left_out` a note for each kind of data that is missing."""
    if folder is None:
        left_out.append(
            "Left out: the tables against NR and SXS amplitudes. Give their data with --nr FOLDER."
        )
        return [], []
    if not folder.is_dir():
        raise ValueError(f"--nr must name a folder; there is no folder {str(folder)!r}.")
    runs = sorted(map(transformed_run, run_files(folder)), key=lambda run: astuple(run.binary))
    amplitudes = [*map(against_amplitudes.read_amplitudes, against_amplitudes.amplitude_files(folder))]
    if not (runs or amplitudes):
        raise ValueError(
            f"{folder} has none of sxs_2325/decoded_lmax4.npz, surrogate/*.npz, surrogate_spinning/*.npz "
            "and sxs_amplitudes/*.npz."
        )
    for run, contender in product(runs, contenders):
        if (contender.model.chi_max or not run.binary.spinning) and not contender.covers(run.binary):
            raise ValueError(
                f"An NR run is at {run.binary}, outside a model's range: that of {contender.name}."
            )
    if all(run.binary.spinning for run in runs):
        left_out.append(
            "Left out: the table against NR. It needs sxs_2325/decoded_lmax4.npz or surrogate/*.npz."
        )
    if any(contender.model.chi_max for contender in contenders) and not any(
        run.binary.spinning for run in runs
    ):
        left_out.append("Left out: the table against NR with spins. It needs surrogate_spinning/*.npz.")
    if not amplitudes:
        left_out.append("Left out: the table of SXS amplitudes. It needs sxs_amplitudes/*.npz.")
    return runs, amplitudes
