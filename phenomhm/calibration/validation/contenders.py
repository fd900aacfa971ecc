"""The waveform models that the tables compare, behind one interface."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from ...comparison.references import shipped_mass_ratios
from ...models.interface import Model
from ...models.registry import load_model
from ...physics.binary import Binary
from ...physics.modes import Mode, Source
from .lal_modes import LAL_MODES, LalSource

_SAMPLED = (1.0, 2.0, 3.0, 5.04, 7.5, 10.0, 14.0, 20.0)  # the mass ratios at which LAL's models are tested


@dataclass(frozen=True, eq=False)
class Contender:
    """`model` is None for other people's models."""

    name: str
    modes: tuple[Mode, ...]
    q_max: float
    source: Callable[[Binary], Source]
    model: Model | None = None

    def held_out(self, q_max: float) -> list[float]:
        """The shipped mass ratios up to `q_max` at which to test: all that the model's fit did not use."""
        if self.model is None:
            return [q for q in _SAMPLED if q <= q_max]
        fitted = self.model.fitted_to["mass_ratios"]
        return [q for q in shipped_mass_ratios() if q <= q_max and all(abs(q - x) > 1e-3 for x in fitted)]

    def shared_modes(self, modes: Sequence[Mode]) -> tuple[Mode, ...]:
        return tuple(mode for mode in self.modes if mode in modes)


def our_models(names_or_files: Sequence[str]) -> list[Contender]:
    models = {name: load_model(name) for name in names_or_files}
    return [Contender(name, model.modes, model.q_max, model.at, model) for name, model in models.items()]


def lal_models() -> list[Contender]:
    return [
        Contender(name, modes, _SAMPLED[-1], partial(LalSource, name)) for name, modes in LAL_MODES.items()
    ]
