"""The `waveform_arguments` of the source models."""

import math
import os
import reprlib
from collections.abc import Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from ...models.coefficients import model_text
from ...models.interface import Model
from ...models.registry import DEFAULT, MODELS, load_model, parse_model
from ...physics.modes import Mode
from .. import values
from ..values import APPROXIMANTS, label_of

_DEFAULTS: dict[str, Any] = {
    "waveform_approximant": None,
    "model": None,
    "mode_array": None,
    "reference_frequency": 50.0,
    "minimum_frequency": 20.0,
    "maximum_frequency": math.inf,
    "catch_waveform_errors": False,
}
# bilby_pipe always sends these. The values listed ask for nothing that the models lack.
_FIXED: dict[str, tuple[Any, ...]] = {
    "pn_spin_order": (-1,),
    "pn_tidal_order": (-1,),
    "pn_phase_order": (-1,),
    "pn_amplitude_order": (0, -1),
    "numerical_relativity_file": (None,),
}
# The fast likelihoods add these.
_NEEDS_SOURCE_MODEL = {
    "frequencies": "binary_black_hole_frequency_sequence",
    "fiducial": "binary_black_hole_relative_binning",
    "frequency_bin_edges": "binary_black_hole_relative_binning",
}
_MODEL_NAMES = {approximant: name for name, approximant in APPROXIMANTS.items()}


class Arguments(NamedTuple):
    model: Model
    modes: tuple[Mode, ...]
    f_ref: float
    band: tuple[float, float]
    catch_errors: bool


def read_arguments(given: Mapping[str, Any]) -> Arguments:
    """None stands for an argument's default."""
    _refuse_others(given)
    options = _DEFAULTS | {name: value for name, value in given.items() if value is not None}
    model = model_of(options)
    low = values.frequency("minimum_frequency", options["minimum_frequency"])
    if (high := values.plain(options["maximum_frequency"])) != math.inf:
        high = values.frequency("maximum_frequency", high, low)
    f_ref = values.positive("reference_frequency", values.plain(options["reference_frequency"]) or low, "Hz")
    modes = values.chosen_modes(options["mode_array"], model)
    return Arguments(model, modes, f_ref, (low, high), bool(options["catch_waveform_errors"]))


def _refuse_others(given: Mapping[str, Any]) -> None:
    others = given.keys() - _DEFAULTS.keys()
    if unknown := sorted(others - _FIXED.keys()):
        advice = f"The known ones are {', '.join(_DEFAULTS)}."
        if needed := [_NEEDS_SOURCE_MODEL[name] for name in unknown if name in _NEEDS_SOURCE_MODEL]:
            advice = f"This likelihood needs the source model phenomhm.adapters.bilby.{needed[0]}."
        raise ValueError(f"Unknown waveform arguments: {', '.join(unknown)}. {advice}")
    for name in others:
        if given[name] is not None and values.plain(given[name]) not in _FIXED[name]:
            raise ValueError(
                f"{name} must be {_FIXED[name][0]}, as only LAL's models use it; "
                f"got {reprlib.repr(given[name])}."
            )


def model_of(arguments: Mapping[str, Any]) -> Model:
    """The model that `model` or `waveform_approximant` chooses. Bilby labels the result with the latter."""
    chosen, label = arguments.get("model"), arguments.get("waveform_approximant")
    if chosen is None:
        if label is not None and label not in _MODEL_NAMES:
            raise ValueError(
                f"waveform_approximant must be one of {', '.join(_MODEL_NAMES)} with this source model; "
                f"got {reprlib.repr(label)}. Bilby's own source models have LAL's approximants."
            )
        return load_model(_MODEL_NAMES.get(label or "", DEFAULT))
    model = _from_record(chosen["coefficients"]) if _is_record(chosen) else load_model(chosen)
    if label is not None and label != label_of(model):
        raise ValueError(
            f"waveform_approximant must be {label_of(model)} with the {model.name} model, as Bilby labels "
            f"the result with it; got {reprlib.repr(label)}."
        )
    return model


def record_of(model: Any) -> str | dict[str, str]:
    """A `model` argument in a form that a result file can hold, and that `model_of` takes back."""
    if isinstance(model, os.PathLike):
        return os.fspath(model)
    if "file" not in model.offers or (model.name in MODELS and model is load_model(model.name)):
        return model.name
    return {"name": model.name, "coefficients": model_text(model)}


def _is_record(chosen: Any) -> bool:
    return isinstance(chosen, dict) and isinstance(chosen.get("coefficients"), str)


@lru_cache(maxsize=2)
def _from_record(coefficients: str) -> Model:
    return parse_model(coefficients.encode(), "the result's model")
