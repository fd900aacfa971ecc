"""A slow result that follows the sliders as fast as it can."""

from collections.abc import Callable
from concurrent.futures import Future
from functools import partial
from typing import Any, Generic, TypeVar

from ..server.background import LatestOnly, served_document

T = TypeVar("T")


class Follower(Generic[T]):
    """`value` is the last good result of `compute`, and `error` is why the wanted one failed.

    A job that is under way is left to finish, so that a drag shows what it can, unless the lane has changed:
    a model that hangs must not hold up the next one.
    """

    def __init__(self, compute: Callable[..., T], announce: Callable[[], None]) -> None:
        self._compute, self._announce, self._jobs = compute, announce, LatestOnly()
        self._wanted: tuple[Any, ...] | None = None
        self._running: list[object] = []  # the lane of the job under way
        self.value: T | None = None
        self.error: BaseException | None = None
        self.waiting = False

    def follow(self, *arguments: Any, lane: object = None, quick: bool = False) -> None:
        if arguments == self._wanted:
            return
        self._wanted, self.error = arguments, None
        self.waiting = not quick and served_document() is not None
        if not self.waiting:
            self._jobs.cancel()
            self._running = []
            try:
                self.value = self._compute(*arguments)
            except ValueError as error:
                self.error = error
        elif self._running != [lane]:
            self._running = [lane]
            self._start()

    def _start(self) -> None:
        arguments = self._wanted or ()
        self._jobs.run(partial(self._compute, *arguments), partial(self._take, arguments))

    def _take(self, arguments: tuple[Any, ...], outcome: Future) -> None:
        if not outcome.exception():
            self.value = outcome.result()
        if arguments == self._wanted:
            self._running, self.waiting, self.error = [], False, outcome.exception()
        else:
            self._start()
        self._announce()
