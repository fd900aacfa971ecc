"""The binary: all that the shape of its waveform depends on."""

from dataclasses import dataclass
from math import sqrt


@dataclass(frozen=True)
class Binary:
    """q = m₁/m₂ ≥ 1, and each body's dimensionless spin along the orbital angular momentum."""

    q: float
    chi1: float = 0.0
    chi2: float = 0.0

    @classmethod
    def from_eta(cls, eta: float) -> "Binary":
        return cls((1 + sqrt(max(1 - 4 * eta, 0))) ** 2 / (4 * eta))

    @property
    def eta(self) -> float:
        """η = m₁m₂/M²."""
        return self.q / (1 + self.q) ** 2

    @property
    def delta(self) -> float:
        """δ = (m₁ − m₂)/M. The equivalent √(1 − 4η) can round to NaN at q = 1."""
        return (self.q - 1) / (self.q + 1)

    @property
    def chirp_mass(self) -> float:
        """𝓜/M = η^(3/5)."""
        return float(self.eta**0.6)

    @property
    def chi_eff(self) -> float:
        return (self.q * self.chi1 + self.chi2) / (self.q + 1)

    @property
    def spinning(self) -> bool:
        return bool(self.chi1 or self.chi2)

    def masses(self, total_mass: float) -> tuple[float, float]:
        return total_mass * self.q / (1 + self.q), total_mass / (1 + self.q)

    def arguments(self) -> dict[str, float]:
        """The keywords that name this binary in a public call."""
        return {"q": self.q} | ({"chi1": self.chi1, "chi2": self.chi2} if self.spinning else {})

    def __str__(self) -> str:
        return f"q = {self.q:.4g}" + f", χ₁ = {self.chi1:.3g}, χ₂ = {self.chi2:.3g}" * self.spinning
