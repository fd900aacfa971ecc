"""Lettering and lines for the back of a room."""

from collections.abc import Callable
from typing import Any

from bokeh import models


def magnify(figure: Any, factor: float) -> Callable[[], None]:
    """Enlarge the text, lines and dots of any figure. The result puts them back."""
    before = []
    for model in figure.references():
        for name in model.properties():
            if (larger := _larger(model, name, factor)) is not None:
                before.append((model, name, getattr(model, name)))
                setattr(model, name, larger)

    def restore() -> None:
        for model, name, value in before:
            setattr(model, name, value)

    return restore


def _larger(model: Any, name: str, factor: float) -> Any:
    if name.endswith("text_font_size"):
        size = getattr(model, name)
        if isinstance(size, str) and size.endswith(("px", "pt")):
            return f"{float(size[:-2]) * factor:.3g}{size[-2:]}"
    elif name in ("line_width", "size") and isinstance(model, models.Glyph):
        if isinstance(width := getattr(model, name), int | float):
            return width * factor
    elif name == "line_dash" and isinstance(model, models.Line) and model.line_dash:
        return [round(length * factor) for length in model.line_dash]
    return None
