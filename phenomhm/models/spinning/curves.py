"""The curves of which every spinning waveform is a weighted sum, and a quick way to such a sum."""

from dataclasses import dataclass
from functools import cached_property
from math import log, sqrt

import numpy as np

from ...numerics.arrays import Complex, Real
from ...numerics.splines import design_matrix
from ...numerics.stretches import TERMS, Mesh
from ...physics.binary import Binary
from ...physics.modes import MF_MAX
from ...physics.pn_phase import phase_coefficients, phase_offsets, phase_series
from ...physics.quasinormal import MODES
from ...physics.units import TWO_PI
from . import form

_LOWEST_RINGDOWN = 0.05  # Mf

# In x = f/f₂₂, so that each node keeps its y whatever the binary. The even part holds every ringdown.
MESH = Mesh(
    np.concatenate(
        [
            np.geomspace(1e-4, 0.04, 27, endpoint=False),
            np.geomspace(0.04, 0.55, 8, endpoint=False),
            np.linspace(0.55, 2.95, 16, endpoint=False),
            np.geomspace(2.95, MF_MAX / _LOWEST_RINGDOWN, 9),
        ]
    )
)

_X = MESH.nodes.ravel()
_X_POWERS = (_X ** np.arange(3)[:, None]).astype(complex)
_PN_TERMS = phase_coefficients(Binary(2.0, 0.5, 0.5)).nonzero()
_PN_SLOPES = (_PN_TERMS[1] - 5) / 3  # d ln(term)/d ln f, but for a factor ln v
_NEWTONIAN_SLOPES = np.diff(np.log(form.newtonian_shapes(np.exp([0.0, 1.0]))))


@dataclass(frozen=True, eq=False)
class Curves:
    """A row of `carrier` is a spline of ηC, then its slope in y. `envelopes` is (mode, curve, Re and Im)."""

    carrier: Real
    envelopes: Real

    def node_values(
        self, binary: Binary, poles: Complex, shares: tuple[Real, Real], stretches: slice
    ) -> Real:
        """The `phasor_rows` at the nodes of `MESH`, for these `shares` of the curves."""
        (phases, envelopes), count, ringdown = self._at_nodes, len(MODES), poles[0].real
        start, stop = stretches.start * TERMS, stretches.stop * TERMS

        series = phase_coefficients(binary)
        series[0] += log(ringdown) / 3 * series[1]  # the nodes' ln v lacks this much
        factors = np.concatenate([series[_PN_TERMS] * ringdown**_PN_SLOPES, shares[0]]) / binary.eta
        turns = factors @ phases[:, count * start : count * stop]

        divisors = form.pole_polynomials(poles / ringdown) / (sqrt(binary.eta) * ringdown**_NEWTONIAN_SLOPES)
        envelope = (shares[1][:, None] @ envelopes[..., 2 * start : 2 * stop]).view(np.complex64)[:, 0]
        envelope = (envelope / (divisors @ _X_POWERS[:, start:stop])).reshape(count, -1, TERMS).swapaxes(0, 1)
        return np.concatenate([envelope.real, turns.reshape(envelope.shape), envelope.imag], axis=1)[:, None]

    @cached_property
    def _at_nodes(self) -> tuple[Real, np.ndarray]:
        """For f₂₂ = η = 1: the terms of the phase in turns, and the envelopes' curves times N."""
        s = form.saturated(_X / form.HALF_ORDERS)
        u = form.spline_variable(s)
        splines = design_matrix(u.ravel(), self.carrier.shape[1] - 4).reshape(*u.shape, -1).swapaxes(1, 2)
        carrier = form.HALF_ORDERS * (self.carrier[:, :-1] @ splines).swapaxes(0, 1)
        carrier += self.carrier[:, -1, None, None] * _X
        phases = np.concatenate([_pn_terms() * form.pn_share(s), carrier]) / TWO_PI
        by_stretch = (
            phases.reshape(len(phases), len(MODES), -1, TERMS).swapaxes(1, 2).reshape(len(phases), -1)
        )

        real, imag = np.split(self.envelopes, 2, axis=-1)
        newtonian = form.newtonian_shapes(_X) * np.exp(1j * phase_offsets(MODES, _X))
        envelopes = (real + 1j * imag) @ splines * newtonian[:, None]
        return by_stretch, np.ascontiguousarray(envelopes, dtype=np.complex64).view(np.float32)


def _pn_terms() -> Real:
    """η times each term of the PN phase, with a coefficient of 1, as (term, mode, node)."""
    binary, terms = Binary(1.0), []
    for term in zip(*_PN_TERMS, strict=True):
        alone = np.zeros_like(phase_coefficients(binary))
        alone[term] = binary.eta
        terms.append(phase_series(alone[:, None], MODES, binary, _X))
    return np.array(terms)
