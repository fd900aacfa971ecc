"""Small pieces of HTML. Users' text must pass through `html.escape` before it reaches any of them."""

import base64
import html
from collections.abc import Iterable, Sequence
from typing import Any

import panel as pn

from ...physics.modes import Mode, label
from .style import STROKES, colour, styled


class _Text(pn.pane.HTML):
    def _update(self, ref: str, model: Any) -> None:
        # Panel would send every property with each new text, the whole style sheet among them.
        model.text = html.escape(self.object)


def text(content: str = "", *classes: str) -> pn.pane.HTML:
    return _Text(content, disable_math=True, **styled("text", *classes))


def heading(title: str) -> pn.pane.HTML:
    return text(f"<h3>{title}</h3>")


def tag(mode: Mode) -> str:
    """A mode's name beside its colour."""
    return f'<span class="tag" style="--mode:{colour(mode)}">{label(mode)}</span>'


def sample(stroke: str, name: str = "", ink: str = "currentColor") -> str:
    """An entry of a key: a short line in one of the line styles, and its name."""
    width, dash, alpha = STROKES[stroke]
    dashes = " ".join(map(str, dash))
    line = f'stroke="{ink}" stroke-width="{width}" opacity="{alpha}" stroke-dasharray="{dashes}"'
    picture = f'<svg width="24" height="10"><path d="M0 5H24" {line}/></svg>'
    return f'<span class="sample">{picture}<span>{name or stroke}</span></span>'


def audio(wav: bytes, press: int) -> str:
    """A player that starts at once. Each `press` makes a new element, so that a sound plays again."""
    source = f"data:audio/wav;base64,{base64.b64encode(wav).decode()}"
    return f'<audio controls autoplay data-press="{press}" src="{source}"></audio>'


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    head = "".join(f"<th>{cell}</th>" for cell in header)
    body = "".join(f"<tr>{''.join(f'<td>{cell}</td>' for cell in row)}</tr>" for row in rows)
    return f"<table><tr>{head}</tr>{body}</table>"


def percent(mismatch: float) -> str:
    if mismatch >= 0.1:
        return f"{100 * mismatch:.1f}%"
    return f"{100 * mismatch:.2f}%" if mismatch >= 1e-3 else f"{mismatch:.1e}"
