"""Making one visitor's dashboard."""

import panel as pn

from ...comparison.inputs import SignalLike
from ...models.registry import DEFAULT, ModelLike
from ..observe.own_files import Paths, given_files
from ..page import Page
from ..state import State
from ..workbench import arguments
from .arrival import on_arrival
from .background import served_document
from .connection import watch_connection
from .visits import Visit


def create(
    model: ModelLike = DEFAULT,
    reference: SignalLike | None = None,
    *,
    strain: Paths = (),
    time: float | None = None,
    noise: Paths = (),
) -> pn.viewable.Viewable:
    """A new dashboard, to serve or to show in a notebook.

    `model` is anything that `load_model` takes, and `reference` that or a reference file to compare with.
    `strain` opens the Observe tab on those files, one for each detector, at the GPS `time`. `noise` is a
    curve for each of them, in place of its estimate.
    """
    state = initial_state(model, reference)
    if strain or noise or time is not None:
        state.use_files(given_files(strain, time, noise), tab="observe")
    document = served_document()
    if document is None:
        return Page(state).layout

    def build() -> pn.viewable.Viewable:
        Visit(document, state, frame)
        return Page(state, served=True).layout

    document.title = "phenomhm"
    watch_connection(document, dark=pn.state.session_args.get("theme") == [b"dark"])
    frame = pn.Column(pn.Spacer(), margin=0, styles={"width": "100%"})
    on_arrival(document, frame, build)
    return frame


def initial_state(model: ModelLike = DEFAULT, reference: SignalLike | None = None) -> State:
    state = State()
    arguments.apply(state, model, reference)
    return state
