"""The page: its layout, and which views are on show."""

import html
import logging
from collections.abc import Callable
from functools import partial
from typing import Any

import panel as pn

from .content.catalogue import LESSONS
from .drawers.share import ShareDrawer
from .scene import Scene
from .share import links
from .state import TABS, State
from .widgets import controls, markup
from .widgets.pinning import Pinning
from .widgets.sidebar import Sidebar
from .widgets.style import script, styled, theme_variables
from .widgets.tabs import plot_named, tab_named
from .widgets.view import View
from .workbench.status import Status

_FAILED = "The view could not be updated, so it shows the last good result: "


class WayBack(View):
    """Stands in for Esc where there is no keyboard."""

    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        self.layout = controls.button("Back (Esc)", lambda: self.state.change(enlarged=""), "back")

    def refresh(self) -> None:
        """It never changes."""


class Page:
    """Plots and drawers are built when first shown, and are left alone while hidden."""

    def __init__(self, state: State, served: bool = False) -> None:
        self.state, self.scene, self._served = state, Scene(state), served
        self.sidebar = Sidebar(self.scene)
        self.status = Status(self.scene)
        self.pinning = Pinning(self.scene)
        self.plots: dict[str, Any] = {}
        self.drawers: dict[str, View] = {}
        self.bars: dict[str, View] = {}
        self._arranged: tuple[Any, ...] = ()
        self._grid = pn.Column(**styled("plots"))
        self._drawer = pn.Column(**styled("panel", "drawer"), visible=False)
        self._alert = pn.Row(**styled("alert"), visible=False)
        self._address = pn.widgets.TextInput(visible=False)
        if served:
            self._address.jscallback(value=script("address.js"))
        self._page = pn.Column(
            self._header(),
            self._alert,
            self.sidebar.layout,
            self._grid,
            self._drawer,
            self.status.layout,
            self._address,
            **styled("page", "served" if served else "inline"),
        )
        self.layout = pn.Column(self._page, **styled("frame"))  # the layout follows this frame's width
        if state.enlarged and state.enlarged not in (names := self.shown_plots()):
            problem = links.unused("enlarged", state.enlarged, f"it must be one of {', '.join(names)}")
            state.change(enlarged="", message=f"{state.message}\n{problem}".strip())
        self.refresh()
        state.param.watch(self.refresh, list(state.param))

    def _header(self) -> pn.Row:
        state = self.state
        brand = markup.text("<b>phenomhm</b><span>black-hole binaries, mode by mode</span>", "brand")
        tabs = controls.buttons(state, "tab", {tab.title(): tab for tab in TABS}, "tabs")
        tabs.param.watch(lambda _: self._open_tab(), "value")
        share = controls.tie(pn.widgets.Toggle(label="Share", **styled("button")), state, "sharing")
        dark = pn.widgets.Toggle(label="Dark", **styled("button"))
        controls.tie(
            dark, state, "theme", lambda theme: theme == "dark", lambda on: "dark" if on else "light"
        )
        return pn.Row(brand, tabs, self.pinning.layout, self.pinning.button, share, dark, **styled("header"))

    def _open_tab(self) -> None:
        self.state.change(sharing=False)
        if self.state.tab == "learn":
            self.state.show(LESSONS[self.state.lesson].settings)

    def shown_plots(self) -> dict[str, Any]:
        names = tab_named(self.state.tab).shown(self.scene)
        if self.state.enlarged in names:
            names = [self.state.enlarged]
        for name in names:
            if name not in self.plots:
                self.plots[name] = plot_named(name)(self.scene)
        return {name: self.plots[name] for name in names}

    def _built(self, views: dict[str, View], name: str, make: Callable[[Scene], View] | None) -> View | None:
        if make and name not in views:
            views[name] = make(self.scene)
        return views.get(name)

    def _shown_drawer(self) -> View | None:
        if self.state.sharing:
            share = partial(ShareDrawer, shown_plots=self.shown_plots, has_address=self._served)
            return self._built(self.drawers, "share", share)
        return self._built(self.drawers, self.state.tab, tab_named(self.state.tab).drawer)

    def refresh(self, *events: Any) -> None:
        failure = None
        plots, drawer = self.shown_plots(), self._shown_drawer()
        bar = self._built(self.bars, self.state.tab, tab_named(self.state.tab).bar)
        if self.state.enlarged in plots:
            drawer, bar = None, self._built(self.bars, "enlarged", WayBack)
        # A new message alone needs no drawing, and a view that has just failed would only fail again.
        only_message = bool(events) and all(event.name == "message" for event in events)
        views = self.status, self.sidebar, bar, *plots.values(), drawer, self.pinning
        for view in [] if only_message else filter(None, views):
            try:
                view.refresh()
            except Exception as error:  # whatever went wrong, the visitor keeps the last good view
                logging.getLogger("phenomhm").exception("A view could not be drawn")
                failure = f"{_FAILED}{error}"
        self._arrange(plots, drawer, bar)
        self._address.value = links.query(self.state)
        if failure:
            self.state.change(message=failure)
        elif not only_message and self.state.message.startswith(_FAILED):
            self.state.change(message="")

    def _arrange(self, plots: dict[str, Any], drawer: View | None, bar: View | None) -> None:
        state = self.state
        stale = self.scene.stale
        arrangement = tuple(plots), drawer, bar, state.theme, state.message, stale
        if arrangement == self._arranged:
            return
        self._arranged = arrangement
        self.layout.styles = theme_variables(state.theme)
        for layout in (self._page, self.sidebar.layout):
            classes = [name for name in layout.css_classes if name != "enlarged"]
            layout.css_classes = classes + ["enlarged"] * (state.enlarged in plots)
        order = list(plots)
        for name, plot in self.plots.items():
            plot.layout.visible = name in plots
            if name in plots:
                plot.layout.styles = {"order": str(order.index(name))}
        self._grid.styles = _grid_variables(len(plots), stale)
        _fill(self._grid, [plot.layout for plot in self.plots.values()])
        for views, shown in ((self.drawers, drawer), (self.bars, bar)):
            for view in views.values():
                view.layout.visible = view is shown
        if bar and bar.layout not in self._page:
            self._page.append(bar.layout)
        _fill(self._drawer, [view.layout for view in self.drawers.values()])
        self._drawer.visible = drawer is not None

        if state.message:
            dismiss = controls.button("Dismiss", lambda: state.change(message=""))
            self._alert.objects = [markup.text(f'<p role="alert">{html.escape(state.message)}</p>'), dismiss]
        self._alert.visible = bool(state.message)


def _grid_variables(plots: int, stale: bool) -> dict[str, str]:
    """One or two plots take the whole width, and stale ones fade."""
    return {"--column": "100%" if plots <= 2 else "40%", "--fade": "0.4" if stale else "1"}


def _fill(container: pn.Column, children: list[Any]) -> None:
    if len(container) != len(children):
        container.objects = children
