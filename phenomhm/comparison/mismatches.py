"""The mismatch of a model against a signal: at one point, over a map, and at its worst."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..detector.inputs import NoiseLike, band_for
from ..files.limits import MAP_CELLS, MAP_MASSES, check_size
from ..models.registry import DEFAULT, ModelLike, waveform_of
from ..numerics.arrays import Real
from ..physics import parameters as check
from ..physics.modes import Mode
from .correlations import Correlations, Fit
from .inputs import SignalLike, correlations_for

MAP_TOTAL_MASSES = np.geomspace(*check.TOTAL_MASS_RANGE, 16)
MAP_INCLINATIONS = np.linspace(0, np.pi, 19)


class MismatchMap(NamedTuple):
    """`mismatch[i, j]` is at `inclination[i]` and `total_mass[j]`."""

    total_mass: Real
    inclination: Real
    mismatch: Real


def mismatch(
    q: float,
    total_mass: float,
    inclination: float,
    phi0: float,
    modes: Iterable[Mode] | None = None,
    model: ModelLike = DEFAULT,
    *,
    chi1: float = 0.0,
    chi2: float = 0.0,
    against: SignalLike = "reference",
    against_modes: Iterable[Mode] | None = None,
    polarization: float = 0.0,
    noise: NoiseLike = "aLIGO",
    f_min: float = 20.0,
) -> float:
    """1 − overlap, minimised over the model's arrival time, φ₀ and polarization angle.

    Args:
        against: the signal. "reference" is the shipped SEOBNRv5HM reference at exactly `q`. It can also be a
            reference file (.npz), the result of `load_reference`, or anything that `model` accepts.
        against_modes: the signal's modes. Default: all that it has.
        polarization: ψ in radians. The signal is cos 2ψ h₊ + sin 2ψ hₓ, seen from `inclination` and `phi0`.
        noise: "aLIGO", "A+", "ET", the path of a noise curve, or the result of `load_noise`.
        f_min: the lowest frequency, in Hz.

    The other arguments are those of `polarizations`.
    """
    correlations = correlations_for(
        band_for([total_mass], noise, f_min), waveform_of(model, q, chi1, chi2), modes, against, against_modes
    )
    return float(single_fit(correlations, inclination, phi0, polarization).mismatch[0, 0])


def single_fit(correlations: Correlations, inclination: float, phi0: float, polarization: float) -> Fit:
    """The fit at one mass and orientation, or an error that says why there is none."""
    angles = check.check_inclination(inclination), check.finite("phi0", phi0)
    fit = correlations.best_fit(*angles, check.finite("polarization", polarization))
    if not correlations.covered.all():
        ends_later = correlations.template_source.lowest_mf > correlations.signal_source.lowest_mf
        side = "model" if ends_later else "reference"
        raise ValueError(f"The {side} does not reach down to f_min at this total_mass. Raise either.")
    if np.isnan(fit.mismatch).any():
        raise ValueError("The signal is zero in the band: its modes vanish here, or it ends below f_min.")
    return fit


def mismatch_map(
    q: float,
    total_mass: ArrayLike | None = None,
    inclination: ArrayLike | None = None,
    phi0: float = 0.0,
    modes: Iterable[Mode] | None = None,
    model: ModelLike = DEFAULT,
    *,
    chi1: float = 0.0,
    chi2: float = 0.0,
    against: SignalLike = "reference",
    against_modes: Iterable[Mode] | None = None,
    polarization: float = 0.0,
    noise: NoiseLike = "aLIGO",
    f_min: float = 20.0,
) -> MismatchMap:
    """`mismatch` for lists of total masses (default: 16, from 10 to 300 M☉) and inclinations (19, 0 to π).

    A cell is NaN where the signal is zero in the band, or the reference does not reach down to `f_min`.
    """
    masses = _axis("total_mass", MAP_TOTAL_MASSES if total_mass is None else total_mass, MAP_MASSES)
    angles = _axis("inclination", MAP_INCLINATIONS if inclination is None else inclination, MAP_CELLS)
    check_size("The mismatch map", len(masses) * len(angles), MAP_CELLS)
    inclinations = np.array([check.check_inclination(angle) for angle in angles])
    phi0, polarization = check.finite("phi0", phi0), check.finite("polarization", polarization)
    correlations = correlations_for(
        band_for(masses, noise, f_min), waveform_of(model, q, chi1, chi2), modes, against, against_modes
    )
    cells = map_cells(correlations, inclinations, phi0, polarization)
    return MismatchMap(np.array(masses, dtype=float), inclinations, cells)


def _axis(name: str, values: ArrayLike, limit: int) -> list[float]:
    check_size(name, len(values) if isinstance(values, range | list | tuple) else np.size(values), limit)
    array = np.atleast_1d(np.asarray(values, dtype=object))
    if array.ndim != 1 or not array.size or any(np.ndim(value) for value in array):
        raise ValueError(f"{name} must be a number or a flat list of at least one number.")
    return list(array.tolist())


def map_cells(correlations: Correlations, inclinations: Real, phi0: float, polarization: float = 0.0) -> Real:
    """The mismatch as (inclination, mass)."""
    if polarization == 0:  # h₊ is the same above and below the orbital plane
        inclinations = np.minimum(inclinations, np.abs(np.pi - inclinations))
    _, first, index = np.unique(inclinations.round(12), return_index=True, return_inverse=True)
    return correlations.best_fit(inclinations[first], phi0, polarization).mismatch.T[index]


WORST_CASE_INCLINATIONS = np.radians([0, 15, 30, 45, 60, 70, 80, 85, 89, 90])


def worst_case(correlations: Correlations, inclinations: Real = WORST_CASE_INCLINATIONS) -> Real:
    """The largest mismatch over 12 values of φ₀ and 4 of the polarization angle, as (inclination, mass)."""
    grid = np.meshgrid(inclinations, np.arange(12) * np.pi / 6, np.arange(4) * np.pi / 8, indexing="ij")
    cells = correlations.best_fit(*(axis.ravel() for axis in grid)).mismatch
    return np.fmax.reduce(cells.reshape(len(cells), len(inclinations), -1), axis=-1).T
