"""The sliders, the mode switches and the readouts."""

import math
from typing import Any

import panel as pn

from ...physics.modes import label
from ..scene import Scene
from ..share.links import snapped
from ..workbench.model_choice import ModelChoice
from . import controls
from .readouts import Readouts
from .style import colour, styled
from .view import View

_ANGLE = "(innerWidth < 500 ? '' : `${tick.toFixed(2)} rad · `) + `${Math.round(tick * 180 / Math.PI)}°`"


def _rounded(value: float) -> float:
    return round(float(value), 6)


class Sidebar(View):
    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        state, degree = self.state, math.pi / 180
        self._q_sliders: dict[float, controls.Slider] = {}
        mass = controls.slider(
            "Total mass M", *state.bounds("total_mass"), 1, "`${+tick.toFixed(1)} M☉`", "total_mass"
        )
        inclination = controls.slider("Inclination ι", 0, math.pi, degree, _ANGLE, "inclination")
        phi0 = controls.slider("Phase φ₀", 0, 2 * math.pi, 2 * degree, _ANGLE, "phi0")
        self._sliders = pn.Column(
            self._q_slider(),
            controls.tie(mass, state, "total_mass", to_state=_rounded),
            controls.tie(inclination, state, "inclination", to_state=snapped),
            controls.tie(phi0, state, "phi0", to_state=snapped),
            **styled("stack", "sliders"),
        )
        self._models = ModelChoice(scene)
        self._modes = pn.widgets.CheckButtonGroup(**styled("modes"))
        self._modes.param.watch(self._switch_modes, "value")
        self._drawing = False
        self.readouts = Readouts(scene)
        details = pn.Column(self._models.layout, self._modes, **styled("stack", "details"))
        self.layout = pn.Column(self._sliders, details, self.readouts.layout, **styled("panel", "sidebar"))

    def _q_slider(self) -> controls.Slider:
        """One for each range: a slider whose range has changed still sends the End key to its first end."""
        q_max = self.state.bounds("q")[1]
        if q_max not in self._q_sliders:
            slider = controls.slider("Mass ratio q", 1, q_max, 0.05, "tick.toFixed(2)", "q")
            self._q_sliders[q_max] = controls.tie(slider, self.state, "q", to_state=_rounded)
        return self._q_sliders[q_max]

    def _switch_modes(self, event: Any) -> None:
        if not self._drawing:
            self.state.change(modes_off=frozenset(self.scene.fitted_model.modes).difference(event.new))

    def refresh(self) -> None:
        super().refresh()
        self._models.refresh()
        self.readouts.refresh()

    def inputs(self) -> tuple[Any, ...]:
        return self.scene.fitted_model, self.scene.modes, self._locked

    @property
    def _locked(self) -> bool:
        return self.scene.debugging and self.state.reference == "file"

    def draw(self) -> None:
        model = self.scene.fitted_model
        if self._sliders[0] is not self._q_slider():
            self._sliders[0] = self._q_slider()
        self._q_slider().disabled = self._locked
        if list(self._modes.values) != list(model.modes) or self._modes.value != list(self.scene.modes):
            self._drawing = True
            chips = "".join(
                f".bk-btn:nth-child({n}){{--mode:{colour(m)}}}" for n, m in enumerate(model.modes, 1)
            )
            self._modes.param.update(
                options={label(mode): mode for mode in model.modes},
                value=list(self.scene.modes),
                stylesheets=styled(extra=chips)["stylesheets"],
            )
            self._drawing = False
