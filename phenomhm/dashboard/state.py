"""One visitor's choices."""

import math
from typing import Any

import param

from ..detector.noise import BUILT_IN, NoiseCurve
from ..models.interface import Model
from ..physics.binary import Binary
from ..physics.parameters import TOTAL_MASS_RANGE
from .content.catalogue import LESSONS
from .content.choices import Upload
from .content.pin import PINNED, Pin
from .observe.choices import ObserveChoices
from .workbench.choices import LARGEST_Q, WorkbenchChoices

TABS = ("explore", "debug", "learn", "detector", "observe", "play")
SLIDERS = ("q", "total_mass", "inclination", "phi0")
SPINS = ("chi1", "chi2")


class State(WorkbenchChoices, ObserveChoices):
    q = param.Number(6.0, bounds=(1, LARGEST_Q))
    total_mass = param.Number(80.0, bounds=TOTAL_MASS_RANGE)
    inclination = param.Number(math.pi / 3, bounds=(0, math.pi))
    phi0 = param.Number(0.0, bounds=(0, 2 * math.pi))
    chi1 = param.Number(0.0, bounds=(-1, 1))
    chi2 = param.Number(0.0, bounds=(-1, 1))
    distance = param.Number(1000.0, bounds=(10, 10000))
    modes_off = param.Parameter(frozenset())

    pade = param.Boolean(True)
    taylor = param.Boolean(True)
    phase = param.Selector(objects=["time", "residual", "raw"])
    noise = param.Selector(objects=[*BUILT_IN, "file"])
    noise_file = param.ClassSelector(class_=Upload)
    f_min = param.Selector(objects=[20, 10, 5])

    sweep = param.Selector(default="inclination", objects=list(SLIDERS))
    sound = param.Selector(objects=["all", "22"])
    pitch = param.Selector(default=400, objects=[0, 200, 400])

    tab = param.Selector(objects=list(TABS))
    lesson = param.Selector(objects=list(LESSONS))
    theme = param.Selector(objects=["light", "dark"])
    pin = param.ClassSelector(class_=Pin)
    enlarged = param.String("", doc="The name of the plot that fills the page")
    lettering = param.Number(1.8, precedence=-1, doc="How much larger its text is, to suit the screen")
    fits = param.Integer(0, precedence=-1, doc="Counts the times that all axes were asked to fit afresh")
    sharing = param.Boolean(False, precedence=-1)
    message = param.String("", doc="Plain text")

    def settle(self, values: dict[str, Any]) -> None:
        super().settle(values)
        model = self.named_model(values.get("model", self.model), values.get("model_file"))
        for name in ("q", *SPINS):
            low, high = self.bounds(name, model)
            values[name] = min(max(values.get(name, getattr(self, name)), low), high) + 0.0

    @property
    def binary(self) -> Binary:
        return Binary(self.q, self.chi1, self.chi2)

    def bounds(self, name: str, model: Model | None = None) -> tuple[float, float]:
        """The range of a number, which for the binary is the model's."""
        model = model or self.named_model(self.model)
        if name in SPINS:
            return 0.0 - model.chi_max, model.chi_max
        return (1.0, min(model.q_max, LARGEST_Q)) if name == "q" else State.param[name].bounds

    def as_pin(self, binary: Binary) -> Pin:
        """The present choices, at the binary that is on show."""
        return Pin(
            self.named_model(self.model), **{name: getattr(self, name) for name in PINNED} | vars(binary)
        )

    def use_noise(self, noise: NoiseCurve, name: str) -> None:
        self.change(noise_file=Upload(name, noise), noise="file")

    def show(self, settings: dict[str, Any]) -> None:
        """Go to a lesson's or a preset's settings, from a clean slate."""
        clean = {"modes_off": frozenset(), "knobs": (), "as_printed": False, "reference": "shipped"}
        self.change(**(clean | {"fits": self.fits + 1} | settings))
