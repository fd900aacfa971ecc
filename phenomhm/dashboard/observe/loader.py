"""Getting the data that a visitor has chosen, without holding up the page."""

from collections.abc import Callable
from concurrent.futures import Future
from functools import partial
from typing import Any

import panel as pn

from ...detector.strain.cache import is_cached
from ..server.background import LatestOnly, served_document
from ..state import State
from .datasets import Dataset, event_dataset, mystery_dataset
from .downloads import Download, download

_POLL = 300  # ms between looks at a download


class Loader:
    """Without a `dataset`, `status` says why, and `share` how far a download is. Both are plain text."""

    def __init__(self, state: State) -> None:
        self._state, self._jobs = state, LatestOnly()
        self._wanted: Any = None
        self._poller: Any = None
        self._starting = False
        self.dataset: Dataset | None = None
        self.status, self.failed = "", False
        self.share: float | None = None

    def follow(self) -> None:
        """Start on the state's choice of data, if that is new."""
        state = self._state
        wanted = state.event, {"mystery": state.seed, "file": state.event_file}.get(state.event)
        if wanted == self._wanted:
            return
        self._wanted, self._starting = wanted, True
        self._jobs.cancel()
        self._stop_polling()
        if state.event == "mystery":
            self._prepare(partial(mystery_dataset, state.seed))
        elif state.event == "file":
            self._prepare(partial(getattr, state.event_file.content, "dataset"))
        elif is_cached(state.event):
            self._prepare(partial(event_dataset, state.event))
        else:
            self._watch(download(state.event))
        self._starting = False

    def retry(self) -> None:
        self._wanted = None
        self.announce()

    def announce(self) -> None:
        """Have the page look again, unless it is looking now."""
        if not self._starting:
            self._state.announce()

    def _report(
        self, status: str, dataset: Dataset | None = None, failed: bool = False, share: Any = None
    ) -> None:
        self.status, self.dataset, self.failed, self.share = status, dataset, failed, share
        self.announce()

    def _prepare(self, job: Callable[[], Dataset]) -> None:
        def deliver(outcome: Future) -> None:
            if error := outcome.exception():
                self._report(str(error), failed=True)
            else:
                self._report("", outcome.result())

        self._report("Whitening the data…")
        self._jobs.run(job, deliver)

    def _watch(self, running: Download) -> None:
        wanted = self._wanted

        def look() -> None:
            if wanted is not self._wanted:
                return
            if running.is_alive():
                self._report(f"Downloading {running.label}…", share=running.share)
                return
            self._stop_polling()
            if running.error:
                self._report(running.error, failed=True)
            else:
                self._prepare(partial(event_dataset, running.event))

        def poll() -> None:
            if wanted is self._wanted:
                self._poller = pn.state.add_periodic_callback(look, _POLL)

        if served_document() is None:
            running.join()
            look()
        else:
            self._report(f"Downloading {running.label}…", share=running.share)
            pn.state.onload(poll)

    def _stop_polling(self) -> None:
        if self._poller:
            self._poller.stop()
            self._poller = None
