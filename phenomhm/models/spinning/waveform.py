"""The spinning model at one binary."""

from functools import cached_property
from math import sqrt

import numpy as np

from ...numerics.arrays import Complex, Real
from ...numerics.splines import spline_values
from ...physics.binary import Binary
from ...physics.pn_phase import phase_offsets, pn_chirps, pn_phases
from ...physics.quasinormal import MODES, ringdown_poles
from ...physics.units import TWO_PI
from ..interface import Waveform
from . import form
from .curves import MESH, Curves

_OFFSETS = phase_offsets(MODES, np.zeros(1))  # the argument of N
_FIRST_POINTS, _LOOKS = 200, 5
_SURE_TURN = 2.0  # radians


class SpinningWaveform(Waveform):
    """The `shares` weight the `curves`: those of the carrier, then a row for each mode's envelope."""

    modes = MODES
    smooth = True

    def __init__(self, binary: Binary, curves: Curves, shares: tuple[Real, Real]) -> None:
        self.binary, self._curves, self._shares = binary, curves, shares
        self._poles = ringdown_poles(self.remnant)
        self._ringdown = float(self._poles[0].real)
        self.mesh = MESH.scaled(self._ringdown)

    @cached_property
    def alignment(self) -> tuple[float, float]:
        """From two frequencies early enough that the 22 mode's phase is PN plus a straight line."""
        mf = np.array([2e-4, 3e-4])
        excess = self.evaluate(mf)[1][0] - pn_phases(MODES[:1], self.binary, mf)[0]
        slope, constant = np.polyfit(mf, excess, 1).tolist()
        return slope / TWO_PI, constant / 2

    def envelopes(self, mf: Real) -> tuple[Complex, Real]:
        envelope, phase, _ = self._without_poles(mf)
        return envelope * np.exp(1j * _OFFSETS) / form.pole_factors(mf, self._poles), phase

    def evaluate(self, mf: Real) -> tuple[Real, Real]:
        """A is the modulus, so Ψ swings quickly by π where a mode passes close to zero."""
        envelope, phase, u = self._without_poles(mf)
        angle, (points, angles) = np.angle(envelope), self._angles
        near = [np.interp(row, points, known) for row, known in zip(u, angles, strict=True)]
        angle += TWO_PI * np.rint((near - angle) / TWO_PI)
        phase += angle + _OFFSETS + form.pole_phases(mf, self._poles)
        return np.abs(envelope / form.pole_factors(mf, self._poles)), phase

    def node_values(self, stretches: slice) -> Real:
        return self._curves.node_values(self.binary, self._poles, self._shares, stretches)

    def _without_poles(self, mf: Real) -> tuple[Complex, Real, Real]:
        """|N| E, then (m/2) C, then u."""
        y = mf / (form.HALF_ORDERS * self._ringdown)
        s = form.saturated(y)
        u = form.spline_variable(s)
        splines, slope = self._splines
        real, imag, carrier = spline_values(splines, u)
        phase = pn_chirps(MODES, self.binary, mf) * form.pn_share(s) + form.HALF_ORDERS * (
            carrier + slope * y
        )
        return sqrt(self.binary.eta) * form.newtonian_shapes(mf) * (real + 1j * imag), phase, u

    @cached_property
    def _splines(self) -> tuple[Real, float]:
        """The coefficients of Re E, Im E and C for each mode, and C's slope in y."""
        carrier = self._shares[0] @ self._curves.carrier / self.binary.eta
        real, imag = np.hsplit(np.einsum("mn,mnc->mc", self._shares[1], self._curves.envelopes), 2)
        return np.array(np.broadcast_arrays(real, imag, carrier[:-1])), carrier[-1]

    @cached_property
    def _angles(self) -> tuple[Real, Real]:
        """Values of u and the continuous argument of E there, which gives every frequency its branch.

        Near a null E turns by about π, and only a closer look tells which way.
        """
        u = np.linspace(0, 1, _FIRST_POINTS)
        for looks_left in reversed(range(_LOOKS)):
            real, imag = spline_values(self._splines[0][:2], np.tile(u, (len(MODES), 1)))
            angles = np.unwrap(np.arctan2(imag, real))
            (unsure,) = (np.abs(np.diff(angles)).max(axis=0) > _SURE_TURN).nonzero()
            if not (len(unsure) and looks_left):
                break
            u = np.union1d(u, np.linspace(u[unsure], u[unsure + 1], 33))
        return u, angles
