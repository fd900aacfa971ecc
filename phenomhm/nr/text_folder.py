"""A folder with one text table for each mode."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from ..files.access import read_bytes
from ..files.limits import TEXT_BYTES, UNPACKED_BYTES, check_bytes
from ..files.tables import Table, parse_table
from ..numerics.arrays import Complex, Real
from ..physics.modes import Mode, label
from ..physics.pn_modes import PN_MODES
from .metadata import sxs_metadata
from .run import Run, assemble, names_psi4

# As in "rh_l2_m2_r100.asc", "L2M2.csv", "h22.dat" and "h_2_2.txt".
_MODE = re.compile(r"l[_=]?(\d)[_.-]?m[_=]?(\d)(?!\d)|(?:^r?h|strain|mode)_?(\d)_?(\d)(?!\d)")
_NOT_TABLES = (".h5", ".hdf5", ".npy", ".npz", ".png", ".pdf", ".svg", ".jpg", ".bak")
_HEADINGS = {
    "time": r"(?<![a-z])t(?:ime)?(?![a-z])",
    "real": r"(?<![a-z])re(?:al|h)?(?![a-z])",
    "imaginary": r"(?<![a-z])im(?:ag[a-z]*|h)?(?![a-z])",
    "amplitude": r"(?<![a-z])(?:amp|abs)",
    "phase": r"(?<![a-z])(?:pha?se|phi|arg)",
}


def mode_files(folder: Path) -> dict[Mode, list[Path]]:
    """The strain files whose names give a mode with ℓ ≤ 4 and m > 0."""
    found: dict[Mode, list[Path]] = {mode: [] for mode in PN_MODES}
    for path in sorted(folder.iterdir()):
        name = path.name.lower()
        match = None if names_psi4(path) else _MODE.search(name)
        if match and path.is_file() and not name.startswith(".") and not name.endswith((*_NOT_TABLES, "~")):
            ell, m = map(int, filter(None, match.groups()))
            found.get((ell, m), []).append(path)
    return {mode: paths for mode, paths in found.items() if paths}


def read(folder: Path, files: dict[Mode, list[Path]]) -> Run:
    name = folder.resolve().name
    for mode, paths in files.items():
        if len(paths) > 1:
            listed = ", ".join(path.name for path in paths[:4])
            raise ValueError(f"{name} has several files for mode {label(mode)} ({listed}). Keep one.")
    check_bytes(name, sum(path.stat().st_size for (path,) in files.values()), UNPACKED_BYTES)

    series = {}
    polar, unpacked = None, 0
    for mode, (path,) in files.items():
        table = parse_table(read_bytes(path, TEXT_BYTES), path.name)
        unpacked += table.columns.nbytes
        check_bytes(f"Unpacked, {name}", unpacked, UNPACKED_BYTES)
        if len(table.columns) < 3:
            raise ValueError(f"{path.name} needs three columns: t, Re h and Im h, or t, amplitude and phase.")
        if polar is None:  # 22 comes first, and its real part cannot keep one sign
            polar = bool(np.all(table.columns[1] >= 0))
        t, values, layout = _mode(table, polar)
        series[mode] = t, values
        if mode == (2, 2):
            note = f"Took the columns as {layout}."
    run = assemble(name, "folder of text files", series, sxs_metadata(folder))
    return replace(run, notes=(note, *run.notes))


def _mode(table: Table, polar: bool) -> tuple[Real, Complex, str]:
    """Times, values and the layout. Headings decide; without them, `polar` does."""
    named = {
        role: column
        for role, pattern in _HEADINGS.items()
        for heading, column in reversed(list(zip(table.labels, table.columns, strict=False)))
        if re.search(pattern, heading)
    }
    t, first, second = named.get("time", table.columns[0]), table.columns[1], table.columns[2]
    if {"real", "imaginary"} <= named.keys():
        first, second, polar = named["real"], named["imaginary"], False
    elif {"amplitude", "phase"} <= named.keys():
        first, second, polar = named["amplitude"], named["phase"], True
    with np.errstate(invalid="ignore"):  # `assemble` reports values that are not finite
        if polar:
            return t, first * np.exp(1j * second), "time, amplitude and phase"
        return t, first + 1j * second, "time, real part and imaginary part"
