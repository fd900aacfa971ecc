"""The workbench's part of the state: the model, what it is compared with, and its knobs."""

from dataclasses import asdict
from typing import Any

import param

from ...comparison.references import Reference
from ...models import foreign
from ...models.interface import Model
from ...models.registry import MODELS, load_model
from ...physics.binary import Binary
from ..content.choices import Choices, Upload
from .given import Given

OWN, OWN_REFERENCE = "own", "own_reference"  # what --model and --reference gave, if no list has it
FIT = "fit"  # as the reference, the coefficient file that is the model "file"
_TITLES = {"file": "Your fit", FIT: "Your fit", OWN: "Your model", OWN_REFERENCE: "Your other model"}

KNOB_RANGES = {
    "f_amplitude": (0.5, 1.3),
    "f_phase": (0.5, 1.3),
    "lambda": (0, 2),
    "alpha": (0, 2),
    "beta": (0, 2),
}
LARGEST_Q = max(model.q_max for model in MODELS.values())

# The Debug tab shows two plots at a time, which is what it takes to see a residual on a laptop.
VIEWS = {
    "residuals": ("ratio", "dephasing"),
    "amplitude": ("amplitude", "ratio"),
    "phase": ("phase", "dephasing"),
    "cost": ("build_up", "blame"),
    "strain": ("strain", "dephasing"),
    "map": ("mismatch", "blame"),
    "parameters": ("parameters",),
}


class WorkbenchChoices(Choices):
    """A model is chosen by a key from a fixed list, so that no link or widget can name code to run."""

    model = param.Selector(objects=[*MODELS, "file"])
    heatmap = param.Selector(objects=["reference", "quadrupole", "models"])
    heatmap_axis = param.Selector(objects=["total_mass", "q"])
    view = param.Selector(objects=list(VIEWS))
    reference = param.Selector(objects=["shipped", "file", *MODELS])
    reference_modes = param.Selector(objects=["all", "l4", "model"])
    branches = param.Boolean(False)
    as_printed = param.Boolean(False)
    knobs = param.Parameter((), doc="Sorted ((mode, knob), factor) pairs, for the factors that are not 1")

    model_file = param.ClassSelector(class_=Upload)
    reference_file = param.ClassSelector(class_=Upload)
    news = param.Parameter(0, doc="Counts what has arrived from the background, so that the page draws it")

    def __init__(self, **values: Any) -> None:
        super().__init__(**values)
        self.given: dict[str, Given] = {}
        self.reference_given = False
        self._allow(*foreign.offered())
        self.param.reference.objects = [*self.param.reference.objects, FIT]

    def _allow(self, *keys: str) -> None:
        for choice in (self.param.model, self.param.reference):
            choice.objects = [*choice.objects, *keys]

    def give(self, key: str, given: Given) -> None:
        self.given[key] = given
        self._allow(key)

    def listed(self) -> list[str]:
        """The keys that are also a model's name in the library."""
        return [key for key in self.param.model.objects if key != "file" and key not in self.given]

    def announce(self) -> None:
        self.change(news=self.news + 1)

    def settle(self, values: dict[str, Any]) -> None:
        super().settle(values)
        chosen = values.get("reference", self.reference)
        if chosen == "file":
            upload = values.get("reference_file", self.reference_file)
            model = self.named_model(values.get("model", self.model), values.get("model_file"))
            if not reaches(model, upload.content.binary):
                spins = f" and |χ| = {model.chi_max:g}" * upload.content.binary.spinning
                values["reference"] = "shipped"
                values["message"] = (
                    f"{upload.name} is at {upload.content.binary}, beyond this model's "
                    f"q = {model.q_max:g}{spins}, so a shipped reference is in use."
                )
        elif chosen == FIT and not values.get("model_file", self.model_file):
            raise ValueError("an uploaded file does not travel in a link, so upload it again")

    def named_model(self, key: str, upload: Upload | None = None) -> Model:
        """Our default stands in for a given file that has never loaded."""
        if key in ("file", FIT):
            return (upload or self.model_file).content
        if key in self.given:
            return self.given[key].version.model or load_model()
        if key not in self.param.model.objects:
            raise ValueError(f"it must be one of {', '.join(self.param.model.objects)}")
        return load_model(key)

    def title_of(self, key: str) -> str:
        """Free of users' text, so it can go in a plot's labels."""
        return _TITLES.get(key) or (
            load_model(key).title if key in MODELS else key.removeprefix(foreign.PREFIX)
        )

    def add_model(self, model: Model, name: str) -> None:
        """Offer a coefficient file as the model "file". Until that is chosen, it is the second fit."""
        self.change(model_file=Upload(name, model))

    def use_reference(self, reference: Reference, name: str) -> None:
        """Move to its binary, and to a model that reaches it."""
        binary, model = reference.binary, self.model
        if not reaches(self.named_model(model), binary):
            model = next((key for key in MODELS if reaches(load_model(key), binary)), None)
        if model is None:
            ends = "no model reaches that" if binary.spinning else f"the models end at q = {LARGEST_Q:g}"
            raise ValueError(f"{name} is at {binary}; {ends}.")
        upload = Upload(name, reference)
        self.change(
            reference_file=upload, reference="file", heatmap="reference", model=model, **asdict(binary)
        )

    def turn_knob(self, mode: tuple[int, int], knob: str, factor: float) -> None:
        factors = dict(self.knobs) | {(mode, knob): round(factor, 6)}
        self.change(knobs=tuple(sorted(item for item in factors.items() if item[1] != 1)))


def reaches(model: Model, binary: Binary) -> bool:
    """To within the rounding of an NR run's parameters."""
    return binary.q <= 1.001 * model.q_max and max(abs(binary.chi1), abs(binary.chi2)) < model.chi_max + 1e-3
