"""The sidebar's choice of a model."""

from typing import Any

from ...models.registry import MODELS, load_model
from ..scene import Scene
from ..widgets import controls
from ..widgets.view import View


class ModelChoice(View):
    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        self.layout = controls.buttons(self.state, "model", self._options(), "wide")

    def _options(self) -> dict[str, str]:
        loaded = {"Your fit": "file"} if self.state.model_file else {}
        return {load_model(name).title: name for name in MODELS} | loaded

    def inputs(self) -> tuple[Any, ...]:
        return (self.state.model_file,)

    def draw(self) -> None:
        if self.layout.options != self._options():
            self.layout.options = self._options()
