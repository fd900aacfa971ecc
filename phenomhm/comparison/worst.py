"""The search for the mass ratio, total mass and angles at which two models differ most."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from ..detector.inputs import NoiseLike, load_noise
from ..models.registry import ModelLike, load_model
from ..numerics.arrays import Real
from ..physics.modes import Mode
from ..physics.parameters import TOTAL_MASS_RANGE
from ..physics.units import TWO_PI
from .inputs import SignalLike, load_signal
from .survey import Survey

_INCLINATIONS = np.radians([0, 25, 45, 60, 72, 82, 90])  # h₊ is the same above and below the orbital plane
_AZIMUTHS = np.arange(12) * TWO_PI / 12
_MASSES = 8
_ZOOMS = 4  # each halves the steps in M, ι and φ₀
_BISECTIONS = 6  # of the gaps beside the worst mass ratio


class Worst(NamedTuple):
    """`failures` holds the message for each mass ratio at which there was no mismatch."""

    q: float
    total_mass: float
    inclination: float
    phi0: float
    mismatch: float
    failures: dict[float, str]


def worst_mismatch(
    model: ModelLike,
    *,
    chi1: float = 0.0,
    chi2: float = 0.0,
    modes: Iterable[Mode] | None = None,
    against: SignalLike = "reference",
    against_modes: Iterable[Mode] | None = None,
    noise: NoiseLike = "aLIGO",
    f_min: float = 20.0,
) -> Worst:
    """The q, total_mass, inclination and phi0 of the largest `mismatch`, whose other arguments these are.

    It searches q up to 20, as far as both sides reach, and total masses from 10 to 300 M☉.
    """
    chosen, against_chosen = (None if each is None else tuple(each) for each in (modes, against_modes))
    sides = load_model(model), load_signal(against), chosen, against_chosen
    *_, (_, worst) = search(Survey(*sides, chi1, chi2, load_noise(noise), f_min))
    assert worst is not None
    return worst


def search(
    survey: Survey, total_mass: tuple[float, float] = TOTAL_MASS_RANGE
) -> Iterator[tuple[float, Worst | None]]:
    """After each mass ratio, the share of the work that is done and the worst place so far.

    If every mass ratio fails, the first error is raised.
    """
    tried: list[float] = []
    errors: dict[float, ValueError] = {}
    worst: Worst | None = None
    steps = len(survey.mass_ratios) + _BISECTIONS * survey.continuous
    for step in range(steps):
        if step < len(survey.mass_ratios):
            q = survey.mass_ratios[step]
        elif worst is None or (q := _beside(worst.q, tried)) in tried:
            break
        tried.append(q)
        try:
            found = _worst_at(survey, q, total_mass)
            worst = found if worst is None or found.mismatch > worst.mismatch else worst
        except ValueError as error:
            errors[q] = error
        worst = worst and worst._replace(failures={q: str(error) for q, error in errors.items()})
        yield (step + 1) / steps, worst
    if worst is None:
        raise next(iter(errors.values()))


def _beside(q: float, tried: list[float]) -> float:
    """The middle of the wider of the gaps next to `q`, to the precision of a slider."""
    below = max((other for other in tried if other < q), default=q)
    above = min((other for other in tried if other > q), default=q)
    return round((q + (below if q - below > above - q else above)) / 2, 2)


def _worst_at(survey: Survey, q: float, total_mass: tuple[float, float]) -> Worst:
    """The largest cell of a grid, and then of ever finer grids around it."""
    low, high = total_mass
    worst = _largest(survey, q, np.geomspace(low, high, _MASSES), _INCLINATIONS, _AZIMUTHS)
    for zoom in range(1, _ZOOMS + 1):
        steps = np.array([-1, 0, 1]) / 2**zoom
        masses = np.clip(worst.total_mass * (high / low) ** (steps / (_MASSES - 1)), low, high)
        inclinations = np.clip(worst.inclination + np.radians(20) * steps, 0, np.pi / 2)
        worst = _largest(survey, q, masses, inclinations, (worst.phi0 + _AZIMUTHS[1] * steps) % TWO_PI)
    return worst


def _largest(survey: Survey, q: float, masses: Real, inclinations: Real, azimuths: Real) -> Worst:
    iota, phi = (axis.ravel() for axis in np.meshgrid(np.unique(inclinations), azimuths))
    masses = np.unique(masses)
    cells = survey.correlations(q, masses.tolist()).best_fit(iota, phi).mismatch
    if np.isnan(cells).all():
        raise ValueError(f"At q = {q:g} the signal is zero in the band, or does not reach down to f_min.")
    row, column = np.unravel_index(np.nanargmax(cells), cells.shape)
    return Worst(q, masses.item(row), iota.item(column), phi.item(column), cells.item(row, column), {})
