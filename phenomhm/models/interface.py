"""What a model declares. The library, the commands and the dashboard follow from it."""

from collections.abc import Mapping
from typing import Any, Protocol

from ..numerics.arrays import Real
from ..numerics.stretches import Mesh
from ..physics.binary import Binary
from ..physics.modes import Mode, Source
from ..physics.quasinormal import MODES, ringdown_poles
from ..physics.remnant import Remnant, remnant_of
from ..physics.ringdown import Ringdown


class Waveform(Source):
    """A model at one binary. Beyond `binary`, `modes` and `evaluate`, everything has a default."""

    smooth = False  # whether the `envelopes` of each branch can be interpolated, which is far quicker
    mesh: Mesh | None = None  # the stretches for that, if `nodes.MESH` will not do
    pade_as_printed = False

    @property
    def remnant(self) -> Remnant:
        return remnant_of(self.binary)

    @property
    def alignment(self) -> tuple[float, float]:
        """t₀ and φ_c, the constants of the PN phase that the model tends to."""
        return 0.0, 0.0

    def ringdown(self, mode: Mode) -> Ringdown:
        pole = complex(ringdown_poles(self.remnant)[MODES.index(mode)])
        return Ringdown(pole.real, -pole.imag)

    @property
    def joins(self) -> Real | None:
        """A row of each mode's f^A and one of its f^P, if the model offers "joins"."""
        return None

    def branches(self) -> tuple[Source, ...]:
        """The formulas below and above the joins, each continued past them."""
        return (self,)

    def node_values(self, stretches: slice) -> Real | None:
        """`nodes.sampled(self, stretches)`, if the model has a quicker way to it."""
        return None


class Model(Protocol):
    """Models are immutable, and hash by identity. A subclass inherits the defaults given here.

    `offers` holds any of: "joins"; "pn", for the paper's Taylor and Padé amplitudes; "knobs", if it is
    `Adjustable`; and "file", if it is `Stored`.
    """

    name: str
    modes: tuple[Mode, ...]
    q_max: float
    chi_max: float = 0.0
    offers: frozenset[str] = frozenset()
    fitted_to: dict[str, Any]  # has "summary", one sentence, and "mass_ratios"

    @property
    def title(self) -> str:
        return self.name.capitalize()

    def at(self, binary: Binary) -> Waveform: ...


class Stored(Model, Protocol):
    def to_document(self) -> dict[str, Any]:
        """The model's own fields of a coefficient file, which its class reads with `from_document`."""
        ...


class Adjustable(Model, Protocol):
    def turned(self, factors: Mapping[tuple[Mode, str], float], pade_as_printed: bool) -> "Adjustable":
        """A copy in which each (mode, knob) of `factors` is multiplied by its factor."""
        ...

    def trend(self, mode: Mode, name: str, eta: Real) -> tuple[Real, Real | None]:
        """A parameter at each `eta`, and its values in separate fits at `fitted_to`'s mass ratios."""
        ...
