"""The Pin button, and what it says about the pinned curves."""

import html
import math
from concurrent.futures import Future
from functools import partial
from typing import Any, cast

from ...comparison.pair import Signal, mismatch_between
from ...models.interface import Adjustable, Model
from ..content.pin import Pin
from ..scene import Scene
from ..server.background import LatestOnly
from ..state import State
from . import controls, markup
from .style import styled
from .view import View

_DEFINITION = "With the pinned h₊, at the best time, φ₀ and polarization angle of the present curves"


def present_signal(scene: Scene) -> Signal:
    state = scene.state
    return Signal(
        scene.waveform, scene.modes, state.total_mass, state.inclination, state.phi0, state.distance
    )


def pinned_signal(scene: Scene) -> Signal | None:
    pin = scene.state.pin
    model = pin and scene.fetch("pin", scene.remember("pinned model", _model_of, pin), pin.binary)
    if not model:  # a slow one is still at work
        return None
    waveform = scene.remember("pinned waveform", model.at, pin.binary)
    modes = tuple(mode for mode in waveform.modes if mode not in pin.modes_off)
    return Signal(waveform, modes, pin.total_mass, pin.inclination, pin.phi0, pin.distance)


def _model_of(pin: Pin) -> Model:
    if "knobs" in pin.fitted_model.offers and (pin.knobs or pin.as_printed):
        return cast(Adjustable, pin.fitted_model).turned(dict(pin.knobs), pin.as_printed)
    return pin.fitted_model


def differences(pin: Pin, state: State) -> list[str]:
    """The pin's choices that are no longer the visitor's."""
    words = {
        "q": f"q = {pin.q:.4g}",
        "total_mass": f"M = {pin.total_mass:.5g} M☉",
        "inclination": f"ι = {math.degrees(pin.inclination):.4g}°",
        "phi0": f"φ₀ = {math.degrees(pin.phi0):.4g}°",
        "chi1": f"χ₁ = {pin.chi1:.3g}",
        "chi2": f"χ₂ = {pin.chi2:.3g}",
        "distance": f"{pin.distance:.4g} Mpc",
        "model": f"the {pin.fitted_model.title} model",
        "modes_off": "other modes",
        "knobs": "other knobs",
        "as_printed": "other Padé coefficients",
    }
    return [
        text for name, text in words.items() if not controls.same(getattr(pin, name), getattr(state, name))
    ]


class Pinning(View):
    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        self._jobs = LatestOnly()
        self._mismatch = "…"
        self.layout = markup.text("", "pinned", "push")
        self.button = controls.tie(
            controls.Toggle(label="Pin", **styled("button")),
            self.state,
            "pin",
            lambda pin: pin is not None,
            lambda on: (
                self.state.as_pin(scene.binary if scene.debugging else self.state.binary) if on else None
            ),
        )

    def inputs(self) -> tuple[Any, ...]:
        pinned = pinned_signal(self.scene)
        return (pinned, present_signal(self.scene), self.scene.noise, self.state.f_min) if pinned else ()

    def draw(self) -> None:
        self.button.label = "Unpin" if self.state.pin else "Pin"
        if inputs := self.inputs():
            self._write(self._mismatch, stale=True)
            self._jobs.run(partial(mismatch_between, *inputs), self._deliver)
        else:
            self._jobs.cancel()
            self._mismatch, self.layout.object = "…", ""

    def _deliver(self, future: Future) -> None:
        if error := future.exception():
            self._mismatch = "none, with no signal" if isinstance(error, ValueError) else "not found"
        else:
            self._mismatch = markup.percent(future.result()) if future.result() > 1e-6 else "0"
        self._write(self._mismatch, stale=False)

    def _write(self, mismatch: str, stale: bool) -> None:
        apart = html.escape(", ".join(differences(self.state.pin, self.state)) or "now move a slider")
        self.layout.object = (
            f'<p title="{apart}">Pinned: {apart}</p>'
            f'<p title="{_DEFINITION}">Mismatch <b class="{"stale" * stale}">{mismatch}</b></p>'
        )
