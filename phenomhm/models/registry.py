"""The one list of models, and finding the model that a `model=` argument means."""

import json
import os
import reprlib
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, cast

from ..files.access import DATA, read_bytes
from ..files.limits import COEFFICIENT_BYTES
from ..physics.parameters import check_mass_ratio
from .coefficients import model_from_file
from .extended.model import ExtendedModel
from .interface import Binary, Model
from .paper.model import PaperModel

MODEL_CLASSES: dict[str, Any] = {"paper": PaperModel, "extended": ExtendedModel}


_ALLOWED = f"model must be {', '.join(map(json.dumps, MODEL_CLASSES))} or the path of a coefficient file"


ModelLike = str | os.PathLike[str] | Model


def load_model(model: ModelLike = "paper") -> Model:
    """The model called "paper" or "extended", or the one in a coefficient file."""
    if isinstance(model, tuple(MODEL_CLASSES.values())):
        return cast(Model, model)
    if not isinstance(model, str | os.PathLike):
        raise TypeError(f"{_ALLOWED}; got {reprlib.repr(model)}.")
    if model in MODEL_CLASSES:
        return _shipped(model)
    if not Path(model).is_file():
        raise ValueError(f"{_ALLOWED}; there is no file {os.fspath(model)!r}.")
    return _parse_once(read_bytes(model, COEFFICIENT_BYTES), Path(model).name)


def binary_of(model: ModelLike, q: Any) -> Binary:
    """The model at a mass ratio that it covers."""
    loaded = load_model(model)
    return loaded.binary(check_mass_ratio(q, loaded.q_max, loaded.name))


def parse_model(content: bytes, name: str) -> Model:
    return model_from_file(content, name, MODEL_CLASSES)


@cache
def _shipped(name: str) -> Model:
    return parse_model((DATA / f"{name}.json").read_bytes(), f"{name}.json")


@lru_cache(maxsize=8)
def _parse_once(content: bytes, name: str) -> Model:
    """Keyed by content, so that an edited file takes effect at once."""
    return parse_model(content, name)
