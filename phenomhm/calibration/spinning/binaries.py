"""The binaries on which the spinning model is trained, tuned and tested. No two sets share one."""

from itertools import product

import numpy as np
from scipy.stats import qmc

from ...models.spinning.basis import CHI_MAX, Q_MAX
from ...numerics.arrays import Real
from ...physics.binary import Binary

TRAINING_COUNT = 2048

_CORNERS = tuple(product((1.0, Q_MAX), (-CHI_MAX, CHI_MAX), (-CHI_MAX, CHI_MAX)))
_INSIDE = (
    (1.0, 0.5, -0.5),
    (1.5, 0.3, 0.3),
    (2.0, -0.5, -0.5),
    (2.0, 0.7, 0.0),
    (3.5, 0.35, 0.0),
    (4.0, -0.6, 0.2),
    (4.0, 0.6, -0.2),
    (7.0, -0.3, 0.5),
    (7.0, 0.4, 0.4),
)


def training(count: int = TRAINING_COUNT) -> list[Binary]:
    """A smaller set is the start of a larger one, so a finished set can be extended."""
    return _crowded_to_the_edges(count, seed=1)


def validation() -> list[Binary]:
    """For choosing the form, the degrees and the range."""
    return _crowded_to_the_edges(256, seed=2)


def shipped() -> list[Binary]:
    """The part of the test set that comes with the package."""
    return [Binary(*row) for row in _CORNERS + _INSIDE]


def test() -> list[Binary]:
    """For the final figures alone: the corners, the middles of the edges and faces, and uniform draws."""
    spins = (-CHI_MAX, 0.0, CHI_MAX)
    lattice = [Binary(*row) for row in product((1.0, (1 + Q_MAX) / 2, Q_MAX), spins, spins)]
    chosen = list(dict.fromkeys(shipped() + lattice))
    low, high = (1, -CHI_MAX, -CHI_MAX), (Q_MAX, CHI_MAX, CHI_MAX)
    return chosen + _rounded(np.random.default_rng(5).uniform(low, high, (256 - len(chosen), 3)))


def _crowded_to_the_edges(count: int, seed: int) -> list[Binary]:
    """Sobol points with Chebyshev's density in δ, χ₁ and χ₂, which tames a polynomial fit at the edges."""
    x = -np.cos(np.pi * qmc.Sobol(3, rng=seed).random_base2((count - 1).bit_length())[:count])
    delta = (x[:, 0] + 1) / 2 * (Q_MAX - 1) / (Q_MAX + 1)
    return _rounded(np.column_stack([(1 + delta) / (1 - delta), CHI_MAX * x[:, 1:]]))


def _rounded(rows: Real) -> list[Binary]:
    """To the digits of a reference's file name."""
    return [Binary(*row) for row in (rows.round(4) + 0.0).tolist()]
