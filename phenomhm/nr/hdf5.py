"""Reading an HDF5 file that may be damaged or huge."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from ..files.extras import require
from ..files.limits import NR_SAMPLES, UNPACKED_BYTES, check_bytes, check_size
from ..numerics.arrays import Real

# What h5py raises for a broken file, a missing object, and an object of the wrong kind.
_DAMAGED = (OSError, KeyError, RuntimeError, TypeError, AttributeError, IndexError, OverflowError)


@contextmanager
def open_hdf5(path: Path) -> Iterator[Any]:
    """The open file. Any sign of damage inside the block becomes a ValueError."""
    h5py = require("h5py", "nr")
    try:
        with h5py.File(path, "r") as file:
            yield file
    except _DAMAGED as error:
        raise ValueError(f"{path.name} is not an HDF5 file, or is damaged or incomplete ({error}).") from None


def read_numbers(datasets: list[Any], name: str) -> list[Real]:
    """The datasets as floats, once their declared sizes have passed the limits."""
    for dataset in datasets:
        if dataset.dtype.kind not in "fiu":
            raise ValueError(f"In {name}, {dataset.name} must hold real numbers.")
        check_size(f"In {name}, {dataset.name}", max(dataset.shape, default=1), NR_SAMPLES)
    check_bytes(
        f"Unpacked, {name}", sum(8 * math.prod(dataset.shape) for dataset in datasets), UNPACKED_BYTES
    )
    return [np.asarray(dataset[()], dtype=float) for dataset in datasets]
