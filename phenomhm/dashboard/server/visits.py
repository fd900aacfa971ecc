"""What a visitor has uploaded, so that a page that reconnects gets it back or hears that it is lost.

connection.js reloads the page from its link, with three more parameters: `resume`, the key of the visit that
was cut off; `had`, the names of its uploads; and `sending`, those of files that were still on their way.
"""

import secrets
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import panel as pn

from ..share import links
from ..state import State, Upload

LONGEST_NAME = 120
_visits: dict[str, "Visit"] = {}  # by key, for as long as their sessions last


class Visit:
    def __init__(self, document: Any, state: State, frame: pn.Column) -> None:
        self.state, self._frame, self._key = state, frame, secrets.token_urlsafe(16)
        self._uploads: dict[str, Any] = {}  # by the state's parameter that holds them
        _visits[self._key] = self
        document.on_session_destroyed(self._end)

    def _end(self, _session_context: object) -> None:
        del _visits[self._key]

    def begin(self, arguments: Mapping[str, list[bytes]]) -> None:
        """Go to the link's view, with the uploads of the visit that it resumes."""
        words = {key: [value.decode(errors="replace") for value in each] for key, each in arguments.items()}
        link = {key: values[-1] for key, values in words.items()}
        earlier, lost = _visits.get(link.get("resume", "")), words.get("sending", [])
        if earlier:
            self.state.param.update(**earlier._uploads)
        elif "had" in words:
            lost = words["had"] + lost
            link = {key: value for key, value in link.items() if value != "file"}
        self.keep(earlier._uploads if earlier else {})
        links.apply(self.state, link)
        if lost:
            self.state.change(message=f"{_about_lost(lost)}\n{self.state.message}".strip())

    def keep(self, uploads: dict[str, Any]) -> None:
        self._uploads |= uploads
        names = [upload.name for value in self._uploads.values() for upload in _uploads_in(value)]
        self._frame.tags = [{"visit": self._key, "uploads": names}]


@contextmanager
def noting_uploads(state: State) -> Iterator[None]:
    """The files that enter the state in this block are the visitor's own, and not the server's."""
    before = state.param.values()
    yield
    changed = {name: value for name, value in state.param.values().items() if value is not before[name]}
    for visit in _visits.values():
        if visit.state is state:
            visit.keep({name: value for name, value in changed.items() if _uploads_in(value)})


def _uploads_in(value: Any) -> list[Upload]:
    if isinstance(value, Upload):
        return [value]
    return [each for each in value if isinstance(each, Upload)] if isinstance(value, tuple) else []


def _about_lost(names: list[str]) -> str:
    distinct = list(dict.fromkeys(f"“{name[:LONGEST_NAME]}”" for name in names))[:10]
    what, them = ("upload {} was", "it") if len(distinct) == 1 else ("uploads {} were", "them")
    return f"The connection is back, but your {what.format(', '.join(distinct))} lost. Upload {them} again."
