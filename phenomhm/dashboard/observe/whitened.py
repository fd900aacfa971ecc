"""Each detector's whitened strain, with the fitted model over it."""

from typing import Any

import numpy as np
from bokeh import models
from bokeh.core.properties import value

from ...comparison.pair import Signal
from ...detector.matching.network import score
from ...detector.matching.segment import TIMES
from ...detector.matching.template import Template
from ...numerics.arrays import Real
from ...numerics.decimation import drawable
from ..plots.base import KeyEntry
from ..plots.lines import Line, LinePlot, Picture
from ..scene import Scene
from ..widgets import controls, markup
from ..widgets.style import CROSS, FONT, GREY, Theme
from .datasets import Dataset
from .look import MODEL_INK
from .observer import Fit, observer_of

_STYLES = {"data": (GREY, "data"), "model": (MODEL_INK, "strain")}
_WITH_RESIDUAL = {"data": (GREY, "faint"), "model": (MODEL_INK, "faint"), "residual": (CROSS, "strain")}


class WhitenedPlot(LinePlot):
    """The detectors lie in lanes, one above another."""

    name = "whitened"
    title = "Whitened strain"
    x_label, x_column, x_type = "time [s]", "time [s]", "linear"
    y_label, y_unit = "whitened strain [σ]", "sigma"

    def __init__(self, scene: Scene) -> None:
        self._observer, self._key, self._band = observer_of(scene), markup.text(), markup.text()
        residual = controls.checkbox(scene.state, "residual", "Show the residual")
        super().__init__(scene, self._key, residual, self._band)
        self.layout.css_classes = [*self.layout.css_classes, "wide"]
        self.figure.yaxis.ticker = models.FixedTicker()
        self.figure.xaxis.ticker.desired_num_ticks = 4
        self.figure.toolbar.active_scroll.dimensions = "width"
        self._names = models.ColumnDataSource({"y": [], "text": []})
        self._labels = models.LabelSet(
            source=self._names, x=8, x_units="screen", y="y", text="text", y_offset=-4
        )
        self._labels.update(
            text_font=value(FONT), text_font_size="14px", text_font_style="bold", text_baseline="top"
        )
        self.figure.add_layout(self._labels)
        self._dataset: Dataset | None = None
        self._offsets: dict[str, float] = {}
        self._half = 1.0  # of a lane's height

    def inputs(self) -> tuple[Any, ...]:
        return self._observer.fit, self._observer.notice, self.state.residual, self.window

    def picture(self) -> Picture:
        fit = self._observer.fit
        if fit is None:
            if self._dataset:
                self.unzoom()
            self._dataset, self.figure.title.text = None, self.title
            self._names.data = {"y": [], "text": []}
            return Picture(np.zeros(0), {}, (*_frame(30), -1, 1), (), self._observer.notice)
        dataset = fit.dataset
        if dataset is not self._dataset:
            self._lay_out(dataset)
        self._label(fit)

        rows = {}
        for lane, data, match in zip(self._offsets, dataset.curves, fit.chosen.matches, strict=True):
            rows[lane, "data"], rows[lane, "model"] = data, match.model(dataset.f_high)
            if self.state.residual:
                rows[lane, "residual"] = data - rows[lane, "model"]
        styles = _WITH_RESIDUAL if self.state.residual else _STYLES
        key = "".join(markup.sample(stroke, kind, ink) for kind, (ink, stroke) in styles.items())
        self._key.object = key + markup.sample("pinned", ink=MODEL_INK) * bool(self.state.pin)
        notice = "" if fit.template.modes else "All modes are off."
        return self._in_lanes(dataset, rows, styles)._replace(notice=notice)

    def ghost(self, pinned: Signal) -> Picture | None:
        """It is fitted to the data as the model is."""
        if (dataset := self._dataset) is None:
            return None
        template = Template(pinned.waveform, pinned.total_mass, pinned.inclination, pinned.phi0, pinned.modes)
        matches = zip(self._offsets, score(dataset.segments, template).matches, strict=True)
        rows = {(lane, "fit"): match.model(dataset.f_high) for lane, match in matches}
        return self._in_lanes(dataset, rows, {"fit": (MODEL_INK, "pinned")})

    def _in_lanes(
        self, dataset: Dataset, rows: dict[tuple[str, str], Real], styles: dict[str, tuple[str, str]]
    ) -> Picture:
        """`rows` holds a curve at `TIMES` for each lane and kind, and `styles` each kind's ink and stroke."""
        span = _frame(dataset.loudest.chirp_mass)
        first, last = TIMES.searchsorted(self.window or span)
        shown = slice(min(max(first - 2, 0), len(TIMES) - 4), max(last + 2, 4))
        t, curves = drawable(TIMES[shown], np.array([row[shown] for row in rows.values()]))
        lines = {
            f"{lane}_{kind}": Line(curve + self._offsets[lane], kind, *styles[kind], zero=self._offsets[lane])
            for (lane, kind), curve in zip(rows, curves, strict=True)
        }
        return Picture(t, lines, (*span, min(self._offsets.values()) - self._half, self._half))

    def _lay_out(self, dataset: Dataset) -> None:
        self._dataset = dataset
        self.unzoom()
        near = slice(*TIMES.searchsorted(_frame(dataset.loudest.chirp_mass)))
        self._half = max(5.2, 1.15 * max(np.abs(curve[near]).max() for curve in dataset.curves))
        self._offsets = {each.detector: -2 * self._half * lane for lane, each in enumerate(dataset.segments)}
        step = float(f"{0.55 * self._half:.1g}")
        ticks = {
            offset + at: f"{at:g}".replace("-", "−")
            for offset in self._offsets.values()
            for at in (-step, 0, step)
        }
        self.figure.yaxis[0].ticker.ticks = list(ticks)
        self.figure.yaxis[0].major_label_overrides = ticks
        self.figure.xaxis.axis_label = (
            "time [s]" if dataset.secret else f"time from GPS {dataset.segments[0].time:.2f} [s]"
        )
        self._band.object = f'<span class="small">{dataset.f_min:g} to {dataset.f_high:g} Hz</span>'

    def _label(self, fit: Fit) -> None:
        self.figure.title.text = f"{fit.dataset.title}: SNR {fit.chosen.snr:.1f}"
        texts = [
            f"{lane} · SNR {match.snr:.1f}"
            for lane, match in zip(self._offsets, fit.chosen.matches, strict=True)
        ]
        self._names.data = {"y": [offset + self._half for offset in self._offsets.values()], "text": texts}

    def paint(self, theme: Theme) -> None:
        super().paint(theme)
        self._labels.text_color = theme.ink

    def key(self) -> list[KeyEntry]:
        return list(dict.fromkeys(super().key()))


def _frame(chirp_mass: float) -> tuple[float, float]:
    """Seconds. The heaviest binaries ring slowly, and are given longer."""
    return (-0.23, 0.1) if chirp_mass < 70 else (-0.3, 0.2)
