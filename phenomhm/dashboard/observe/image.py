"""A HoloViews image on a card. It is rendered once, and after that only its data change."""

from typing import Any

import numpy as np
from bokeh import models

from ...numerics.arrays import Real
from ..plots.base import Plot
from ..scene import Scene
from ..server.background import LatestOnly
from ..widgets.style import FONT, Theme
from .observer import observer_of

Bounds = tuple[float, float, float, float]  # left, bottom, right, top


class ImagePlot(Plot):
    """The rows of the image are even in the logarithm of y."""

    def __init__(self, scene: Scene, labels: tuple[str, str, str], palette: Any, *footer: Any) -> None:
        import holoviews as hv  # takes a second, which only those who open the tab should pay
        from holoviews.plotting.bokeh import RasterPlot

        super().__init__(scene)
        self.observer, self.jobs = observer_of(scene), LatestOnly()
        image = hv.Image(np.zeros((2, 2), np.float32), bounds=(0, 1, 1, 10))
        options = {
            "cmap": list(palette),
            "logy": True,
            "colorbar": True,
            "responsive": True,
            "shared_axes": False,
            "default_tools": [],
        }
        image = image.opts(xlabel=labels[0], ylabel=labels[1], clabel=labels[2], backend="bokeh", **options)
        # hv.render would tie the plot to the current document, which may never end, and change its theme.
        rendering = RasterPlot(image, renderer=hv.renderer("bokeh"))
        rendering.initialize_plot()
        handles = rendering.handles
        plot, self._cells, self._bar = handles["plot"], handles["glyph_renderer"], handles["colorbar"]
        self._mapper = handles["color_mapper"]
        self._mapper.nan_color = "#8a919e55"
        tips = list(zip(labels, ("$x{0.000}", "$y{0.0}", "@image{0.0}"), strict=True))
        plot.tools = [models.HoverTool(renderers=[self._cells], tooltips=tips, visible=False)]
        plot.update(min_border_left=50, output_backend="canvas", toolbar_location="left", toolbar_inner=True)
        plot.grid.visible = False
        plot.yaxis.formatter = models.BasicTickFormatter()
        plot.xaxis.ticker.desired_num_ticks = 4
        self._bar.update(
            width=10, padding=5, title_standoff=3, background_fill_color=None, bar_line_color=None
        )
        self._bar.update(title_text_font=FONT, title_text_font_style="normal", title_text_font_size="13px")
        self._bar.update(major_label_text_font=FONT, major_label_text_font_size="12px", label_standoff=3)
        self.mount(plot, *footer)
        self.cells = np.zeros((0, 0))
        self.dim(True)

    def frame(self, bounds: Bounds) -> None:
        left, bottom, right, top = map(float, bounds)
        self.figure.x_range.update(start=left, end=right, reset_start=left, reset_end=right)
        self.figure.y_range.update(start=bottom, end=top, reset_start=bottom, reset_end=top)

    def show(self, cells: Real, bounds: Bounds, colours: tuple[float, float]) -> None:
        left, bottom, right, top = map(float, bounds)
        place = {"x": [left], "y": [bottom], "dw": [right - left], "dh": [top - bottom]}
        self.cells, self._cells.data_source.data = cells, place | {"image": [cells.astype(np.float32)]}
        self._mapper.update(low=colours[0], high=colours[1])
        self._cells.visible = True
        self.dim(False)
        self.recover()

    def dim(self, stale: bool) -> None:
        """The cells of a stale image do not belong to the sliders, so a table gives them as NaN."""
        if stale:
            self.cells = np.full_like(self.cells, np.nan)
        self._cells.glyph.global_alpha = 0.35 if stale else 1
        self.say("Updating…" * stale)

    def clear(self, notice: str) -> None:
        self.jobs.cancel()
        self.cells, self._cells.visible = np.zeros((0, 0)), False
        self.say(notice)

    def paint(self, theme: Theme) -> None:
        super().paint(theme)
        self.figure.title.standoff = 10  # clear of the top tick's label
        self._bar.update(title_text_color=theme.ink, major_label_text_color=theme.muted)
