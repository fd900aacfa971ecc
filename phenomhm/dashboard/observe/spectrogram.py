"""The spectrogram of one detector, with each mode's track over it."""

from concurrent.futures import Future
from functools import partial
from typing import Any

import numpy as np
import panel as pn
from bokeh import models
from bokeh.palettes import interp_palette
from numpy.typing import ArrayLike

from ...detector.matching.network import Match
from ...detector.matching.segment import Segment
from ...detector.matching.spectrogram import spectrogram, tracks, view_for
from ...numerics.arrays import Real
from ...physics.modes import label
from ..plots.base import KeyEntry
from ..scene import Scene
from ..widgets import controls
from ..widgets.style import colour, styled
from .datasets import Dataset
from .image import ImagePlot
from .observer import Fit

_BRIGHTEST = 25.0  # times the mean energy of noise, as in LIGO's own figures
_PALETTE = interp_palette(("#0c1020", "#545b78", "#9a9fb5", "#cfd2de", "#eceef3", "#ffffff"), 128)


class SpectrogramPlot(ImagePlot):
    """The image is grey, which leaves the colours to the modes."""

    name = "spectrogram"

    def __init__(self, scene: Scene) -> None:
        self._detector = pn.widgets.RadioButtonGroup(**styled("segments", "compact"))
        subtract = controls.checkbox(scene.state, "subtract", "Subtract the 22 mode")
        super().__init__(
            scene, ("time [s]", "frequency f [Hz]", "energy"), _PALETTE, self._detector, subtract
        )
        self._detector.param.watch(self._chosen, "value")
        self.figure.yaxis.ticker = [10, 20, 30, 50, 100, 200, 300, 500]
        self._tracks = models.ColumnDataSource({"t": [], "f": [], "colour": [], "mode": []})
        line = models.MultiLine(xs="t", ys="f", line_color="colour", line_width=2.2, line_alpha=0.9)
        self.figure.add_glyph(self._tracks, line)
        self._choosing: bool = False
        self._dataset: Dataset | None = None
        self._wanted: tuple[Any, ...] = ()

    def _chosen(self, _event: Any) -> None:
        if not self._choosing:
            self.redraw()

    def inputs(self) -> tuple[Any, ...]:
        return self.observer.fit, self.observer.notice, self.state.subtract, self._detector.value

    def draw(self) -> None:
        fit = self.observer.fit
        if fit is None:
            self._dataset, self._wanted, self.figure.title.text = None, (), "Spectrogram"
            self._tracks.data = {key: [] for key in self._tracks.data}
            self.clear(self.observer.notice)
            return
        if fit.dataset is not self._dataset:
            self._lay_out(fit.dataset)
        index = self._detector.options.index(self._detector.value)
        self._draw_tracks(fit, fit.chosen.matches[index])
        wanted = fit.dataset.segments[index], fit.quadrupole.matches[index] if self.state.subtract else None
        if wanted != self._wanted:
            self._wanted = wanted
            self.figure.title.text = (
                f"{fit.dataset.title}, {self._detector.value}{' − 22' * self.state.subtract}"
            )
            self.dim(True)
            self.jobs.run(partial(_energy, *wanted, self._view), self._deliver)

    def _lay_out(self, dataset: Dataset) -> None:
        self._dataset, self._choosing = dataset, True
        self._view = times, frequencies, _ = view_for(dataset.segments, dataset.loudest.chirp_mass)
        self._bounds = times[0], frequencies[0], times[-1], frequencies[-1]
        self.frame(self._bounds)
        self.clear("")
        names = [segment.detector for segment in dataset.segments]
        self._detector.param.update(options=names, value=names[dataset.loudest.segment])
        self._choosing = False

    def _draw_tracks(self, fit: Fit, match: Match) -> None:
        found = tracks(fit.template, fit.dataset.f_min)
        # Modes of one m share a track, so the strongest of them, with ℓ = m, is drawn last.
        modes = sorted(self.scene.radiating, key=lambda mode: mode[1] - mode[0])
        self._tracks.data = {
            "t": [(found[mode][0] + match.delay).astype(np.float32) for mode in modes],
            "f": [found[mode][1].astype(np.float32) for mode in modes],
            "colour": [colour(mode) for mode in modes],
            "mode": [label(mode) for mode in modes],
        }

    def _deliver(self, outcome: Future) -> None:
        if error := outcome.exception():
            self.complain("spectrogram", error)
        else:
            self.show(outcome.result(), self._bounds, (0, _BRIGHTEST))

    def table(self) -> dict[str, ArrayLike]:
        if not self.cells.size:
            return {"time [s]": []}
        times, frequencies, _ = self._view
        rows = zip(frequencies, self.cells, strict=True)
        return {"time [s]": times} | {f"energy at {f:.2f} Hz [mean of noise]": row for f, row in rows}

    def key(self) -> list[KeyEntry]:
        return [
            (mode, ink, "model")
            for mode, ink in zip(self._tracks.data["mode"], self._tracks.data["colour"], strict=True)
        ]


def _energy(segment: Segment, subtracted: Match | None, view: tuple[Real, Real, float]) -> Real:
    return spectrogram(segment, segment.whitened() - (subtracted.model() if subtracted else 0), *view)
