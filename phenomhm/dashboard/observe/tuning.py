"""Finding a narrow peak: fine steps in the chirp mass, its lock, and the climb."""

from functools import partial
from typing import Any

import panel as pn

from ..scene import Scene
from ..widgets import controls
from ..widgets.style import styled
from ..widgets.view import View
from .look import dressed
from .observer import observer_of

_STEPS = 400  # across the map


class Tuning(View):
    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        self._observer = observer = observer_of(scene)
        self._range, self._drawing = (0.0, 0.0), False
        down, up = (controls.button(sign, partial(self._nudge, by)) for sign, by in (("−", -2), ("+", 2)))
        self._fine = controls.row(down, pn.Spacer(), up, classes=("tight",))
        self._fit = controls.button("Fit", observer.climb, "primary", "push")
        lock = controls.checkbox(self.state, "lock", "Lock it while q moves")
        self.layout = pn.Column(self._fine, controls.row(lock, self._fit), **styled("stack", "close"))

    def _nudge(self, steps: int) -> None:
        low, high = self._range
        self._observer.go_to(self._observer.guess.chirp_mass + steps * (high - low) / _STEPS, self.state.q)

    def _moved(self, event: Any) -> None:
        if not self._drawing:
            self._observer.go_to(event.new, self.state.q)

    def inputs(self) -> tuple[Any, ...]:
        observer = self._observer
        return observer.dataset, observer.chirp_masses, observer.guess.chirp_mass, observer.climbing

    def draw(self) -> None:
        observer = self._observer
        self.layout.visible = observer.dataset is not None
        if not self.layout.visible:
            return
        if (
            self._range != observer.chirp_masses
        ):  # a new slider, as for q: a changed range confuses the old one
            self._range = low, high = observer.chirp_masses
            step = (high - low) / _STEPS
            fine = controls.typed_slider(
                "Chirp mass", low, high, step, "grow", unit="M☉", name="The chirp mass"
            )
            self._fine[1] = dressed(fine)
            self._fine[1].param.watch(self._moved, "value")
        if abs(self._fine[1].value / observer.guess.chirp_mass - 1) > 6e-5:  # no echo of a drag
            self._drawing, self._fine[1].value = True, float(f"{observer.guess.chirp_mass:.5g}")
            self._drawing = False
        self._fit.param.update(label="Fitting…" if observer.climbing else "Fit", disabled=observer.climbing)
