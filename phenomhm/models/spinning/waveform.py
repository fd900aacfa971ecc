"""The spinning model at one binary."""

from functools import cache, cached_property
from math import sqrt

import numpy as np

from ...numerics.arrays import Complex, Real
from ...numerics.phasors import phasor_rows
from ...numerics.splines import Splines
from ...numerics.stretches import TERMS
from ...physics.binary import Binary
from ...physics.pn_phase import phase_coefficients, phase_offsets, phase_series, pn_chirps, pn_phases
from ...physics.quasinormal import MODES, ringdown_poles
from ...physics.remnant import Remnant, remnant_of
from ...physics.units import TWO_PI
from ..interface import Waveform
from ..nodes import MESH
from . import form

_OFFSETS = phase_offsets(MODES, np.zeros(1))
_BRANCH_POINTS = np.linspace(0, 1, 400)  # in u; so close that no envelope turns by π from one to the next
_PN_TERMS = phase_coefficients(Binary(2.0, 0.5, 0.5)).nonzero()


class SpinningWaveform(Waveform):
    """`carrier` holds the spline of ηC, then its slope in y. `envelopes` is (Re or Im, mode, coefficient)."""

    modes = MODES
    smooth = True

    def __init__(self, binary: Binary, carrier: Real, envelopes: Real) -> None:
        self.binary = binary
        self._remnant = remnant_of(binary)
        self._poles = ringdown_poles(self._remnant)
        ringdown = self._poles[0].real
        self._to_y = 1 / (form.HALF_ORDERS * ringdown)
        self._slope = carrier[-1] / (binary.eta * ringdown)
        phases = form.HALF_ORDERS * (carrier[:-1] / binary.eta) + _OFFSETS
        self._splines = Splines(np.concatenate([sqrt(binary.eta) * envelopes, phases[None]]))

    @property
    def remnant(self) -> Remnant:
        return self._remnant

    @cached_property
    def alignment(self) -> tuple[float, float]:
        """From two frequencies early enough that the 22 mode's phase is PN plus a straight line."""
        mf = np.array([2e-4, 3e-4])
        excess = self.evaluate(mf)[1][0] - pn_phases(MODES[:1], self.binary, mf)[0]
        slope, constant = np.polyfit(mf, excess, 1).tolist()
        return slope / TWO_PI, constant / 2

    def envelopes(self, mf: Real) -> tuple[Complex, Real]:
        envelope, phase, _ = self._parts(mf, pn_chirps(MODES, self.binary, mf))
        return envelope * form.newtonian_shapes(mf) / form.pole_factors(mf, self._poles), phase

    def evaluate(self, mf: Real) -> tuple[Real, Real]:
        """A is the modulus, so Ψ swings quickly by π where a mode passes close to zero."""
        envelope, phase, u = self._parts(mf, pn_chirps(MODES, self.binary, mf))
        angle = np.angle(envelope)
        near = [np.interp(row, _BRANCH_POINTS, known) for row, known in zip(u, self._angles, strict=True)]
        angle += TWO_PI * np.rint((near - angle) / TWO_PI)
        amplitude = np.abs(envelope) * form.newtonian_shapes(mf) / np.abs(form.pole_factors(mf, self._poles))
        return amplitude, phase + angle + form.pole_phases(mf, self._poles)

    def node_values(self, stretches: slice) -> Real:
        """`envelopes`, with all that depends on frequency alone looked up."""
        nodes = slice(stretches.start * TERMS, stretches.stop * TERMS)
        mf, (shapes, pn_terms) = MESH.nodes[stretches].ravel(), _at_nodes()
        series = phase_coefficients(self.binary)[_PN_TERMS] / self.binary.eta
        envelope, phase, _ = self._parts(mf, series @ pn_terms[..., nodes])
        envelope *= shapes[:, nodes] / form.pole_factors(mf, self._poles)
        return phasor_rows(envelope, phase).reshape(1, 3 * len(MODES), -1, TERMS).transpose(2, 0, 1, 3)

    def _parts(self, mf: Real, chirps: Real) -> tuple[Complex, Real, Real]:
        """√η E, then (m/2) C plus the argument of N, then u."""
        s = form.saturated(mf * self._to_y)
        u = form.spline_variable(s)
        real, imag, phase = self._splines(u)
        envelope = np.empty(u.shape, dtype=complex)
        envelope.real, envelope.imag = real, imag
        return envelope, phase + chirps * form.pn_share(s) + self._slope * mf, u

    @cached_property
    def _angles(self) -> Real:
        """The continuous argument of E, from which every frequency takes its branch, whatever the grid."""
        real, imag, _ = self._splines(np.tile(_BRANCH_POINTS, (len(MODES), 1)))
        return np.unwrap(np.arctan2(imag, real))


@cache
def _at_nodes() -> tuple[Real, Real]:
    """The Newtonian shapes, and η times each term of the PN phase as (mode, term, node)."""
    mf, binary = MESH.nodes.ravel(), Binary(1.0)
    terms = []
    for term in zip(*_PN_TERMS, strict=True):
        alone = np.zeros_like(phase_coefficients(binary))
        alone[term] = binary.eta
        terms.append(phase_series(alone[:, None], MODES, binary, mf))
    return form.newtonian_shapes(mf), np.stack(terms, axis=1)
