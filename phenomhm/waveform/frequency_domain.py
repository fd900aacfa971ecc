"""Polarizations and detector strain in the frequency domain."""

from collections.abc import Iterable

from numpy.typing import ArrayLike

from ..models.registry import DEFAULT, ModelLike, waveform_of
from ..numerics.arrays import Complex, Real
from ..physics import parameters as check
from ..physics.harmonics import chosen_weights
from ..physics.modes import Mode, Source
from ..physics.units import seconds, spectrum_scale
from .mode_sum import mode_sum


def polarizations(
    frequencies: ArrayLike,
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
) -> tuple[Complex, Complex]:
    """h̃₊ and h̃ₓ in strain/Hz, in NumPy's and LAL's Fourier sign, with the merger at t = 0.

    Args:
        frequencies: Hz, in any order and shape. The result is 0 at f = 0 and from Mf = 0.4 up.
        q: the heavier mass over the lighter.
        total_mass: M☉, in the detector frame.
        inclination: radians from the orbital angular momentum, 0 to π.
        phi0: the observer's azimuth in radians. At 0, h_22 is real and positive at its peak.
        distance: luminosity distance in Mpc.
        modes: (l, m) pairs with m > 0, each of which includes its −m partner. Default: all the model's.
        model: anything that `load_model` takes or returns.
        chi1, chi2: the heavier and the lighter body's spins along the orbital angular momentum.
    """
    waveform = waveform_of(model, q, chi1, chi2)
    f = check.check_frequencies(frequencies)
    total_mass = check.check_total_mass(total_mass)
    scale = spectrum_scale(total_mass, check.check_distance(distance))
    weights = scale * observer_weights(waveform, modes, inclination, phi0)
    plus, cross = spectrum(waveform, f.ravel() * seconds(total_mass), weights)
    return plus.reshape(f.shape), cross.reshape(f.shape)


def observer_weights(
    source: Source, modes: Iterable[Mode] | None, inclination: float, phi0: float
) -> Complex:
    """The weights of the source's modes in h̃₊ and h̃ₓ, from a user's unchecked arguments."""
    chosen = check.check_modes(modes, source.modes)
    return chosen_weights(
        source.modes, chosen, check.check_inclination(inclination), check.finite("phi0", phi0)
    )


def spectrum(source: Source, mf: Real, weights: Complex) -> Complex:
    """A sum of modes in NumPy's Fourier sign. This is the one place where the paper's sign is converted."""
    return mode_sum(source, mf, weights, conjugate=True)
