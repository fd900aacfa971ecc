"""What a diagnosis says."""

from dataclasses import dataclass

from ...physics.modes import Mode

_WORDED = 4  # findings


@dataclass(frozen=True)
class Finding:
    """One way in which a model departs from a signal.

    `kind` is a usual mistake ("fourier sign", "factor", "constant phase", "sign"), a local error
    ("ringdown", "amplitude", "phase"), or a mode that only one side has ("missing", "extra").
    """

    kind: str
    mode: Mode | None  # None for all modes
    what: str
    cost: float = 0.0  # the mismatch that it causes, at this view
    region: str = "everywhere"  # or "inspiral", "merger" or "ringdown"
    band: tuple[float, float] | None = None  # Hz

    @property
    def text(self) -> str:
        if self.kind == "factor" and self.mode is None:
            return f"{self.what} That changes distances and SNRs, but no mismatch."
        price = (
            f"It costs {self.cost:.1e} in mismatch." if self.cost > 1e-9 else "It costs nothing from here."
        )
        return f"{self.what} {price}"


@dataclass(frozen=True)
class Diagnosis:
    """The usual mistakes come first, and then the other findings, the costliest first."""

    mismatch: float
    findings: tuple[Finding, ...]

    def __str__(self) -> str:
        lines = [finding.text for finding in self.findings[:_WORDED]] or ["No mode differs in the band."]
        if (more := len(self.findings) - _WORDED) > 0:
            lines.append(f"Lesser findings: {more}.")
        return "\n".join([f"Mismatch {self.mismatch:.1e}.", *lines])
