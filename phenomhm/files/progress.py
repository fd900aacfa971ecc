"""Progress bars, which go to standard error so that results can be piped."""

from collections.abc import Iterable
from typing import TypeVar

T = TypeVar("T")


def progress(items: Iterable[T], label: str, total: int | None = None) -> Iterable[T]:
    """`items`, with a bar that advances as they are used."""
    from tqdm import tqdm  # slow to import

    return tqdm(items, desc=label, total=total, dynamic_ncols=True)
