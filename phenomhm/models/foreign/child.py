"""A child process for code that may hold Python's lock, hang or crash, any of which would stop a server.

`multiprocessing` would run the user's main script again in the child, and wait at exit for one that hangs.
"""

import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import weakref
from collections.abc import Callable
from contextlib import suppress
from typing import IO, Any, TypeVar

from .errors import ModelError

T = TypeVar("T")


class Child:
    """It starts when needed, also after a crash or a fork, and ends with this object or this process."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._process: Any = None
        self._parent = 0
        self._stop: Callable[[], object] = lambda: None
        self.answered = 0

    @property
    def busy(self) -> bool:
        return self._lock.locked()

    def start(self) -> None:
        if self._parent != os.getpid() or self._process.poll() is not None:
            command = [sys.executable, "-P", "-c", f"from {__name__} import _serve; _serve()"]
            environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "PYTHONUNBUFFERED": "1"}
            self._process = subprocess.Popen(
                command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment
            )
            self._parent = os.getpid()
            self._stop = weakref.finalize(self, _end, self._process, self._parent)

    def stop(self) -> None:
        """A call that is under way fails."""
        self._stop()

    def call(self, function: Callable[..., T], *arguments: Any) -> T:
        """Calls take turns. The function, its arguments and its result or error are pickled."""
        question = pickle.dumps((function, arguments))
        with self._lock:
            self.start()
            try:
                self._process.stdin.write(question)
                self._process.stdin.flush()
                result, error = pickle.load(self._process.stdout)
            except (EOFError, OSError, ValueError, pickle.UnpicklingError):
                self.stop()
                raise ModelError("The model crashed the process that ran it.") from None
            except BaseException:  # after an interrupt, the next call would get this one's answer
                self.stop()
                raise
            self.answered += 1
        if error:
            raise error
        return result


def _end(process: Any, parent: int) -> None:
    if parent == os.getpid():
        process.kill()
        process.wait()
        for pipe in (process.stdin, process.stdout):
            with suppress(OSError):
                pipe.close()


def _serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent
    incoming, outgoing = open(os.dup(0), "rb"), open(os.dup(1), "wb")  # noqa: SIM115
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)  # what the model prints goes to the terminal
    questions: queue.SimpleQueue = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(incoming, questions), daemon=True).start()
    answer: tuple[Any, Exception | None]
    while True:
        function, arguments = questions.get()
        try:
            answer = function(*arguments), None
        except Exception as error:
            answer = None, error
        pickle.dump(answer, outgoing)
        outgoing.flush()


def _listen(incoming: IO[bytes], questions: queue.SimpleQueue) -> None:
    """The pipe closes when the parent dies, whatever the model is doing then."""
    try:
        while True:
            questions.put(pickle.load(incoming))
    finally:
        os._exit(0)
