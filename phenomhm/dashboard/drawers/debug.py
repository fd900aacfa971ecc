"""The Debug tab: the two contenders, what is wrong and where, the knobs and the coefficient files."""

import html
import io
from typing import Any

import panel as pn

from ...comparison.references import parse_reference
from ...models.coefficients import model_text
from ...models.registry import parse_model
from ..scene import Scene
from ..widgets import controls, markup
from ..widgets.style import styled
from ..widgets.upload import Uploader
from ..widgets.view import View
from ..workbench.contenders import Contenders
from ..workbench.searches import Jumps, WorstPlace
from ..workbench.verdict import Verdict
from .knobs import Knobs

_REFERENCE_MODES = {"All its modes": "all", "ℓ ≤ 4": "l4", "The model's": "model"}


class DebugDrawer(View):
    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        state = self.state
        self._parts = [part(scene) for part in (Contenders, Verdict, WorstPlace, Jumps, Knobs)]
        contenders, verdict, worst, jumps, knobs = (part.layout for part in self._parts)
        self._about_fits = markup.text("", "full")
        self._download = pn.widgets.FileDownload(
            callback=lambda: io.BytesIO(model_text(scene.model).encode()),
            filename="coefficients.json",
            label="Download",
            **styled("button"),
        )
        self.layout = pn.Column(
            contenders,
            controls.buttons(state, "reference_modes", _REFERENCE_MODES, "wide"),
            Uploader(state, "Upload a hybrid (.npz)", ".npz", parse_reference, state.use_reference),
            worst,
            jumps,
            verdict,
            knobs,
            markup.heading("Coefficients"),
            controls.row(
                self._download, Uploader(state, "Load a second fit", ".json", parse_model, state.add_model)
            ),
            self._about_fits,
            **styled("stack"),
        )

    def refresh(self) -> None:
        super().refresh()
        for part in self._parts:
            part.refresh()

    def inputs(self) -> tuple[Any, ...]:
        return self.scene.model, self.state.model_file

    def draw(self) -> None:
        scene, state = self.scene, self.state
        self._download.visible = scene.offers("file")
        about = [f"In use: {scene.model.fitted_to['summary']}."]
        if state.model_file:
            name, loaded = state.model_file
            about.append(f"Loaded, as “Your fit”: {name}, {loaded.fitted_to['summary']}.")
        self._about_fits.object = "".join(f'<p class="small">{html.escape(line[:600])}</p>' for line in about)
