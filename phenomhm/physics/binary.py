"""The binary."""


def symmetric_mass_ratio(q: float) -> float:
    """η = m₁m₂/M²."""
    return q / (1 + q) ** 2


def mass_difference(q: float) -> float:
    """δ = (m₁ − m₂)/M. The equivalent √(1 − 4η) can round to NaN at q = 1."""
    return (q - 1) / (q + 1)
