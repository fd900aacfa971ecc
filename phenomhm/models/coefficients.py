"""Coefficient files."""

import json
import re
import reprlib
from collections.abc import Mapping
from typing import Any, cast

import numpy as np

from ..files.access import DATA, PathLike, atomic_write, decode_text
from ..files.limits import COEFFICIENT_BYTES, check_bytes
from ..physics.binary import Binary
from ..physics.modes import MF_MAX
from .interface import Model, Stored

FORMAT = "phenomhm-coefficients"
VERSION = 1


def model_from_file(content: bytes, name: str, kinds: Mapping[str, Any]) -> Model:
    """`kinds` holds the model classes by name."""
    check_bytes(name, len(content), COEFFICIENT_BYTES)
    text = decode_text(content, name)
    try:
        document = json.loads(text)
    except json.JSONDecodeError as error:
        raise ValueError(f"{name} is not valid JSON: {error.msg} at line {error.lineno}.") from None
    except ValueError:
        raise ValueError(f"{name} holds a number with too many digits.") from None
    except RecursionError:
        raise ValueError(f"{name} is nested too deeply to be a coefficient file.") from None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise ValueError(f'{name} is not a coefficient file: it lacks "format": "{FORMAT}".')
    if document.get("version") != VERSION:
        raise ValueError(
            f"{name} has format version {reprlib.repr(document.get('version'))}; "
            f"this phenomhm reads version {VERSION}. A newer file needs a newer phenomhm."
        )
    kind = document.get("model")
    if not isinstance(kind, str) or kind not in kinds:
        raise ValueError(f"{name} is for the unknown model {reprlib.repr(kind)}.")
    try:
        model: Model = kinds[kind].from_document(document)
        _check_finite(model)
    except ValueError as error:
        raise ValueError(f"In {name}, {error}.") from None
    return model


def shipped_model(kind: Any) -> Model:
    name = f"{kind.name}.json"
    return model_from_file((DATA / name).read_bytes(), name, {kind.name: kind})


def _check_finite(model: Model) -> None:
    with np.errstate(all="ignore"):
        for q in (1.01, 3.0, model.q_max):
            values = model.at(Binary(q, model.chi_max, -model.chi_max)).evaluate(
                np.geomspace(1e-4, MF_MAX, 50)
            )
            if not (np.abs(values) < 1e30).all():
                raise ValueError(f"the coefficients make the waveform overflow at q = {q:g}")


def model_text(model: Model) -> str:
    """The coefficient file: JSON with one row of numbers to a line."""
    header = {"format": FORMAT, "version": VERSION, "model": model.name, "fitted_to": model.fitted_to}
    text = json.dumps(header | cast(Stored, model).to_document(), indent=1, allow_nan=False)
    # JSON strings hold no raw newline, so this matches only real lists of numbers.
    return re.sub(r"\[\n[-+.,\de\s]+\]", lambda row: json.dumps(json.loads(row[0])), text) + "\n"


def save_model(model: Model, path: PathLike) -> None:
    with atomic_write(path) as stream:
        stream.write(model_text(model).encode())
