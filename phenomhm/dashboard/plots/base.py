"""A figure on a card, with the look that all plots share."""

from collections.abc import Callable
from typing import Any, ClassVar

import panel as pn
from bokeh.models import CustomAction, CustomJS, Label
from numpy.typing import ArrayLike

from ..scene import Scene
from ..widgets import controls
from ..widgets.style import FONT, THEMES, Theme, script, styled
from ..widgets.view import View
from .lettering import magnify

KeyEntry = tuple[str, str, str]  # its text, colour and stroke
_CORNERS = (
    "data:image/svg+xml,<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 20 20'><path fill='none' "
    "stroke='gray' stroke-width='2' d='M2 8V2h6m4 0h6v6m0 4v6h-6m-4 0H2v-6'/></svg>"
)
_TOOLBAR = (  # an inner one would take the clicks of a whole strip of its plot
    ".bk-divider { visibility: hidden; } "
    ":host(.bk-inner) { clip-path: inset(0 0 calc(100% - 30px) round 0 0 6px); background: var(--card); }"
)


class Plot(View):
    """The figure is made once. After that only its data change."""

    name: ClassVar[str]
    figure: Any

    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        self._painted: tuple[Any, ...] = ()
        self._enlargeable: Any = None
        self._complaint = ""
        self._restore_lettering: Callable[[], None] | None = None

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

    def complain(self, subject: str, error: BaseException) -> None:
        """Say that work in the background has failed, until `recover`."""
        self.say("Out of date: this plot could not be computed.")
        self._complaint = f"The {subject} could not be updated, so it is out of date: {error}"
        self.state.change(message=self._complaint)

    def recover(self) -> None:
        if self._complaint and self.state.message == self._complaint:
            self.state.change(message="")

    def refresh(self) -> None:
        super().refresh()
        if self._enlargeable is not self.figure:
            self._add_enlarge_button()
        state = self.state
        enlarged = state.enlarged == self.name
        painted = self.figure, state.theme, enlarged and (state.lettering, *self.figure.renderers)
        if self._painted != painted:
            self._painted = painted
            if self._restore_lettering:
                self._restore_lettering()
            self.paint(THEMES[state.theme])
            self._restore_lettering = magnify(self.figure, state.lettering) if enlarged else None

    def _add_enlarge_button(self) -> None:
        press = self.script("enlarge.js")
        button = CustomAction(icon=_CORNERS, description="Enlarge, or go back", callback=press)
        button.on_change("tags", self._toggle_enlarged)
        self.figure.toolbar.tools = [button, *self.figure.toolbar.tools]
        self._enlargeable = self.figure

    def _toggle_enlarged(self, attr: str, old: Any, new: Any) -> None:
        self.state.change(enlarged="" if self.state.enlarged == self.name else self.name)

    def script(self, name: str) -> CustomJS:
        """One of the assets as a callback, which all of a page's plots share."""
        return self.scene.remember(name, lambda: CustomJS(code=script(name)))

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
    figure.toolbar.stylesheets = [_TOOLBAR]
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
