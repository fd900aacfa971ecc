"""The Observe tab's part of the state. Every page imports it, so it imports nothing slow."""

from typing import TYPE_CHECKING, Any

import param

from ...detector.strain.events import EVENTS
from ...physics.binary import Binary
from ...physics.parameters import TOTAL_MASS_RANGE
from ..content.choices import Choices, Upload

if TYPE_CHECKING:
    from .own_files import OwnFiles


class ObserveChoices(Choices):
    event = param.Selector(objects=["mystery", *EVENTS, "file"])
    event_file = param.ClassSelector(class_=Upload, doc="Holds OwnFiles")
    seed = param.Integer(6, bounds=(0, 2**32 - 1))
    residual = param.Boolean(False)
    subtract = param.Boolean(False)
    lock = param.Boolean(False, doc="Whether the chirp mass stays as q moves, in this tab")

    def use_files(self, own: "OwnFiles", **others: Any) -> None:
        self.change(event_file=Upload(own.name, own), event="file", **others)

    def settle(self, values: dict[str, Any]) -> None:
        if self.lock and self.tab == "observe" and values.keys() == {"q"}:
            total_mass = self.total_mass * Binary(self.q).chirp_mass / Binary(values["q"]).chirp_mass
            values["total_mass"] = min(max(round(total_mass, 4), TOTAL_MASS_RANGE[0]), TOTAL_MASS_RANGE[1])
        super().settle(values)
