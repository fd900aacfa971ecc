"""Lettering and lines for the back of a room."""

from collections.abc import Callable
from typing import Any

from bokeh import models

_EM = {"px": 12, "pt": 9}  # sizes are restated in these, so that they follow the screen's
_EM_ON_SCREEN = "max(12px, min(1.6vw, 2.9vh))"
_THICKER = 1.6


def magnify(figure: Any) -> Callable[[], None]:
    """Enlarge the text, lines and dots of any figure. The result puts them back."""
    before = [(figure, "styles", figure.styles)]
    figure.styles = {"font-size": _EM_ON_SCREEN}
    for model in figure.references():
        for name in model.properties():
            if (larger := _larger(model, name)) is not None:
                before.append((model, name, getattr(model, name)))
                setattr(model, name, larger)

    def restore() -> None:
        for model, name, value in before:
            setattr(model, name, value)

    return restore


def _larger(model: Any, name: str) -> Any:
    if name.endswith("text_font_size"):
        size = getattr(model, name)
        if isinstance(size, str) and size.endswith(tuple(_EM)):
            return f"{float(size[:-2]) / _EM[size[-2:]]:.3g}em"
    elif name in ("line_width", "size") and isinstance(model, models.Glyph):
        if isinstance(width := getattr(model, name), int | float):
            return width * _THICKER
    elif name == "line_dash" and isinstance(model, models.Line) and model.line_dash:
        return [round(length * _THICKER) for length in model.line_dash]
    return None
