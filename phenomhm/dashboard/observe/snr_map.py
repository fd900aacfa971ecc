"""The network SNR over the chirp mass and the mass ratio. A click moves the sliders there."""

import math
from concurrent.futures import Future
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from bokeh import models
from bokeh.events import Tap
from bokeh.palettes import Viridis256
from numpy.typing import ArrayLike

from ...detector.matching.search import snr_map
from ...models.interface import Model
from ...models.registry import MODELS
from ...numerics.arrays import Real
from ...physics.binary import Binary
from ...physics.parameters import TOTAL_MASS_RANGE
from ..scene import Scene
from ..widgets import controls, markup
from .datasets import Dataset
from .image import Bounds, ImagePlot
from .look import MODEL_INK, dressed

_COLUMNS, _ROWS = 56, 28


class _Request(NamedTuple):
    """All that the map depends on. It is of the 22 mode, so the angles and the masses are not among it."""

    dataset: Dataset
    model: Model
    bounds: Bounds
    chi1: float
    chi2: float

    def centres(self) -> tuple[Real, Real]:
        left, bottom, right, top = self.bounds
        across, up = np.linspace(left, right, 2 * _COLUMNS + 1), np.geomspace(bottom, top, 2 * _ROWS + 1)
        return across[1::2], up[1::2]

    def cells(self) -> Real:
        """NaN where the slider of the total mass cannot go, and in a row at which the model fails."""
        chirp_masses, ratios = self.centres()
        masses = chirp_masses / np.array([[Binary(q).chirp_mass] for q in ratios])
        snrs, failures = np.full(masses.shape, np.nan), []
        for row, q in zip(snrs, ratios[:, None], strict=True):
            try:
                row[:] = snr_map(self.dataset.segments, self.model, chirp_masses, q, self.chi1, self.chi2)[0]
            except ValueError as error:
                failures.append(error)
        if len(failures) == _ROWS:
            raise failures[0]
        return np.where(masses == masses.clip(*TOTAL_MASS_RANGE), snrs, np.nan)


class SnrMap(ImagePlot):
    name = "snr_map"

    def __init__(self, scene: Scene) -> None:
        self._hint = markup.text()
        self._centre = controls.button("", lambda: self.observer.move_map(), "slim")
        labels = "chirp mass [M☉]", "mass ratio q", "network SNR"
        super().__init__(scene, labels, Viridis256[::2], self._hint, dressed(self._centre))
        self.figure.title.text, self._bar.title = "Network SNR of the 22 mode", ""
        self.figure.yaxis.ticker = [1, 2, 3, 5, 10, 20]
        self._you = models.ColumnDataSource({"x": [], "y": [], "marker": [], "angle": []})
        you = models.Scatter(x="x", y="y", marker="marker", angle="angle", size=12, fill_color=MODEL_INK)
        you.update(line_color="white", line_width=2)
        self.figure.add_glyph(self._you, you, level="overlay")
        self.figure.on_event(Tap, self._tapped)
        self._wanted: _Request | None = None

    def _request(self) -> _Request | None:
        if (dataset := self.observer.dataset) is None:
            return None
        model, binary = self.scene.model, self.scene.binary
        (left, right), (bottom, top) = self.observer.chirp_masses, self.state.bounds("q", model)
        return _Request(dataset, model, (left, bottom, right, top), binary.chi1, binary.chi2)

    def inputs(self) -> tuple[Any, ...]:
        return (
            self._request(),
            self.observer.notice,
            self.observer.centred,
            self.state.q,
            self.state.total_mass,
        )

    def draw(self) -> None:
        request = self._request()
        self._mark(request)
        if request is None:
            self._wanted = None
            self.clear(self.observer.notice)
        elif request != self._wanted:
            if self._wanted is None or request.dataset is not self._wanted.dataset:
                self.clear("")
            self.frame(request.bounds)
            self.dim(True)
            self._wanted = request
            own = self.scene.changed or self.scene.pair.key not in MODELS or self.scene.binary.spinning
            shared = partial(request.dataset.shared_map, request.model, request.cells)
            self.jobs.run(request.cells if own or self.observer.centred else shared, self._deliver)

    def _mark(self, request: _Request | None) -> None:
        """A dot at the sliders, or an arrow towards them on the edge."""
        x = self.observer.guess.chirp_mass
        edge = float(np.clip(x, request.bounds[0], request.bounds[2])) if request else x
        you = {"x": edge, "y": self.state.q, "marker": "circle" if edge == x else "triangle"}
        you["angle"] = float(np.sign(edge - x)) * np.pi / 2
        self._you.data = {key: [value] if request else [] for key, value in you.items()}
        hint, action = "Click the map to move the sliders.", ""
        if self.observer.centred:
            hint, action = "Click the map, or", "return it to the signal"
        elif edge != x:
            hint, action = "You are off the map: click it, or", "centre it"
        self._hint.object = f'<span class="small">{hint}</span>'
        self._centre.param.update(label=action, visible=bool(action))

    def _deliver(self, outcome: Future) -> None:
        if error := outcome.exception():
            self.complain("SNR map", error)
        elif self._wanted:
            cells = outcome.result()
            self.show(cells, self._wanted.bounds, (math.floor(np.nanmin(cells)), math.ceil(np.nanmax(cells))))
            self.say("Grey: out of reach." * bool(np.isnan(cells).any()))

    def _tapped(self, event: Tap) -> None:
        if self._wanted and event.x is not None and event.y is not None:
            self.observer.go_to(event.x, round(event.y, 2))

    def table(self) -> dict[str, ArrayLike]:
        x, q = np.meshgrid(*self._wanted.centres()) if self._wanted and self.cells.size else (self.cells,) * 2
        return {"chirp mass [Msun]": x.ravel(), "q [1]": q.ravel(), "network SNR [1]": self.cells.ravel()}
