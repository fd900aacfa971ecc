"""Reading an HDF5 file that may be damaged or huge."""

import io
import math
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .extras import require
from .limits import NR_SAMPLES, UNPACKED_BYTES, check_bytes, check_size

MAGIC = b"\x89HDF"

# What h5py raises for a broken file, a missing object, and an object of the wrong kind.
_DAMAGED = (OSError, KeyError, RuntimeError, TypeError, AttributeError, IndexError, OverflowError)


@contextmanager
def open_hdf5(source: Path | bytes, name: str) -> Iterator[Any]:
    """The open file, from its path or its content. A sign of damage inside the block becomes a ValueError."""
    h5py = require("h5py", "nr")
    try:
        with h5py.File(io.BytesIO(source) if isinstance(source, bytes) else source, "r") as file:
            yield file
    except _DAMAGED as error:
        raise ValueError(f"{name} is not an HDF5 file, or is damaged or incomplete ({error}).") from None


def datasets(file: Any) -> dict[str, Any]:
    """Every dataset by its path. Links, which could lead to other files, are not followed."""
    found = {}

    def visit(path: str, item: Any) -> None:
        if hasattr(item, "dtype") and hasattr(item, "shape"):
            found[path] = item

    file.visititems(visit)
    return found


def read_numbers(
    datasets: list[Any], name: str, *, limit: int = UNPACKED_BYTES, samples: int = NR_SAMPLES
) -> list[NDArray[np.float64]]:
    """The datasets as floats, provided that none is longer than `samples` and all fit in `limit` bytes."""
    for dataset in datasets:
        if dataset.dtype.kind not in "fiuc":
            raise ValueError(f"In {name}, {dataset.name} must hold real numbers.")
        if dataset.external or dataset.is_virtual:
            raise ValueError(f"In {name}, {dataset.name} keeps its data in another file, which is not read.")
        check_size(f"In {name}, {dataset.name}", max(dataset.shape, default=1), samples)
    # A chunk is unpacked whole, and may be larger than its dataset.
    sizes = (
        max(dataset.dtype.itemsize, 8) * max(math.prod(dataset.shape), math.prod(dataset.chunks or ()))
        for dataset in datasets
    )
    check_bytes(f"Unpacked, {name}", sum(sizes), limit)
    return [_real(dataset, name) for dataset in datasets]


def _real(dataset: Any, name: str) -> NDArray[np.float64]:
    values = np.asarray(dataset[()])
    if np.iscomplexobj(values) and values.imag.any():
        raise ValueError(f"In {name}, {dataset.name} must hold real numbers, and is complex.")
    return np.asarray(values.real, dtype=float)
