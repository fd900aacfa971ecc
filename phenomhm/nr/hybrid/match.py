"""The least-squares match of NR modes to the inspiral, over t₀, φ₀ and ψ (Section II A of the paper)."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import least_squares

from ...numerics.arrays import Real
from ...physics.modes import Mode
from ...physics.parameters import finite
from ..cleaning import CleanRun
from .inspiral import END, Inspiral

# Below this orbital Mω the Fourier transform is by stationary phase, which would amplify the noise of NR.
_LOWEST_OMEGA = 0.0115
_LATEST = 150.0  # M before the peak
_SAMPLES = 1000


@dataclass(frozen=True)
class Match:
    """h_lm^NR(t − t0) e^(i(m phi0 + psi)) is closest to h_lm^PN(t) while t − t0 is in `window`."""

    window: tuple[float, float]
    """In the time of the NR file."""
    t0: float
    phi0: float
    psi: float
    residual: float
    """The root of ∫ Σ |NR − PN|² over ∫ Σ |PN|²."""
    mode_residuals: dict[Mode, float]
    """The same for each mode that does not vanish by symmetry."""

    def rotation(self, mode: Mode) -> complex:
        return complex(np.exp(1j * (mode[1] * self.phi0 + self.psi)))


def choose_window(
    run: CleanRun, inspiral: Inspiral, window: tuple[float, float] | None
) -> tuple[float, float]:
    """By default the first quarter of the usable orbits, from 3 to 10: SEOBNRv4 drifts from NR later on."""
    times = inspiral.times(END)
    earliest = max(run.t[0], run.peak_time + np.interp(_LOWEST_OMEGA, inspiral.omega(times), times))
    latest = run.peak_time - _LATEST
    orbits = run.orbital_phase / (2 * np.pi)
    if window is None:
        first, last = np.interp([earliest, run.peak_time], run.t, orbits)
        end = run.t[np.argmax(orbits >= first + np.clip(0.25 * (last - first), 3, 10))]
        return float(earliest), float(min(end, latest))
    start, end = (finite("window", time, "M") for time in window)
    if not np.floor(earliest) <= start < end <= np.ceil(latest):
        raise ValueError(
            f"The window must be two ascending times from {np.floor(earliest):.0f} to {np.ceil(latest):.0f}, "
            f"in the time of {run.name}; got {start:g} and {end:g}."
        )
    if (length := np.ptp(np.interp([start, end], run.t, orbits))) < 1:
        raise ValueError(f"The window must hold at least one orbit; {start:g} to {end:g} holds {length:.2f}.")
    return max(start, float(run.t[0])), end


def match(run: CleanRun, inspiral: Inspiral, window: tuple[float, float]) -> Match:
    inside = np.flatnonzero((run.t >= window[0]) & (run.t <= window[1]))
    inside = inside[:: max(1, len(inside) // _SAMPLES)]
    t = run.t[inside]
    m = np.array([mode[1] for mode in run.modes])[:, None]
    nr = np.array([values[inside] for values in run.modes.values()])

    def pn(t0: float) -> np.ndarray:
        return np.array([inspiral.mode(mode, t + t0) for mode in run.modes])

    # Start where the frequencies agree, with the best rotation on a grid: φ₀ has several local minima.
    t0 = _shift_by_frequency(t, run.orbital_phase[inside], inspiral)
    target = pn(t0)
    angles = np.linspace(-np.pi, np.pi, 720, endpoint=False)
    overlaps = (nr * target.conj()).sum(axis=1) @ np.exp(1j * m * angles)
    best = int(np.argmax(np.abs(overlaps)))
    phi0, psi = angles[best], -np.angle(overlaps[best])
    # With m = 2 alone, φ₀ and ψ are one angle. Keep the usual overall sign of NR.
    free_psi = bool(target[m[:, 0] != 2].any())
    if not free_psi:
        phi0, psi = phi0 + (psi - np.pi) / 2, np.pi
    # A shift in time is taken at fixed phase, which leaves the three parameters nearly independent.
    omega, norm = float(inspiral.omega(t + t0).mean()), np.linalg.norm(target)

    def parameters(x: Real) -> tuple[float, float, float]:
        turn = x[2] if free_psi else 0.0
        return t0 + x[0], phi0 - omega * x[0] + x[1] - turn / 2, psi + turn

    def difference(x: Real) -> np.ndarray:
        shift, phi, polarization = parameters(x)
        return nr * np.exp(1j * (m * phi + polarization)) - pn(shift)

    reach = [END - t[-1] - t0 + 1, np.inf, np.inf]
    solution = least_squares(
        lambda x: difference(x).ravel().view(float) / norm,
        np.zeros(3),
        bounds=(-np.inf, reach),
        x_scale=[100, 1, 10],
        jac="3-point",
        ftol=1e-12,
        gtol=1e-14,
    ).x
    t0_best, phi0_best, psi_best = parameters(solution)
    errors, sizes = np.linalg.norm(difference(solution), axis=1), np.linalg.norm(pn(t0_best), axis=1)
    return Match(
        window,
        float(t0_best),
        float(phi0_best % (2 * np.pi)),
        float((psi_best + np.pi / 2) % (2 * np.pi) - np.pi / 2),
        float(np.linalg.norm(errors) / np.linalg.norm(sizes)),
        {
            mode: float(error / size)
            for mode, error, size in zip(run.modes, errors, sizes, strict=True)
            if size
        },
    )


def _shift_by_frequency(t: Real, phase: Real, inspiral: Inspiral) -> float:
    """The shift at which the inspiral gains as much phase over `t` as the run does."""
    ends = inspiral.times(END)
    ends = ends[ends - np.ptp(t) > inspiral.start]
    gains = inspiral.phase(ends) - inspiral.phase(ends - np.ptp(t))
    return float(np.interp(phase[-1] - phase[0], gains, ends) - t[-1])
