"""What follows from the state: the model, the reference and their comparison, computed once."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from ..comparison.diagnosis import Diagnosis, Finding, diagnose
from ..comparison.differences import Aligned, Residuals, residuals
from ..comparison.pair import Signal
from ..comparison.references import Reference
from ..detector.noise import NoiseCurve, built_in_noise
from ..models import foreign
from ..models.interface import Adjustable, Model, Waveform
from ..physics.binary import Binary
from ..physics.modes import Mode
from ..physics.units import seconds
from .content.pin import Pin
from .server.background import served_document
from .state import State
from .workbench import pairs
from .workbench.follower import Follower
from .workbench.given import Version
from .workbench.pairs import Pair

T = TypeVar("T")

_PAIR_CHOICES = {"model", "q", "chi1", "chi2", "reference", "tab", "model_file", "reference_file", "news"}
MISTAKES = ("fourier sign", "factor", "constant phase", "sign")  # the kinds of finding that have a name


class Scene:
    """It never waits for a model. While one is slow or fails, it is `stale`: the last good view."""

    def __init__(self, state: State) -> None:
        self.state = state
        self._latest: dict[str, tuple[tuple[Any, ...], Any]] = {}
        self._outdated = True
        self._versions: list[Version] = []
        state.param.watch(self._expire, list(state.param))  # before the page's own watcher
        self._pair = Follower(pairs.computed, state.announce)
        self._diagnosis = Follower(_diagnose, state.announce)
        self._pinned = Follower(_waveform, state.announce)
        if served_document():
            foreign.compute_apart()

    def remember(self, name: str, compute: Callable[..., T], *arguments: Any) -> T:
        """`compute(*arguments)`, reused for as long as the arguments under this name stay the same."""
        if name not in self._latest or self._latest[name][0] != arguments:
            self._latest[name] = arguments, compute(*arguments)
        return self._latest[name][1]

    @property
    def pair(self) -> Pair:
        """The model and the reference on show."""
        return self._followed().value or self.remember("stand-in", pairs.stand_in, self.state)

    def _expire(self, *events: Any) -> None:
        self._outdated |= any(event.name in _PAIR_CHOICES for event in events)

    def _followed(self) -> Follower[Pair]:
        if self._outdated:
            state, in_use = self.state, (self.state.model, self.state.reference)
            self._versions = [given.version for key, given in state.given.items() if key in in_use]
            self._outdated, wanted = False, pairs.pair_of(state)
            ready = all(pairs.is_ready(model, wanted.binary) for model in wanted.drawn)
            self._pair.follow(wanted, lane=tuple(filter(pairs.is_slow, wanted.drawn)), quick=ready)
        return self._pair

    @property
    def versions(self) -> list[Version]:
        """Those of the given models that are in use, as they were when the pair was chosen."""
        self._followed()
        return self._versions

    @property
    def failure(self) -> BaseException | None:
        errors = (version.error for version in self.versions if not version.loading)
        return next(filter(None, [*errors, self._followed().error]), None)

    @property
    def stale(self) -> bool:
        return self._followed().waiting or bool(self.failure) or any(each.loading for each in self.versions)

    @property
    def debugging(self) -> bool:
        return self.state.tab == "debug"

    @property
    def fitted_model(self) -> Model:
        """The model before any knob is turned."""
        return self.pair.model

    def offers(self, ability: str) -> bool:
        return ability in self.fitted_model.offers

    @property
    def changed(self) -> bool:
        return bool(self.state.knobs or self.state.as_printed) and self.offers("knobs")

    @property
    def model(self) -> Model:
        if not self.changed:
            return self.fitted_model
        return self.remember("model", _turned, self.fitted_model, self.state.knobs, self.state.as_printed)

    @property
    def other_name(self) -> str:
        """What `other_waveform` is, which is also the name of its stroke."""
        return self.pair.other_name

    @property
    def binary(self) -> Binary:
        return self.pair.binary

    @property
    def waveform(self) -> Waveform:
        return self.remember("waveform", _waveform, self.model, self.binary)

    @property
    def other_waveform(self) -> Waveform | None:
        other = self.pair.other
        return self.remember("other waveform", _waveform, other, self.binary) if other else None

    @property
    def signal(self) -> Signal:
        state = self.state
        return Signal(
            self.waveform, self.modes, state.total_mass, state.inclination, state.phi0, state.distance
        )

    @property
    def choices(self) -> Pin:
        """Those behind the curves on show, which lag the state's while a model is slow or fails."""
        return self.state.as_pin(self.binary)._replace(fitted_model=self.fitted_model, model=self.pair.key)

    @property
    def pinned(self) -> Signal | None:
        """The pinned signal, unless its model is still at work or has failed."""
        if not (pin := self.state.pin):
            return None
        model = self.remember("pinned model", _turned, pin.fitted_model, pin.knobs, pin.as_printed)
        follower = self._pinned
        follower.follow(model, pin.binary, lane=model, quick=pairs.is_ready(model, pin.binary))
        if follower.waiting or follower.error or (waveform := follower.value) is None:
            return None
        modes = tuple(mode for mode in waveform.modes if mode not in pin.modes_off)
        return Signal(waveform, modes, pin.total_mass, pin.inclination, pin.phi0, pin.distance)

    @property
    def pin_failure(self) -> BaseException | None:
        return self._pinned.error if self.state.pin and not self.pinned else None

    @property
    def modes(self) -> tuple[Mode, ...]:
        """Those that are switched on."""
        return self.modes_of(self.fitted_model)

    @property
    def radiating(self) -> tuple[Mode, ...]:
        """Those that are switched on and do not vanish by symmetry."""
        return tuple(mode for mode in self.modes if mode in self.waveform.radiating)

    def modes_of(self, model: Model | Waveform) -> tuple[Mode, ...]:
        return tuple(mode for mode in model.modes if mode not in self.state.modes_off)

    @property
    def noise(self) -> NoiseCurve:
        return (
            self.state.noise_file.content if self.state.noise == "file" else built_in_noise(self.state.noise)
        )

    @property
    def noise_name(self) -> str:
        """Free of users' text, so it can go in a plot's labels."""
        return "your noise curve" if self.state.noise == "file" else self.noise.name

    @property
    def against(self) -> Model | Reference:
        return self.pair.against

    @property
    def reference_binary(self) -> Binary:
        return self.pair.meeting

    @property
    def reference_name(self) -> str:
        """Free of users' text, so it can go in a plot's labels."""
        key = self.pair.reference_key
        if key in ("shipped", "file"):
            return "your reference" if key == "file" else cast(Reference, self.against).kind
        return self.state.title_of(key).replace("Your", "your")

    @property
    def reference_modes(self) -> tuple[Mode, ...]:
        choice, modes = self.state.reference_modes, self.against.modes
        if choice == "model":
            return tuple(mode for mode in modes if mode in self.modes)
        return tuple(mode for mode in modes if choice == "all" or mode[0] <= 4)

    def _arguments(self, model: Model) -> dict[str, Any]:
        """Those of `mismatch`."""
        state = self.state
        view = {name: getattr(state, name) for name in ("total_mass", "inclination", "phi0", "f_min")}
        signal = {"against": self.against, "against_modes": self.reference_modes, "noise": self.noise}
        return (
            self.reference_binary.arguments()
            | view
            | signal
            | {"model": model, "modes": self.modes_of(model)}
        )

    def comparison(self, other: bool = False) -> Residuals | str:
        """The model, or the other one, against the reference; or the reason why there is no comparison."""
        pair = self.pair
        model = pair.other if other else self.model
        if model is None:
            return "There is no second fit."
        if not pair.debugging and (self.stale or any(map(pairs.is_slow, (model, pair.against)))):
            return "There is no comparison yet."
        return self.remember(f"comparison {other}", _compare, self._arguments(model))

    @property
    def overlay(self) -> Aligned | None:
        """While debugging, the reference, moved onto the model by one time shift and rotation."""
        if not (self.debugging and self.pair.debugging):
            return None
        source: Any = self.against
        if not isinstance(source, Reference):
            source = self.remember("reference waveform", _waveform, source, self.binary)
        fit, unit = self.comparison(), seconds(self.state.total_mass)
        shift = (0.0, 0.0) if isinstance(fit, str) else (-fit.time_shift / unit, -fit.rotation)
        return self.remember("overlay", Aligned, source, *shift)

    def findings(self) -> tuple[tuple[Finding, ...] | None, bool]:
        """What is wrong with the model, if that is known; and whether it is known for this very view."""
        follower, arguments = self._diagnosis, self._arguments(self.model)
        follower.follow(arguments, lane=self.fitted_model)
        if follower.value is None or follower.error:
            return None, not follower.waiting
        asked, diagnosis = follower.value
        same = asked["model"] == arguments["model"] and asked["against"] == arguments["against"]
        return diagnosis.findings if same or self.debugging else None, asked == arguments

    def notes(self) -> list[str]:
        """Plain text on what the plots do not say."""
        state, notes = self.state, []
        if self.debugging and not self.stale and str(self.binary) != str(state.binary):
            dropped = state.binary.spinning and not self.binary.spinning
            notes.append(f"Shown at the reference's {self.binary}{', with no spin' * dropped}.")
        if self.pair.key in state.given and not self.debugging:
            notes += [each.what for each in self.findings()[0] or () if each.kind in MISTAKES]
        return notes


def _turned(model: Model, knobs: Any, as_printed: bool) -> Model:
    if "knobs" not in model.offers or not (knobs or as_printed):
        return model
    return cast(Adjustable, model).turned(dict(knobs), as_printed)


def _waveform(model: Model, binary: Binary) -> Waveform:
    return model.at(binary)


def _diagnose(arguments: dict[str, Any]) -> tuple[dict[str, Any], Diagnosis]:
    return arguments, diagnose(**arguments)


def _compare(arguments: dict[str, Any]) -> Residuals | str:
    if not arguments["modes"]:
        return "All modes are off."
    try:
        return residuals(**arguments)
    except ValueError as error:
        return str(error)
