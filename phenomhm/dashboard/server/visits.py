"""What a visitor has uploaded, so that a page that reconnects gets it back or hears that it is lost.

connection.js reloads the page from its link, with three more parameters: `resume`, the key of the visit that
was cut off; `had`, the names of its uploads; and `sending`, those of files that were still on their way.
"""

import secrets
from collections.abc import Mapping
from typing import Any

import panel as pn

from ..share import links
from ..state import State, Upload

LONGEST_NAME = 120
_visits: dict[str, "Visit"] = {}  # by key, for as long as their sessions last


class Visit:
    """Takes the state to the link's view, with the uploads of the visit that it resumes."""

    def __init__(self, document: Any, state: State, frame: pn.Column) -> None:
        self._state, self._frame, self._key = state, frame, secrets.token_urlsafe(16)
        self._places = [name for name in state.param if getattr(state.param[name], "class_", None) is Upload]
        carried = self._follow(document.session_context.request.arguments)
        self._from_server = {place: file for place, file in self._files().items() if place not in carried}
        self._announce()
        state.param.watch(self._announce, self._places)
        _visits[self._key] = self
        document.on_session_destroyed(self._end)

    def _end(self, _session_context: object) -> None:
        del _visits[self._key]

    def _follow(self, arguments: Mapping[str, list[bytes]]) -> dict[str, Upload]:
        state = self._state
        words = {key: [value.decode(errors="replace") for value in each] for key, each in arguments.items()}
        link = {key: values[-1] for key, values in words.items()}
        earlier, lost = _visits.get(link.get("resume", "")), words.get("sending", [])
        carried = earlier.uploads() if earlier else {}
        if not earlier and "had" in words:
            lost = words["had"] + lost
            link = {key: value for key, value in link.items() if value != "file" or key not in state.param}
        state.param.update(**carried)
        links.apply(state, link)
        if lost:
            state.change(message=f"{_about_lost(lost)}\n{state.message}".strip())
        return carried

    def _files(self) -> dict[str, Upload]:
        return {place: file for place in self._places if (file := getattr(self._state, place))}

    def uploads(self) -> dict[str, Upload]:
        """The visitor's own files, by the state's parameter that holds them."""
        return {
            place: file
            for place, file in self._files().items()
            if place not in self._from_server or file.content is not self._from_server[place].content
        }

    def _announce(self, *_: Any) -> None:
        self._frame.tags = [{"visit": self._key, "uploads": [file.name for file in self.uploads().values()]}]


def _about_lost(names: list[str]) -> str:
    distinct = list(dict.fromkeys(f"“{name[:LONGEST_NAME]}”" for name in names))[:10]
    what, them = ("upload {} was", "it") if len(distinct) == 1 else ("uploads {} were", "them")
    return f"The connection is back, but your {what.format(', '.join(distinct))} lost. Upload {them} again."
