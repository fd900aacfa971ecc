"""Text under the workbench's own style sheet."""

import panel as pn

from ..widgets import markup
from ..widgets.style import script

_SHEET = script("workbench.css")


def empty_text(*classes: str) -> pn.pane.HTML:
    pane = markup.text("", *classes)
    pane.stylesheets = [*pane.stylesheets, _SHEET]
    return pane
