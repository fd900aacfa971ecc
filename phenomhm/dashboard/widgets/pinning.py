"""The Pin button, and what it says about the pinned curves."""

import html
import math
from concurrent.futures import Future
from functools import partial
from typing import Any

from ...comparison.pair import mismatch_between
from ..scene import Scene
from ..server.background import LatestOnly
from . import controls, markup
from .style import styled
from .view import View

_DEFINITION = "With the pinned h₊, at the best time, φ₀ and polarization angle of the present curves"


def differences(scene: Scene) -> list[str]:
    """The pin's choices that are not those of the curves on show."""
    pin, shown = scene.state.pin, scene.choices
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
    apart = [name for name in words if not controls.same(getattr(pin, name), getattr(shown, name))]
    replaced = "model" not in apart and pin.fitted_model != shown.fitted_model
    return [words[name] for name in apart] + ["an earlier version"] * replaced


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
        scene = self.scene
        if not self.state.pin:
            return ()
        return (
            scene.pinned,
            scene.signal,
            scene.noise,
            self.state.f_min,
            scene.pin_failure,
            differences(scene),
        )

    def draw(self) -> None:
        scene, state = self.scene, self.state
        self.button.label = "Unpin" if state.pin else "Pin"
        if pinned := scene.pinned:
            self._write(stale=True)
            self._jobs.run(
                partial(mismatch_between, pinned, scene.signal, scene.noise, state.f_min), self._deliver
            )
            return
        self._jobs.cancel()
        self._mismatch = "…"
        if state.pin:
            self._write(stale=True)
        else:
            self.layout.object = ""

    def _deliver(self, future: Future) -> None:
        if error := future.exception():
            self._mismatch = "none, with no signal" if isinstance(error, ValueError) else "not found"
        else:
            self._mismatch = markup.percent(future.result()) if future.result() > 1e-6 else "0"
        self._write(stale=False)

    def _write(self, stale: bool) -> None:
        apart = html.escape(", ".join(differences(self.scene)) or "now move a slider")
        why, result = _DEFINITION, f'Mismatch <b class="{"stale" * stale}">{self._mismatch}</b>'
        if error := self.scene.pin_failure:
            why = html.escape(str(error))
            result = f"<b>Its model failed:</b> {why}"
        self.layout.object = f'<p title="{apart}">Pinned: {apart}</p><p title="{why}">{result}</p>'
