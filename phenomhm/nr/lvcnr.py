"""The LVCNR layout (Schmidt, Harry & Pfeiffer, arXiv:1703.01076): splines of each amplitude and phase."""

from pathlib import Path
from typing import Any

import numpy as np
from scipy.interpolate import BSpline, make_interp_spline

from ..files.hdf5 import read_numbers
from ..physics.pn_modes import PN_MODES
from .metadata import lvcnr_metadata
from .run import Run, assemble, even_times


def recognises(file: Any) -> bool:
    return "amp_l2_m2" in file


def read(file: Any, path: Path) -> Run:
    name = path.name
    modes = [(ell, m) for ell, m in PN_MODES if f"amp_l{ell}_m{m}" in file]
    groups = [f"{part}_l{ell}_m{m}" for ell, m in modes for part in ("amp", "phase")]
    arrays = read_numbers([file[group][key] for group in groups for key in ("X", "Y", "deg")], name)
    splines = [_spline(arrays[3 * i : 3 * i + 3], f"In {name}, {group}") for i, group in enumerate(groups)]
    t = even_times(max(spline.t[0] for spline in splines), min(spline.t[-1] for spline in splines), name)
    series = {
        mode: (t, amplitude(t) * np.exp(1j * phase(t)))
        for mode, amplitude, phase in zip(modes, splines[::2], splines[1::2], strict=True)
    }
    return assemble(name, "LVCNR", series, lvcnr_metadata(file.attrs, name))


def _spline(arrays: list[np.ndarray], what: str) -> BSpline:
    x, y, degree = arrays
    try:
        if degree.item() not in range(1, 8):
            raise ValueError("its degree must be from 1 to 7")
        return make_interp_spline(x, y, k=int(degree.item()))
    except ValueError as error:
        raise ValueError(f"{what} is not a valid spline ({error}).") from None
