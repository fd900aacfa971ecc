"""Other people's models: LAL's approximants, SEOBNRv5HM, and any Python function.

Each is sampled once for a binary, unwrapped, moved to our origins of time and phase, and kept as a table.
"""

import os

from .apart import compute_apart
from .errors import ModelError
from .function import FunctionModel, ModeFunction
from .lal_models import OFFERED, PREFIX, lal_model
from .model import ForeignModel
from .model_file import ModelFile, names_code
from .packages import installed
from .seobnr import NAME as SEOBNR
from .seobnr import seobnr_model

__all__ = [
    "ForeignModel",
    "ModeFunction",
    "ModelError",
    "ModelFile",
    "compute_apart",
    "foreign_model",
    "missing_extras",
    "names_code",
    "offered",
]


def foreign_model(model: object) -> ForeignModel | None:
    """The model that a function or a name means, or None if it is not a foreign one. This may run a file."""
    if callable(model) and not isinstance(model, type):
        return FunctionModel(model)
    name = os.fspath(model) if isinstance(model, os.PathLike) else model
    if not isinstance(name, str):
        return None
    if name.startswith(PREFIX):
        return lal_model(name.removeprefix(PREFIX))
    if name == SEOBNR:
        return seobnr_model()
    return ModelFile(name).load() if names_code(name) else None


def offered() -> tuple[str, ...]:
    """The names for a list to choose from, as far as their packages are installed."""
    lal_names = tuple(PREFIX + name for name in OFFERED)
    return lal_names * installed("lalsimulation") + (SEOBNR,) * installed("pyseobnr")


def missing_extras() -> str:
    """A line that says how to get LAL's models, if they are not `offered`."""
    return (
        "" if installed("lalsimulation") else 'For LAL’s models, install the lal extra: pip install ".[lal]"'
    )
