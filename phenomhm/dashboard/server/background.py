"""Slow work that must not hold up the sliders."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from typing import Any

import panel as pn

_WORKER = ThreadPoolExecutor(max_workers=1, thread_name_prefix="phenomhm")  # shared by all visitors
_DRAGGING = 0.35  # s; requests closer together than this belong to one drag
_HEAD_START = 0.02  # s in which the curves are sent first
_PAUSE = 0.15  # s of rest that ends a drag


class LatestOnly:
    """Runs a job on a worker thread and delivers its result, unless a newer job has been asked for since."""

    def __init__(self) -> None:
        self._ticket = 0
        self._asked_at = 0.0
        self._timer: threading.Timer | None = None

    def cancel(self) -> None:
        self._ticket += 1
        if self._timer:
            self._timer.cancel()
            self._timer = None

    def run(self, job: Callable[[], Any], deliver: Callable[[Future], None]) -> None:
        """With no server, as in a notebook, the job runs at once."""
        self.cancel()
        document = pn.state.curdoc
        if document is None or document.session_context is None:
            deliver(_WORKER.submit(job))
            return
        now = time.monotonic()
        delay = _PAUSE if now - self._asked_at < _DRAGGING else _HEAD_START
        self._asked_at, ticket = now, self._ticket

        def current() -> bool:
            return ticket == self._ticket and document.session_context is not None

        def hand_over(future: Future) -> None:
            if current():
                with pn.io.hold(document):
                    deliver(future)

        def finished(future: Future) -> None:
            if current():
                document.add_next_tick_callback(partial(hand_over, future))

        def start() -> None:
            if current():
                _WORKER.submit(lambda: job() if current() else None).add_done_callback(finished)

        self._timer = later(delay, start)


def later(delay: float, action: Callable[[], None]) -> threading.Timer:
    """A timer of our own: Bokeh may call us from a thread that has no event loop."""
    timer = threading.Timer(delay, action)
    timer.daemon = True
    timer.start()
    return timer
