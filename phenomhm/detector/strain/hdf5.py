"""Strain in HDF5, as GWOSC and gwpy write it."""

import math
from pathlib import Path
from typing import Any

import numpy as np

from ...files.hdf5 import datasets, open_hdf5
from ...files.limits import check_size
from ...numerics.arrays import Real
from .record import MOST_SAMPLES, Strain, choose_channel, stored_strain

_CLOCKS = (("Xstart", "Xspacing"), ("x0", "dx"))  # GWOSC's and gwpy's names for the start and the step


def read_hdf5(source: Path | bytes, name: str, channel: str | None) -> Strain:
    with open_hdf5(source, name) as file:
        found = datasets(file)
        series = [path for path, dataset in found.items() if _clock(dataset)]
        if not series:
            raise ValueError(
                f"{name} is an HDF5 file with no strain in it. Expected GWOSC's strain/Strain, "
                "or a gwpy TimeSeries, which has the attributes x0 and dx."
            )
        path = choose_channel(series, channel, name)
        dataset = found[path]
        start, step = _clock(dataset)
        labels = f"{_detector(found)} {path} {dataset.attrs.get('channel', '')}"
        size = len(dataset)
        if dataset.external or dataset.is_virtual:
            raise ValueError(f"In {name}, {path} keeps its data in another file, which is not read.")
        check_size(f"A chunk of {name}", math.prod(dataset.chunks or ()), MOST_SAMPLES)

    def read(first: int, stop: int) -> Real:
        with open_hdf5(source, name) as file:
            return np.asarray(file[path][first:stop], dtype=float)

    return stored_strain(name, labels, start, 1 / step if step else math.inf, size, read)


def _clock(dataset: Any) -> tuple[float, ...]:
    """The start and the step of a real time series, and nothing for any other dataset."""
    attributes = dataset.attrs
    if dataset.ndim != 1 or dataset.dtype.kind != "f" or attributes.get("xunit", "s") not in ("s", b"s"):
        return ()
    for keys in _CLOCKS:
        values = [np.asarray(attributes.get(key, "")) for key in keys]
        if all(value.size == 1 and value.dtype.kind in "fiu" for value in values):
            return tuple(float(value.item()) for value in values)
    return ()


def _detector(found: dict[str, Any]) -> str:
    entry = found.get("meta/Detector")
    if entry is None or entry.size != 1 or entry.dtype.itemsize > 64 or entry.external or entry.is_virtual:
        return ""
    return str(entry[()])
