"""Taking the view away: as a link, as images and tables, and as Python."""

import html
import io
import json
from collections.abc import Callable
from functools import partial
from typing import Any

import panel as pn

from ...files.csv import csv_text
from ..plots.base import Plot
from ..scene import Scene
from ..share import exports, links
from ..static.maker import PageMaker
from ..widgets import controls, markup
from ..widgets.style import FONT, STROKES, THEMES, script, styled
from ..widgets.view import View
from ..workbench.choices import FIT


class ShareDrawer(View):
    def __init__(self, scene: Scene, shown_plots: Callable[[], dict[str, Plot]], has_address: bool) -> None:
        super().__init__(scene)
        self._shown_plots = shown_plots
        self._link, self._code = markup.text("", "full"), markup.text("", "full")
        self._source = pn.widgets.TextAreaInput(visible=False, max_length=100_000)
        copy_link, copy_code = controls.button("Copy the link"), controls.button("Copy the code")
        copy_link.js_on_click(args={"source": {}}, code=script("copy.js"))
        copy_code.js_on_click(args={"source": self._source}, code=script("copy.js"))
        self._downloads = pn.Column(**styled("stack"))
        self._details: dict[str, pn.widgets.TextAreaInput] = {}
        self.layout = pn.Column(
            *([markup.heading("Link"), self._link, copy_link] if has_address else []),
            markup.heading("Plots"),
            self._downloads,
            markup.heading("A page with no server"),
            PageMaker(self.state).layout,
            markup.heading("Python"),
            self._code,
            copy_code,
            self._source,
            **styled("stack"),
        )

    def inputs(self) -> tuple[Any, ...]:
        state = self.state
        files = state.model_file, state.reference_file, state.noise_file, state.event_file
        return links.query(state), *files, state.news

    def draw(self) -> None:
        state, plots = self.state, self._shown_plots()
        address = html.escape(f"?{links.query(state)}")
        uploaded = {"file", FIT} & {state.model, state.reference, state.noise, state.event}
        files = " Uploaded files do not travel with it." * bool(uploaded)
        self._link.object = (
            f'<p class="small">The address bar always holds <a href="{address}">this view</a>.{files}</p>'
        )
        self._source.value = exports.python_source(self.scene)
        self._code.object = f"<pre>{html.escape(self._source.value)}</pre>"

        if list(plots) != list(self._details):
            self._details = {
                name: pn.widgets.TextAreaInput(visible=False, max_length=100_000) for name in plots
            }
            self._downloads.objects = [self._row(plot) for plot in plots.values()]
        theme = THEMES[state.theme]
        common = {"caption": exports.caption(self.scene), "paper": theme.card, "ink": theme.ink, "font": FONT}
        for name, plot in plots.items():
            key = [(text, ink, *STROKES[stroke]) for text, ink, stroke in plot.key()]
            self._details[name].value = json.dumps(common | {"name": name, "key": key})

    def _row(self, plot: Plot) -> pn.Row:
        details = self._details[plot.name]
        image = controls.button("PNG", None, "push", f"png-{plot.name}")
        image.js_on_click(args={"details": details}, code=script("image.js"))
        table = pn.widgets.FileDownload(
            callback=partial(self._csv, plot),
            filename=f"{plot.name}.csv",
            label="CSV",
            **styled("button", f"csv-{plot.name}"),
        )
        return controls.row(
            markup.text(plot.name.replace("_", "-").capitalize().replace("Snr-", "SNR ")),
            image,
            table,
            details,
        )

    def _csv(self, plot: Plot) -> io.BytesIO:
        return io.BytesIO(
            csv_text(plot.figure.title.text, exports.parameters(self.scene), plot.table()).encode()
        )
