"""The waveform models that the tables compare."""

from collections.abc import Iterable, Sequence
from dataclasses import astuple, dataclass

import numpy as np

from ...comparison.references import shipped_mass_ratios
from ...files.extras import require
from ...models.interface import Model
from ...models.registry import load_model
from ...physics.binary import Binary
from ...physics.modes import Mode, Source
from .scores import Score, score

XHM = "lal:IMRPhenomXHM"

_SAME = 1e-3  # binaries this close in every parameter count as one
_SAMPLED = (1.0, 2.0, 3.0, 5.04, 7.5, 10.0, 14.0, 20.0)


@dataclass(frozen=True, eq=False)
class Contender:
    """A model, and the name of its rows. A `rival` was not asked for, and stands beside those that were."""

    name: str
    model: Model
    rival: bool = False

    def covers(self, binary: Binary) -> bool:
        return binary.q <= self.model.q_max and max(abs(binary.chi1), abs(binary.chi2)) <= self.model.chi_max

    def unseen(self, binary: Binary) -> bool:
        """Whether the model covers this binary, and its fit did not use it."""
        ratios = self.model.fitted_to["mass_ratios"]
        fitted = np.array([ratios, *self.model.fitted_to.get("spins", np.zeros((2, len(ratios))))])
        return self.covers(binary) and (np.abs(fitted.T - astuple(binary)) > _SAME).any(axis=1).all()

    def held_out(self, q_max: float) -> list[float]:
        """The mass ratios for the tables without spins. A fit to shipped references gets all the others."""
        fitted_without_spins = self.model.fitted_to["mass_ratios"] and not self.model.chi_max
        candidates = shipped_mass_ratios() if fitted_without_spins else _SAMPLED
        return [q for q in candidates if q <= q_max and self.unseen(Binary(q))]

    def score(self, signal: Source, total_masses: Sequence[float], modes: Iterable[Mode]) -> Score:
        """Against these modes of the signal, with those of them that the model has."""
        modes = tuple(modes)
        shared = [mode for mode in self.model.modes if mode in modes]
        return score(signal, self.model.at(signal.binary), total_masses, modes, shared)


def contenders_of(names_or_files: Sequence[str]) -> list[Contender]:
    return [Contender(name.removeprefix("lal:"), load_model(name)) for name in dict.fromkeys(names_or_files)]


def rivals_of(contenders: Sequence[Contender]) -> list[Contender]:
    """LAL's models with higher modes in the frequency domain, unless they are there already."""
    require("lalsimulation", "lal")
    present = [contender.model for contender in contenders]
    models = map(load_model, (XHM, "lal:IMRPhenomHM"))
    return [Contender(model.title, model, rival=True) for model in models if model not in present]
