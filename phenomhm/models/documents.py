"""Typed access to the fields of a parsed coefficient file, with errors that name the field."""

from typing import Any

import numpy as np

from ..numerics.arrays import Real


def field(document: Any, *path: str) -> Any:
    value = document
    for depth, key in enumerate(path):
        if not isinstance(value, dict) or key not in value:
            raise ValueError(f"the field {'.'.join(path[: depth + 1])} is missing")
        value = value[key]
    return value


def numbers(document: Any, *path: str, shape: tuple[int | None, ...]) -> Real:
    """An array of finite numbers. None in `shape` allows any length from 1 up."""
    value = field(document, *path)
    try:
        array = np.array(value)
    except (ValueError, OverflowError):
        array = np.array(None)
    fits = array.ndim == len(shape) and all(
        n in (None, got) for n, got in zip(shape, array.shape, strict=True)
    )
    if not (fits and array.size and array.dtype.kind in "fi" and np.isfinite(array).all()):
        size = " × ".join("n" if n is None else str(n) for n in shape) or "1"
        raise ValueError(f"the field {'.'.join(path)} must hold {size} finite numbers")
    return array.astype(float)


def provenance(document: Any) -> dict[str, Any]:
    """The `fitted_to` field."""
    if not isinstance(field(document, "fitted_to", "summary"), str):
        raise ValueError("the field fitted_to.summary must be text")
    numbers(document, "fitted_to", "mass_ratios", shape=(None,))
    return dict(document["fitted_to"])
