"""What follows from the state: the model, the reference and their comparison, computed once."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar, cast

from ..comparison.differences import Aligned, Residuals, residuals
from ..comparison.references import Reference, nearest_mass_ratio, shipped_reference
from ..detector.noise import NoiseCurve, built_in_noise
from ..models.interface import Adjustable, Model, Waveform
from ..models.registry import MODELS, load_model
from ..physics.binary import Binary
from ..physics.modes import Mode
from ..physics.units import seconds
from .state import State

T = TypeVar("T")


class Scene:
    def __init__(self, state: State) -> None:
        self.state = state
        self._latest: dict[str, tuple[tuple[Any, ...], Any]] = {}

    def remember(self, name: str, compute: Callable[..., T], *arguments: Any) -> T:
        """`compute(*arguments)`, reused for as long as the arguments under this name stay the same."""
        if name not in self._latest or self._latest[name][0] != arguments:
            self._latest[name] = arguments, compute(*arguments)
        return self._latest[name][1]

    @property
    def debugging(self) -> bool:
        return self.state.tab == "debug"

    @property
    def fitted_model(self) -> Model:
        """The chosen model before any knob is turned."""
        return self.state.named_model(self.state.model)

    def offers(self, ability: str) -> bool:
        return ability in self.fitted_model.offers

    @property
    def changed(self) -> bool:
        return self.offers("knobs") and bool(self.state.knobs or self.state.as_printed)

    @property
    def model(self) -> Model:
        if not self.changed:
            return self.fitted_model
        return self.remember("model", _turned, self.fitted_model, self.state.knobs, self.state.as_printed)

    @property
    def other_model(self) -> Model | None:
        """The second fit: of a loaded file and its shipped counterpart, the one that is not in use."""
        upload = self.state.model_file
        if upload is None or (self.state.model == "file" and upload.content.name not in MODELS):
            return None
        other = load_model(upload.content.name) if self.state.model == "file" else upload.content
        return other if self.reference_binary.q <= other.q_max else None

    @property
    def binary(self) -> Binary:
        """The binary on show. Debugging compares like with like, so there it is the reference's."""
        return self.reference_binary if self.debugging else self.state.binary

    @property
    def waveform(self) -> Waveform:
        return self.remember("waveform", _waveform, self.model, self.binary)

    @property
    def other_waveform(self) -> Waveform | None:
        other = self.other_model if self.debugging else None
        return self.remember("other waveform", _waveform, other, self.binary) if other else None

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
    def reference(self) -> Reference:
        if self.state.reference == "file":
            return self.state.reference_file.content
        return shipped_reference(nearest_mass_ratio(self.state.q, self.fitted_model.q_max))

    @property
    def reference_binary(self) -> Binary:
        return replace(self.reference.binary, q=min(self.reference.q, self.fitted_model.q_max))

    @property
    def reference_name(self) -> str:
        """Free of users' text, so it can go in a plot's labels."""
        return "your reference" if self.state.reference == "file" else "SEOBNRv5HM"

    @property
    def reference_modes(self) -> tuple[Mode, ...]:
        choice, modes = self.state.reference_modes, self.reference.modes
        if choice == "model":
            return tuple(mode for mode in modes if mode in self.modes)
        return tuple(mode for mode in modes if choice == "all" or mode[0] <= 4)

    def comparison(self, other: bool = False) -> Residuals | str:
        """The model, or the second fit, against the reference; or the reason why there is no comparison."""
        state, model = self.state, self.other_model if other else self.model
        if model is None:
            return "There is no second fit."
        view = state.total_mass, state.inclination, state.phi0, self.modes_of(model), model
        signal = self.reference, self.reference_modes, self.noise, state.f_min
        return self.remember(f"comparison {other}", _compare, self.reference_binary, view, *signal)

    @property
    def overlay(self) -> Aligned | None:
        """While debugging, the reference, moved onto the model by one time shift and rotation."""
        if not self.debugging:
            return None
        fit, unit = self.comparison(), seconds(self.state.total_mass)
        shift = (0.0, 0.0) if isinstance(fit, str) else (-fit.time_shift / unit, -fit.rotation)
        return self.remember("overlay", Aligned, self.reference, *shift)


def _turned(model: Model, knobs: Any, as_printed: bool) -> Model:
    return cast(Adjustable, model).turned(dict(knobs), as_printed)


def _waveform(model: Model, binary: Binary) -> Waveform:
    return model.at(binary)


def _compare(
    binary: Binary,
    view: tuple[Any, ...],
    reference: Reference,
    modes: tuple[Mode, ...],
    noise: NoiseCurve,
    f_min: float,
) -> Residuals | str:
    if not view[3]:
        return "All modes are off."
    try:
        return residuals(
            binary.q,
            *view,
            chi1=binary.chi1,
            chi2=binary.chi2,
            against=reference,
            against_modes=modes,
            noise=noise,
            f_min=f_min,
        )
    except ValueError as error:
        return str(error)
