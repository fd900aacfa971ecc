"""Taking a visitor's file."""

import base64
from collections.abc import Callable
from typing import Any

import param
from panel.custom import JSComponent

from ...files.limits import UPLOAD_BYTES, check_bytes
from ..state import State
from .style import script, styled


class Uploader(JSComponent):
    """Passes a file's content and name to `take`. If that refuses them, only a message appears."""

    title = param.String()
    accept = param.String()
    limit = param.Integer(UPLOAD_BYTES)

    _esm = script("upload.js")

    def __init__(self, state: State, title: str, accept: str, take: Callable[[bytes, str], None]) -> None:
        super().__init__(title=title, accept=accept, **styled("uploader"))
        self._state, self._take = state, take

    def _handle_msg(self, data: Any) -> None:
        name = str(data["name"])[:120]
        try:
            check_bytes(name, int(data["size"]), UPLOAD_BYTES)
            if data["content"] is None:
                raise ValueError(f"The browser could not read {name}.")
            content = base64.b64decode(data["content"])
            check_bytes(name, len(content), UPLOAD_BYTES)
            self._state.change(message="")
            self._take(content, name)
        except ValueError as error:
            self._state.change(message=str(error))
