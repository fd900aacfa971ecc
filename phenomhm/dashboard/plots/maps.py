"""Which mismatch map the heatmap shows, as a job that can run on another thread."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ...comparison.mismatches import MAP_INCLINATIONS, MAP_TOTAL_MASSES, mismatch_map
from ...comparison.references import Reference
from ...detector.noise import NoiseCurve
from ...models.interface import Model
from ...models.registry import MODELS, load_model
from ...numerics.arrays import Real
from ...physics.binary import Binary
from ...physics.modes import Mode
from ..scene import Scene


@dataclass(frozen=True)
class MapRequest:
    """Everything that the map depends on. The total mass and the inclination are not among it."""

    title: str
    binary: Binary
    phi0: float
    model: Model
    modes: tuple[Mode, ...]
    against: Model | Reference
    against_modes: tuple[Mode, ...]
    noise: NoiseCurve
    f_min: float
    private: bool  # whether it involves a visitor's own files or changes

    def obstacle(self) -> str:
        """Why there is no map at all, if there is none."""
        if self.binary.q > self.model.q_max:
            return f"The {self.model.name} model ends at q = {self.model.q_max:g}."
        return "" if self.modes and self.against_modes else "There is nothing to compare: the modes are off."

    def cells(self) -> Real:
        return _compute(self) if self.private else shared_cells(self)


def request_for(scene: Scene) -> MapRequest:
    state, model = scene.state, scene.model
    against: Model | Reference
    if state.heatmap == "reference":
        binary, modes, against, against_modes = (
            scene.reference_binary,
            scene.modes,
            scene.reference,
            scene.reference_modes,
        )
        title = f"Model against {scene.reference_name} at {binary}"
    elif state.heatmap == "quadrupole":
        binary, modes, against, against_modes = scene.binary, ((2, 2),), model, scene.modes
        title = f"22 only against {'all' if scene.modes == model.modes else 'the chosen'} modes at {binary}"
    else:
        model, against = (model if model.name == name else load_model(name) for name in list(MODELS)[:2])
        binary, modes, against_modes = scene.binary, scene.modes_of(model), scene.modes_of(against)
        title = f"{model.title} against {against.name} at {binary}"
    private = scene.changed or "file" in (state.model, state.reference, state.noise)
    return MapRequest(
        title, binary, state.phi0, model, modes, against, against_modes, scene.noise, state.f_min, private
    )


def _compute(request: MapRequest) -> Real:
    if request.obstacle():
        return np.full((len(MAP_INCLINATIONS), len(MAP_TOTAL_MASSES)), np.nan)
    return mismatch_map(
        request.binary.q,
        phi0=request.phi0,
        modes=request.modes,
        model=request.model,
        against=request.against,
        against_modes=request.against_modes,
        noise=request.noise,
        f_min=request.f_min,
        chi1=request.binary.chi1,
        chi2=request.binary.chi2,
    ).mismatch


# A class tends to look at the same few maps. Each is 2.4 kB.
shared_cells = lru_cache(maxsize=256)(_compute)
