"""The PyCBC approximants MehtaHM and MehtaHMExtended, which the entry points in pyproject.toml register.

PyCBC loads this module in the middle of `import pycbc.waveform`, so it imports PyCBC only inside functions.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..files.extras import require
from ..files.limits import GRID_POINTS, check_size
from ..models.registry import load_model
from ..numerics.arrays import Complex, Real
from ..physics import parameters as check
from ..physics.binary import Binary
from ..physics.modes import MF_MAX
from ..physics.pn_phase import newtonian_duration
from ..physics.units import seconds
from .lal_frame import chosen_modes, lal_polarizations, refuse_non_zero

# Hz, for f_ref = 0. It is not f_lower, which get_td_waveform lowers and get_fd_waveform_sequence hides.
_DEFAULT_F_REF = 20.0

_UNMODELLED = (
    *(f"spin{body}{axis}" for body in "12" for axis in "xyz"),
    "eccentricity",
    *(f"{name}{body}" for name in ("lambda", "lambda_octu", "dquad_mon") for body in "12"),
    *(f"dchi{order}" for order in (*range(8), "5l", "6l")),
    *(f"dalpha{order}" for order in range(1, 6)),
    *(f"dbeta{order}" for order in range(1, 4)),
)


@dataclass(frozen=True)
class _Approximant:
    model: str

    def series(self, **params: Any) -> tuple[Any, Any]:
        """For `get_fd_waveform`: two FrequencySeries from 0 Hz, which are zero below f_lower."""
        delta_f = check.positive("delta_f", params["delta_f"], "Hz")
        f_lower = check.number("f_lower", params["f_lower"], 0, math.inf, "a number of Hz, from 0 up")
        f_final = self._final_frequency(params)
        if f_lower >= f_final:
            raise require("pycbc.waveform", "pycbc").NoWaveformError(
                f"f_lower = {f_lower:g} Hz is not below the end of the waveform, at {f_final:g} Hz."
            )
        check_size("The waveform", f_final / delta_f, GRID_POINTS, "Raise delta_f or lower f_final.")
        # The margins keep a bin that lies at either end but for rounding.
        first, last = math.ceil(f_lower / delta_f - 1e-7), math.floor(f_final / delta_f + 1e-7)
        full = np.zeros((2, last + 1), dtype=complex)
        full[0, first:], full[1, first:] = self._polarizations(np.arange(first, last + 1) * delta_f, params)
        types = require("pycbc.types", "pycbc")
        plus, cross = (types.FrequencySeries(row, delta_f=delta_f, epoch=-1 / delta_f) for row in full)
        return plus, cross

    def sequence(self, **params: Any) -> tuple[Any, Any]:
        """For `get_fd_waveform_sequence`: two Arrays at `sample_points`."""
        plus, cross = self._polarizations(np.asarray(params["sample_points"]), params)
        types = require("pycbc.types", "pycbc")
        return types.Array(plus), types.Array(cross)

    def length(self, **params: Any) -> float:
        """Seconds, with a margin, from when the mode of highest m passes f_lower to the end."""
        mass_1, mass_2 = _masses(params)
        unit = seconds(mass_1 + mass_2)
        m = max(m for _, m in chosen_modes(params.get("mode_array"), load_model(self.model)))
        mf = check.positive("f_lower", params["f_lower"], "Hz") * unit * 2 / m
        return (1.1 * newtonian_duration(mf, Binary(mass_1 / mass_2)) + 200) * unit

    def end_frequency(self, **params: Any) -> float:
        """Hz. The waveform is zero from here up."""
        return MF_MAX / seconds(sum(_masses(params)))

    def _final_frequency(self, params: Mapping[str, Any]) -> float:
        if params.get("f_final"):
            return check.positive("f_final", params["f_final"], "Hz")
        end = 2.0 ** math.ceil(math.log2(self.end_frequency(**params)))
        if params.get("delta_t"):
            return min(end, 0.5 / check.positive("delta_t", params["delta_t"], "seconds"))
        return end

    def _polarizations(self, frequencies: Real, params: Mapping[str, Any]) -> tuple[Complex, Complex]:
        refuse_non_zero(params, _UNMODELLED)
        mass_1, mass_2 = _masses(params)
        q, q_max = max(mass_1 / mass_2, mass_2 / mass_1), load_model(self.model).q_max
        if q > q_max * (1 + 1e-12):
            hint = " MehtaHMExtended reaches 20." if q <= 20 else ""
            raise ValueError(f"The ratio of mass1 and mass2 must be at most {q_max:g}; got {q:.12g}.{hint}")
        plus, cross = lal_polarizations(
            frequencies,
            mass_1,
            mass_2,
            params["distance"],
            params["inclination"],
            check.finite("coa_phase", params["coa_phase"]),
            check.positive("f_ref", params.get("f_ref") or _DEFAULT_F_REF, "Hz"),
            params.get("mode_array"),
            self.model,
        )
        if turn := 2 * check.finite("long_asc_nodes", params.get("long_asc_nodes", 0.0)):
            cos, sin = math.cos(turn), math.sin(turn)
            return cos * plus + sin * cross, cos * cross - sin * plus
        return plus, cross


def _masses(params: Mapping[str, Any]) -> tuple[float, float]:
    mass_1, mass_2 = (check.positive(name, params.get(name), "solar masses") for name in ("mass1", "mass2"))
    return mass_1, mass_2


PAPER = _Approximant("paper")
EXTENDED = _Approximant("extended")
