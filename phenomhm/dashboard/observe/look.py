"""The tab's own style sheet and colours."""

from typing import Any

from ..widgets.style import script

MODEL_INK = "#e8452c"
_SHEET = script("observe.css")


def dressed(layout: Any) -> Any:
    """The layout, with our sheet added to it and to all that it holds."""
    for component in layout.select():
        if _SHEET not in component.stylesheets:
            component.stylesheets = [*component.stylesheets, _SHEET]
    return layout
