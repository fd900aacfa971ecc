"""Making one visitor's dashboard."""

import os
from pathlib import Path

import panel as pn

from ...comparison.references import read_reference
from ...files.access import PathLike
from ...models.registry import DEFAULT, MODELS, ModelLike, load_model
from ..page import Page
from ..share import links
from ..state import State
from .process import welcome

_HEAD = """{% block preamble %}
<meta name="viewport" content="width=device-width, initial-scale=1">
{% endblock %}"""


def create(model: ModelLike = DEFAULT, reference: PathLike | None = None) -> pn.viewable.Viewable:
    """A new dashboard, to serve or to show in a notebook.

    `model` is anything that `load_model` takes, and `reference` a reference file to compare with.
    """
    state = initial_state(model, reference)
    document = pn.state.curdoc
    served = document is not None and document.session_context is not None
    if served:
        document.template, document.title = _HEAD, "phenomhm"
        welcome(document)
        arguments = pn.state.session_args
        links.apply(state, {key: values[-1].decode(errors="replace") for key, values in arguments.items()})
    return Page(state, served).layout


def initial_state(model: ModelLike = DEFAULT, reference: PathLike | None = None) -> State:
    state = State()
    if model not in MODELS:
        loaded = load_model(model)
        state.add_model(loaded, Path(model).name if isinstance(model, str | os.PathLike) else loaded.name)
    state.change(model="file" if state.model_file else model)
    if reference is not None:
        state.use_reference(read_reference(reference), Path(reference).name)
    return state
