"""The curves of a source's modes against frequency, in physical units."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..models.interface import Waveform
from ..numerics.arrays import Real
from ..physics.modes import Mode, Source
from ..physics.pn_amplitude import PADE_MODES, pade_amplitudes, taylor_amplitudes
from ..physics.pn_phase import pn_phases
from ..physics.units import TWO_PI, seconds, spectrum_scale


class Spectra:
    """Each curve has a row for each mode, in the paper's Fourier sign, and is computed when first read."""

    def __init__(self, source: Source, frequencies: Real, total_mass: float, distance: float) -> None:
        self.source, self.frequencies = source, frequencies
        self._unit, self._scale = seconds(total_mass), spectrum_scale(total_mass, distance)
        self._mf = frequencies * self._unit

    @cached_property
    def _values(self) -> tuple[Real, Real]:
        return self.source.evaluate(self._mf)

    @property
    def amplitude(self) -> Real:
        return self._scale * self._values[0]

    @property
    def phase(self) -> Real:
        return self._values[1]

    @property
    def time(self) -> Real:
        return self._unit * arrival_times(self.source, self._mf)

    def pn_phase(self, waveform: Waveform) -> Real:
        """The PN phase that `waveform` tends to."""
        return pn_phases(self.source.modes, waveform.binary, self._mf, *waveform.alignment)

    def pade(self, as_printed: bool) -> dict[Mode, Real]:
        rows = pade_amplitudes(PADE_MODES, self.source.binary, self._mf, as_printed)
        return dict(zip(PADE_MODES, self._scale * rows, strict=True))

    def taylor(self) -> dict[Mode, Real]:
        rows = taylor_amplitudes(PADE_MODES, self.source.binary, self._mf)
        return dict(zip(PADE_MODES, self._scale * rows, strict=True))


def arrival_times(source: Source, mf: Real) -> Real:
    """t(f) = Ψ′/2π in M, for each mode. A smaller step would show the rounding of the β series."""
    step = 1e-4 * mf
    behind, ahead = np.hsplit(source.evaluate(np.concatenate([mf - step, mf + step]))[1], 2)
    return (ahead - behind) / (2 * TWO_PI * step)


def whole_turns(source: Source, onto: Source) -> dict[Mode, float]:
    """The multiples of 2π that bring the shared modes' phases onto another source's before the merger."""
    ours, theirs = (
        dict(zip(s.modes, s.evaluate(np.array([0.03]))[1][:, 0], strict=True)) for s in (source, onto)
    )
    return {mode: TWO_PI * round((theirs[mode] - ours[mode]) / TWO_PI) for mode in ours if mode in theirs}


class Jumps(NamedTuple):
    """The ringdown branch minus the inspiral-merger branch, at their join."""

    amplitude: float  # relative
    amplitude_slope: float  # d ln A/d ln f
    phase: float  # radians
    phase_slope: float  # Ψ′/2π, in M


def join_jumps(waveform: Waveform, mode: Mode) -> Jumps:
    assert waveform.joins is not None
    step, row = 1e-5, waveform.modes.index(mode)
    mf = np.outer(waveform.joins[:, row], np.exp([-step, 0, step])).ravel()
    (a_below, psi_below), (a_above, psi_above) = (
        np.array(each.evaluate(mf))[:, row] for each in waveform.branches()
    )
    ratio = (a_above / a_below if a_below.all() else np.ones(6))[:3]
    gap = (psi_above - psi_below)[3:]
    time = (gap[2] - gap[0]) / (2 * step * mf[4] * TWO_PI)
    return Jumps(ratio[1] - 1, (ratio[2] - ratio[0]) / (2 * step), gap[1], time)
