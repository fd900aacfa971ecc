"""Colours, line styles and the style sheet."""

from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from ...physics.modes import Mode

ASSETS = Path(__file__).parents[1] / "assets"
FONT = "system-ui, 'Segoe UI', Roboto, Helvetica, Arial, sans-serif"

# After Okabe and Ito's colour-blind-safe palette, at lightnesses that show on both themes.
_MODE_COLOURS = {
    (2, 2): "#1f7fd0",
    (2, 1): "#e69f00",
    (3, 3): "#009e73",
    (4, 4): "#cc79a7",
    (3, 2): "#56b4e9",
    (4, 3): "#d55e00",
    (5, 5): "#9a9032",
}
GREY = "#8a919e"
CROSS = "#9268d9"


def colour(mode: Mode) -> str:
    return _MODE_COLOURS.get(mode, GREY)


class Stroke(NamedTuple):
    width: float
    dash: tuple[int, ...] = ()
    alpha: float = 1.0


STROKES = {
    "model": Stroke(2.6),
    "Padé": Stroke(1.7, (7, 4), 0.9),
    "Taylor": Stroke(2.0, (2, 4), 0.9),
    "reference": Stroke(8, (), 0.27),
    "second fit": Stroke(1.8, (9, 3, 2, 3)),
    "previous version": Stroke(2.2, (3, 3), 0.55),
    "pinned": Stroke(4.5, (), 0.3),
    "branch": Stroke(1.1, (), 0.85),
    "strain": Stroke(2.0),
    "data": Stroke(1.4),
    "faint": Stroke(2.0, (), 0.45),
    "noise": Stroke(4, (), 0.45),
    "guide": Stroke(1.2, (), 0.7),
}


class Theme(NamedTuple):
    page: str
    card: str
    ink: str
    muted: str
    rule: str
    grid: str
    accent: str
    wash: str


THEMES = {
    "light": Theme("#eef1f6", "#ffffff", "#18202e", "#525c6e", "#d3d9e3", "#ebeef3", "#2456c4", "#e6edfb"),
    "dark": Theme("#0d1119", "#171d29", "#e9edf5", "#a7b1c4", "#333d50", "#242c3c", "#8fb4ff", "#233252"),
}

_SHEET = (ASSETS / "page.css").read_text(encoding="utf-8")


def styled(*classes: str, extra: str = "") -> dict[str, Any]:
    """The arguments that put a Panel component under page.css, with these classes."""
    return {"stylesheets": [_SHEET, *filter(None, [extra])], "css_classes": list(classes), "margin": 0}


def theme_variables(name: str) -> dict[str, str]:
    """CSS variables for the page's root, from which every component inherits them."""
    return {f"--{key}": value for key, value in THEMES[name]._asdict().items()} | {"color-scheme": name}


@cache
def script(name: str) -> str:
    return (ASSETS / name).read_text(encoding="utf-8")
