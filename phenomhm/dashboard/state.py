"""One visitor's choices."""

import math
from dataclasses import replace
from typing import Any, NamedTuple

import panel as pn
import param

from ..comparison.references import Reference
from ..detector.noise import BUILT_IN, NoiseCurve
from ..models.interface import Model
from ..models.registry import MODELS, covering, load_model
from ..physics.binary import Binary
from ..physics.parameters import TOTAL_MASS_RANGE
from .content.catalogue import LESSONS

TABS = ("explore", "debug", "learn", "detector", "play")
SLIDERS = ("q", "total_mass", "inclination", "phi0")
UNLINKED = ("sharing",)
KNOB_RANGES = {
    "f_amplitude": (0.5, 1.3),
    "f_phase": (0.5, 1.3),
    "lambda": (0, 2),
    "alpha": (0, 2),
    "beta": (0, 2),
}
LARGEST_Q = max(model.q_max for model in MODELS.values())


class Upload(NamedTuple):
    """A user's file. `name` is the user's text, and must be escaped wherever it is shown."""

    name: str
    content: Any


class State(param.Parameterized):
    """Change it through `change`, which keeps the choices consistent with each other.

    Every Number, Boolean and Selector is a link parameter of the same name, unless it is `UNLINKED`.
    """

    q = param.Number(6.0, bounds=(1, LARGEST_Q))
    total_mass = param.Number(80.0, bounds=TOTAL_MASS_RANGE)
    inclination = param.Number(math.pi / 3, bounds=(0, math.pi))
    phi0 = param.Number(0.0, bounds=(0, 2 * math.pi))
    chi1 = param.Number(0.0, bounds=(-1, 1))
    chi2 = param.Number(0.0, bounds=(-1, 1))
    distance = param.Number(1000.0, bounds=(10, 10000))
    model = param.Selector(objects=[*MODELS, "file"])
    modes_off = param.Parameter(frozenset())

    pade = param.Boolean(True)
    taylor = param.Boolean(True)
    phase = param.Selector(objects=["time", "residual", "raw"])
    heatmap = param.Selector(objects=["reference", "quadrupole", "models"])
    noise = param.Selector(objects=[*BUILT_IN, "file"])
    f_min = param.Selector(objects=[20, 10, 5])

    reference = param.Selector(objects=["shipped", "file"])
    reference_modes = param.Selector(objects=["all", "l4", "model"])
    branches = param.Boolean(False)
    as_printed = param.Boolean(False)
    knobs = param.Parameter((), doc="Sorted ((mode, knob), factor) pairs, for the factors that are not 1")

    sweep = param.Selector(default="inclination", objects=list(SLIDERS))
    sound = param.Selector(objects=["all", "22"])
    pitch = param.Selector(default=400, objects=[0, 200, 400])

    tab = param.Selector(objects=list(TABS))
    lesson = param.Selector(objects=list(LESSONS))
    theme = param.Selector(objects=["light", "dark"])
    sharing = param.Boolean(False)
    message = param.String("", doc="Plain text")

    model_file = param.ClassSelector(class_=Upload)
    reference_file = param.ClassSelector(class_=Upload)
    noise_file = param.ClassSelector(class_=Upload)

    def change(self, **values: Any) -> None:
        """Apply several choices as one update."""
        model = self.named_model(values.get("model", self.model), values.get("model_file"))
        q_max = model.q_max
        for name in ("q", "chi1", "chi2"):
            low, high = self.bounds(name, model)
            values[name] = min(max(values.get(name, getattr(self, name)), low), high) + 0.0
        reference = values.get("reference_file", self.reference_file)
        if values.get("reference", self.reference) == "file" and reference.content.q > 1.001 * q_max:
            values["reference"] = "shipped"
            values["message"] = (
                f"{reference.name} is at q = {reference.content.q:.4g}, beyond this model's q = {q_max:g}, "
                "so a shipped reference is in use."
            )
        with pn.io.hold():
            self.param.update(**values)

    @property
    def binary(self) -> Binary:
        return Binary(self.q, self.chi1, self.chi2)

    def bounds(self, name: str, model: Model | None = None) -> tuple[float, float]:
        """The range of a number, which for the binary is the model's."""
        model = model or self.named_model(self.model)
        if name in ("chi1", "chi2"):
            return 0.0 - model.chi_max, model.chi_max
        return (1.0, min(model.q_max, LARGEST_Q)) if name == "q" else State.param[name].bounds

    def named_model(self, name: str, upload: Upload | None = None) -> Model:
        return (upload or self.model_file).content if name == "file" else load_model(name)

    def add_model(self, model: Model, name: str) -> None:
        """Offer a coefficient file as the model "file". Until that is chosen, it is the second fit."""
        self.change(model_file=Upload(name, model))

    def use_noise(self, noise: NoiseCurve, name: str) -> None:
        self.change(noise_file=Upload(name, noise), noise="file")

    def use_reference(self, reference: Reference, name: str) -> None:
        wider = covering(replace(reference.binary, q=reference.q / 1.001))
        if wider is None:
            raise ValueError(f"{name} is at q = {reference.q:.4g}; the models end at q = {LARGEST_Q:g}.")
        model = self.model if reference.q <= 1.001 * self.named_model(self.model).q_max else wider.name
        upload = Upload(name, reference)
        self.change(reference_file=upload, reference="file", heatmap="reference", q=reference.q, model=model)

    def turn_knob(self, mode: tuple[int, int], knob: str, factor: float) -> None:
        factors = dict(self.knobs) | {(mode, knob): round(factor, 6)}
        self.change(knobs=tuple(sorted(item for item in factors.items() if item[1] != 1)))

    def show(self, settings: dict[str, Any]) -> None:
        """Go to a lesson's or a preset's settings, from a clean slate."""
        clean = {"modes_off": frozenset(), "knobs": (), "as_printed": False, "reference": "shipped"}
        self.change(**(clean | settings))
