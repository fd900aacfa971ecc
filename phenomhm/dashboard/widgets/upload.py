"""Taking a visitor's file."""

import base64
import logging
from collections.abc import Callable
from concurrent.futures import Future
from functools import partial
from typing import Any

import param
from panel.custom import JSComponent

from ...files.limits import UPLOAD_BYTES, check_bytes
from ..server.background import LatestOnly
from ..server.visits import LONGEST_NAME
from ..state import State
from .style import script, styled


class Uploader(JSComponent):
    """`parse(content, name)` runs on a worker thread, and then `apply(result, name)` runs on the page.

    If either refuses the file, only a message appears. A newer file overtakes one that is still being parsed.
    """

    title = param.String()
    accept = param.String()
    limit = param.Integer(UPLOAD_BYTES)
    finished = param.Integer(0, doc="The browser's number for the last file that was taken or refused")

    _esm = script("upload.js")

    def __init__(
        self,
        state: State,
        title: str,
        accept: str,
        parse: Callable[[bytes, str], Any],
        apply: Callable[[Any, str], None],
    ) -> None:
        super().__init__(title=title, accept=accept, **styled("uploader"))
        self._state, self._parse, self._apply = state, parse, apply
        self._jobs = LatestOnly()

    def _handle_msg(self, data: Any) -> None:
        name = str(data["name"])[:LONGEST_NAME]
        self._jobs.run(partial(self._read, data, name), partial(self._take, name, data.get("number", 0)))

    def _read(self, data: Any, name: str) -> Any:
        check_bytes(name, int(data["size"]), UPLOAD_BYTES)
        if data["content"] is None:
            raise ValueError(f"The browser could not read {name}.")
        content = base64.b64decode(data["content"])
        check_bytes(name, len(content), UPLOAD_BYTES)
        return self._parse(content, name)

    def _take(self, name: str, number: int, parsed: Future) -> None:
        self.finished = number
        try:
            result = parsed.result()
            self._state.change(message="")
            self._apply(result, name)
        except ValueError as error:
            self._state.change(message=str(error))
        except Exception as error:  # whatever went wrong, the visitor is not left waiting
            logging.getLogger("phenomhm").exception("An upload could not be read")
            self._state.change(message=f"{name} could not be read: {error!r}")
