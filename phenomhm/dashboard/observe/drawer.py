"""The Observe tab's drawer: the data, the score, the tuning and the sound."""

from functools import partial
from itertools import count
from typing import Any

import panel as pn

from ...detector.matching.sound import KINDS, sounds
from ..scene import Scene
from ..widgets import controls, markup
from ..widgets.style import styled
from ..widgets.view import View
from .look import dressed
from .observer import observer_of
from .scores import Scores
from .sources import Sources
from .tuning import Tuning


class ObserveDrawer(View):
    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        self._observer, self._presses = observer_of(scene), count(1)
        self._parts = Sources(scene), Scores(scene), Tuning(scene)
        self._player = markup.text("", "full")
        buttons = [controls.button(f"▶ {kind.title()}", partial(self.play, kind), "grow") for kind in KINDS]
        self._sound = pn.Column(
            controls.row(*buttons, classes=("tight",)), self._player, **styled("stack", "close", "ruled")
        )
        self.layout = dressed(
            pn.Column(*(part.layout for part in self._parts), self._sound, **styled("stack"))
        )

    def play(self, kind: str) -> None:
        if fit := self._observer.fit:
            dataset = fit.dataset
            wav = sounds(fit.chosen.matches[dataset.loudest.segment], dataset.f_high, self.state.pitch)[kind]
            self._player.object = markup.audio(wav, next(self._presses)) + (
                f'<p class="small">Whitened {kind} of {dataset.segments[dataset.loudest.segment].detector}, '
                f"raised by {self.state.pitch} Hz.</p>"
            )

    def refresh(self) -> None:
        for part in self._parts:
            part.refresh()
        super().refresh()

    def inputs(self) -> tuple[Any, ...]:
        return (self._observer.dataset,)

    def draw(self) -> None:
        self._sound.visible, self._player.object = self._observer.dataset is not None, ""
