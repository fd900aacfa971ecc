"""The one list of models, and finding the model that a `model=` argument means."""

import math
import os
import reprlib
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, cast

from ..files.access import read_bytes
from ..files.limits import COEFFICIENT_BYTES
from ..physics.binary import Binary
from ..physics.parameters import OutOfRange, check_spins, number
from .coefficients import model_from_file, shipped_model
from .extended.model import ExtendedModel
from .foreign import ModeFunction, foreign_model
from .interface import Model, Waveform
from .paper.model import PaperModel
from .spinning.model import SpinningModel

MODELS: dict[str, Any] = {model.name: model for model in (PaperModel, ExtendedModel, SpinningModel)}
DEFAULT = PaperModel.name

ModelLike = str | os.PathLike[str] | Model | ModeFunction

_MEMBERS = ("name", "title", "modes", "q_max", "chi_max", "offers", "fitted_to", "at")
_ROUNDING = 1e-12  # m1/m2 can round past either end of a range


def load_model(model: ModelLike = DEFAULT) -> Model:
    """The model of this name, the one in a coefficient file, or someone else's.

    That is "lal:NAME", "SEOBNRv5HM", a function my_modes(mf, q, chi1, chi2) -> {(l, m): A_lm exp(i Psi_lm)},
    or "my_model.py:my_modes", which runs that file. The result keeps the binaries that it has computed.
    """
    return find_model(model, "model must be")


def find_model(model: ModelLike, demand: str) -> Model:
    """`load_model` for an argument of any name. An error lists the choices after the words `demand`."""
    if isinstance(model, str) and model in MODELS:
        return _shipped(MODELS[model])
    if is_model(model):
        return cast(Model, model)
    if foreign := foreign_model(model):
        return foreign
    if not isinstance(model, str | os.PathLike):
        missing = ", ".join(member for member in _MEMBERS if not hasattr(model, member))
        lacking = f", which lacks {missing}" if hasattr(model, "at") else ""
        raise TypeError(f"{demand} {choices()}; got {reprlib.repr(model)}{lacking}.")
    if not Path(model).is_file():
        raise ValueError(f"{demand} {choices()}; there is no file {os.fspath(model)!r}.")
    return _parse_once(read_bytes(model, COEFFICIENT_BYTES), Path(model).name)


def is_model(candidate: object) -> bool:
    return all(hasattr(candidate, member) for member in _MEMBERS)


def choices() -> str:
    """What can name a model, for messages and help."""
    names = ", ".join(f'"{name}"' for name in (*MODELS, "lal:NAME", "SEOBNRv5HM", "FILE.py:FUNCTION"))
    return f"{names} or the path of a coefficient file"


def waveform_of(model: ModelLike, q: Any, chi1: Any = 0.0, chi2: Any = 0.0) -> Waveform:
    """The model at a binary that it covers."""
    loaded = load_model(model)
    return loaded.at(binary_for(loaded, q, chi1, chi2))


def binary_for(model: Model, q: Any, chi1: Any = 0.0, chi2: Any = 0.0) -> Binary:
    """A user's unchecked numbers as a binary in the model's range."""
    allowed = f"a number in the range 1 ≤ q ≤ {model.q_max:g} of the {model.name} model"
    q = number("q", q, -math.inf, math.inf, allowed)
    spins = check_spins(chi1, chi2)
    if not 1 - _ROUNDING <= q <= model.q_max * (1 + _ROUNDING):
        hint = f" q is the heavier mass over the lighter: use 1/q = {1 / q:.6g}." if 0 < q < 1 else ""
        if q > 1 and (wider := covering(Binary(q, *spins))):
            hint = f' model="{wider.name}" reaches q = {wider.q_max:g}.'
        raise OutOfRange(f"q must be {allowed}; got {q:.12g}.{hint}")
    for name, chi in zip(("chi1", "chi2"), spins, strict=True):
        if abs(chi) > model.chi_max * (1 + _ROUNDING):
            limit = f"a number from −{model.chi_max:g} to {model.chi_max:g} in" if model.chi_max else "0 in"
            others = (each for each in MODELS.values() if each.chi_max > model.chi_max)
            hint = "".join(f' model="{each.name}" has spins up to {each.chi_max:g}.' for each in others)
            raise OutOfRange(f"{name} must be {limit} the {model.name} model; got {chi:.12g}.{hint}")
    return Binary(min(max(q, 1.0), model.q_max), *spins)


def covering(binary: Binary) -> Model | None:
    """The first of our models whose range holds this binary."""
    spin = max(abs(binary.chi1), abs(binary.chi2))
    found = (name for name, model in MODELS.items() if binary.q <= model.q_max and spin <= model.chi_max)
    return next(map(load_model, found), None)


def parse_model(content: bytes, name: str) -> Model:
    return model_from_file(
        content, name, {key: kind for key, kind in MODELS.items() if "file" in kind.offers}
    )


# Keyed by content, so that an edited file takes effect at once.
_parse_once = lru_cache(maxsize=8)(parse_model)


@cache
def _shipped(kind: Any) -> Model:
    return shipped_model(kind) if "file" in kind.offers else kind()
