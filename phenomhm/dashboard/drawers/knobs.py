"""The knobs of the paper's model, and its joins."""

from functools import partial
from typing import Any

import panel as pn

from ...physics.modes import label
from ...physics.pn_amplitude import PADE_MODES
from ...waveform.spectra import join_jumps
from ..scene import Scene
from ..widgets import controls, markup
from ..widgets.style import styled
from ..widgets.view import View
from ..workbench.choices import KNOB_RANGES

# Each knob's title and step. The β series reaches hundreds of radians, so it needs the finest one.
_KNOBS = {
    "f_amplitude": ("Amplitude join fᴬ", 0.01),
    "f_phase": ("Phase join fᴾ", 0.01),
    "lambda": ("Ringdown decay λ", 0.02),
    "alpha": ("α series", 0.02),
    "beta": ("β series", 0.001),
}


class Knobs(View):
    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        state = self.state
        self._drawing = False
        self._mode = pn.widgets.RadioButtonGroup(
            options={label(mode): mode for mode in PADE_MODES},
            value=next((mode for (mode, _), _ in state.knobs), PADE_MODES[0]),
            **styled("segments", "wide"),
        )
        self._mode.param.watch(lambda _: self.refresh(), "value")
        self._sliders, self._switches = {}, {}
        for knob, (title, step) in _KNOBS.items():
            self._sliders[knob] = controls.typed_slider(title, *KNOB_RANGES[knob], step, unit="×", name=title)
            self._sliders[knob].param.watch(partial(self._turn, knob), "value")
        for knob in ("alpha", "beta"):
            self._switches[knob] = controls.switch(f"{_KNOBS[knob][0]} on")
            self._switches[knob].param.watch(partial(self._turn, knob), "value")
        self._jumps = markup.text("", "full")
        self.layout = pn.Column(
            markup.heading("Knobs, for one mode at a time"),
            self._mode,
            *self._sliders.values(),
            controls.row(*self._switches.values()),
            controls.checkbox(state, "as_printed", "Padé coefficients as printed"),
            controls.button("Reset all", lambda: state.change(knobs=(), as_printed=False)),
            markup.heading("Joins"),
            controls.checkbox(state, "branches", "Draw each branch past its join"),
            self._jumps,
            **styled("stack"),
        )

    def _turn(self, knob: str, event: Any) -> None:
        if not self._drawing:
            factor = len(event.new) if isinstance(event.new, list) else event.new  # a switch, or a slider
            self.state.turn_knob(self._mode.value, knob, float(factor))

    def inputs(self) -> tuple[Any, ...]:
        return self.scene.waveform, self._mode.value, self.state.knobs

    def draw(self) -> None:
        waveform = self.scene.waveform
        self.layout.visible = self.scene.offers("knobs")
        if not self.layout.visible:
            return
        factors = dict(self.state.knobs)
        self._drawing = True
        for knob, slider in self._sliders.items():
            factor = factors.get((self._mode.value, knob), 1.0)
            if abs(slider.value - factor) > 1e-5:
                slider.value = factor
            if knob in self._switches:
                self._switches[knob].value = self._switches[knob].values * (factor != 0)
        self._drawing = False

        rows = [
            [markup.tag(mode), *(f"{round(jump, 2) + 0.0:.2f}" for jump in join_jumps(waveform, mode))]
            for mode in waveform.modes
        ]
        self._jumps.object = markup.table(["jump", "ln A", "slope", "Ψ", "t/M"], rows) + (
            '<p class="small">Ringdown minus inspiral-merger: ln A and d ln A/d ln f at f<sup>A</sup>, '
            "then Ψ and t = Ψ′/2π at f<sup>P</sup>. Only the amplitude's slope is free to jump.</p>"
        )
