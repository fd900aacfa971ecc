"""Nested data with many arrays, as JSON and one compact block of numbers that a browser can unpack."""

import base64
import zlib
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

_DROPPED_BITS = 11


def rounded(values: ArrayLike) -> NDArray[np.float32]:
    """To about 1e-4 of each value, which halves its packed size."""
    bits = np.array(values, dtype=np.float32).view(np.uint32)
    return ((bits + (1 << _DROPPED_BITS - 1)) >> _DROPPED_BITS << _DROPPED_BITS).view(np.float32)


def packed(data: Any) -> dict[str, Any]:
    """In "tree", each array has become {"at": offset, "shape": shape}.

    "numbers" holds them as little-endian float32, with all first bytes first, deflated and in base64.
    """
    arrays: list[np.ndarray] = []
    size = 0

    def replaced(value: Any) -> Any:
        nonlocal size
        if isinstance(value, np.ndarray):
            arrays.append(value.astype("<f4").ravel())
            size += value.size
            return {"at": size - value.size, "shape": value.shape}
        if isinstance(value, dict):
            return {key: replaced(each) for key, each in value.items()}
        return [replaced(each) for each in value] if isinstance(value, list | tuple) else value

    tree = replaced(data)
    shuffled = np.concatenate(arrays).view(np.uint8).reshape(-1, 4).T.tobytes()
    return {"tree": tree, "numbers": base64.b64encode(zlib.compress(shuffled)).decode()}
