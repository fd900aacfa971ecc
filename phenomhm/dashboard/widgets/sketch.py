"""The sketch of the binary. Its script also serves the typed values and an enlarged plot."""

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
        """The Esc key, or the size of the lettering that suits the screen."""
        if data == "escape":
            self._state.change(enlarged="")
        else:
            self._state.change(lettering=min(max(1.0, float(data)), 5.0))
