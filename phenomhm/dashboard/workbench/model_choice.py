"""The sidebar's choice of a model."""

from typing import Any

from ...models.registry import MODELS
from ..scene import Scene
from ..widgets import controls
from ..widgets.view import View


class ModelChoice(View):
    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        self._picked: list[str] = []
        self.layout = controls.buttons(self.state, "model", self._options(), "wide")

    def _options(self) -> dict[str, str]:
        """Ours, the visitor's, and the last that was picked from the Debug tab's longer list."""
        state = self.state
        keys = *MODELS, *["file"] * bool(state.model_file), *state.given
        if state.model not in keys:
            self._picked = [state.model]
        return {state.title_of(key): key for key in (*keys, *self._picked)}

    def inputs(self) -> tuple[Any, ...]:
        return (self._options(),)

    def draw(self) -> None:
        if self.layout.options != self._options():
            self.layout.param.update(options=self._options(), value=self.state.model)
