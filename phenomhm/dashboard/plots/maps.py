"""Which mismatch map the heatmap shows, as work that can run on another thread."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from ...comparison.mismatches import MAP_INCLINATIONS, MAP_TOTAL_MASSES, mismatch, mismatch_map
from ...comparison.references import Reference
from ...comparison.survey import Survey, coarse_first
from ...detector.noise import NoiseCurve
from ...models.interface import Model
from ...models.registry import MODELS, load_model
from ...numerics.arrays import Real
from ...physics.binary import Binary
from ...physics.modes import Mode
from ..scene import Scene
from ..workbench.pairs import is_slow, surveyed

_PUBLIC = {"shipped", *MODELS}


class Point(NamedTuple):
    """Where the crosshair is."""

    q: float
    total_mass: float
    inclination: float


@dataclass(frozen=True)
class MapRequest:
    """Everything that the map depends on. Its own two axes are not among it."""

    title: str
    binary: Binary
    phi0: float
    model: Model
    modes: tuple[Mode, ...]
    against: Model | Reference | str
    against_modes: tuple[Mode, ...]
    noise: NoiseCurve
    f_min: float
    private: bool  # whether it involves a visitor's own files or changes
    total_mass: float | None = None  # given for a map over q, whose `binary` counts only for its spins
    remark: str = ""

    @property
    def over_q(self) -> bool:
        return self.total_mass is not None

    @property
    def slow(self) -> bool:
        return self.over_q or is_slow(self.model) or is_slow(self.against)

    @property
    def survey(self) -> Survey:
        spins, band = (self.binary.chi1, self.binary.chi2), (self.noise, self.f_min)
        return Survey(self.model, self.against, self.modes, self.against_modes, *spins, *band)

    @property
    def across(self) -> Real:
        """Each column's mass ratio or total mass."""
        return np.array(self.survey.mass_ratios) if self.over_q else MAP_TOTAL_MASSES

    def obstacle(self) -> str:
        """Why there is no map at all, if there is none."""
        if self.binary.q > self.model.q_max:
            return f"The {self.model.name} model ends at q = {self.model.q_max:g}."
        return "" if self.modes and self.against_modes else "There is nothing to compare: the modes are off."

    def blank(self) -> Real:
        return np.full((len(MAP_INCLINATIONS), len(self.across)), np.nan)

    def cells(self) -> Real:
        """As (inclination, column)."""
        *_, cells = self.fill()
        return cells

    def fill(self) -> Iterator[Real]:
        """The cells so far, after each run of the models. A column stays NaN where a model fails."""
        if self.obstacle():
            yield self.blank()
        elif self.total_mass is None:
            yield self._answer(None)
        else:
            cells, survey = self.blank(), self.survey
            for column in coarse_first(cells.shape[1]):
                with suppress(ValueError):
                    cells[:, column] = survey.column(survey.mass_ratios[column], self.total_mass, self.phi0)
                yield cells.copy()

    def value(self, point: Point) -> float:
        """The mismatch at exactly this point, or NaN if there is none."""
        try:
            return self._answer(point)
        except ValueError:
            return np.nan

    def _answer(self, point: Point | None) -> Any:
        return (_compute if self.private or self.slow else shared_cells)(self, point)


def _compute(request: MapRequest, point: Point | None) -> Any:
    names = "phi0", "modes", "model", "against", "against_modes", "noise", "f_min"
    arguments: dict[str, Any] = request.binary.arguments() | {name: getattr(request, name) for name in names}
    return mismatch(**arguments | point._asdict()) if point else mismatch_map(**arguments).mismatch


# A class tends to look at the same few maps and points. A map is 2.4 kB.
shared_cells = lru_cache(maxsize=512)(_compute)


def request_for(scene: Scene) -> MapRequest:
    return view_of(scene)[0]


def view_of(scene: Scene) -> tuple[MapRequest, Point]:
    """The map that the state asks for, and the sliders' place on it."""
    state, pair, model, binary = scene.state, scene.pair, scene.model, scene.binary
    over_q = state.heatmap_axis == "q"
    against: Model | Reference | str
    if state.heatmap == "reference":
        title, against, binary = (
            f"Model against {scene.reference_name}",
            scene.against,
            scene.reference_binary,
        )
        modes, against_modes = scene.modes, scene.reference_modes
        if over_q:
            against, binary = surveyed(pair)
    elif state.heatmap == "quadrupole":
        title = f"22 only against {'all' if scene.modes == model.modes else 'the chosen'} modes"
        modes, against, against_modes = ((2, 2),), model, scene.modes
    else:
        model, against = (model if isinstance(model, type(each)) else each for each in rivals())
        title, binary = f"{model.title} against {against.name}", Binary(binary.q)
        modes, against_modes = scene.modes_of(model), scene.modes_of(against)

    dropped = state.binary.spinning and not binary.spinning
    place = str(binary)
    if over_q:
        place = ",".join([f"M = {state.total_mass:.4g} M☉", *place.split(",")[1:]])
    request = MapRequest(
        f"{title} at {place}{', no spin' * dropped}",
        *(binary, state.phi0, model, modes, against, against_modes, scene.noise, state.f_min),
        private=scene.changed or state.noise == "file" or not {pair.key, pair.reference_key} <= _PUBLIC,
        remark="This map is of binaries without spin." * dropped,
    )
    if over_q:
        request = replace(request, binary=replace(binary, q=1.0), total_mass=state.total_mass)
    return request, Point(binary.q, state.total_mass, state.inclination)


def rivals() -> list[Model]:
    """The two models that the map "models" compares."""
    return [load_model(name) for name in list(MODELS)[:2]]
