"""Care of the server process, which all visitors share: its threads and its memory."""

import ctypes
import gc
import threading
from contextlib import suppress
from typing import Any

import numpy as np

from ...comparison.references import shipped_reference
from ...detector.band import band_of
from ..plots.maps import shared_cells
from .background import later

_QUIET = 8.0  # s without a departure; a class leaves all at once, and one clean-up serves them all
_NOT_THIS_PLATFORM = (OSError, AttributeError, TypeError)


class _Process:
    def __init__(self) -> None:
        self._visitors = 0
        self._clean_up: threading.Timer | None = None

    def welcome(self, document: Any) -> None:
        if not self._visitors:
            _use_one_blas_thread()
        self._visitors += 1
        document.on_session_destroyed(self._farewell)

    def _farewell(self, _session_context: object) -> None:
        self._visitors -= 1
        if self._clean_up:
            self._clean_up.cancel()
        self._clean_up = later(_QUIET, self._release_memory)

    def _release_memory(self) -> None:
        if not self._visitors:  # the entries are small, but they pin the pages that the visitors used
            for cached in (shared_cells, shipped_reference, band_of):
                cached.cache_clear()
        gc.collect()
        with suppress(*_NOT_THIS_PLATFORM):  # glibc keeps freed pages until it is asked
            ctypes.CDLL(None).malloc_trim(0)


def _use_one_blas_thread() -> None:
    """Our matrices are small, and OpenBLAS's idle threads spin on the cores that other visitors need.

    NumPy has no call for this, and under `panel serve` it is loaded before we could set OMP_NUM_THREADS.
    """
    with suppress(*_NOT_THIS_PLATFORM):
        ctypes.CDLL(np.linalg._umath_linalg.__file__).scipy_openblas_set_num_threads64_(1)  # type: ignore[attr-defined]


welcome = _Process().welcome
