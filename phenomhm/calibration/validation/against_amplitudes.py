"""Mode amplitudes against those of SXS runs at high mass ratios."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ...files.access import read_bytes
from ...files.archives import read_arrays
from ...files.limits import REFERENCE_BYTES
from ...numerics.arrays import Real
from ...physics.binary import Binary
from ...physics.modes import Mode, label
from ...physics.quasinormal import MODES, ringdown_poles
from ...physics.remnant import remnant_of
from .contenders import Contender
from .table import Percent, Table

_MARGIN = 1.5  # the band starts this far above the run's lowest frequency, clear of its taper
_SAMPLES = 200


class Amplitudes(NamedTuple):
    """For each mode, frequencies Mf spread evenly in ln f up to its ringdown, and the amplitudes there."""

    q: float
    curves: dict[Mode, tuple[Real, Real]]


def amplitude_files(folder: Path) -> list[Path]:
    return sorted(folder.glob("sxs_amplitudes/*.npz"))


def read_amplitudes(path: Path) -> Amplitudes:
    arrays = read_arrays(read_bytes(path, REFERENCE_BYTES), path.name, REFERENCE_BYTES)

    def positive(key: str, dimensions: int) -> Real:
        values = arrays.get(key)
        usable = values is not None and values.dtype.kind in "fiu" and values.ndim == dimensions
        if values is None or not (usable and values.size and (np.isfinite(values) & (values > 0)).all()):
            wanted = "a row of positive numbers" if dimensions else "a positive number"
            raise ValueError(f"In {path.name}, {key} must be {wanted}.")
        return values.astype(float)

    q = float(positive("q", 0))
    if q <= 1:
        raise ValueError(f"In {path.name}, q must be above 1; got {q:g}.")
    ringdowns = ringdown_poles(remnant_of(Binary(q))).real
    curves = {}
    for (ell, m), ringdown in zip(MODES, ringdowns, strict=True):
        f, amplitude = positive(f"f_l{ell}_m{m}", 1), positive(f"amp_l{ell}_m{m}", 1)
        if len(f) != len(amplitude) or (np.diff(f) < 0).any() or not _MARGIN * f[0] < ringdown <= f[-1]:
            raise ValueError(
                f"In {path.name}, f_l{ell}_m{m} must ascend from the inspiral through the ringdown, "
                "with one amplitude for each frequency."
            )
        mf = np.geomspace(_MARGIN * f[0], ringdown, _SAMPLES)
        curves[ell, m] = mf, np.exp(np.interp(np.log(mf), np.log(f), np.log(amplitude)))
    return Amplitudes(q, curves)


def errors(contenders: Sequence[Contender], runs: Sequence[Amplitudes]) -> Table:
    table = Table(
        "Amplitudes against SXS",
        "The relative error of each mode's amplitude, from 1.5 times the run's lowest frequency "
        "to the mode's ringdown frequency.",
        ("q", "Model", "Error"),
        tuple(map(label, MODES)),
    )
    for run in runs:
        for contender in contenders:
            if run.q > contender.model.q_max:
                continue
            source = contender.model.at(Binary(run.q))
            relative = {}
            for row, mode in enumerate(source.modes):
                if mode in run.curves:
                    mf, amplitude = run.curves[mode]
                    relative[mode] = np.abs(source.evaluate(mf)[0][row] / amplitude - 1)
            for name, percentile in (("median", 50), ("largest", 100)):
                table.rows[f"{run.q:.3g}", contender.name, name] = tuple(
                    Percent(np.percentile(relative[mode], percentile)) if mode in relative else None
                    for mode in MODES
                )
    return table
