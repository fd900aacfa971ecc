"""From the parameters that Bilby samples to those that the source models name."""

import math
import reprlib
from collections.abc import Collection
from typing import Any

import numpy as np

from ...models.interface import Model
from .. import values

_TILT_ROUNDING = 5e-4  # π typed to three decimals


def with_spins(converted: dict[str, Any]) -> dict[str, Any]:
    """`converted` with every spin parameter that a source model names. What Bilby would drop is refused.

    A table of samples stays a table.
    """
    values.refuse_lacked(converted)
    complete = converted.copy()
    for name in ("tilt_1", "tilt_2", "phi_12", "phi_jl"):
        complete[name] = converted.get(name, 0.0)
    for body in "12":
        if not values.is_set(converted.get(f"a_{body}")):
            chi = converted.get(f"chi_{body}", converted.get(f"spin_{body}z", 0.0))
            complete[f"a_{body}"] = abs(chi)
            if values.is_set(chi):
                complete[f"tilt_{body}"] = math.pi * (chi < 0)
    spinning = values.is_set(complete["a_1"]) or values.is_set(complete["a_2"])
    if not spinning and values.is_set(converted.get("chi_eff")):
        raise ValueError(
            f"chi_eff must be 0 when chi_1 and chi_2 are; got {reprlib.repr(converted['chi_eff'])}. "
            "Sample in those two, or make them from it in the parameter conversion."
        )
    return complete


def refuse_dropped_spins(complete: dict[str, Any], named: Collection[str]) -> None:
    """A user's own function around a source model may name no spin, and then Bilby passes it none."""
    for body in "12":
        ways = f"a_{body}", f"chi_{body}", f"spin_{body}z", "chi_eff"
        if not any(name in named for name in ways) and values.is_set(complete[ways[0]], values.ROUNDING):
            raise ValueError(
                f"a_{body} must be 0, and so chi_{body} must be 0, as the source model has no parameter "
                f"for that spin; got {reprlib.repr(complete[ways[0]])}."
            )


def aligned_spin(body: int, magnitude: Any, tilt: Any, model: Model) -> float:
    """A spin's part along the orbital angular momentum, which must be all of it."""
    if not values.is_set(magnitude, values.ROUNDING):
        return 0.0  # Bilby leaves the tilt of no spin at π/2 or NaN
    magnitude, tilt = values.plain(magnitude), values.plain(tilt)
    if abs(math.sin(tilt)) > _TILT_ROUNDING:
        raise ValueError(
            f"tilt_{body} must be 0 or π, or a_{body} must be 0, as phenomhm's models have no in-plane spin; "
            f"got tilt_{body} = {tilt:g}. Use an aligned-spin prior, in chi_1 and chi_2."
        )
    values.check_has_spins(model, magnitude, f"a_{body} must be 0, and so chi_{body} must be 0")
    return magnitude * float(np.sign(math.cos(tilt)))
