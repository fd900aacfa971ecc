"""The source models. Each gives one waveform, on the frequencies that one kind of likelihood wants."""

import logging
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...files.extras import require
from ...numerics.arrays import Complex, Real
from ...physics.parameters import OutOfRange, check_frequencies
from ..lal_frame import checked_sample, lal_polarizations
from .arguments import read_arguments
from .parameters import aligned_spin, with_spins

Strain = dict[str, Complex] | None
Grid = Callable[[dict[str, Any]], ArrayLike | None]

_PUBLIC_MODULE = "phenomhm.adapters.bilby"  # results and pickles name functions by their module
_SAMPLED = ("mass_1", "mass_2", "chi_1", "chi_2", "luminosity_distance", "theta_jn", "phase")
_PARAMETERS = """

    The masses are in M☉ in the detector frame, in either order, and the distance is in Mpc. `phase` is LAL's
    phiRef. Each tilt is 0 or π, so `phi_12` and `phi_jl` have no effect. The `waveform_arguments` are:

        waveform_approximant: "MehtaHM" (the default), "MehtaHMExtended" or "MehtaHMSpinning".
        model: the same choice by whatever `phenomhm.load_model` takes or returns.
        mode_array: (l, m) pairs, each of which includes its (l, −m). Default: all the model's.
        reference_frequency: the 22 mode's frequency at which `phase` holds. Default: 50 Hz.
        minimum_frequency, maximum_frequency: the band of `frequency_array`. Default: from 20 Hz up.
        catch_waveform_errors: return None, which is ln L = −inf, for a sample outside the model's range.
    """


def _source_model(grid: Grid) -> Callable[..., Strain]:
    """A source model with the name and summary of `grid`.

    `grid` takes its likelihood's own arguments out of the waveform arguments. It returns the frequencies that
    they choose, or None for the band of `frequency_array`.
    """

    def source_model(
        frequency_array: ArrayLike,
        mass_1: float,
        mass_2: float,
        luminosity_distance: float,
        theta_jn: float,
        phase: float,
        a_1: float = 0.0,
        tilt_1: float = 0.0,
        a_2: float = 0.0,
        tilt_2: float = 0.0,
        phi_12: float = 0.0,
        phi_jl: float = 0.0,
        **kwargs: Any,
    ) -> Strain:
        chosen = grid(kwargs)
        model, modes, f_ref, (low, high), catch_errors = read_arguments(kwargs)
        frequencies = check_frequencies(frequency_array if chosen is None else chosen)
        spins = aligned_spin(1, a_1, tilt_1, model), aligned_spin(2, a_2, tilt_2, model)
        try:
            given = mass_1, mass_2, *spins, luminosity_distance, theta_jn, phase
            sample = checked_sample(_SAMPLED, given, model)
            band = _band(frequencies.ravel(), low, high) if chosen is None else slice(None)
            strain = np.zeros((2, frequencies.size), dtype=complex)
            strain[:, band] = lal_polarizations(frequencies.ravel()[band], sample, f_ref, modes, model)
        except OutOfRange as error:
            if not catch_errors:
                raise
            logging.getLogger("bilby").warning("%s The likelihood is set to -inf.", error)
            return None
        return {"plus": strain[0].reshape(frequencies.shape), "cross": strain[1].reshape(frequencies.shape)}

    source_model.__name__ = source_model.__qualname__ = grid.__name__
    source_model.__module__ = _PUBLIC_MODULE
    source_model.__doc__ = f"{grid.__doc__}{_PARAMETERS}"
    return source_model


def _band(frequencies: Real, low: float, high: float) -> slice | np.ndarray:
    """The indices from `low` to `high` Hz. On a sorted grid they are a slice, which is far quicker."""
    (inside,) = ((frequencies >= low) & (frequencies <= high)).nonzero()
    unbroken = len(inside) and inside[-1] - inside[0] + 1 == len(inside)
    return slice(inside[0], inside[-1] + 1) if unbroken else inside


@_source_model
def binary_black_hole(arguments: dict[str, Any]) -> None:
    """{"plus": h̃₊, "cross": h̃ₓ} on the whole `frequency_array`, and zero outside the band."""


@_source_model
def binary_black_hole_frequency_sequence(arguments: dict[str, Any]) -> ArrayLike:
    """The polarizations at the waveform argument `frequencies`, which the multiband likelihood sets."""
    return _take(arguments, "frequencies", "MBGravitationalWaveTransient")


@_source_model
def binary_black_hole_relative_binning(arguments: dict[str, Any]) -> ArrayLike | None:
    """The polarizations at `frequency_bin_edges`, or on the whole `frequency_array` when `fiducial` is 1."""
    if arguments.pop("fiducial", 0) == 1:
        arguments.pop("frequency_bin_edges", None)
        return None
    return _take(arguments, "frequency_bin_edges", "RelativeBinningGravitationalWaveTransient")


lal_binary_black_hole_relative_binning = binary_black_hole_relative_binning


def _take(arguments: dict[str, Any], name: str, likelihood: str) -> ArrayLike:
    if arguments.get(name) is None:
        raise ValueError(
            f"This source model needs the waveform argument {name}, which {likelihood} sets. "
            "For injections and the plain likelihood, use binary_black_hole."
        )
    return arguments.pop(name)


def convert_parameters(parameters: dict[str, Any]) -> tuple[dict[str, Any], list[str]]:
    """Bilby's `parameter_conversion` for black holes, with spins of 0 where none are given.

    It refuses in-plane spin, tides and eccentricity.
    """
    conversion = require("bilby.gw.conversion", "bilby")
    converted = with_spins(conversion.convert_to_lal_binary_black_hole_parameters(parameters)[0])
    return converted, [name for name in converted if name not in parameters]


convert_parameters.__module__ = _PUBLIC_MODULE
SOURCE_MODELS = (binary_black_hole, binary_black_hole_frequency_sequence, binary_black_hole_relative_binning)
