"""Maximising many overlaps at once over the template's time, φ₀ and polarization angle.

A template is a·h₊ + b·hₓ. With z = (⟨s|h₊⟩, ⟨s|hₓ⟩) and the Gram matrix G of h₊ and hₓ, the best a and b
give overlap² = zᵀG⁻¹z. That leaves time and φ₀: a coarse grid finds the peak, and Newton's method climbs it.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.polynomial.chebyshev import chebpts1, chebvander

from ..numerics.arrays import Complex, Real

HALF_WINDOW = 32.0  # M; the times searched, either side of a first estimate
TERMS = 64  # Chebyshev terms; over that window they hold Mf up to 0.29, past the ringdown of the 55 mode
NODES = HALF_WINDOW * chebpts1(TERMS)
VALUES_TO_SERIES = np.linalg.inv(chebvander(NODES / HALF_WINDOW, TERMS - 1)).T  # from values at those times

_VANISHED = 1e-20  # a polarization with less than this share of the power is rounding error
_COARSE_TIMES = np.linspace(-HALF_WINDOW, HALF_WINDOW, 33)
_COARSE_PHASES = np.arange(16) * np.pi / 8
_COARSE_BASIS = chebvander(_COARSE_TIMES / HALF_WINDOW, TERMS - 1).T.astype(np.float32)
_STENCIL = np.array([-1.0, 0.0, 1.0])
_DT, _DPHI = 0.02, 0.002  # finite-difference steps
_LONGEST_STEP = 400.0  # in those steps
_FAR = 0.3  # radians of φ₀
_POOR_FIT = 0.96  # an overlap², for a mismatch of 2%


@dataclass(frozen=True)
class Landscape:
    """overlap²(t, φ₀) for many cells, each with a signal of unit norm.

    z_p = Re Σ_g series[cell, p, g](t) e^(i orders[g] φ₀), where p is + or ×, and series is in Chebyshev
    polynomials of t/HALF_WINDOW. G₊₊, G₊ₓ, Gₓₓ = Re Σ_d gram[cell, ·, d] e^(idφ₀).
    """

    series: Complex
    orders: np.ndarray
    gram: Complex

    @classmethod
    def of_products(cls, series: Complex, products: Complex, m: np.ndarray) -> "Landscape":
        """`products[cell, ·, k, l]` holds ⟨h₊|h₊⟩, ⟨h₊|hₓ⟩ and ⟨hₓ|hₓ⟩ between parts of orders m[k] and m[l].

        `series` has a row for each distinct order. Both are for h₊ and hₓ times `unit_scales`.
        """
        # A term in e^(−idφ₀) has the real part of its conjugate times e^(+idφ₀).
        lag = m - m[:, None]
        terms = np.where(lag < 0, products.conj(), products).reshape(-1, lag.size)
        gram = (terms @ (np.abs(lag).reshape(-1, 1) == np.arange(lag.max() + 1))).reshape(len(series), 3, -1)
        gram[:, ::2, 0] += gram[:, ::2, 0] == 0  # G stays invertible where a polarization has vanished
        return cls(series, np.unique(m), gram)

    @classmethod
    def of_sum(cls, series: Complex, orders: np.ndarray) -> "Landscape":
        """One cell that peaks where a sum s of correlations does, for |s| ≤ 1.

        Its z₊ is (1 + s)/2, so that squaring cannot turn the deepest trough into the highest peak.
        """
        lifted = np.zeros((1, 2, len(orders) + 1, TERMS), dtype=complex)
        lifted[0, 0, 0, 0], lifted[0, 0, 1:] = 0.5, series / 2
        return cls(lifted, np.array([0, *orders]), np.array([[[1], [0], [1]]], dtype=complex))

    def select(self, cells: np.ndarray) -> "Landscape":
        return Landscape(self.series[cells], self.orders, self.gram[cells])

    @cached_property
    def _real(self) -> tuple[Real, Real]:
        """`series` and `gram` as the factors of the cosines, then the sines, of their multiples of φ₀."""
        series, gram = (np.concatenate([part.real, -part.imag], axis=2) for part in (self.series, self.gram))
        return series, gram

    def _waves(self, phi: Real) -> tuple[Real, Real]:
        """The cosines and sines that `_real` multiplies, along a new axis before the last."""
        lags = self.gram.shape[-1]
        powers = np.ones((max(self.orders.max() + 1, lags), *phi.shape), dtype=complex)
        powers[1] = np.exp(1j * phi)
        for k in range(2, len(powers)):
            np.multiply(powers[k - 1], powers[1], out=powers[k])
        by_order, by_lag = (
            np.concatenate([part.real, part.imag]).transpose(*range(1, phi.ndim), 0, phi.ndim).copy()
            for part in (powers[self.orders], powers[:lags])
        )
        return by_order, by_lag

    def coarse(self) -> np.ndarray:
        """overlap² on the coarse grid, as (cell, time, φ₀). It only picks starts, so float32 will do."""
        (series, gram), (by_order, by_lag) = self._real, self._waves(_COARSE_PHASES)
        values = (series.reshape(-1, TERMS).astype(np.float32) @ _COARSE_BASIS).reshape(*series.shape[:3], -1)
        z = values.swapaxes(2, 3) @ by_order.astype(np.float32)
        g_pp, g_pc, g_cc = (gram @ by_lag).swapaxes(0, 1)[:, :, None]
        along = g_pc / g_pp
        along, first, second = np.array([along, 1 / g_pp, 1 / (g_cc - along * g_pc)], dtype=np.float32)
        return first * z[:, 0] ** 2 + second * (z[:, 1] - along * z[:, 0]) ** 2

    def parts(self, t: Real, phi: Real) -> tuple[Real, Real]:
        """z as (p, cell, start, time, φ₀) and G as (·, cell, start, 1, φ₀), from (cell, start, ·)."""
        cells, starts, times = t.shape
        (series, gram), (by_order, by_lag) = self._real, self._waves(phi)
        values = chebvander(t.reshape(cells, -1) / HALF_WINDOW, TERMS - 1) @ series.reshape(
            cells, -1, TERMS
        ).swapaxes(1, 2)
        z = (values.reshape(cells, starts, 2 * times, -1) @ by_order).reshape(cells, starts, times, 2, -1)
        g = gram[:, None] @ by_lag
        return z.transpose(3, 0, 1, 2, 4).copy(), g.transpose(2, 0, 1, 3).copy()[:, :, :, None]

    def around(self, t: Real, phi: Real) -> Real:
        """overlap² on a 3 × 3 stencil around each (cell, start)."""
        z, g = self.parts(t[..., None] + _DT * _STENCIL, phi[..., None] + _DPHI * _STENCIL)
        return _overlap_squared(*z, *g)


def unit_scales(powers: Real) -> Real:
    """The factors that take h₊ and hₓ, along the last axis, to order one.

    One that vanishes, as hₓ does edge-on, gets 0 and takes no part in the fit.
    """
    present = powers > _VANISHED * powers.sum(axis=-1, keepdims=True)
    return present / np.sqrt(np.where(present, powers, 1))


def _overlap_squared(plus: Real, cross: Real, g_pp: Real, g_pc: Real, g_cc: Real) -> Real:
    # Gram–Schmidt: the part along h₊, then the part of hₓ at right angles to it.
    along = g_pc / g_pp
    return plus**2 / g_pp + (cross - along * plus) ** 2 / (g_cc - along * g_pc)


def maximise(landscape: Landscape) -> tuple[Real, Real, Real]:
    """Each cell's largest overlap², with its time and φ₀."""
    coarse = landscape.coarse()
    time_index, phase_index = np.divmod(coarse.reshape(len(coarse), -1).argmax(axis=1), len(_COARSE_PHASES))
    # The 22 mode alone fits equally well at every quarter turn, and the coarse grid cannot rank those peaks.
    turns = np.arange(4 if len(landscape.orders) > 1 else 1) * np.pi / 2
    phi = _COARSE_PHASES[phase_index, None] + turns
    t = np.broadcast_to(_COARSE_TIMES[time_index, None], phi.shape)
    found = _highest(landscape, t, phi)

    # Where a template with several m fits poorly, a peak at quite another time and φ₀ can be the higher.
    poor = np.flatnonzero(found[0] < _POOR_FIT)
    if len(landscape.orders) > 1 and len(poor):
        by_phase = coarse[poor].max(axis=1)
        phase_index = by_phase.reshape(len(poor), -1, 2).argmax(axis=2) + np.arange(0, len(_COARSE_PHASES), 2)
        time_index = np.take_along_axis(coarse[poor].argmax(axis=1), phase_index, 1)
        other = _highest(landscape.select(poor), _COARSE_TIMES[time_index], _COARSE_PHASES[phase_index])
        found[:, poor] = np.where(other[0] > found[0, poor], other, found[:, poor])
    return found[0], found[1], found[2]


def _highest(landscape: Landscape, t: Real, phi: Real) -> Real:
    """Rows of overlap², time and φ₀, from the most promising of each cell's starts."""
    if t.shape[1] > 1:
        start = phi
        value, t, phi = _climb(landscape, t, phi, steps=4)
        # A close runner-up that has come far is on a flat ridge, and may yet overtake the leader.
        behind = value.max(axis=1, keepdims=True) - value
        rivals = (behind > 1e-5) & (behind < 0.1 * (1 - value)) & (np.abs(phi - start) > _FAR)
        if len(cells := np.flatnonzero(rivals.any(axis=1))):
            value[cells], t[cells], phi[cells] = _climb(
                landscape.select(cells), t[cells], phi[cells], steps=6
            )
        best = value.argmax(axis=1)[:, None]
        t, phi = np.take_along_axis(t, best, 1), np.take_along_axis(phi, best, 1)
    return np.array(_climb(landscape, t, phi, steps=16))[..., 0]


def _climb(landscape: Landscape, t: Real, phi: Real, steps: int) -> tuple[Real, Real, Real]:
    """Newton's method, which shortens any step that went downhill."""
    value = np.full(t.shape, -1.0)
    step = np.zeros((2, *t.shape))
    for _ in range(steps):
        trial_t = np.clip(t + _DT * step[0], -HALF_WINDOW, HALF_WINDOW)
        trial_phi = phi + _DPHI * step[1]
        stencil = landscape.around(trial_t, trial_phi)
        gain = stencil[..., 1, 1] - value
        better = gain > 0
        t, phi = np.where(better, trial_t, t), np.where(better, trial_phi, phi)
        value = np.maximum(value, stencil[..., 1, 1])
        if (np.abs(gain) < 1e-11 + 1e-5 * (1 - value)).all():
            break
        step = np.where(better, _newton_step(stencil), step / 3)
    return value, t, phi


def _newton_step(f: Real) -> Real:
    """An uphill step in units of the stencil's spacing, also on ridges and saddles."""
    slope_t, slope_phi = (f[..., 2, 1] - f[..., 0, 1]) / 2, (f[..., 1, 2] - f[..., 1, 0]) / 2
    a = 2 * f[..., 1, 1] - f[..., 2, 1] - f[..., 0, 1]
    c = 2 * f[..., 1, 1] - f[..., 1, 2] - f[..., 1, 0]
    b = (f[..., 2, 0] + f[..., 0, 2] - f[..., 2, 2] - f[..., 0, 0]) / 4
    flattest = (a + c) / 2 - np.hypot((a - c) / 2, b)
    shift = np.maximum(-2 * flattest, 0) + 1e-14
    a, c = a + shift, c + shift
    step = np.array([c * slope_t - b * slope_phi, a * slope_phi - b * slope_t]) / (a * c - b * b)
    return step * (_LONGEST_STEP / np.maximum(np.hypot(*step), _LONGEST_STEP))
