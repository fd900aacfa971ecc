"""What every NR reader returns."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from scipy.interpolate import make_interp_spline

from ..files.limits import NR_SAMPLES, check_size
from ..numerics.arrays import Complex, Real
from ..physics.modes import Mode, label

STEP = 0.5  # M; the even step to which runs are resampled
EQUAL_MASSES = 1e-4  # within this of q = 1, the difference is below the noise of a simulation
_FEWEST_SAMPLES = 16


@dataclass(frozen=True)
class Metadata:
    """What a file says about its binary. None means that it does not say."""

    q: float | None = None
    chi1: float | None = None
    """The heavier body's dimensionless spin along the orbital angular momentum."""
    chi2: float | None = None
    in_plane_spin: float = 0.0
    """The larger of the two dimensionless spins in the orbital plane."""
    neutron_star: bool = False
    eccentricity: float | None = None
    relaxation_time: float | None = None
    """When the junk radiation has passed."""


@dataclass(frozen=True, eq=False)
class Run:
    """The modes r h_lm / M with ℓ ≤ 4 and m > 0, at ascending times in M, in the file's own conventions."""

    name: str
    format: str
    t: Real = field(repr=False)
    modes: dict[Mode, Complex] = field(repr=False)
    metadata: Metadata = Metadata()
    notes: tuple[str, ...] = ()
    """What was detected and repaired, one sentence each."""


def names_psi4(path: Path) -> bool:
    return re.search("psi_?4|ψ[4₄]", path.name.lower()) is not None


def not_the_strain(name: str) -> ValueError:
    return ValueError(
        f"{name} holds Ψ₄, not the strain. Give the run's strain file, or integrate Ψ₄ twice first."
    )


def assemble(name: str, format: str, series: Mapping[Mode, tuple[Real, Complex]], metadata: Metadata) -> Run:
    """A run from each mode's own times and values, on the times of the 22 mode that all modes cover."""
    if (2, 2) not in series:
        found = ", ".join(map(label, series)) or "none"
        raise ValueError(f"{name} lacks the 22 mode. Modes found with ℓ ≤ 4 and m > 0: {found}.")
    ordered = {mode: _in_order(*pair, f"Mode {label(mode)} of {name}") for mode, pair in series.items()}
    t = ordered[2, 2][0]
    notes = []
    if repeated := len(series[2, 2][0]) - len(t):
        notes.append(
            f"Dropped {repeated:,} samples at repeated times, keeping the later ones as after a restart."
        )
    start = max(times[0] for times, _ in ordered.values())
    end = min(times[-1] for times, _ in ordered.values())
    shared = t[(t >= start) & (t <= end)]
    if len(shared) < _FEWEST_SAMPLES:
        raise ValueError(f"The modes of {name} have no stretch of time in common.")
    if len(shared) < len(t):
        notes.append(f"The modes cover different times. All have t = {start:.6g} to {end:.6g}.")
    modes = {mode: resample(*pair, shared) for mode, pair in ordered.items()}
    return Run(name, format, shared, modes, metadata, tuple(notes))


def resample(t: Real, values: Complex, new_t: Real) -> Complex:
    return values if np.array_equal(t, new_t) else make_interp_spline(t, values, k=5)(new_t)


def even_times(start: float, end: float, name: str) -> Real:
    check_size(
        f"At steps of {STEP} M, {name}", (end - start) / STEP, NR_SAMPLES, "Is its time in units of M?"
    )
    return start + STEP * np.arange(int((end - start) / STEP) + 1)


def _in_order(t: Real, values: Complex, what: str) -> tuple[Real, Complex]:
    if t.ndim != 1 or t.shape != values.shape:
        raise ValueError(
            f"{what} must have one value for each time; the shapes are {values.shape} and {t.shape}."
        )
    check_size(what, len(t), NR_SAMPLES)
    bad = ~((np.abs(t) < 1e30) & (np.abs(values) < 1e30))
    if bad.any():
        at = int(np.argmax(bad))
        raise ValueError(f"{what} has a missing or infinite value in sample {at + 1:,} (t = {t[at]:g}).")
    if len(t) and t[0] > t[-1]:
        t, values = t[::-1], values[::-1]
    # A restart from a checkpoint writes some times again, and supersedes what came before.
    kept = t < np.append(np.minimum.accumulate(t[::-1])[::-1][1:], np.inf)[: len(t)]
    if kept.sum() < _FEWEST_SAMPLES:
        raise ValueError(f"{what} is too short: it has {kept.sum()} samples in order of time.")
    return t[kept].astype(float), values[kept].astype(complex)
