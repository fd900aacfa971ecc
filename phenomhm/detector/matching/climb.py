"""Climbing from one binary to the nearest peak of the network SNR."""

import math
from collections.abc import Callable, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from ...models.interface import Model
from ...models.registry import waveform_of
from ...numerics.arrays import Real
from ...physics.binary import Binary
from ...physics.modes import Mode
from ...physics.parameters import TOTAL_MASS_RANGE
from .network import score
from .search import ridge_width
from .segment import Segment
from .template import Template

_QUADRUPOLE = ((2, 2),)
_INCLINATIONS = (0.5, 1.0, 1.4)
_PHASES = np.arange(8) * math.pi / 4


class Guess(NamedTuple):
    q: float
    total_mass: float
    inclination: float
    phi0: float
    chi1: float = 0.0
    chi2: float = 0.0

    @property
    def chirp_mass(self) -> float:
        return self.total_mass * Binary(self.q).chirp_mass

    def template(self, model: Model, modes: tuple[Mode, ...]) -> Template:
        waveform = waveform_of(model, self.q, self.chi1, self.chi2)
        return Template(waveform, self.total_mass, self.inclination, self.phi0, modes)


def climb(segments: Sequence[Segment], start: Guess, model: Model, modes: tuple[Mode, ...]) -> Guess:
    """A binary that is no quieter than `start`, with a total mass in `TOTAL_MASS_RANGE`.

    The 22 mode, which is cheap and blind to the angles, finds the masses and spins. The phase of the higher
    modes then has several peaks, so a grid of angles comes before the last climb.
    """

    def loudness(guess: Guess, chosen: tuple[Mode, ...] = modes) -> float:
        return score(segments, guess.template(model, chosen)).snr

    body = ["total_mass", "q", *["chi1", "chi2"] * (model.chi_max > 0)]
    best = start
    if (2, 2) in modes:
        for _ in range(2):  # a simplex can collapse on a narrow ridge, and a fresh one goes on from there
            best = _ascend(
                lambda guess: loudness(guess._replace(inclination=0), _QUADRUPOLE), best, body, model
            )
    if modes != _QUADRUPOLE:
        # h₊ is the same from ι and π − ι, so stay on the side of the orbit where the visitor is.
        sides = [angle if start.inclination <= math.pi / 2 else math.pi - angle for angle in _INCLINATIONS]
        turned = [best._replace(inclination=angle, phi0=float(phi)) for angle, phi in product(sides, _PHASES)]
        best = _ascend(loudness, max([start, *turned], key=loudness), [*body, "inclination", "phi0"], model)
    return best


def _ascend(loudness: Callable[[Guess], float], start: Guess, free: list[str], model: Model) -> Guess:
    """Nelder and Mead's simplex, in steps that each change the SNR about equally."""
    from scipy.optimize import minimize

    chirp = start.chirp_mass

    def guess_at(x: Real) -> Guess:
        step = dict.fromkeys(Guess._fields, 0.0) | dict(zip(free, x.tolist(), strict=True))
        q = _reflected(start.q * math.exp(0.15 * step["q"]), 1, model.q_max)
        total_mass = chirp * math.exp(ridge_width(chirp) * step["total_mass"]) / Binary(q).chirp_mass
        return Guess(
            q,
            _reflected(total_mass, *TOTAL_MASS_RANGE),
            _reflected(start.inclination + 0.25 * step["inclination"], 0, math.pi),
            (start.phi0 + 0.5 * step["phi0"]) % (2 * math.pi),
            _reflected(start.chi1 + 0.08 * step["chi1"], -model.chi_max, model.chi_max),
            _reflected(start.chi2 + 0.2 * step["chi2"], -model.chi_max, model.chi_max),
        )

    simplex = np.vstack([np.zeros(len(free)), np.eye(len(free))])
    options = {"initial_simplex": simplex, "xatol": 0.1, "fatol": 2e-3, "maxfev": 70 * len(free)}
    return guess_at(
        minimize(lambda x: -loudness(guess_at(x)), simplex[0], method="Nelder-Mead", options=options).x
    )


def _reflected(value: float, low: float, high: float) -> float:
    """`value` folded into a range. Clipping would leave a plateau, on which a simplex stalls."""
    if low <= value <= high:
        return value
    return high - abs((value - low) % (2 * (high - low)) - (high - low)) if high > low else low
