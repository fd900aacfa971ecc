"""Where a model departs from a signal, mode by mode, and what that costs in mismatch."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ..detector.band import Band
from ..detector.inputs import NoiseLike, band_for
from ..models.registry import DEFAULT, ModelLike, waveform_of
from ..numerics.arrays import Real
from ..physics.binary import Binary
from ..physics.harmonics import polarization_weights
from ..physics.modes import Mode, Source, orders
from ..physics.parameters import check_total_mass
from ..physics.units import TWO_PI, seconds
from .correlations import Correlations, Fit
from .inputs import SignalLike, correlations_for
from .mismatches import single_fit


@dataclass(frozen=True, eq=False)
class Residuals:
    """A model against a signal."""

    frequencies: Real  # Hz
    amplitude_ratio: dict[Mode, Real]  # model over signal, for shared modes; NaN where the signal is zero
    phase_difference: dict[Mode, Real]  # model minus signal in radians, after the alignment below
    time_shift: float  # seconds by which the model is delayed, one value for all modes
    rotation: float  # radians added to the model's φ₀, one value for all modes
    mismatch: float
    build_up: Real  # the part of the mismatch that lies below each frequency
    blame: dict[Mode, float]  # each mode's share, missing modes included; the shares sum to the mismatch


class Aligned(Source):
    """A source with its time and orbital phase shifted, the same for all modes."""

    def __init__(self, source: Source, time: float, rotation: float) -> None:
        self.source, self.time, self.rotation = source, time, rotation
        self.binary, self.modes = source.binary, source.modes

    def evaluate(self, mf: Real) -> tuple[Real, Real]:
        amplitude, phase = self.source.evaluate(mf)
        return amplitude, phase + TWO_PI * self.time * mf + orders(self.modes) * self.rotation


def residuals(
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
) -> Residuals:
    """The `mismatch`, with the same arguments, taken apart by mode and by frequency."""
    band = band_for([total_mass], noise, f_min)
    correlations = correlations_for(band, waveform_of(model, q, chi1, chi2), modes, against, against_modes)
    fit = single_fit(correlations, inclination, phi0, polarization)
    time, rotation = correlations.alignment()
    ratios, differences = mode_residuals(correlations, time, rotation)
    build_up, blame = _budget(correlations, fit, inclination, phi0, polarization)
    unit = seconds(check_total_mass(total_mass))
    return Residuals(
        band.mf / unit, ratios, differences, time * unit, rotation, float(fit.mismatch[0, 0]), build_up, blame
    )


def mode_residuals(
    correlations: Correlations, time: float, rotation: float
) -> tuple[dict[Mode, Real], dict[Mode, Real]]:
    """Amplitude ratios, and phase differences on the branch nearest zero where the mode is loud."""
    band = correlations.band
    signal, template = correlations.signal_source, Aligned(correlations.template_source, time, rotation)
    (signal_amplitude, signal_phase), (amplitude, phase) = (
        _unsigned(each, band.mf) for each in (signal, template)
    )
    ratios, differences = {}, {}
    for mode in (mode for mode in correlations.template if mode in correlations.signal):
        j, k = signal.modes.index(mode), template.modes.index(mode)
        known = np.where(signal_amplitude[j] != 0, 1.0, np.nan)
        difference = phase[k] - signal_phase[j]
        loudest = np.argmax(band.weights[0] * signal_amplitude[j] ** 2)
        ratios[mode] = amplitude[k] / (signal_amplitude[j] * known)
        differences[mode] = known * (difference - TWO_PI * np.round(difference[loudest] / TWO_PI))
    return ratios, differences


def _unsigned(source: Source, mf: Real) -> tuple[Real, Real]:
    """|A_lm| and Ψ_lm, for a model may carry a mode through zero by the sign of A_lm."""
    amplitude, phase = source.evaluate(mf)
    return np.abs(amplitude), phase + np.pi * (amplitude < 0)


def _budget(
    correlations: Correlations, fit: Fit, inclination: float, phi0: float, polarization: float
) -> tuple[Real, dict[Mode, float]]:
    """For unit signal s and best unit template u, the mismatch is ½|r|² with r = s − u = Σ r_lm.

    A mode's share is ½⟨r_lm|r⟩. It can be negative, where one mode's error offsets another's.
    """
    band, binary = correlations.band, correlations.binary
    (signal_weights,) = correlations.signal_weights(*np.atleast_1d(inclination, phi0, polarization))
    template_weights = fit.mix[0, 0] @ polarization_weights(
        list(correlations.template), inclination, fit.phi0[0, 0]
    )
    delay = np.exp(1j * TWO_PI * fit.time[0, 0] * band.mf)
    signal = _unit(band, binary, correlations.signal, signal_weights[:, None])
    template = _unit(band, binary, correlations.template, template_weights[:, None] * delay)
    zero = np.zeros_like(delay)
    errors = {mode: signal.get(mode, zero) - template.get(mode, zero) for mode in {**template, **signal}}
    density = band.products(binary, errors, errors).real.sum(axis=1) * band.weights[0] / 2
    if not template_weights.any():  # no template at all: the whole signal is lost, not half of it
        density *= 2
    return np.cumsum(density.sum(axis=0)), dict(zip(errors, density.sum(axis=1).tolist(), strict=True))


def _unit(
    band: Band, binary: Binary, modes: dict[Mode, np.ndarray], factors: np.ndarray
) -> dict[Mode, np.ndarray]:
    scaled = dict(zip(modes, factors * np.array(list(modes.values())), strict=True))
    norm = np.sqrt(band.integrate(band.products(binary, scaled, scaled)).real.sum())
    return {mode: values / (norm or 1.0) for mode, values in scaled.items()}
