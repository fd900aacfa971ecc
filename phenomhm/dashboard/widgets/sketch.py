"""The sketch of the binary. Its script also serves the typed values and the Esc key."""

from typing import Any

import param
from panel.custom import JSComponent

from ..state import State
from .style import script, styled


class Sketch(JSComponent):
    sliders = param.List(doc="The names of the sliders on show")

    _esm = "\n".join(map(script, ("typed.js", "sketch.js", "sidebar.js")))

    def __init__(self, state: State) -> None:
        super().__init__(**styled("sketch"))
        self._state = state

    def _handle_msg(self, data: Any) -> None:
        self._state.change(enlarged="")
