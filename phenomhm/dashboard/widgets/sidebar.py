"""The sliders, the mode switches and the readouts."""

import html
import math
from typing import Any

import panel as pn

from ...models.registry import MODELS, load_model
from ...physics.modes import Mode, label
from ...physics.units import seconds
from ..scene import Scene
from ..share.links import snapped
from . import controls, markup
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
        self._models = controls.buttons(state, "model", self._model_options(), "wide")
        self._modes = pn.widgets.CheckButtonGroup(**styled("modes"))
        self._modes.param.watch(self._switch_modes, "value")
        self._drawing = False
        self._readouts = markup.text("", "readouts")
        details = pn.Column(self._models, self._modes, **styled("stack", "details"))
        self.layout = pn.Column(self._sliders, details, self._readouts, **styled("panel", "sidebar"))

    def _q_slider(self) -> controls.Slider:
        """One for each range: a slider whose range has changed still sends the End key to its first end."""
        q_max = self.state.bounds("q")[1]
        if q_max not in self._q_sliders:
            slider = controls.slider("Mass ratio q", 1, q_max, 0.05, "tick.toFixed(2)", "q")
            self._q_sliders[q_max] = controls.tie(slider, self.state, "q", to_state=_rounded)
        return self._q_sliders[q_max]

    def _model_options(self) -> dict[str, str]:
        loaded = {"Your fit": "file"} if self.state.model_file else {}
        return {load_model(name).title: name for name in MODELS} | loaded

    def _switch_modes(self, event: Any) -> None:
        if not self._drawing:
            self.state.change(modes_off=frozenset(self.scene.fitted_model.modes).difference(event.new))

    def inputs(self) -> tuple[Any, ...]:
        scene, state = self.scene, self.state
        return (
            scene.waveform,
            state.total_mass,
            scene.modes,
            self._notes(),
            state.model,
            state.model_file,
            self._locked,
        )

    @property
    def _locked(self) -> bool:
        return self.scene.debugging and self.state.reference == "file"

    def draw(self) -> None:
        model = self.scene.fitted_model
        if self._sliders[0] is not self._q_slider():
            self._sliders[0] = self._q_slider()
        self._q_slider().disabled = self._locked
        if self._models.options != self._model_options():
            self._models.options = self._model_options()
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
        notes = "".join(f'<p class="note">{html.escape(note)}</p>' for note in self._notes())
        self._readouts.object = self._masses() + self._frequencies() + notes

    def _masses(self) -> str:
        waveform, total = self.scene.waveform, self.state.total_mass
        heavy, light = waveform.binary.masses(total)
        mass, spin = waveform.remnant
        return (
            f"<dl><dt>Masses</dt><dd>{heavy:.1f} + {light:.1f} M☉</dd>"
            f"<dt>Remnant</dt><dd>{mass * total:.1f} M☉, spin {spin:.2f}</dd></dl>"
        )

    def _frequencies(self) -> str:
        waveform, unit = self.scene.waveform, seconds(self.state.total_mass)

        rows = [] if waveform.joins is None else waveform.joins.tolist()

        def cells(mode: Mode) -> list[str]:
            frequencies = (
                *(row[waveform.modes.index(mode)] for row in rows),
                waveform.ringdown(mode).frequency,
            )
            return [markup.tag(mode), *(f"{mf / unit:.0f}" for mf in frequencies)]

        joins = ["f<sup>A</sup>", "f<sup>P</sup>"] if self.scene.offers("joins") else []
        return markup.table(["Hz", *joins, "ringdown"], map(cells, waveform.modes))

    def _notes(self) -> list[str]:
        """Why something has vanished, and anything else that the plots do not say."""
        scene, state = self.scene, self.state
        notes = {
            "All modes are off, so there is no signal.": not scene.modes,
            "Equal masses: the odd-m modes vanish by symmetry.": scene.waveform.radiating
            != scene.waveform.modes
            and scene.binary.q == 1,
            "Face-on: only the m = 2 modes radiate this way.": state.inclination in (0, math.pi),
            "Edge-on: hₓ vanishes, as the orbit is seen as a line.": state.inclination == math.pi / 2,
            f"Shown at the reference's {scene.binary}.": str(scene.binary) != str(state.binary),
            "The coefficients are changed: see Debug.": scene.changed,
        }
        return [note for note, applies in notes.items() if applies]
