"""What every model offers."""

from typing import Any, Protocol, runtime_checkable

from ..physics.modes import Mode, Source
from ..physics.remnant import Remnant
from ..physics.ringdown import Ringdown


@runtime_checkable
class Binary(Source, Protocol):
    """A model at one mass ratio."""

    @property
    def remnant(self) -> Remnant: ...

    @property
    def t0(self) -> float:
        """With `orbital_phase`, the constants of the PN phase that the model tends to."""
        ...

    @property
    def orbital_phase(self) -> float: ...

    @property
    def kinks(self) -> tuple[float, ...]:
        """The Mf at which an amplitude or phase is not smooth. Interpolation never straddles one."""
        ...

    def ringdown(self, mode: Mode) -> Ringdown: ...

    def joins(self, mode: Mode) -> tuple[float, float] | None:
        """f^A and f^P, or None for a model with no joins."""
        ...


class Model(Protocol):
    """A waveform model with its coefficients. Models are immutable, and hash by identity."""

    @property
    def name(self) -> str: ...

    @property
    def modes(self) -> tuple[Mode, ...]: ...

    @property
    def q_max(self) -> float: ...

    @property
    def fitted_to(self) -> dict[str, Any]:
        """Has "summary", one sentence, and "mass_ratios"."""
        ...

    def binary(self, q: float) -> Binary: ...

    def to_document(self) -> dict[str, Any]:
        """The model's own fields of a coefficient file."""
        ...
