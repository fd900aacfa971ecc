"""One visitor's fit: what follows from the sliders and the data, computed once for all the tab's views."""

import math
from concurrent.futures import Future
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ...detector.matching.climb import Guess, climb
from ...detector.matching.network import Score, score
from ...detector.matching.search import ridge_width
from ...detector.matching.template import Template
from ...physics.binary import Binary
from ..content.pin import PINNED
from ..scene import Scene
from ..server.background import LatestOnly
from .datasets import Dataset
from .loader import Loader

_FITTED = [name for name in PINNED if name != "distance"]  # the choices that shape the score


class Fit(NamedTuple):
    """The scores of the chosen modes and of the 22 mode alone."""

    dataset: Dataset
    template: Template
    chosen: Score
    quadrupole: Score


class Observer:
    def __init__(self, scene: Scene) -> None:
        self._scene, self._state = scene, scene.state
        self.loader = Loader(scene.state)
        self._climbs = LatestOnly()
        self._dataset: Dataset | None = None
        self.centred: float | None = None  # the chirp mass on which the visitor has centred the map
        self.climbing = False
        self.best: tuple[float, dict[str, Any]] = 0.0, {}

    @property
    def dataset(self) -> Dataset | None:
        self.loader.follow()
        if self.loader.dataset is not self._dataset:
            self._dataset, self.best, self.climbing = self.loader.dataset, (0.0, {}), False
            self.centred = None
            self._climbs.cancel()
        return self._dataset

    @property
    def notice(self) -> str:
        """What a plot says in place of data. A failure's own words are users' text, and too long."""
        return "No data: see the message in the Observe tab." if self.loader.failed else self.loader.status

    @property
    def guess(self) -> Guess:
        return Guess(*(getattr(self._state, name) for name in Guess._fields))

    @property
    def fit(self) -> Fit | None:
        scene, state, dataset = self._scene, self._state, self.dataset
        if dataset is None:
            return None
        template = Template(scene.waveform, state.total_mass, state.inclination, state.phi0, scene.modes)
        chosen = scene.remember("score", score, dataset.segments, template)
        if chosen.snr > self.best[0] and not scene.stale:
            self.best = chosen.snr, {name: getattr(state, name) for name in _FITTED}
        quadrupole = scene.remember("score of 22", score, dataset.segments, template.quadrupole)
        return Fit(dataset, template, chosen, quadrupole)

    @property
    def chirp_masses(self) -> tuple[float, float]:
        """The range of the map and of the fine slider."""
        centre = self.centred or (self._dataset.loudest.chirp_mass if self._dataset else 0.0)
        stretch = 1 + min(13 * ridge_width(centre), 0.6)
        return centre / stretch, centre * stretch

    def move_map(self) -> None:
        """To the sliders, or back to where the scan put it."""
        self.centred = None if self.centred else self.guess.chirp_mass
        self.loader.announce()

    def go_to(self, chirp_mass: float, q: float, **others: float) -> None:
        """Set the sliders, as near as their ranges allow. Only the mass needs many digits."""
        q = float(np.clip(q, *self._state.bounds("q")))
        total_mass = np.clip(chirp_mass / Binary(q).chirp_mass, *self._state.bounds("total_mass"))
        self._state.change(q=q, total_mass=float(f"{total_mass:.5g}"), **others)

    def climb(self) -> None:
        """Move the sliders to the nearest peak, unless the visitor moves them first."""
        fit, start = self.fit, self.guess
        if fit is None or not fit.template.modes:
            return

        def deliver(outcome: Future) -> None:
            self.climbing = False
            if error := outcome.exception():
                self._state.change(message=f"The fit failed: {error}")
            elif (now := self.fit) and now.template == fit.template:
                self.go_to(outcome.result().chirp_mass, **_rounded(outcome.result()))
            self.loader.announce()

        self.climbing = True
        self.loader.announce()
        self._climbs.run(
            partial(climb, fit.dataset.segments, start, self._scene.model, fit.template.modes), deliver
        )


def _rounded(guess: Guess) -> dict[str, float]:
    angles = {
        name: math.radians(round(math.degrees(getattr(guess, name)))) for name in ("inclination", "phi0")
    }
    return angles | {"q": round(guess.q, 2), "chi1": round(guess.chi1, 3), "chi2": round(guess.chi2, 2)}


def observer_of(scene: Scene) -> Observer:
    return scene.remember("observer", Observer, scene)
