"""Reading PyCBC's waveform parameters. Each one is used, refused or warned about."""

import reprlib
import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np

from ...models.interface import Model
from ...physics.modes import Mode
from ...physics.parameters import OutOfRange
from .. import values
from ..lal_frame import Sample, checked_sample

_SAMPLED = ("mass1", "mass2", "spin1z", "spin2z", "distance", "inclination", "coa_phase")
_DERIVED_SPINS = ("chi_eff", "spin1_a", "spin2_a")
_LAL_FLAGS = ("frame_axis", "modes_choice", "side_bands", "numrel_data")
_PN_ORDERS = ("phase_order", "amplitude_order", "spin_order", "tidal_order", "eccentricity_order")


def sample_of(params: Mapping[str, Any], model: Model) -> Sample:
    values.refuse_lacked(params)
    _check_options(params)
    if not (values.is_set(params.get("spin1z")) or values.is_set(params.get("spin2z"))):
        for name in _DERIVED_SPINS:
            if values.is_set(params.get(name), values.ROUNDING):
                raise ValueError(
                    f"{name} must be 0 when spin1z and spin2z are; got {reprlib.repr(params[name])}. "
                    "Add a waveform transform that makes those two from it."
                )
    try:
        return checked_sample(_SAMPLED, [params.get(name) for name in _SAMPLED], model)
    except OutOfRange as error:
        from .errors import FailedSample

        raise FailedSample(*error.args) from None


def _check_options(params: Mapping[str, Any]) -> None:
    for name in _LAL_FLAGS:
        if (value := params.get(name)) and values.is_set(value):
            raise ValueError(f"{name} must be left unset, as only LAL's models have it; got {value!r}.")
    for name in _PN_ORDERS:
        if (value := params.get(name)) not in (-1, None) and values.plain(value) != -1:
            warnings.warn(f"{name} has no effect: phenomhm's models have fixed PN orders.", stacklevel=1)
    if values.is_set(params.get("mean_per_ano")):
        warnings.warn("mean_per_ano has no effect: a circular orbit has no periastron.", stacklevel=1)


def modes_of(params: Mapping[str, Any], model: Model) -> tuple[Mode, ...]:
    """PyCBC parses `mode_array`, but leaves a table's bytes and NumPy numbers as they are."""
    entries = params.get("mode_array")
    if isinstance(entries, list | np.ndarray):
        entries = [mode for entry in entries for mode in _spelled(entry)]
    return values.chosen_modes(entries, model)


def _spelled(entry: Any) -> list[Any]:
    if isinstance(entry, np.number):
        return [divmod(entry.item(), 10)]
    if isinstance(entry, bytes):
        return [(word[:1], word[1:]) for word in entry.split()]
    return [entry]
