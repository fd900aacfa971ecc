"""From a run as it was stored to smooth, evenly sampled modes with h_lm ∝ e^(−imφ)."""

from dataclasses import dataclass, field, replace

import numpy as np
from numpy.polynomial import Chebyshev
from numpy.polynomial.chebyshev import chebvander
from scipy.ndimage import maximum_filter1d
from scipy.signal import savgol_filter

from ..numerics.arrays import Complex, Real
from ..physics.binary import Binary
from ..physics.modes import Mode, label
from . import checks
from .run import STEP, Run, even_times, resample

_RINGDOWN = 140.0  # M kept after the peak, in which every mode falls by 1e-5
_PLUNGE = 150.0  # M before the peak, left out of fits to the inspiral
_QUIET = 150.0  # M without roughness that mark the end of the junk


@dataclass(frozen=True, eq=False)
class CleanRun:
    """The usable part of a quasi-circular run that does not precess. Times are still the file's."""

    name: str
    binary: Binary
    t: Real = field(repr=False)
    modes: dict[Mode, Complex] = field(repr=False)
    peak_time: float
    notes: tuple[str, ...]

    @property
    def orbital_phase(self) -> Real:
        return orbital_phase(self.modes[2, 2])


def orbital_phase(h22: Complex) -> Real:
    return -np.unwrap(np.angle(h22)) / 2


def clean(
    run: Run, q: float | None = None, *, chi1: float | None = None, chi2: float | None = None
) -> CleanRun:
    """Repair what can be repaired, and refuse a run outside the model. Arguments override the metadata."""
    checks.check_metadata(run)
    run = _without_padding(run)
    notes = list(run.notes)
    t = even_times(run.t[0], run.t[-1], run.name)
    checks.check_duration(run)
    modes = {mode: resample(run.t, values, t) for mode, values in run.modes.items()}
    steps = np.diff(run.t)
    if steps.max() > 1.01 * steps.min():
        notes.append(f"Uneven steps, from {steps.min():.3g} to {steps.max():.3g} M: resampled to {STEP} M.")

    peak = _peak_time(t, modes[2, 2])
    checks.check_extent(run, peak)
    binary, origins = checks.choose_binary(run, q, chi1, chi2)
    notes = origins + notes
    checks.check_sampling(run, binary, peak)

    if np.median(np.diff(orbital_phase(modes[2, 2][(t > peak - 300) & (t < peak)]))) < 0:
        modes = {mode: values.conj() for mode, values in modes.items()}
        notes.append("The phase runs as exp(+i m phi): conjugated the modes.")
    else:
        notes.append("The phase runs as exp(-i m phi).")
    checks.check_units(run.name, binary, t, modes[2, 2], peak)

    start, note = _junk_end(t, modes, peak, run.metadata.relaxation_time)
    notes.append(note)
    kept = (t >= start) & (t <= peak + _RINGDOWN)
    t, modes = t[kept], {mode: values[kept] for mode, values in modes.items()}
    phase = orbital_phase(modes[2, 2][t <= peak])
    orbits = (phase[-1] - phase[0]) / (2 * np.pi) if len(phase) else 0.0
    checks.check_orbits(run.name, orbits)
    checks.check_precession(run.name, {mode: values[t <= peak] for mode, values in modes.items()}, phase)

    peak = _peak_time(t, _without_offsets(t, modes, peak)[0][2, 2])  # an offset displaces the peak
    modes, note = _without_offsets(t, modes, peak)
    notes.append(note)
    inspiral = t < peak - _PLUNGE
    eccentricity = _eccentricity(peak - t[inspiral], orbital_phase(modes[2, 2][inspiral]))
    checks.check_eccentricity(run.name, eccentricity, "the oscillation of its phase")
    notes.append(
        f"{orbits:.1f} usable orbits to the peak at t = {peak:.1f}, with eccentricity {eccentricity:.1e}."
    )
    return CleanRun(run.name, binary, t, modes, peak, tuple(notes))


def _without_padding(run: Run) -> Run:
    signal = np.flatnonzero(run.modes[2, 2])
    if len(signal) < 16:
        raise ValueError(f"The 22 mode of {run.name} is zero.")
    kept = slice(signal[0], signal[-1] + 1)
    t = run.t[kept]
    notes = (f"Dropped the zeros outside t = {t[0]:.1f} to {t[-1]:.1f}.",) if len(t) < len(run.t) else ()
    modes = {mode: values[kept] for mode, values in run.modes.items()}
    return replace(run, t=t, modes=modes, notes=run.notes + notes)


def _peak_time(t: Real, h22: Complex) -> float:
    """The maximum of |h_22| at the merger, even if a burst of junk at the start is taller."""
    size = np.abs(h22)
    late = np.where(t > t[0] + checks.MIN_INSPIRAL, size, 0)
    top = int(np.argmax(late))
    is_merger = late[top - 1] > 0 and late[top] > 0.05 * size.max()  # rather than the ringdown of a short run
    return float(t[top if is_merger else np.argmax(size)])


def _junk_end(t: Real, modes: dict[Mode, Complex], peak: float, stated: float | None) -> tuple[float, str]:
    """Junk varies within tens of M, whereas the inspiral's modes are smooth once the orbit is divided out."""
    inspiral = t < peak - _PLUNGE
    width = 2 * round(30 / STEP) + 1
    size = np.abs(modes[2, 2][inspiral])
    phase = savgol_filter(orbital_phase(modes[2, 2][inspiral]), width, 3)
    power = np.zeros(len(phase))
    for (_, m), values in modes.items():
        envelope = values[inspiral] * np.exp(1j * m * phase)
        power += sum((part - savgol_filter(part, width, 3)) ** 2 for part in (envelope.real, envelope.imag))
    roughness = np.sqrt(power) / np.median(size)
    rough = roughness > max(1e-4, 8 * np.median(roughness[len(phase) // 2 :]))
    rough |= size < 0.3 * np.median(size)  # the waves have not yet arrived
    span = round(_QUIET / STEP) // 2 * 2 + 1
    ahead = maximum_filter1d(rough, span, origin=-(span // 2), mode="nearest")
    found = float(t[np.argmin(ahead)]) if not ahead.all() else float(t[len(phase) - 1])
    if found > t[0]:
        found += 50  # its tail sinks below the threshold before it has gone
    if stated is not None and found <= stated:
        return stated, f"Dropped junk radiation before t = {stated:.0f}, the relaxation time in the metadata."
    if found == t[0]:
        return found, "Found no junk radiation."
    return found, f"Dropped junk radiation before t = {found:.0f}, where the modes become smooth."


def _slow_basis(time_left: Real, degree: int) -> Real:
    """Functions that follow the inspiral but not an orbit: polynomials in the logarithm of the time left."""
    x = np.log(time_left)
    return chebvander(np.interp(x, [x.min(), x.max()], [-1, 1]), degree)


def _without_offsets(t: Real, modes: dict[Mode, Complex], peak: float) -> tuple[dict[Mode, Complex], str]:
    """Subtract a constant fitted to the inspiral, which steps at the merger to the final one (memory)."""
    inspiral = np.flatnonzero(t < peak - _PLUNGE)
    sparse = slice(None, None, max(1, len(inspiral) // 4000))
    x = np.log(peak - t[inspiral][sparse])
    phase = Chebyshev.fit(x, orbital_phase(modes[2, 2][inspiral])[sparse], 6)(x)
    basis = _slow_basis(np.exp(x), 6)
    # The taper keeps sidebands and the ends of the fit from leaking into the constant.
    weight = np.sqrt(np.abs(np.gradient(phase))) * np.sin(np.pi * (phase - phase[0]) / np.ptp(phase)) ** 2
    step = (1 + np.tanh((t - peak) / 15)) / 2
    cleaned, largest = {}, {}
    for mode, values in modes.items():
        design = np.column_stack([np.ones(len(x)), basis * np.exp(-1j * mode[1] * phase)[:, None]])
        before = np.linalg.lstsq(design * weight[:, None], values[inspiral][sparse] * weight)[0][0]
        tail = values[t > t[-1] - 25]
        after = tail.mean() if abs(tail.mean()) > tail.std() else 0
        cleaned[mode] = values - before - (after - before) * step
        largest[mode] = max(abs(before), abs(after)) / np.abs(modes[2, 2]).max()
    worst = max(largest, key=largest.__getitem__)
    note = f"Removed offsets and memory: at most {largest[worst]:.1e} of the peak, in mode {label(worst)}."
    return cleaned, note


def _eccentricity(time_left: Real, phase: Real) -> float:
    """To first order in e, the orbital phase oscillates by 2e at the radial frequency."""
    early = np.flatnonzero(phase < phase[0] + 2 * np.pi * 10)
    early = early[:: max(1, len(early) // 1000)]
    basis, phase = _slow_basis(time_left[early], 5), phase[early]
    mean_phase = basis @ np.linalg.lstsq(basis, phase)[0]
    fits = []
    for ratio in np.linspace(0.6, 0.95, 36):  # of the radial frequency to the orbital one
        design = np.column_stack([np.cos(ratio * mean_phase), np.sin(ratio * mean_phase), basis])
        solution = np.linalg.lstsq(design, phase)[0]
        fits.append((np.linalg.norm(design @ solution - phase), np.hypot(*solution[:2]) / 2))
    return float(min(fits)[1])
