"""Slow work that must not hold up the sliders, nor another visitor's work."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from typing import Any

import panel as pn
from panel.io.state import set_curdoc

_TURNS = ThreadPoolExecutor(max_workers=1, thread_name_prefix="phenomhm")  # shared by all visitors
_TURN = 0.2  # s; a job that takes longer carries on beside the next
_AT_ONCE = 2  # jobs of one LatestOnly: the newest need not wait for one that is stuck
_DRAGGING = 0.35  # s; requests closer together than this belong to one drag
_HEAD_START = 0.02  # s in which the curves are sent first
_PAUSE = 0.15  # s of rest that ends a drag


def served_document() -> Any:
    """The present visitor's Bokeh document, or None where there is no server, as in a notebook."""
    document = pn.state.curdoc
    context = None if document is None else document.session_context
    return None if context is None or context.server_context is None else document


class LatestOnly:
    """Runs a job on a worker thread and delivers its result, unless a newer job has been asked for since."""

    def __init__(self) -> None:
        self._ticket = 0
        self._asked_at = 0.0
        self._timer: threading.Timer | None = None
        self._lock = threading.Lock()
        self._waiting: Callable[[], None] | None = None
        self._running = 0

    def cancel(self) -> None:
        self._ticket += 1
        if self._timer:
            self._timer.cancel()
            self._timer = None

    def run(self, job: Callable[[], Any], deliver: Callable[[Future], None]) -> None:
        """With no server, as in a notebook, the job runs at once."""
        self.cancel()
        document = served_document()
        if document is None:
            deliver(_outcome(job))
            return
        loop = document.session_context.server_context.application_context.io_loop
        now = time.monotonic()
        delay = _PAUSE if now - self._asked_at < _DRAGGING else _HEAD_START
        self._asked_at, ticket = now, self._ticket

        def current() -> bool:
            return ticket == self._ticket and document.session_context is not None

        def hand_over(outcome: Future) -> None:
            if current():
                with pn.io.hold(document):
                    deliver(outcome)

        def finished(outcome: Future) -> None:
            if current():
                _once_drawn(document, partial(hand_over, outcome))

        def work() -> None:
            if current():
                loop.add_callback(finished, _outcome(job))

        def queue() -> None:
            with self._lock:
                if current():
                    self._waiting = work
                    self._advance()

        self._timer = later(delay, queue)

    def _advance(self) -> None:
        if self._waiting and self._running < _AT_ONCE:
            self._running += 1
            _TURNS.submit(_take_turn, partial(self._finish, self._waiting))
            self._waiting = None

    def _finish(self, work: Callable[[], None]) -> None:
        try:
            work()
        finally:
            with self._lock:
                self._running -= 1
                self._advance()


def _once_drawn(document: Any, action: Callable[[], None]) -> None:
    """Panel drops changes that are made before the browser has drawn the page.

    Those made inside `onload` it reads back as the visitor's own, so the action waits one tick more.
    """
    with set_curdoc(document):
        pn.state.onload(partial(document.add_next_tick_callback, action))


def _take_turn(work: Callable[[], None]) -> None:
    """Quick jobs run one by one, since each running thread slows the event loop."""
    thread = threading.Thread(target=work, daemon=True)
    thread.start()
    thread.join(_TURN)


def _outcome(job: Callable[[], Any]) -> Future:
    outcome: Future = Future()
    try:
        outcome.set_result(job())
    except (Exception, SystemExit) as error:  # a user's model may call sys.exit
        outcome.set_exception(error)
    return outcome


def later(delay: float, action: Callable[[], None]) -> threading.Timer:
    """A timer of our own: Bokeh may call us from a thread that has no event loop."""
    timer = threading.Timer(delay, action)
    timer.daemon = True
    timer.start()
    return timer
