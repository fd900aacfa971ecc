"""The signal-to-noise ratio, in total and mode by mode."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ..models.registry import ModelLike, binary_of
from ..physics import parameters as check
from ..physics.modes import Mode
from ..physics.units import spectrum_scale
from ..waveform.frequency_domain import observer_weights
from .inputs import NoiseLike, band_for


class SignalToNoise(NamedTuple):
    """The modes overlap a little, so `total` is not exactly the root sum of squares of `by_mode`."""

    total: float
    by_mode: dict[Mode, float]


def snr(
    q: float,
    total_mass: float,
    inclination: float,
    phi0: float,
    distance: float = 1000.0,
    modes: Iterable[Mode] | None = None,
    model: ModelLike = "paper",
    *,
    polarization: float = 0.0,
    noise: NoiseLike = "aLIGO",
    f_min: float = 20.0,
) -> SignalToNoise:
    """√(4 ∫ |h̃|²/S_n df) in one detector with the source overhead, for h = cos 2ψ h₊ + sin 2ψ hₓ.

    The arguments are those of `polarizations` and `mismatch`.
    """
    binary = binary_of(model, q)
    total_mass = check.check_total_mass(total_mass)
    band = band_for([total_mass], noise, f_min)
    chosen = check.check_modes(modes, binary.modes)
    psi = check.finite("polarization", polarization)
    plus, cross = observer_weights(binary, chosen, inclination, phi0)
    weights = spectrum_scale(total_mass, check.check_distance(distance)) * (
        np.cos(2 * psi) * plus + np.sin(2 * psi) * cross
    )
    seen = dict(zip(binary.modes, weights[:, None] * band.modes_of(binary, binary.modes), strict=True))
    gram = 4 * band.integrate(band.products(binary.q, seen, seen))[0].real
    each = dict(zip(binary.modes, np.sqrt(gram.diagonal()).tolist(), strict=True))
    return SignalToNoise(float(np.sqrt(gram.sum())), {mode: each[mode] for mode in chosen})
