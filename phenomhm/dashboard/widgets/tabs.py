"""What each tab shows. A tab with a folder of its own is imported only when someone opens it."""

from collections.abc import Callable, Sequence
from importlib import import_module
from typing import NamedTuple

from ..content.catalogue import LESSONS
from ..drawers.detector import DetectorDrawer
from ..drawers.learn import LearnDrawer
from ..drawers.play import PlayDrawer
from ..plots.amplitude import AmplitudePlot
from ..plots.base import Plot
from ..plots.heatmap import Heatmap
from ..plots.noise import NoisePlot
from ..plots.pattern import PatternPlot
from ..plots.phase import PhasePlot
from ..plots.strain import StrainPlot
from ..scene import Scene
from ..state import TABS
from .view import View


class Tab(NamedTuple):
    """`shown` names the plots on show, from any tab. `plots` are those that this one brings.

    `drawer` stands beside the plots, and `bar` above them.
    """

    shown: Callable[[Scene], Sequence[str]]
    plots: Sequence[type[Plot]] = ()
    drawer: Callable[[Scene], View] | None = None
    bar: Callable[[Scene], View] | None = None


_MAIN = ("amplitude", "phase", "strain", "mismatch")
_TABS = {
    "explore": Tab(lambda _: _MAIN, (AmplitudePlot, PhasePlot, StrainPlot, Heatmap)),
    "learn": Tab(lambda scene: LESSONS[scene.state.lesson].plots, (), LearnDrawer),
    "detector": Tab(lambda _: ("noise", "pattern", *_MAIN[2:]), (NoisePlot, PatternPlot), DetectorDrawer),
    "play": Tab(lambda _: _MAIN, (), PlayDrawer),
}
_FOLDERS = {"debug": "workbench", "observe": "observe"}


def tab_named(name: str) -> Tab:
    return _TABS.get(name) or import_module(f"..{_FOLDERS[name]}.tab", __package__).TAB


def plot_named(name: str) -> type[Plot]:
    """The names of the plots are their figures' Bokeh names."""
    tabs = map(tab_named, sorted(TABS, key=_FOLDERS.__contains__))
    return next(plot for tab in tabs for plot in tab.plots if plot.name == name)
