"""The signal-to-noise ratio, in total and mode by mode."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ..models.registry import DEFAULT, ModelLike, waveform_of
from ..numerics.arrays import Real
from ..physics import parameters as check
from ..physics.harmonics import detected, polarization_weights
from ..physics.modes import Mode
from ..physics.units import spectrum_scale
from ..waveform.frequency_domain import observer_weights
from ..waveform.spectra import Spectra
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
    model: ModelLike = DEFAULT,
    *,
    chi1: float = 0.0,
    chi2: float = 0.0,
    polarization: float = 0.0,
    noise: NoiseLike = "aLIGO",
    f_min: float = 20.0,
) -> SignalToNoise:
    """√(4 ∫ |h̃|²/S_n df) in one detector with the source overhead, for h = cos 2ψ h₊ + sin 2ψ hₓ.

    The arguments are those of `polarizations` and `mismatch`.
    """
    waveform = waveform_of(model, q, chi1, chi2)
    total_mass = check.check_total_mass(total_mass)
    band = band_for([total_mass], noise, f_min)
    chosen = check.check_modes(modes, waveform.modes)
    psi = check.finite("polarization", polarization)
    weights = detected(observer_weights(waveform, chosen, inclination, phi0), psi)
    weights *= spectrum_scale(total_mass, check.check_distance(distance))
    seen = dict(zip(waveform.modes, weights[:, None] * band.modes_of(waveform, waveform.modes), strict=True))
    gram = 4 * band.integrate(band.products(waveform.binary, seen, seen))[0].real
    each = dict(zip(waveform.modes, np.sqrt(gram.diagonal()).tolist(), strict=True))
    return SignalToNoise(float(np.sqrt(gram.sum())), {mode: each[mode] for mode in chosen})


def signal_asd(spectra: Spectra, inclination: float) -> Real:
    """2√f |h̃₊| of each mode. Over √S_n, its square is the SNR² that each unit of ln f adds."""
    plus = np.abs(polarization_weights(spectra.source.modes, inclination)[0])
    return 2 * np.sqrt(spectra.frequencies) * plus[:, None] * np.abs(spectra.amplitude)
