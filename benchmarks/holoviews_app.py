"""The dashboard with its heatmap drawn by HoloViews, for map_drawing.py to time."""

from types import SimpleNamespace

import holoviews as hv
import numpy as np
import panel as pn

from phenomhm.dashboard import create
from phenomhm.dashboard.plots import heatmap
from phenomhm.dashboard.plots.map_figure import DEGREES, MASS_AXIS, MapFigure

renderer = hv.renderer("bokeh")


class HoloViewsMap(MapFigure):
    def __init__(self) -> None:
        self.axis, self.image = MASS_AXIS, SimpleNamespace()
        self._pipe = hv.streams.Pipe(data=np.full((len(DEGREES), len(MASS_AXIS.columns)), 1e-3))
        layers = hv.DynamicMap(self._layers, streams=[self._pipe])
        self._plot = renderer.get_plot(layers, doc=pn.state.curdoc)
        self.figure = self._plot.state
        self.bar = self.figure.right[0]
        self._add_crosshair()

    def _layers(self, data: np.ndarray) -> hv.Overlay:
        cells = hv.QuadMesh((MASS_AXIS.columns, DEGREES, np.maximum(data, 1e-16)))
        cells.opts(logx=True, logz=True, clim=(1e-6, 0.3), cmap="viridis", colorbar=True, tools=["hover"])
        return cells * hv.operation.contours(cells, levels=[0.01]).opts(cmap=["white"], show_legend=False)

    def show(self, cells: np.ndarray) -> None:
        self._pipe.send(cells)


heatmap.MapFigure = HoloViewsMap  # type: ignore[misc]
create().servable()
