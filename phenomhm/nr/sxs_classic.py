"""SXS's classic rhOverM layout: in each extrapolation's group, a table (t, Re, Im) for each mode."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from ..files.hdf5 import read_numbers
from ..physics.pn_modes import PN_MODES
from .metadata import sxs_metadata
from .run import Run, assemble, names_psi4, not_the_strain

# Low orders of extrapolation behave best in the ringdown.
_PREFERRED = ("Extrapolated_N2.dir", "Extrapolated_N3.dir", "Extrapolated_N4.dir", "OutermostExtraction.dir")


def _group(file: Any) -> str | None:
    radii = sorted((key for key in file if key.endswith(".dir")), reverse=True)
    return next((key for key in (*_PREFERRED, *radii, ".") if f"{key}/Y_l2_m2.dat" in file), None)


def recognises(file: Any) -> bool:
    return _group(file) is not None


def read(file: Any, path: Path) -> Run:
    if names_psi4(path):
        raise not_the_strain(path.name)
    group = _group(file)
    keys = {mode: key for mode in PN_MODES if (key := f"{group}/Y_l{mode[0]}_m{mode[1]}.dat") in file}
    series = {}
    for mode, table in zip(keys, read_numbers([file[key] for key in keys.values()], path.name), strict=True):
        if table.ndim != 2 or table.shape[1] != 3:
            raise ValueError(f"In {path.name}, {keys[mode]} must have three columns: t, Re h and Im h.")
        series[mode] = table[:, 0], table[:, 1:].copy().view(complex)[:, 0]
    run = assemble(path.name, "SXS, classic rhOverM layout", series, sxs_metadata(path.parent, path.name))
    return run if group == "." else replace(run, notes=(f"Read the group {group}.", *run.notes))
