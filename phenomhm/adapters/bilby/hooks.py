"""What Bilby gives a source model no way to do. For other source models nothing changes.

Each hook takes the function of Bilby's that it wraps, and then that function's arguments.
"""

import functools
import os
from collections.abc import Callable
from typing import Any

from ...models.registry import is_model
from ..values import label_of
from .arguments import model_of, record_of
from .parameters import refuse_dropped_spins, with_spins
from .source_models import SOURCE_MODELS, convert_parameters

Function = Callable[..., Any]


@functools.cache
def install() -> None:
    try:
        from bilby.core import result
        from bilby.gw import conversion, waveform_generator
    except ImportError:
        return  # the source models can still be called directly
    _wrap(waveform_generator.WaveformGenerator, "_format_parameters", _with_optional_spins)
    _wrap(waveform_generator.LALCBCWaveformGenerator, "validate_reference_frequency", _without_asking_lal)
    _wrap(conversion, "_generate_all_cbc_parameters", _with_our_label)
    _wrap(result.Result, "_get_save_data_dictionary", _with_models_as_records)


def _wrap(owner: Any, name: str, hook: Function) -> None:
    if original := getattr(owner, name, None):
        setattr(owner, name, functools.wraps(original)(lambda *args, **kw: hook(original, *args, **kw)))


def _is_ours(generator: Any) -> bool:
    return getattr(generator, "frequency_domain_source_model", None) in SOURCE_MODELS


def _with_optional_spins(original: Function, generator: Any, parameters: Any) -> Any:
    """Bilby demands each parameter that a source model names, and drops the others unseen.

    `convert_parameters` sees to both, but bilby_pipe's injections and many scripts use another conversion.
    """
    conversion, named = generator.parameter_conversion, generator.source_parameter_keys
    if not ((_is_ours(generator) or conversion is convert_parameters) and isinstance(parameters, dict)):
        return original(generator, parameters)
    complete = conversion(parameters.copy())[0]
    if conversion is not convert_parameters:
        complete = with_spins(complete)
    refuse_dropped_spins(complete, named)
    return {name: complete[name] for name in named} | generator.waveform_arguments


def _without_asking_lal(original: Function, generator: Any) -> None:
    """bilby_pipe's default generator looks the approximant up in LAL, which has none of ours."""
    if _is_ours(generator):
        model_of(generator.waveform_arguments)
    else:
        original(generator)


def _with_our_label(
    original: Function,
    sample: Any,
    defaults: Any,
    base_conversion: Any,
    likelihood: Any = None,
    *args: Any,
    **kwargs: Any,
) -> Any:
    """Without a `waveform_approximant` argument, Bilby would label the posterior IMRPhenomPv2."""
    generator: Any = getattr(likelihood, "waveform_generator", None)
    if _is_ours(generator):
        defaults = defaults | {"waveform_approximant": label_of(model_of(generator.waveform_arguments))}
    return original(sample, defaults, base_conversion, likelihood, *args, **kwargs)


def _with_models_as_records(original: Function, result: Any) -> Any:
    """Bilby saves the waveform arguments with the result, but cannot write a model or a path."""
    saved = original(result)
    return saved | {"meta_data": _recorded(saved.get("meta_data"))}


def _recorded(item: Any, ours: bool = False) -> Any:
    """A path is `ours` only in the entry of a likelihood that has one of our source models."""
    if type(item) is dict:
        ours = ours or item.get("frequency_domain_source_model") in SOURCE_MODELS
        return {key: _recorded(value, ours) for key, value in item.items()}
    return record_of(item) if is_model(item) or (ours and isinstance(item, os.PathLike)) else item
