"""The sliders, the mode switches and the readouts."""

import math
from collections.abc import Callable
from typing import Any

import panel as pn

from ...physics.modes import label
from ..scene import Scene
from ..state import SLIDERS, SPINS
from ..workbench.model_choice import ModelChoice
from . import controls
from .readouts import Readouts
from .sketch import Sketch
from .style import colour, styled
from .view import View

_DEGREE = math.pi / 180
_SLIDERS: dict[str, tuple[Callable[..., controls.Slider], str, float, str]] = {
    "q": (controls.number, "Mass ratio q", 0.05, ""),
    "total_mass": (controls.ratio_number, "Total mass M", 1.01, "M☉"),
    "inclination": (controls.number, "Inclination ι", _DEGREE, "°"),
    "phi0": (controls.number, "Phase φ₀", 2 * _DEGREE, "°"),
    "chi1": (controls.number, "Heavier spin χ₁", 0.01, ""),
    "chi2": (controls.number, "Lighter spin χ₂", 0.01, ""),
}


class Sidebar(View):
    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        self._built: dict[tuple[Any, ...], controls.Slider] = {}
        self._sliders = pn.Column(**styled("stack", "sliders"))
        self._sketch = Sketch(self.state)
        self._models = ModelChoice(scene)
        self._modes = pn.widgets.CheckButtonGroup(**styled("modes"))
        self._modes.param.watch(self._switch_modes, "value")
        self._drawing = False
        self.readouts = Readouts(scene)
        details = pn.Column(self._models.layout, self._modes, **styled("stack", "details"))
        parts = self._sliders, self._sketch, details, self.readouts.layout
        self.layout = pn.Column(*parts, **styled("panel", "sidebar"))

    def _slider(self, name: str) -> controls.Slider:
        """One for each range: a slider whose range has changed still sends the End key to its first end."""
        key = name, self.state.bounds(name)
        if key not in self._built:
            make, *arguments = _SLIDERS[name]
            self._built[key] = make(self.state, name, *arguments)
        return self._built[key]

    def _switch_modes(self, event: Any) -> None:
        if not self._drawing:
            self.state.change(modes_off=frozenset(self.scene.fitted_model.modes).difference(event.new))

    def refresh(self) -> None:
        super().refresh()
        self._models.refresh()
        self.readouts.refresh()

    def inputs(self) -> tuple[Any, ...]:
        return self.scene.fitted_model, self.state.model, self.scene.modes, self._locked

    @property
    def _locked(self) -> bool:
        return self.scene.debugging and self.state.reference == "file"

    def draw(self) -> None:
        model = self.scene.fitted_model
        names = [*SLIDERS, *(SPINS if self.state.bounds("chi1")[1] else ())]
        sliders = [self._slider(name) for name in names]
        if self._sliders.objects != sliders:
            self._sliders.objects, self._sketch.sliders = sliders, names
        for name in {"q", *SPINS}.intersection(names):
            self._slider(name).disabled = self._locked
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
