"""The base of everything on the page that follows the state."""

from typing import Any

import panel as pn

from ..scene import Scene


class View:
    """`draw` runs only when the view is on show and its `inputs` have changed."""

    layout: Any

    def __init__(self, scene: Scene) -> None:
        self.scene, self.state = scene, scene.state
        self._drawn: tuple[Any, ...] | None = None

    def inputs(self) -> tuple[Any, ...]:
        raise NotImplementedError

    def draw(self) -> None:
        raise NotImplementedError

    def redraw(self) -> None:
        """For a change that does not come through the state. A hold needs no lock, which Panel may lack."""
        self._drawn = None
        with pn.io.hold():
            self.refresh()

    def refresh(self) -> None:
        inputs = self.inputs()
        if inputs != self._drawn:
            self.draw()
            self._drawn = inputs
