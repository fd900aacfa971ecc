"""Why the plots are out of date: a model is being computed, or has failed."""

import html
from pathlib import Path
from typing import Any

import panel as pn

from ...models.foreign import ModelError
from ..scene import Scene
from ..server.background import served_document
from ..widgets.view import View
from .given import GivenFile
from .text import empty_text

_POLL = 250  # ms between looks at a model's file


class Status(View):
    """It floats over the plots, which stay where they are. It also watches for saves."""

    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        self.layout = empty_text("status")
        self._files = [given for given in self.state.given.values() if isinstance(given, GivenFile)]
        self._seen = [file.version for file in self._files]
        if self._files and (document := served_document()):
            pn.state.onload(lambda: document.add_periodic_callback(self.poll, _POLL))

    def poll(self) -> None:
        for file in self._files:
            file.poll()
        if (versions := [file.version for file in self._files]) != self._seen:
            self._seen = versions
            self.state.announce()

    def inputs(self) -> tuple[Any, ...]:
        return (self._content(),)

    def draw(self) -> None:
        self.layout.object = self._content()

    def _content(self) -> str:
        scene, state = self.scene, self.state
        if not scene.stale:
            return ""
        pair = scene.pair
        unloaded = pair.key in state.given and state.given[pair.key].version.model is None
        shown = f"{pair.model.title if unloaded else state.title_of(pair.key)} at {pair.binary}"
        if error := scene.failure:
            last = f'<p class="small">The plots show the last good view: {shown}.</p>'
            return f'<div class="failure" role="status">{_described(error)}{last}</div>'
        doing = "Reloading" if any(version.loading for version in scene.versions) else "Computing"
        return f'<div class="waiting" role="status"><b>{doing}…</b> The plots still show {shown}.</div>'


def _described(error: BaseException) -> str:
    if not (isinstance(error, ModelError) and error.file and error.line):
        return f"<p><b>{html.escape(str(error) if isinstance(error, ValueError) else repr(error))}</b></p>"
    place = html.escape(f"{Path(error.file).name}, line {error.line}")
    return f"<p><b>{html.escape(error.cause)}</b></p><pre><i>{place}</i>\n{html.escape(error.code)}</pre>"
