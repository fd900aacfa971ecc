"""A source model for Bilby's `WaveformGenerator`. docs/pycbc-bilby.md shows it in use."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..files.extras import require
from ..numerics.arrays import Complex
from ..physics import parameters as check
from .lal_frame import lal_polarizations, refuse_non_zero

__all__ = ["binary_black_hole", "convert_parameters"]

_DEFAULTS: dict[str, Any] = {
    "model": "paper",
    "mode_array": None,
    "reference_frequency": 50.0,
    "minimum_frequency": 20.0,
    "maximum_frequency": math.inf,
}
_UNMODELLED = (
    *(f"{name}_{body}" for name in ("a", "chi", "lambda") for body in "12"),
    *(f"chi_{body}_in_plane" for body in "12"),
    *(f"spin_{body}{axis}" for body in "12" for axis in "xyz"),
    "chi_eff",
    "chi_p",
    "lambda_tilde",
    "eccentricity",
)


def binary_black_hole(
    frequency_array: ArrayLike,
    mass_1: float,
    mass_2: float,
    luminosity_distance: float,
    theta_jn: float,
    phase: float,
    **kwargs: Any,
) -> dict[str, Complex]:
    """{"plus": h̃₊, "cross": h̃ₓ} on the whole `frequency_array`, and zero outside the band.

    The masses are in M☉ in the detector frame, in either order, and the distance is in Mpc. `phase` is LAL's
    phiRef. The `waveform_arguments` are:

        model: "paper" (the default), "extended", a coefficient file, or the result of `load_model`.
        mode_array: (l, m) pairs, each of which includes its (l, −m). Default: all the model's.
        reference_frequency: the 22 mode's frequency at which `phase` holds. Default: 50 Hz.
        minimum_frequency, maximum_frequency: the band. Default: from 20 Hz up.
    """
    if unknown := sorted(kwargs.keys() - _DEFAULTS.keys()):
        raise ValueError(
            f"Unknown waveform arguments: {', '.join(unknown)}. The known ones are {', '.join(_DEFAULTS)}."
        )
    options = _DEFAULTS | kwargs
    frequencies = check.check_frequencies(frequency_array)
    low = check.number(
        "minimum_frequency", options["minimum_frequency"], 0, math.inf, "a number of Hz from 0 up"
    )
    high = options["maximum_frequency"]
    if high != math.inf:
        high = check.number("maximum_frequency", high, low, math.inf, f"a number of Hz from {low:g} up")
    band = (frequencies >= low) & (frequencies <= high)
    plus, cross = np.zeros((2, *frequencies.shape), dtype=complex)
    plus[band], cross[band] = lal_polarizations(
        frequencies[band],
        check.positive("mass_1", mass_1, "solar masses"),
        check.positive("mass_2", mass_2, "solar masses"),
        check.positive("luminosity_distance", luminosity_distance, "Mpc"),
        check.check_inclination(theta_jn, "theta_jn"),
        check.finite("phase", phase),
        check.positive("reference_frequency", options["reference_frequency"], "Hz"),
        options["mode_array"],
        options["model"],
    )
    return {"plus": plus, "cross": cross}


def convert_parameters(parameters: dict[str, Any]) -> tuple[dict[str, Any], list[str]]:
    """Bilby's `parameter_conversion` for black holes, which also refuses spins, tides and eccentricity.

    Without it, Bilby drops those parameters before `binary_black_hole` can see them.
    """
    refuse_non_zero(parameters, _UNMODELLED)
    conversion = require("bilby.gw.conversion", "bilby")
    converted, added = conversion.convert_to_lal_binary_black_hole_parameters(parameters)
    return converted, added
