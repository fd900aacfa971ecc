"""Two models compared along q."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..detector.inputs import NoiseLike, band_for
from ..models.interface import Model
from ..models.registry import waveform_of
from ..numerics.arrays import Real
from ..physics.modes import Mode
from .correlations import Correlations
from .inputs import correlations_for
from .mismatches import MAP_INCLINATIONS, map_cells
from .references import Reference, shipped_binaries

Q_SURVEYED = 20.0  # a survey ends here, or where a model does

_MASS_RATIOS = (1.0, 1.2, 1.5, 2.0, 2.65, 3.27, 4.0, 5.04, 6.0, 7.0, 8.5, 10.0, 12.0, 14.0, 17.0, 20.0)


@dataclass(frozen=True)
class Survey:
    """Everything that a mismatch depends on, but for the mass ratio, the total mass and the angles."""

    model: Model
    against: Model | Reference | str  # the text can only be "reference"
    modes: tuple[Mode, ...] | None = None
    against_modes: tuple[Mode, ...] | None = None
    chi1: float = 0.0
    chi2: float = 0.0
    noise: NoiseLike = "aLIGO"
    f_min: float = 20.0

    @property
    def continuous(self) -> bool:
        """Whether the signal exists at every mass ratio."""
        return not isinstance(self.against, Reference | str)

    @property
    def mass_ratios(self) -> tuple[float, ...]:
        """Ascending, and within the ranges of both. Without spins, a reference is shipped at each."""
        if isinstance(self.against, Reference):
            return (self.against.q,)
        if isinstance(self.against, str):
            spins = self.chi1, self.chi2
            spinning = (b.q for b in shipped_binaries(self.model) if b.spinning and (b.chi1, b.chi2) == spins)
            return tuple(spinning) or tuple(q for q in _MASS_RATIOS if q <= self.model.q_max)
        top = min(self.model.q_max, self.against.q_max, Q_SURVEYED)
        return *(q for q in _MASS_RATIOS if q < top), top

    def correlations(self, q: float, total_masses: Sequence[float]) -> Correlations:
        band = band_for(total_masses, self.noise, self.f_min)
        template = waveform_of(self.model, q, self.chi1, self.chi2)
        return correlations_for(band, template, self.modes, self.against, self.against_modes)

    def column(self, q: float, total_mass: float, phi0: float) -> Real:
        """The mismatch at `MAP_INCLINATIONS`: one column of a map over q and inclination."""
        return map_cells(self.correlations(q, [total_mass]), MAP_INCLINATIONS, phi0)[:, 0]


def coarse_first(count: int) -> list[int]:
    """The indices of `count` columns: both ends, and then always the middle of the widest gap."""
    order = sorted({0, count - 1}) if count else []
    while len(order) < count:
        filled = np.sort(order)
        widest = np.diff(filled).argmax()
        order.append(int(filled[widest] + filled[widest + 1]) // 2)
    return order
