"""The Debug tab: the reference, the knobs and the coefficient files."""

import html
import io
from typing import Any

import panel as pn

from ...comparison.references import parse_reference, shipped_mass_ratios
from ...models.coefficients import model_text
from ...models.registry import parse_model
from ...physics.modes import label
from ..scene import Scene
from ..widgets import controls, markup
from ..widgets.style import styled
from ..widgets.upload import Uploader
from ..widgets.view import View
from .knobs import Knobs

_REFERENCE_MODES = {"All its modes": "all", "ℓ ≤ 4": "l4", "The model's": "model"}


class DebugDrawer(View):
    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        state = self.state
        self._drawing = False
        self._references = pn.widgets.Select(**styled("select"))
        self._references.param.watch(self._choose_reference, "value")
        self._verdict, self._about_fits = markup.text("", "full"), markup.text("", "full")
        self._knobs = Knobs(scene)
        self._download = pn.widgets.FileDownload(
            callback=lambda: io.BytesIO(model_text(scene.model).encode()),
            filename="coefficients.json",
            label="Download",
            **styled("button"),
        )
        self.layout = pn.Column(
            markup.heading("Reference"),
            self._references,
            controls.buttons(state, "reference_modes", _REFERENCE_MODES, "wide"),
            Uploader(state, "Upload a hybrid (.npz)", ".npz", self._take_reference),
            self._verdict,
            self._knobs.layout,
            markup.heading("Coefficients"),
            controls.row(self._download, Uploader(state, "Load a second fit", ".json", self._take_model)),
            self._about_fits,
            **styled("stack"),
        )

    def _take_reference(self, content: bytes, name: str) -> None:
        self.state.use_reference(parse_reference(content, name), name)

    def _take_model(self, content: bytes, name: str) -> None:
        self.state.add_model(parse_model(content, name), name)

    def _choose_reference(self, event: Any) -> None:
        if self._drawing:
            return
        if event.new == "file":
            upload = self.state.reference_file
            self.state.use_reference(upload.content, upload.name)
        else:
            self.state.change(reference="shipped", q=event.new)

    def refresh(self) -> None:
        super().refresh()
        self._knobs.refresh()

    def inputs(self) -> tuple[Any, ...]:
        scene, state = self.scene, self.state
        return self._describe_fit(), scene.reference, scene.model, state.reference_file, state.model_file

    def draw(self) -> None:
        scene, state = self.scene, self.state
        options: dict[str, Any] = (
            {f"Yours: {state.reference_file.name}": "file"} if state.reference_file else {}
        )
        options |= {f"SEOBNRv5HM, q = {q:g}": q for q in shipped_mass_ratios() if q <= scene.model.q_max}
        self._drawing = True
        self._references.param.update(
            options=options, value="file" if state.reference == "file" else scene.reference.q
        )
        self._drawing = False
        self._download.visible = scene.offers("file")
        self._verdict.object = self._describe_fit()

        about = [f"In use: {scene.model.fitted_to['summary']}."]
        if state.model_file:
            name, loaded = state.model_file
            about.append(f"Loaded, as “Your fit”: {name}, {loaded.fitted_to['summary']}.")
        self._about_fits.object = "".join(f'<p class="small">{html.escape(line[:600])}</p>' for line in about)

    def _describe_fit(self) -> str:
        scene = self.scene
        fit, second = scene.comparison(), scene.comparison(other=True)
        if isinstance(fit, str):
            return f'<p class="note">{html.escape(fit)}</p>'
        rows = {"Mismatch of h₊": markup.percent(fit.mismatch)}
        if not isinstance(second, str):
            rows["Second fit"] = markup.percent(second.mismatch)
        worst = max(fit.blame, key=fit.blame.__getitem__)
        rows["Most to blame"] = label(worst) + ("" if worst in scene.modes else ", missing")
        if missing := [mode for mode in scene.reference_modes if mode not in scene.model.modes]:
            rows["Not modelled"] = " ".join(map(markup.tag, missing))
        rows["Aligned by"] = f"{1e3 * fit.time_shift:+.2f} ms, {fit.rotation:+.2f} rad"
        listing = "".join(f"<dt>{name}</dt><dd>{value}</dd>" for name, value in rows.items())
        origin = html.escape(scene.reference.description[:400]) if self.state.reference == "file" else ""
        return f"<dl>{listing}</dl>" + (f'<p class="small">{origin}</p>' if origin else "")
