"""Finding the line of a user's function at which something went wrong."""

import contextlib
import sys
import traceback
from collections.abc import Callable, Iterator
from types import FrameType
from typing import Any

import numpy as np

Place = tuple[str | None, int | None]  # a file and a line

_MOST_LINES = 20_000  # that are looked at, which bounds the time for a function that loops over frequencies


def raised_at(error: BaseException, is_users: Callable[[str], bool]) -> Place:
    """The innermost of the user's lines that led to `error`."""
    if isinstance(error, SyntaxError) and error.filename and is_users(error.filename):
        return error.filename, error.lineno
    places = [(frame.f_code.co_filename, line) for frame, line in traceback.walk_tb(error.__traceback__)]
    return next((place for place in reversed(places) if is_users(place[0])), (None, None))


def first_seen(
    call: Callable[[], object], is_users: Callable[[str], bool], *tests: Callable[[np.ndarray], bool]
) -> Place:
    """Run `call` again, and find the line that first leaves an array that passes a test in a variable.

    Earlier tests take precedence. If no array passes any, the result is the line that returned last.
    """
    found: dict[int, Place] = {}
    last_line: dict[FrameType, int] = {}
    returned: Place = None, None
    budget = _MOST_LINES

    def trace(frame: FrameType, event: str, value: Any) -> Any:
        nonlocal returned, budget
        if not is_users(frame.f_code.co_filename):
            return None
        if frame in last_line and 0 not in found and (budget := budget - 1) > 0:
            held = [*frame.f_locals.values(), value] if event == "return" else frame.f_locals.values()
            for rank, test in enumerate(tests):
                if rank not in found and any(map(test, _arrays(held))):
                    found[rank] = frame.f_code.co_filename, last_line[frame]
        if event == "line":
            last_line[frame] = frame.f_lineno
        elif event == "return":
            last_line.pop(frame, None)
            returned = frame.f_code.co_filename, frame.f_lineno
        return trace

    previous = sys.gettrace()
    sys.settrace(trace)
    try:
        with contextlib.suppress(Exception):
            call()
    finally:
        sys.settrace(previous)
    return found[min(found)] if found else returned


def _arrays(values: Any) -> Iterator[np.ndarray]:
    """The numbers and arrays of numbers among `values`, and in any dicts and tuples among them."""
    for value in list(values):
        for item in (
            value.values() if isinstance(value, dict) else value if isinstance(value, tuple) else [value]
        ):
            if isinstance(item, np.ndarray | np.inexact | float | complex):
                array = np.asarray(item)
                if array.dtype.kind in "fc":
                    yield array
