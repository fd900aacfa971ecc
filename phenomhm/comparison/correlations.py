"""Mode-by-mode correlations of a signal and a template, from which every mismatch between them follows.

Modes depend only on q and Mf. The total mass changes only the noise weight, and the angles only the
coefficients of the mode sum, so one set of correlations serves a whole map.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial.chebyshev import chebval
from numpy.typing import ArrayLike

from ..detector.band import Band
from ..numerics.arrays import Complex, Real
from ..physics.harmonics import detected, polarization_weights
from ..physics.modes import Mode, Source
from ..physics.units import TWO_PI
from .search import HALF_WINDOW, NODES, TERMS, VALUES_TO_SERIES, Landscape, maximise, unit_scales

_POWERS_OF_I = np.resize([1, 1j, -1, -1j], TERMS)
_FIRST_GUESSES = 30 * np.sinh(np.linspace(-4.6, 4.6, 71))  # M; steps of 4 near zero, out to ±1500
_CELLS_AT_ONCE = 1024


class Fit(NamedTuple):
    """The best template in each cell, as arrays of (mass, orientation).

    It is (a h₊ + b hₓ)(φ₀) delayed by `time`, where `mix[..., :]` is (a, b) up to a common factor.
    `mismatch` is NaN where the signal vanishes or its tables do not cover the band.
    """

    mismatch: Real
    time: Real
    phi0: Real
    mix: Real


class Correlations:
    def __init__(
        self,
        band: Band,
        signal: Source,
        template: Source,
        signal_modes: Sequence[Mode] | None = None,
        template_modes: Sequence[Mode] | None = None,
    ) -> None:
        """Neither list of modes may be empty. None takes all the source's."""
        self.band = band
        self.signal = _named_modes(band, signal, signal_modes)
        self.template = _named_modes(band, template, template_modes)
        self.signal_source, self.template_source, self.binary = signal, template, signal.binary
        self.covered = band.lowest_mf >= max(signal.lowest_mf, template.lowest_mf)

        self._signal_gram = band.integrate(band.products(self.binary, self.signal, self.signal))
        self._template_gram = band.integrate(band.products(self.binary, self.template, self.template))
        cross = band.products(self.binary, self.signal, self.template)
        self.centres = self._first_estimate(cross)
        self._series = self._series_in_time(cross)

    def _series_in_time(self, cross: Complex) -> Complex:
        """The correlations as Chebyshev series in the time from `centres`, shaped (mass, j, k, term)."""
        band, bessel = self.band, _delay_series(self.band)
        flat = np.ascontiguousarray(cross.reshape(-1, len(band.mf)).T)
        series = np.empty((len(band.weights), TERMS, flat.shape[1]), dtype=complex)
        for centre in np.unique(self.centres):
            delayed = (flat * np.exp(1j * TWO_PI * centre * band.mf)[:, None]).view(float)
            for mass in np.flatnonzero(self.centres == centre):
                first = np.argmax(band.weights[mass] > 0)
                weighted = bessel[:, first:] * band.weights[mass, first:]
                series[mass] = (weighted @ delayed[first:]).view(complex)
        return (series.swapaxes(1, 2) * _POWERS_OF_I).reshape(-1, *cross.shape[:2], TERMS).copy()

    def _first_estimate(self, cross: Complex) -> Real:
        """For each mass, the delay at which the envelope of the strongest shared mode's correlation peaks."""
        pairs = np.abs(cross).sum(axis=-1) * [[j == k for k in self.template] for j in self.signal]
        strongest = cross[np.unravel_index(pairs.argmax(), pairs.shape)]
        envelope = np.abs((self.band.weights * strongest) @ _delays(self.band))
        return np.where(envelope.any(axis=1) & pairs.any(), _FIRST_GUESSES[envelope.argmax(axis=1)], 0.0)

    def best_fit(self, inclination: ArrayLike, phi0: ArrayLike, polarization: ArrayLike = 0.0) -> Fit:
        """For signals cos 2ψ h₊ + sin 2ψ hₓ at these orientations, which broadcast to one dimension."""
        iota, phi, psi = np.broadcast_arrays(*map(np.atleast_1d, (inclination, phi0, polarization)))
        size = max(1, _CELLS_AT_ONCE // len(self._series))
        chunks = [
            self._fit(iota[i : i + size], phi[i : i + size], psi[i : i + size])
            for i in range(0, len(iota), size)
        ]
        return Fit(*(np.concatenate(column, axis=1) for column in zip(*chunks, strict=True)))

    def signal_weights(self, inclination: Real, phi0: Real, polarization: Real) -> Complex:
        return detected(polarization_weights(list(self.signal), inclination, phi0), polarization)

    def alignment(self) -> tuple[float, float]:
        """The delay (in M) and rotation of the template that best fit all shared modes, at the first mass.

        This maximises Re Σ ⟨signal_lm|template_lm⟩, so it does not depend on the line of sight.
        """
        rows = {mode: j for j, mode in enumerate(self.signal)}
        pairs = [(rows[mode], k, mode[1]) for k, mode in enumerate(self.template) if mode in rows]
        j, k, orders = np.array(pairs, dtype=int).reshape(-1, 3).T
        series = self._series[0, j, k]
        norm = np.sqrt(self._signal_gram[0, j, j].real.sum() * self._template_gram[0, k, k].real.sum())
        if not norm:
            return 0.0, 0.0
        _, (time,), (rotation,) = maximise(Landscape.of_sum(series / norm, orders))
        # The odd modes have one vote each on whether to add a half turn, so that a loud one with the wrong
        # sign does not shift the blame to the others. On a tie, take the smaller rotation.
        agreement = (chebval(time / HALF_WINDOW, series.T) * np.exp(1j * orders * rotation)).real
        votes = np.sign(agreement[orders % 2 == 1]).sum()
        rotation, period = rotation + np.pi * (votes < 0), TWO_PI if votes else np.pi
        return float(time + self.centres[0]), float((rotation + period / 2) % period - period / 2)

    def _fit(self, inclination: Real, phi0: Real, polarization: Real) -> Fit:
        s = self.signal_weights(inclination, phi0, polarization)
        power = ((s.conj() @ self._signal_gram) * s).sum(axis=-1).real  # (mass, orientation)
        audible = power > 0
        unit_s = s / np.sqrt(np.where(audible, power, 1))[..., None]

        y = polarization_weights(list(self.template), inclination)
        scale = unit_scales(np.einsum("opk,mkk->mop", np.abs(y) ** 2, self._template_gram).real)
        landscape = self._landscape(unit_s, y * scale[..., None])

        overlap_squared, time, phi = maximise(landscape)
        z, g = (
            part.reshape(len(part), -1) for part in landscape.parts(time[:, None, None], phi[:, None, None])
        )
        mix = np.stack([g[2] * z[0] - g[1] * z[1], g[0] * z[1] - g[1] * z[0]], axis=-1)
        mismatch = np.maximum(1 - np.sqrt(overlap_squared), 0).reshape(power.shape)
        return Fit(
            np.where(audible & self.covered[:, None], mismatch, np.nan),
            time.reshape(power.shape) + self.centres[:, None],
            phi.reshape(power.shape) % TWO_PI,
            mix.reshape(scale.shape) * scale,
        )

    def _landscape(self, s: Complex, y: Complex) -> Landscape:
        """From the signal's weights (mass, orientation, j) and the template's (mass, orientation, p, k)."""
        masses, orientations, _, count = y.shape
        m = np.array([mode[1] for mode in self.template])
        orders = np.unique(m)
        per_mode = s.conj() @ self._series.reshape(masses, len(self.signal), -1)
        grouped = (y[..., None, :] * (orders[:, None] == m)).reshape(masses, orientations, -1, count)
        series = grouped @ per_mode.reshape(masses, orientations, count, TERMS)
        products = (
            y.conj()[:, :, [0, 0, 1], :, None] * y[:, :, [0, 1, 1], None] * self._template_gram[:, None, None]
        )
        return Landscape.of_products(series.reshape(-1, 2, len(orders), TERMS), products, m)


def _named_modes(band: Band, source: Source, modes: Sequence[Mode] | None) -> dict[Mode, Complex]:
    chosen = source.modes if modes is None else modes
    return dict(zip(chosen, band.modes_of(source, chosen), strict=True))


@lru_cache(maxsize=4)
def _delays(band: Band) -> Complex:
    return np.exp(1j * TWO_PI * band.mf[:, None] * _FIRST_GUESSES)


@lru_cache(maxsize=4)
def _delay_series(band: Band) -> Real:
    """e^(2πift) as a Chebyshev series in t, shaped (term, frequency). Term k is real once divided by i^k."""
    series = np.exp(1j * TWO_PI * band.mf[:, None] * NODES) @ VALUES_TO_SERIES
    return np.ascontiguousarray((series / _POWERS_OF_I).real.T)
