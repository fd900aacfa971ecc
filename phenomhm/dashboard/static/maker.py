"""The Share drawer's button that makes the page."""

import io

import panel as pn

from ..state import State
from ..widgets import controls, markup
from ..widgets.style import styled
from ..workbench.steps import Steps
from .document import Export

_TITLE = "Make a page of this view"
_ABOUT = '<p class="small">One HTML file with the Explore tab’s sliders, which needs no server.</p>'


class PageMaker:
    def __init__(self, state: State) -> None:
        self._state, self._steps, self._content = state, Steps(), b""
        self._button, self._status = controls.button(_TITLE, self._pressed), markup.text(_ABOUT, "full")
        self._download = pn.widgets.FileDownload(
            callback=lambda: io.BytesIO(self._content),
            filename="explorer.html",
            label="Download",
            visible=False,
            **styled("button", "page-download"),
        )
        self.layout = pn.Column(self._status, controls.row(self._button, self._download), **styled("stack"))

    def _pressed(self) -> None:
        if self._button.label != _TITLE:
            return self._end(_ABOUT)
        try:
            export = Export(self._state)
        except ValueError as error:
            return self._fail(error)
        self._button.label, self._download.visible = "Stop", False
        self._view = f"{self._state.binary}, M = {self._state.total_mass:g} M☉"
        self._show((0.0, ""), False)
        self._steps.run(export.steps(), self._show, self._fail)

    def _show(self, step: tuple[float, str], finished: bool) -> None:
        if not finished:
            self._status.object = f'<progress value="{step[0]:.2f}" aria-label="{_TITLE}"></progress>'
            return
        self._content, self._download.visible = step[1].encode(), True
        self._end(f'<p class="small">Ready, {len(self._content) / 1e6:.1f} MB. It opens at {self._view}.</p>')

    def _fail(self, error: BaseException) -> None:
        self._end(_ABOUT)
        self._state.change(message=f"The page could not be made: {error}")

    def _end(self, status: str) -> None:
        self._steps.cancel()
        self._button.label, self._status.object = _TITLE, status
