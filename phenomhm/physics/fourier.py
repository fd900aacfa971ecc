"""From time-domain modes to Fourier tables: stationary phase for the early inspiral, an FFT for the rest."""

from collections.abc import Mapping

import numpy as np
from scipy import fft
from scipy.interpolate import CubicSpline
from scipy.optimize import minimize_scalar

from ..numerics.arrays import Complex, Real
from ..numerics.windows import fade_in
from .modes import MF_MAX, Mode, Table
from .units import TWO_PI

LOWEST_MF = 0.00095  # just under 20 Hz at 10 M☉
SWITCH = 0.009  # orbital Mω; below it, stationary phase is good to 3e-4 rad
_FFT_FADE = np.array([0.006, 0.0078]) / SWITCH  # the orbital Mω over which the FFT fades in, over the switch
_STEP = 0.8  # M
_END_FADE = 20.0  # M
_FLOOR = 1e-4  # a table ends where f·A has fallen to this fraction of its value at merger


def fourier_tables(
    t: Real,
    orbital_phase: Real,
    envelopes: Mapping[Mode, Complex],
    switch: float = SWITCH,
    lowest_mf: float = LOWEST_MF,
) -> dict[Mode, Table]:
    """The transforms of h_lm(t) = envelopes[l, m] · exp(−i m orbital_phase), in the paper's sign.

    `t` may be uneven, and coarse wherever the envelopes vary slowly. It must start below two thirds of
    `switch`, the orbital Mω at which the FFT takes over, and run through the ringdown. The origins of time
    and phase are free, but the envelope of the 22 mode must start within half a turn of its PN phase.
    """
    t, orbital_phase, envelopes = align(t, orbital_phase, envelopes)
    orbit = CubicSpline(t, orbital_phase)
    omega = orbit(t, 1)
    fading = switch * _FFT_FADE
    if omega[0] > fading[0]:
        raise ValueError(f"The waveform starts at an orbital Mω of {omega[0]:.4f}, above {fading[0]:.2g}.")
    early = slice(0, int(np.argmax(omega > 1.2 * switch)) + 1)
    time_at = CubicSpline(np.log(omega[early]), t[early])

    fade = time_at(np.log(fading))
    late = np.arange(fade[0], t[-1], _STEP)
    window = fade_in(late, *fade) * fade_in(-late, -t[-1], -t[-1] + _END_FADE)
    late_phase = orbit(late)

    tables = {}
    for mode, samples in envelopes.items():
        m = mode[1]
        envelope = CubicSpline(t, samples)
        lowest = 1.01 * m * omega[0] / TWO_PI
        mf = _grid(max(lowest, min(lowest_mf, lowest_mf * m / 2)))
        if not samples.any():
            tables[mode] = Table(mf, np.zeros_like(mf), np.zeros_like(mf))
            continue
        split = int(mf.searchsorted(m * switch / TWO_PI))
        low_amplitude, low_phase = _stationary_phase(mf[: split + 1], m, orbit, envelope, time_at)
        signal = window * envelope(late) * np.exp(-1j * m * late_phase)
        high_amplitude, high_phase = _transform(mf[split:], late[0], signal)
        high_phase += TWO_PI * np.round((low_phase[-1] - high_phase[0]) / TWO_PI)
        amplitude = np.concatenate([low_amplitude[:-1], high_amplitude]).astype(np.float32).astype(float)
        tables[mode] = _trim(Table(mf, amplitude, np.concatenate([low_phase[:-1], high_phase])), m)
    return tables


def align(
    t: Real, orbital_phase: Real, envelopes: Mapping[Mode, Complex]
) -> tuple[Real, Real, dict[Mode, Complex]]:
    """The same waveform with |h_22| peaking at t = 0, where h_22 is positive and the orbital phase is zero.

    Two orientations, π apart, make h_22 positive. The one that follows `orbital_phase` is continuous in
    the binary's parameters. No odd mode's sign can decide it, since with spins each passes through zero.
    """
    size = np.abs(envelopes[2, 2])
    top = min(max(int(np.argmax(size)), 1), len(t) - 2)
    spline = CubicSpline(t, size)
    peak = minimize_scalar(lambda x: -spline(x), bounds=(t[top - 1], t[top + 1]), method="bounded").x
    excess = np.unwrap(np.angle(envelopes[2, 2])) / 2
    phase = orbital_phase - excess
    turned = {mode: values * np.exp(-1j * mode[1] * excess) for mode, values in envelopes.items()}
    return t - peak, phase - CubicSpline(t, phase)(peak), turned


def _grid(lowest: float) -> Real:
    """Logarithmic through the inspiral and fine through the ringdown, in values that float32 holds."""
    knee = 0.03
    inspiral = np.geomspace(lowest, knee, round(np.log(knee / lowest) / 0.03))[:-1]
    merger = np.geomspace(knee, MF_MAX, 240)
    return np.concatenate([inspiral, merger]).astype(np.float32).astype(float)


def _stationary_phase(
    mf: Real, m: int, orbit: CubicSpline, envelope: CubicSpline, time_at: CubicSpline
) -> tuple[Real, Real]:
    omega = TWO_PI * mf / m
    t = time_at(np.log(omega))
    # A secant over 2% in ω is steadier than the second derivative of a spline through an ODE solution.
    chirp_rate = omega * 0.02 / (time_at(np.log(omega) + 0.01) - time_at(np.log(omega) - 0.01))
    values = envelope(t)
    # The branch cut lies between the PN prefactors −1 and −i, so each gets its conventional argument.
    argument = np.unwrap(np.angle(values * np.exp(-0.25j * np.pi))) + np.pi / 4
    amplitude = np.abs(values) / 2 * np.sqrt(TWO_PI / (m * chirp_rate))
    return amplitude, TWO_PI * mf * t - m * orbit(t) + argument - np.pi / 4


def _transform(mf: Real, start: float, signal: Complex) -> tuple[Real, Real]:
    """Half of ∫ h e^(+2πift) dt, for h sampled from `start`. The padding keeps the phase unwrappable."""
    size = fft.next_fast_len(2 * len(signal))
    f = np.arange(size) / (size * _STEP)
    band = slice(int(f.searchsorted(mf[0])) - 4, int(f.searchsorted(mf[-1])) + 4)
    f = f[band]
    values = fft.ifft(signal, size)[band] * (size * _STEP / 2) * np.exp(1j * TWO_PI * f * start)
    return np.interp(mf, f, np.abs(values)), CubicSpline(f, np.unwrap(np.angle(values)))(mf)


def _trim(table: Table, m: int) -> Table:
    strength = table.mf * table.amplitude
    merger = int(table.mf.searchsorted(0.025 * m))
    loud = np.flatnonzero(strength >= _FLOOR * strength[merger:].max())
    return Table(*(column[: loud[-1] + 1] for column in table))
