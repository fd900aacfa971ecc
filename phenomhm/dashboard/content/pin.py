"""A view that the visitor has set aside, to compare with."""

from typing import NamedTuple

from ...models.interface import Model
from ...physics.binary import Binary
from ...physics.modes import Mode


class Pin(NamedTuple):
    """The choices that shape the curves, under the state's names, and the model that `model` named then."""

    fitted_model: Model
    model: str
    q: float
    total_mass: float
    inclination: float
    phi0: float
    chi1: float
    chi2: float
    distance: float
    modes_off: frozenset[Mode]
    knobs: tuple[tuple[tuple[Mode, str], float], ...]
    as_printed: bool

    @property
    def binary(self) -> Binary:
        return Binary(self.q, self.chi1, self.chi2)


PINNED = Pin._fields[1:]
