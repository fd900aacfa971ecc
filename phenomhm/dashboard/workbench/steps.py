"""Long work that shows its progress."""

import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from functools import partial
from typing import Any

from ..server.background import LatestOnly

_REPORT_EVERY = 0.4  # s


class Steps:
    """Runs through a generator in the background, and now and then shows the last thing that it yielded."""

    def __init__(self) -> None:
        self._jobs = LatestOnly()

    def cancel(self) -> None:
        self._jobs.cancel()

    def run(
        self,
        steps: Iterator[Any],
        show: Callable[[Any, bool], None],
        fail: Callable[[BaseException], None],
        latest: Any = None,
    ) -> None:
        """`show` also hears whether the work is finished."""

        def deliver(outcome: Future) -> None:
            if error := outcome.exception():
                fail(error)
                return
            value, finished = outcome.result()
            show(value, finished)
            if not finished:
                self.run(steps, show, fail, value)

        self._jobs.run(partial(_advance, steps, latest), deliver)


def _advance(steps: Iterator[Any], latest: Any) -> tuple[Any, bool]:
    deadline = time.monotonic() + _REPORT_EVERY
    for latest in steps:
        if time.monotonic() > deadline:
            return latest, False
    return latest, True
