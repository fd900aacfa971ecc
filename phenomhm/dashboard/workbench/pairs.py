"""The model and its reference, and the binary at which they can be compared."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

from ...comparison.references import Reference, nearest_shipped, shipped_reference
from ...models.foreign import ForeignModel
from ...models.foreign.saved import SavedVersion
from ...models.interface import Model, Waveform
from ...models.registry import DEFAULT, MODELS, load_model
from ...physics.binary import Binary
from ..state import State
from .choices import reaches

SECOND_FIT, PREVIOUS = "second fit", "previous version"


class Pair(NamedTuple):
    """Keys are the state's. Debugging compares like with like, so there `binary` is `meeting`."""

    key: str
    model: Model
    binary: Binary
    reference_key: str
    against: Model | Reference
    meeting: Binary
    debugging: bool
    other: Model | None = None
    other_name: str = SECOND_FIT

    @property
    def drawn(self) -> tuple[Any, ...]:
        """Those whose waveforms the plots draw."""
        return self.model, self.other, self.against if self.debugging else None


def pair_of(state: State) -> Pair:
    model, debugging = state.named_model(state.model), state.tab == "debug"
    binary = _within(state.binary, model)
    against: Model | Reference
    if state.reference in ("shipped", "file"):
        against = state.reference_file.content if state.reference == "file" else _shipped(binary, model)
        meeting = _within(against.binary, model)
    else:
        against = state.named_model(state.reference)
        meeting = _within(binary, against)
    binary = meeting if debugging else binary
    other, name = _other(state)
    other = other if other and reaches(other, binary) else None
    return Pair(state.model, model, binary, state.reference, against, meeting, debugging, other, name)


def stand_in(state: State) -> Pair:
    """What a page shows until its first slow model has answered."""
    model = load_model()
    reference = _shipped(_within(state.binary, model), model)
    return Pair(DEFAULT, model, reference.binary, "shipped", reference, reference.binary, debugging=False)


def _other(state: State) -> tuple[Model | None, str]:
    """A file's previous version; or, of a loaded fit and its shipped counterpart, the one not in use."""
    if state.model in state.given and (previous := state.given[state.model].version.previous):
        return previous, PREVIOUS
    if state.tab != "debug" or state.model_file is None:
        return None, SECOND_FIT
    fit = state.model_file.content
    return load_model(fit.name) if state.model == "file" else fit, SECOND_FIT


def _within(binary: Binary, model: Model) -> Binary:
    spins = (min(max(chi, -model.chi_max), model.chi_max) + 0.0 for chi in (binary.chi1, binary.chi2))
    return Binary(min(binary.q, model.q_max), *spins)


def _shipped(binary: Binary, model: Model) -> Reference:
    return shipped_reference(**nearest_shipped(binary, model).arguments())


def surveyed(pair: Pair) -> tuple[Model | Reference | str, Binary]:
    """A `Survey`'s reference, and the sliders' place in it. Along q, the shipped ones have no spins."""
    if pair.reference_key != "shipped":
        return pair.against, pair.meeting
    return "reference", nearest_shipped(Binary(pair.binary.q), pair.model)


class Held:
    """A slow model that keeps one waveform at hand, whatever else is asked of it. It equals the model."""

    def __init__(self, model: Model, binary: Binary) -> None:
        self.model, self._binary, self._waveform = model, binary, model.at(binary)

    def at(self, binary: Binary) -> Waveform:
        return self._waveform if binary == self._binary else self.model.at(binary)

    def __getattr__(self, name: str) -> Any:
        return getattr(self.model, name)

    def __eq__(self, other: object) -> bool:
        return self.model is (other.model if isinstance(other, Held) else other)

    def __hash__(self) -> int:
        return hash(self.model)


def is_slow(model: object) -> bool:
    """Anyone else's model may be."""
    return not isinstance(model, (Reference, str, type(None), *MODELS.values()))


def is_ready(model: Any, binary: Binary) -> bool:
    return not is_slow(model) or (isinstance(model, ForeignModel) and model.ready(binary))


def held(model: Any, binary: Binary) -> Any:
    return Held(model, binary) if is_slow(model) else model


def computed(pair: Pair) -> Pair:
    """With every waveform on show at hand. The other model runs beside the model, in its own process."""
    other = partial(_held_if_willing, pair.other, pair.binary)
    with ThreadPoolExecutor(1) as beside:
        result = other if is_ready(pair.other, pair.binary) else beside.submit(other).result
        model = held(pair.model, pair.binary)
        against = held(pair.against, pair.binary) if pair.debugging else pair.against
        return pair._replace(model=model, against=against, other=result())


def _held_if_willing(model: Any, binary: Binary) -> Any:
    """A previous version is left out where it fails, and while it is stuck in another call."""
    with suppress(ValueError):
        if is_ready(model, binary) or not (isinstance(model, SavedVersion) and model.busy):
            return held(model, binary)
    return None
