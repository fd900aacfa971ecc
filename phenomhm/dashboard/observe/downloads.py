"""Downloads of the listed events. Everyone who wants an event watches the same one."""

import threading
from collections.abc import Iterable, Iterator

from ...detector.strain.cache import obtain
from ...detector.strain.events import EVENTS

_RUNNING: dict[str, "Download"] = {}
_LOCK = threading.Lock()


class Download(threading.Thread):
    """`label` and `share` say how far it is, and `error` why it failed."""

    def __init__(self, event: str) -> None:
        super().__init__(daemon=True)
        self.event, self.label, self.share, self.error = event, event, 0.0, ""

    def run(self) -> None:
        try:
            obtain(self.event, self._watch)
        except Exception as error:  # on this thread nobody else would hear of it
            self.error = str(error)

    def _watch(self, chunks: Iterable[bytes], label: str, total: int | None) -> Iterator[bytes]:
        self.label, self.share = label, 0.0
        for count, chunk in enumerate(chunks, 1):
            self.share = min(count / total, 1) if total else 0.0
            yield chunk


def download(event: str) -> Download:
    """The running download of a listed event, or a new one."""
    if event not in EVENTS:
        raise ValueError(f"Only the listed events can be downloaded here: {', '.join(EVENTS)}.")
    with _LOCK:
        if event not in _RUNNING or not _RUNNING[event].is_alive():
            _RUNNING[event] = Download(event)
            _RUNNING[event].start()
        return _RUNNING[event]
