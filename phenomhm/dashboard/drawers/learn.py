"""The Learn tab: guided demonstrations beside the live plots."""

from typing import Any

import panel as pn
import param
from panel.custom import JSComponent
from panel.io.resources import CDN_DIST, LOCAL_DIST, PANEL_DIR

from ..content.catalogue import LESSONS
from ..scene import Scene
from ..widgets import controls
from ..widgets.style import script, styled
from ..widgets.view import View


class Typeset(JSComponent):
    """Our own HTML with $TeX$. It must never be given users' text."""

    source = param.String()
    katex = param.String(doc="The address of KaTeX's script")

    _esm = script("typeset.js")


def _katex_address() -> str:
    """Panel's copy: from our server, or in a notebook from wherever Panel's own files come."""
    (found,) = (PANEL_DIR / "dist").glob("bundled/katex/*/dist/katex.min.js")
    served = pn.state.curdoc is not None and pn.state.curdoc.session_context is not None
    return (LOCAL_DIST if served else CDN_DIST) + found.relative_to(PANEL_DIR / "dist").as_posix()


class LearnDrawer(View):
    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        options = {
            f"{number}. {lesson.title}": key for number, (key, lesson) in enumerate(LESSONS.items(), 1)
        }
        self._choice = pn.widgets.Select(options=options, value=self.state.lesson, **styled("select"))
        self._choice.param.watch(self._chosen, "value")
        self._text = Typeset(katex=_katex_address(), **styled("lesson"))
        steps = controls.row(
            controls.button("Previous", lambda: self._step(-1)),
            controls.button("Start again", lambda: self._step(0)),
            controls.button("Next", lambda: self._step(1), "push"),
        )
        self.layout = pn.Column(self._choice, steps, self._text, **styled("stack"))

    def _chosen(self, event: Any) -> None:
        if event.new != self.state.lesson:
            self._open(event.new)

    def _open(self, key: str) -> None:
        self.state.show(LESSONS[key].settings | {"lesson": key})

    def _step(self, by: int) -> None:
        keys = list(LESSONS)
        self._open(keys[(keys.index(self.state.lesson) + by) % len(keys)])

    def inputs(self) -> tuple[Any, ...]:
        return (self.state.lesson,)

    def draw(self) -> None:
        lesson = LESSONS[self.state.lesson]
        self._choice.value = self.state.lesson
        self._text.source = (
            f"<h2>{lesson.title}</h2><p>{lesson.idea}</p>$${lesson.equation}$$"
            f"<h3>Question</h3><p>{lesson.question}</p><h3>What to look at</h3><p>{lesson.look}</p>"
            f"<details><summary>Show the answer</summary><p>{lesson.answer}</p></details>"
        )
