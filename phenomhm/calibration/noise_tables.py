"""Tabulating the shipped noise curves from lalsuite."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from ..detector.noise import FILE_NAMES
from ..files.access import atomic_write
from ..files.extras import require

# For each curve: LAL's function, the lowest frequency of its data, and the credit.
_SOURCES = {
    "aLIGO": (
        "SimNoisePSDaLIGOZeroDetHighPowerGWINC",
        9.1,
        "Advanced LIGO design, zero-detuned high power. LIGO Scientific Collaboration, LIGO-T0900288-v3.",
    ),
    "A+": (
        "SimNoisePSDaLIGOAPlusDesignSensitivityT1800042",
        5.1,
        "LIGO A+ design. LIGO Scientific Collaboration, LIGO-T1800042-v5.",
    ),
    "ET": (
        "SimNoisePSDEinsteinTelescopeP1600143",
        2.0,
        "Einstein Telescope, ET-D. Einstein Telescope design study, as given in LIGO-P1600143-v18.",
    ),
}
_STEP = 1 / 64  # Hz
_HIGHEST = 8192.0  # Hz
_ROWS = 1500


def write_noise_tables(folder: Path) -> Iterator[Path]:
    lal, simulation = require("lal", "lal"), require("lalsimulation", "lal")
    (folder / "noise").mkdir(parents=True, exist_ok=True)
    for name, (function, lowest, credit) in _SOURCES.items():
        series = lal.CreateREAL8FrequencySeries(
            "", 0, 0, _STEP, lal.DimensionlessUnit, round(_HIGHEST / _STEP)
        )
        getattr(simulation, function)(series, lowest)
        known = np.flatnonzero(series.data.data > 0)
        rows = np.unique(np.geomspace(known[0], known[-1], _ROWS).round().astype(int))
        table = np.column_stack([rows * _STEP, np.sqrt(series.data.data[rows])])
        header = f"{credit}\nTabulated from lalsuite's {function}.\nfrequency [Hz], ASD [1/sqrt(Hz)]"
        path = folder / "noise" / FILE_NAMES[name]
        with atomic_write(path) as stream:
            np.savetxt(stream, table, fmt=["%.6f", "%.5e"], header=header)
        yield path
