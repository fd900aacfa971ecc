"""The workbench's part of the state: the model, what it is compared with, and its knobs."""

from dataclasses import replace
from typing import Any

import param

from ...comparison.references import Reference
from ...models.interface import Model
from ...models.registry import MODELS, covering, load_model
from ..content.choices import Choices, Upload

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
    model = param.Selector(objects=[*MODELS, "file"])
    heatmap = param.Selector(objects=["reference", "quadrupole", "models"])
    view = param.Selector(objects=list(VIEWS))
    reference = param.Selector(objects=["shipped", "file"])
    reference_modes = param.Selector(objects=["all", "l4", "model"])
    branches = param.Boolean(False)
    as_printed = param.Boolean(False)
    knobs = param.Parameter((), doc="Sorted ((mode, knob), factor) pairs, for the factors that are not 1")

    model_file = param.ClassSelector(class_=Upload)
    reference_file = param.ClassSelector(class_=Upload)

    def settle(self, values: dict[str, Any]) -> None:
        super().settle(values)
        q_max = self.named_model(values.get("model", self.model), values.get("model_file")).q_max
        reference = values.get("reference_file", self.reference_file)
        if values.get("reference", self.reference) == "file" and reference.content.q > 1.001 * q_max:
            values["reference"] = "shipped"
            values["message"] = (
                f"{reference.name} is at q = {reference.content.q:.4g}, beyond this model's q = {q_max:g}, "
                "so a shipped reference is in use."
            )

    def named_model(self, name: str, upload: Upload | None = None) -> Model:
        return (upload or self.model_file).content if name == "file" else load_model(name)

    def add_model(self, model: Model, name: str) -> None:
        """Offer a coefficient file as the model "file". Until that is chosen, it is the second fit."""
        self.change(model_file=Upload(name, model))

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
