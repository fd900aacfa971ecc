"""Tabulating exact Kerr quasi-normal frequencies with the `qnm` package (Stein, arXiv:1908.10377)."""

from collections.abc import Iterator
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np

from ..files.access import atomic_write
from ..files.extras import require
from ..numerics.arrays import Complex, Real
from ..physics.modes import Mode, label
from ..physics.quasinormal import MODES, TABLE_NAME

SPINS = np.arange(-39, 40) / 40  # negative where the remnant turns against the orbit


def exact_frequencies(mode: Mode, spins: Real) -> Complex:
    """M_f ω of the fundamental mode, solved by Leaver's method. Nothing is downloaded.

    At a negative spin the mode still turns with the orbit, so it is the −m mode of the opposite spin.
    """
    ell, m = mode
    along, against = (_sequence(ell, sign * m) for sign in (1, -1))
    return np.array([(along if spin >= 0 else against)(a=abs(float(spin)))[0] for spin in spins])


def _sequence(ell: int, m: int) -> Any:
    sequence = require("qnm.spinsequence", "qnm").KerrSpinSeq(
        s=-2, l=ell, m=m, n=0, a_max=float(SPINS[-1]), delta_a=0.025
    )
    sequence.do_find_sequence()
    return sequence


def write_qnm_table(folder: Path) -> Iterator[Path]:
    require("qnm", "qnm")
    folder.mkdir(parents=True, exist_ok=True)
    frequencies = np.column_stack([exact_frequencies(mode, SPINS) for mode in MODES])
    header = (
        "Fundamental quasi-normal frequencies M_f omega of a Kerr black hole, spin weight -2.\n"
        f"Computed with qnm {version('qnm')} (L. C. Stein, arXiv:1908.10377).\n"
        "A negative spin is against the orbit.\n"
        "spin, " + ", ".join(f"Re {label(mode)}, Im {label(mode)}" for mode in MODES)
    )
    path = folder / TABLE_NAME
    with atomic_write(path) as stream:
        table = np.column_stack([SPINS, frequencies.view(float)])
        np.savetxt(stream, table, fmt=["%.3f"] + ["%.8f"] * 2 * len(MODES), header=header)
    yield path
