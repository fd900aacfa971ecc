"""Making one visitor's dashboard."""

import os
from pathlib import Path

import panel as pn

from ...comparison.references import read_reference
from ...files.access import PathLike
from ...models.registry import DEFAULT, MODELS, ModelLike, load_model
from ..page import Page
from ..state import State
from .arrival import on_arrival
from .background import served_document
from .connection import watch_connection
from .visits import Visit


def create(model: ModelLike = DEFAULT, reference: PathLike | None = None) -> pn.viewable.Viewable:
    """A new dashboard, to serve or to show in a notebook.

    `model` is anything that `load_model` takes, and `reference` a reference file to compare with.
    """
    state = initial_state(model, reference)
    document = served_document()
    if document is None:
        return Page(state).layout

    def build() -> pn.viewable.Viewable:
        Visit(document, state, frame).begin(pn.state.session_args)
        return Page(state, served=True).layout

    document.title = "phenomhm"
    watch_connection(document, dark=pn.state.session_args.get("theme") == [b"dark"])
    frame = pn.Column(pn.Spacer(), margin=0, styles={"width": "100%"})
    on_arrival(document, frame, build)
    return frame


def initial_state(model: ModelLike = DEFAULT, reference: PathLike | None = None) -> State:
    state = State()
    if model not in MODELS:
        loaded = load_model(model)
        state.add_model(loaded, Path(model).name if isinstance(model, str | os.PathLike) else loaded.name)
    state.change(model="file" if state.model_file else model)
    if reference is not None:
        state.use_reference(read_reference(reference), Path(reference).name)
    return state
