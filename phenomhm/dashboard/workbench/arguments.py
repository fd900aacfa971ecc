"""What `phenomhm serve --model --reference`, or `create`, was asked to start with."""

import os
from pathlib import Path

from ...comparison.inputs import SignalLike
from ...comparison.references import Reference, read_reference
from ...models import foreign
from ...models.registry import ModelLike, load_model
from ..server.background import served_document
from ..state import State
from .choices import OWN, OWN_REFERENCE
from .given import Given, given_file


def apply(state: State, model: ModelLike, reference: SignalLike | None) -> None:
    if _text(model) not in state.listed():
        given = _given(model)
        if (loaded := given.version.model) and "file" in loaded.offers:
            state.add_model(loaded, given.name)
            model = "file"
        else:
            state.give(OWN, given)
            model = OWN
    state.change(model=_text(model))

    if reference is None:
        return
    state.reference_given = True
    if _text(reference) in state.listed():
        state.change(reference=_text(reference))
    elif isinstance(reference, Reference):
        state.use_reference(reference, "reference.npz")
    elif (path := _text(reference)) and not _names_model(path):
        state.use_reference(read_reference(path), Path(path).name)
    else:
        state.give(OWN_REFERENCE, _given(reference))
        state.change(reference=OWN_REFERENCE)


def _text(argument: object) -> str:
    return os.fspath(argument) if isinstance(argument, str | os.PathLike) else ""


def _names_model(text: str) -> bool:
    """A reference file may have any other name."""
    named = text.startswith(foreign.PREFIX) or text == foreign.SEOBNR
    return named or foreign.names_code(text) or text.lower().endswith(".json")


def _given(model: ModelLike) -> Given:
    text = _text(model)
    if foreign.names_code(text):
        file = given_file(text)
        if served_document() is None:  # in a notebook, running the cell again takes the file as it is now
            file.poll(wait=True)
        return file
    loaded = load_model(model)
    return Given(loaded, Path(text).name or loaded.name, text)
