"""Care of the server process, which all visitors share: its threads and its memory."""

import ctypes
import gc
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from threadpoolctl import threadpool_limits

from ...comparison.references import shipped_reference
from ...detector.band import band_of
from ..observe import datasets
from ..plots.maps import shared_cells
from .background import later
from .defaults import remember_defaults

_QUIET = 8.0  # s from a departure to the clean-up; a class leaves all at once, and one serves them all
_LEFT_BEHIND = 0.25  # sessions of those who have gone, for each visitor who stays, that call for a clean-up
_SWITCH = 0.001  # s for which the event loop waits for a worker's Python, after each of its reads and writes
_NOT_THIS_PLATFORM = (OSError, AttributeError, TypeError)


class _Process:
    """A full garbage collection over a class's pages stops everyone for a second, and Panel asks for one
    after each departure. So pages are put out of the collector's sight, until enough of them are garbage.
    """

    def __init__(self) -> None:
        self._visitors = self._departed = 0
        self._clean_up: threading.Timer | None = None

    @contextmanager
    def welcome(self, document: Any) -> Iterator[None]:
        """The block builds the visitor's page."""
        if not self._visitors:
            threadpool_limits(1, "blas")  # our matrices are small, and idle threads spin on the cores
            sys.setswitchinterval(_SWITCH)
            remember_defaults()
        self._visitors += 1
        document.on_session_destroyed(self._farewell)
        gc.collect()  # cheap, as it sees only what is new since the last page
        gc.disable()
        try:
            yield
        finally:
            gc.freeze()
            gc.enable()

    def _farewell(self, _session_context: object) -> None:
        self._visitors -= 1
        self._departed += 1
        if self._departed >= _LEFT_BEHIND * self._visitors and not self._clean_up:
            self._clean_up = later(_QUIET, self._release_memory)

    def _release_memory(self) -> None:
        self._clean_up, self._departed = None, 0
        if not self._visitors:  # the entries are small, but they pin the pages that the visitors used
            for cached in (shared_cells, shipped_reference, band_of):
                cached.cache_clear()
            datasets.forget()
        gc.unfreeze()
        gc.collect()
        if self._visitors:
            gc.freeze()
        with suppress(*_NOT_THIS_PLATFORM):  # glibc keeps freed pages until it is asked
            ctypes.CDLL(None).malloc_trim(0)


welcome = _Process().welcome
