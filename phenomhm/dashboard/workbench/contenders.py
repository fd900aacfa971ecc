"""The Debug tab's lists, from which any model can be the model or the reference."""

import html
from dataclasses import asdict
from typing import Any

import panel as pn

from ...comparison.references import shipped_binaries
from ...models import foreign
from ...physics.binary import Binary
from ..scene import Scene
from ..widgets import markup
from ..widgets.style import styled
from ..widgets.view import View
from .choices import FIT
from .pairs import pair_of


class Contenders(View):
    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        self._drawing = False
        self._models = pn.widgets.Select(label="Model", **styled("select", "model"))
        self._references = pn.widgets.Select(label="Reference", **styled("select", "reference"))
        self._models.param.watch(self._choose_model, "value")
        self._references.param.watch(self._choose_reference, "value")
        line = html.escape(foreign.missing_extras())
        extra = [markup.text(f'<span class="small">{line}</span>', "full")] if line else []
        self.layout = pn.Column(self._models, self._references, *extra, **styled("stack"))

    def _choose_model(self, event: Any) -> None:
        if not self._drawing:
            self.state.change(model=event.new)

    def _choose_reference(self, event: Any) -> None:
        state = self.state
        if self._drawing:
            return
        if isinstance(event.new, Binary):
            state.change(reference="shipped", **asdict(event.new))
        elif event.new == "file":
            state.use_reference(state.reference_file.content, state.reference_file.name)
        else:
            state.change(reference=event.new, heatmap="reference")

    def inputs(self) -> tuple[Any, ...]:
        """What is chosen, which a slow model may not have caught up with."""
        state = self.state
        reference = pair_of(state).against.binary if state.reference == "shipped" else state.reference  # type: ignore[union-attr]
        shipped = self.scene.remember("shipped", shipped_binaries, state.named_model(state.model))
        return state.model, reference, shipped, state.model_file, state.reference_file

    def draw(self) -> None:
        state, (model, reference, shipped, fit, upload) = self.state, self.inputs()
        models = {f"{state.title_of(key)}: {given.name}": key for key, given in state.given.items()}
        models |= {state.title_of(key): key for key in state.listed()}
        references: dict[str, Any] = {f"Yours: {upload.name}": "file"} if upload else {}
        references |= {f"{title}, at the sliders": key for title, key in models.items()}
        if fit:
            models[f"Your fit: {fit.name}"], references[f"Your fit: {fit.name}"] = "file", FIT
        references |= {f"{foreign.SEOBNR}, {binary}": binary for binary in shipped}
        self._drawing = True
        self._models.param.update(options=models, value=model)
        self._references.param.update(options=references, value=reference)
        self._drawing = False
