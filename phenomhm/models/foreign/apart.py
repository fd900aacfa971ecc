"""A child process for each compiled model. They hold Python's lock for seconds, which would stop a server."""

import threading
from collections.abc import Callable
from typing import Any, TypeVar

from .child import Child

T = TypeVar("T")

_wanted = threading.Event()
_children: dict[str, Child] = {}


def compute_apart() -> None:
    """From now on, `run` uses child processes, each of which starts when it is first needed."""
    _wanted.set()


def run(model: str, function: Callable[..., T], *arguments: Any) -> T:
    if not _wanted.is_set():
        return function(*arguments)
    return _children.setdefault(model, Child()).call(function, *arguments)
