"""A child process for compiled models, which hold Python's lock for seconds and would stop a server."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from functools import cache
from typing import Any, TypeVar

from .errors import ModelError

T = TypeVar("T")

_wanted = threading.Event()


def compute_apart() -> None:
    """From now on, `run` uses the child process, which starts when it is first needed."""
    _wanted.set()


def run(function: Callable[..., T], *arguments: Any) -> T:
    if not _wanted.is_set():
        return function(*arguments)
    try:
        return _child(os.getpid()).submit(function, *arguments).result()
    except BrokenExecutor:
        _child.cache_clear()
        raise ModelError("The model crashed the process that ran it.") from None


@cache
def _child(parent: int) -> ProcessPoolExecutor:
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), initializer=_end_with_parent)


def _end_with_parent() -> None:
    def wait() -> None:
        multiprocessing.parent_process().join()  # type: ignore[union-attr]
        os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent
    threading.Thread(target=wait, daemon=True).start()
