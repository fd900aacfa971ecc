"""What the Debug tab shows."""

from typing import Any

from ..drawers.debug import DebugDrawer
from ..plots.budget import BlamePlot, BuildUpPlot
from ..plots.parameters import ParameterPlot
from ..plots.residuals import DephasingPlot, RatioPlot
from ..scene import Scene
from ..widgets import controls
from ..widgets.tabs import Tab
from ..widgets.view import View
from .choices import VIEWS


def _view(scene: Scene) -> str:
    return scene.state.view if scene.state.view in _views(scene) else next(iter(VIEWS))


def _views(scene: Scene) -> list[str]:
    return [view for view in VIEWS if view != "parameters" or scene.offers("knobs")]


class ViewChoice(View):
    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        self.layout = controls.buttons(self.state, "view", {view.title(): view for view in VIEWS}, "bar")

    def inputs(self) -> tuple[Any, ...]:
        return _views(self.scene), _view(self.scene)

    def draw(self) -> None:
        options = {view.title(): view for view in _views(self.scene)}
        self.layout.param.update(options=options, value=_view(self.scene))


TAB = Tab(
    shown=lambda scene: VIEWS[_view(scene)],
    plots=(RatioPlot, DephasingPlot, BuildUpPlot, BlamePlot, ParameterPlot),
    drawer=DebugDrawer,
    bar=ViewChoice,
)
