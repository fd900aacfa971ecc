"""Single modes with the PN curves behind them, and the remnant, for plotting and inspection."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..models.registry import DEFAULT, ModelLike, load_model, waveform_of
from ..numerics.arrays import Real
from ..physics import parameters as check
from ..physics.modes import MF_MAX, Mode
from ..physics.pn_amplitude import PADE_MODES
from ..physics.remnant import Remnant
from ..physics.units import TWO_PI, seconds
from .spectra import Spectra


@dataclass(frozen=True, eq=False)
class ModeCurves:
    """One mode in the paper's Fourier sign."""

    amplitude: Real  # A_lm, strain/Hz
    phase: Real  # Ψ_lm, radians
    time: Real  # t(f) = Ψ′/2π, seconds
    pn_phase: Real  # Ψ^PN_lm, radians
    pade: Real | None  # the PN amplitudes, strain/Hz; None for a mode or model that has none
    taylor: Real | None
    f_amplitude: float | None  # f^A and f^P in Hz; None for a model with no joins
    f_phase: float | None
    f_ringdown: float  # Hz
    damping_time: float  # of the ringdown, seconds


def single_mode(
    frequencies: ArrayLike,
    q: float,
    total_mass: float,
    mode: Mode = (2, 2),
    distance: float = 1000.0,
    model: ModelLike = DEFAULT,
    *,
    chi1: float = 0.0,
    chi2: float = 0.0,
) -> ModeCurves:
    """The curves of one (l, m) mode. They are 0 at f = 0 and from Mf = 0.4 up, like `polarizations`."""
    loaded = load_model(model)
    waveform = waveform_of(loaded, q, chi1, chi2)
    (mode,) = check.check_modes([mode], waveform.modes)
    total_mass, f = check.check_total_mass(total_mass), check.check_frequencies(frequencies)
    unit, row = seconds(total_mass), waveform.modes.index(mode)
    inside = (f * unit > 1e-30) & (f * unit < MF_MAX)
    spectra = Spectra(waveform, f[inside], total_mass, check.check_distance(distance))

    def padded(values: Real) -> Real:
        full = np.zeros(f.shape)
        full[inside] = values
        return full

    has_pn, joins, ringdown = (
        "pn" in loaded.offers and mode in PADE_MODES,
        waveform.joins,
        waveform.ringdown(mode),
    )
    return ModeCurves(
        amplitude=padded(spectra.amplitude[row]),
        phase=padded(spectra.phase[row]),
        time=padded(spectra.time[row]),
        pn_phase=padded(spectra.pn_phase(waveform)[row]),
        pade=padded(spectra.pade(waveform.pade_as_printed)[mode]) if has_pn else None,
        taylor=padded(spectra.taylor()[mode]) if has_pn else None,
        f_amplitude=None if joins is None else joins.item(0, row) / unit,
        f_phase=None if joins is None else joins.item(1, row) / unit,
        f_ringdown=ringdown.frequency / unit,
        damping_time=unit / (TWO_PI * ringdown.damping),
    )


def remnant(
    q: float, total_mass: float, model: ModelLike = DEFAULT, *, chi1: float = 0.0, chi2: float = 0.0
) -> Remnant:
    """The final black hole's mass in M☉ and its dimensionless spin."""
    final = waveform_of(model, q, chi1, chi2).remnant
    return Remnant(final.mass * check.check_total_mass(total_mass), final.spin)
