"""A figure on a card, with the look that all plots share."""

from typing import Any, ClassVar

import panel as pn
from bokeh.models import Label
from numpy.typing import ArrayLike

from ..scene import Scene
from ..widgets import controls
from ..widgets.style import FONT, THEMES, Theme, styled
from ..widgets.view import View

KeyEntry = tuple[str, str, str]  # its text, colour and stroke


class Plot(View):
    """The figure is made once. After that only its data change."""

    name: ClassVar[str]
    figure: Any

    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        self._theme = ""

    def mount(self, figure: Any, *footer: Any) -> None:
        self.figure = figure
        figure.update(name=self.name, sizing_mode="stretch_both", min_border=6, min_border_right=10)
        figure.toolbar.logo = None
        # The browser need not report sizes and ranges after each update. Clicks and zooms come as events.
        for model in (figure, figure.x_range, figure.y_range, figure.toolbar, *figure.tools):
            model.syncable = False
        self.notice = Label(
            x=0, y=0, x_units="screen", y_units="screen", x_offset=10, y_offset=8, padding=5, border_radius=5
        )
        self.notice.update(text="", text_font=FONT, text_font_size="13px", visible=False, level="overlay")
        figure.add_layout(self.notice)
        below = [controls.row(*footer, classes=("footer",))] if footer else []
        self.layout = pn.Column(pn.pane.Bokeh(figure, margin=0), *below, **styled("card"))

    def say(self, notice: str) -> None:
        """Show a line over the plot, or hide it if it is empty."""
        self.notice.update(text=notice, visible=bool(notice))

    def refresh(self) -> None:
        super().refresh()
        if self._theme != self.state.theme:
            self._theme = self.state.theme
            self.paint(THEMES[self._theme])

    def paint(self, theme: Theme) -> None:
        paint_figure(self.figure, theme)
        self.notice.update(text_color=theme.ink, background_fill_color=theme.wash)

    def table(self) -> dict[str, ArrayLike]:
        """The data on show, under column names that carry their units."""
        raise NotImplementedError

    def key(self) -> list[KeyEntry]:
        """What an exported image needs in place of the page's key."""
        return []


def paint_figure(figure: Any, theme: Theme) -> None:
    figure.update(
        background_fill_color=theme.card, border_fill_color=theme.card, outline_line_color=theme.rule
    )
    figure.title.update(text_color=theme.ink, text_font=FONT, text_font_size="14.5px", standoff=5)
    figure.title.offset = (
        8 - figure.min_border_left
    )  # from the card's edge, which leaves long titles more room
    for grid in figure.grid:
        grid.grid_line_color = theme.grid
    for axis in figure.axis:
        axis.update(axis_line_color=None, major_tick_line_color=theme.muted, minor_tick_line_color=theme.rule)
        axis.update(major_tick_in=0, major_tick_out=4, minor_tick_out=3, major_label_standoff=3)
        axis.update(
            major_label_text_color=theme.muted, major_label_text_font=FONT, major_label_text_font_size="13px"
        )
        axis.update(
            axis_label_text_color=theme.ink, axis_label_text_font=FONT, axis_label_text_font_size="14px"
        )
        axis.update(axis_label_text_font_style="normal", axis_label_standoff=3)
