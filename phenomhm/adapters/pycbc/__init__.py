"""The PyCBC approximants, which the entry points in pyproject.toml register.

PyCBC loads this module in the middle of `import pycbc.waveform`, so it imports PyCBC only inside functions.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...files.extras import require
from ...files.limits import GRID_POINTS, check_size
from ...models.registry import load_model
from ...numerics.arrays import Complex, Real
from ...physics.binary import Binary
from ...physics.modes import MF_MAX
from ...physics.parameters import check_frequencies
from ...physics.pn_phase import newtonian_duration
from ...physics.units import seconds
from .. import values
from ..lal_frame import Sample, lal_polarizations
from .parameters import modes_of, sample_of

# Hz, for f_ref = 0. It is not f_lower, which get_td_waveform lowers and get_fd_waveform_sequence hides.
_DEFAULT_F_REF = 20.0
_LONG_SERIES = 2**22  # points
_BIN_MARGIN = 1e-3  # keeps a bin that lies at either end but for rounding


@dataclass(frozen=True)
class _Approximant:
    model: str

    def series(self, **params: Any) -> tuple[Any, Any]:
        """For `get_fd_waveform`: two FrequencySeries from 0 Hz, which are zero below f_lower."""
        sample = sample_of(params, load_model(self.model))
        delta_f = values.positive("delta_f", params["delta_f"], "Hz")
        f_lower = values.frequency("f_lower", params["f_lower"])
        f_final = _final_frequency(params, sample.mass_1 + sample.mass_2, delta_f)
        if f_lower >= f_final:
            raise require("pycbc.waveform", "pycbc").NoWaveformError(
                f"f_lower = {f_lower:g} Hz is not below the end of the waveform, at {f_final:g} Hz."
            )
        check_size("The waveform", f_final / delta_f, GRID_POINTS, "Raise delta_f or lower f_final.")
        first, last = math.ceil(f_lower / delta_f - _BIN_MARGIN), math.floor(f_final / delta_f + _BIN_MARGIN)
        full = np.zeros((2, last + 1), dtype=complex)
        full[:, first:] = self._polarizations(np.arange(first, last + 1) * delta_f, sample, params)
        types = require("pycbc.types", "pycbc")
        plus, cross = (types.FrequencySeries(row, delta_f=delta_f, epoch=-1 / delta_f) for row in full)
        return plus, cross

    def sequence(self, **params: Any) -> tuple[Any, Any]:
        """For `get_fd_waveform_sequence`: two Arrays at `sample_points`."""
        sample = sample_of(params, load_model(self.model))
        points = np.atleast_1d(check_frequencies(params["sample_points"]))
        plus, cross = self._polarizations(points.ravel(), sample, params).reshape(2, *points.shape)
        types = require("pycbc.types", "pycbc")
        return types.Array(plus), types.Array(cross)

    def length(self, **params: Any) -> float:
        """Seconds, with a margin, from when the mode of highest m passes f_lower to the end."""
        mass_1, mass_2 = _masses(params)
        unit, model = seconds(mass_1 + mass_2), load_model(self.model)
        m = max(m for _, m in modes_of(params, model))
        mf = values.positive("f_lower", params["f_lower"], "Hz") * unit * 2 / m
        margin = 1.1 + 0.1 * model.chi_max  # aligned spins delay the merger
        return (margin * newtonian_duration(mf, Binary(mass_1 / mass_2)) + 200) * unit

    def end_frequency(self, **params: Any) -> float:
        """Hz. The waveform is zero from here up."""
        return MF_MAX / seconds(sum(_masses(params)))

    def _polarizations(self, frequencies: Real, sample: Sample, params: Mapping[str, Any]) -> Complex:
        model = load_model(self.model)
        f_ref = values.positive("f_ref", values.plain(params.get("f_ref")) or _DEFAULT_F_REF, "Hz")
        node = values.finite("long_asc_nodes", params.get("long_asc_nodes", 0.0))
        return lal_polarizations(frequencies, sample, f_ref, modes_of(params, model), model, node)


def _masses(params: Mapping[str, Any]) -> tuple[float, float]:
    mass_1, mass_2 = (values.positive(name, params.get(name), "solar masses") for name in ("mass1", "mass2"))
    return mass_1, mass_2


def _final_frequency(params: Mapping[str, Any], total_mass: float, delta_f: float) -> float:
    if values.is_set(params.get("f_final")):
        return values.positive("f_final", params["f_final"], "Hz")
    end = 2.0 ** math.ceil(math.log2(MF_MAX / seconds(total_mass)))
    # get_td_waveform asks for a transform of 2^n samples and drops what lies past its Nyquist frequency. For
    # a light binary that would be gigabytes. Any other delta_t is a stray from a table or a config file.
    if end / delta_f > _LONG_SERIES and values.is_set(params.get("delta_t")):
        nyquist = 0.5 / values.positive("delta_t", params["delta_t"], "seconds")
        if abs(math.remainder(math.log2(nyquist / delta_f), 1)) < 1e-9:
            return min(end, nyquist)
    return end


PAPER = _Approximant("paper")
EXTENDED = _Approximant("extended")
SPINNING = _Approximant("spinning")
