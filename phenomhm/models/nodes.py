"""A waveform's values at the fixed frequencies from which its sums of modes are interpolated."""

import math
from weakref import WeakKeyDictionary

import numpy as np

from ..numerics.arrays import Real
from ..numerics.phasors import phasor_rows
from ..numerics.stretches import TERMS, Mesh
from ..numerics.table import Table
from ..physics.binary import Binary
from ..physics.modes import MF_MAX
from .interface import Model, Waveform

# Stretches are short where the phase is huge and across the ringdown peaks. Below the first edge the phase is
# too large to interpolate.
MESH = Mesh(
    np.concatenate(
        [
            np.geomspace(1e-5, 0.003, 26, endpoint=False),
            np.geomspace(0.003, 0.04, 8, endpoint=False),
            np.linspace(0.04, 0.24, 20, endpoint=False),
            np.linspace(0.24, MF_MAX, 9),
        ]
    )
)
_CELL = 0.4  # in ln q; over this width, ten samples give the values to rounding error
_TABLES: WeakKeyDictionary[Model, Table] = WeakKeyDictionary()


def mesh_of(waveform: Waveform) -> Mesh:
    return waveform.mesh or MESH


def sampled(waveform: Waveform, stretches: slice) -> Real:
    """The `phasor_rows` of each branch, as (stretch, branch, row, node)."""
    nodes = mesh_of(waveform).nodes[stretches]
    rows = np.array([phasor_rows(*branch.envelopes(nodes.ravel())) for branch in waveform.branches()])
    return np.ascontiguousarray(np.moveaxis(rows.reshape(*rows.shape[:2], -1, TERMS), 2, 0))


def tabulated(model: Model, binary: Binary, stretches: slice) -> Real:
    """`sampled`, without running the formulas, for a model whose branches are smooth functions of q alone."""
    table = _TABLES.get(model) or _TABLES.setdefault(model, Table(0.0, math.log(model.q_max), _CELL))
    return table.value(
        lambda x: sampled(model.at(Binary(math.exp(x))), slice(None)), math.log(binary.q), stretches
    )
