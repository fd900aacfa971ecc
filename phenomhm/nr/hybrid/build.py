"""Hybrid waveforms: a PN inspiral blended into an NR run (Section II A of the paper)."""

from dataclasses import dataclass, field

import numpy as np

from ...comparison.references import Reference, to_reference
from ...numerics.arrays import Complex, Real
from ...physics.binary import Binary
from ...physics.modes import Mode, label
from ...physics.pn_modes import PN_MODES
from .. import Run
from ..cleaning import CleanRun, clean, orbital_phase
from .inspiral import Inspiral, inspiral_of
from .match import Match, choose_window, match

MAX_RESIDUAL = 0.15
MAX_ODD_MODES = 0.003  # at q = 1, relative to the 22 mode in the window
_MAIN_MODES = ((2, 2), (2, 1), (3, 3), (4, 4))


@dataclass(frozen=True, eq=False)
class Hybrid:
    """h_lm(t) = envelopes[l, m] · exp(−i m orbital_phase), in the paper's sign, on uneven times in M."""

    name: str
    q: float
    t: Real = field(repr=False)
    orbital_phase: Real = field(repr=False)
    envelopes: dict[Mode, Complex] = field(repr=False)
    match: Match
    notes: tuple[str, ...]
    """What was detected and repaired, one sentence each."""

    def reference(self) -> Reference:
        """The Fourier modes, in the format and conventions of the shipped references."""
        start, end = self.match.window
        description = (
            f"{self.name} joined to PN modes on the SEOBNRv4 phase from t = {start:.0f} to {end:.0f} M, "
            f"with a residual of {self.match.residual:.2%}"
        )
        return to_reference(Binary(self.q), self.t, self.orbital_phase, self.envelopes, "hybrid", description)


def build_hybrid(run: Run, q: float | None = None, window: tuple[float, float] | None = None) -> Hybrid:
    """Clean `run`, match it to the inspiral and blend the two.

    `q` overrides the run's metadata. `window` is the matching interval (t₁, t₂), in the run's own time.
    """
    cleaned = clean(run, q)
    inspiral = inspiral_of(cleaned.q)
    found = match(cleaned, inspiral, choose_window(cleaned, inspiral, window))
    _check_match(cleaned, found)
    notes = (*cleaned.notes, *_remarks(cleaned, found))
    return Hybrid(run.name, cleaned.q, *_blend(cleaned, inspiral, found), found, notes)


def _check_match(run: CleanRun, found: Match) -> None:
    """Spins that no metadata declare show in how fast the binary merges, or in its odd modes."""
    delay = run.peak_time + found.t0
    time_left = run.peak_time - np.mean(found.window)
    causes = "It is spinning, or q is wrong."
    if abs(delay) > 10 + 0.015 * time_left:
        raise ValueError(
            f"{run.name} merges {abs(delay):.0f} M {'later' if delay > 0 else 'earlier'} than a non-spinning "
            f"binary with q = {run.q:.4g} from the same frequency. {causes}"
        )
    if found.residual > MAX_RESIDUAL:
        raise ValueError(
            f"{run.name} differs from a non-spinning inspiral with q = {run.q:.4g} by {found.residual:.0%} "
            f"after matching; the limit is {MAX_RESIDUAL:.0%}. {causes}"
        )
    if run.q == 1:  # opposite spins leave the rate of the inspiral alone
        inside = (run.t >= found.window[0]) & (run.t <= found.window[1])
        odd = [values[inside] for (_, m), values in run.modes.items() if m % 2]
        if (share := np.linalg.norm(odd) / np.linalg.norm(run.modes[2, 2][inside])) > MAX_ODD_MODES:
            raise ValueError(
                f"The odd modes of {run.name} are {share:.1%} of its 22 mode, "
                f"and should vanish at q = 1. {causes}"
            )


def _remarks(run: CleanRun, found: Match) -> list[str]:
    remarks = []
    if set(found.mode_residuals) <= {mode for mode in PN_MODES if mode[1] == 2}:
        remarks.append("The m = 2 modes alone cannot tell the overall sign: assumed that of current SXS.")
    elif abs(np.sin(found.psi)) > 0.5:
        remarks.append(f"The polarization frame is rotated: psi is {found.psi:.2f} rad, not near 0 or pi.")
    elif np.cos(found.psi) < 0:
        remarks.append("The overall sign is that of current SXS, opposite to the paper's.")
    else:
        remarks.append("The overall sign is the paper's, opposite to that of current SXS.")
    if missing := [label(mode) for mode in PN_MODES if mode not in run.modes]:
        remarks.append(f"Modes that the run lacks, and so does the hybrid: {', '.join(missing)}.")
    if run.q == 1:
        remarks.append("At q = 1 the odd modes vanish: set them to zero.")
    if poor := [label(mode) for mode in _MAIN_MODES if found.mode_residuals.get(mode, 0) > 0.3]:
        remarks.append(
            f"Warning: over 30% of residual in {', '.join(poor)}. "
            "Extraction at a finite radius, spins or a mode of the wrong sign can cause this."
        )
    return remarks


def _blend(run: CleanRun, inspiral: Inspiral, found: Match) -> tuple[Real, Real, dict[Mode, Complex]]:
    """Times, orbital phase and envelopes, with the linear weight τ of `eq:HybWaveWeight`."""
    start, end = found.window
    used = run.t >= start
    late = run.t[used] + found.t0
    early = inspiral.times(late[0])[:-1]
    tau = (run.t[used] - start) / (end - start)
    mixed = tau < 1

    modes = {}
    for mode, values in run.modes.items():
        h = values[used] * found.rotation(mode) * (mode in found.mode_residuals)
        h[mixed] = tau[mixed] * h[mixed] + (1 - tau[mixed]) * inspiral.mode(mode, late[mixed])
        modes[mode] = h
    phase = orbital_phase(modes[2, 2])
    phase += np.pi * np.round((inspiral.phase(late[:1])[0] - phase[0]) / np.pi)
    envelopes = {
        mode: np.concatenate([inspiral.envelope(mode, early), h * np.exp(1j * mode[1] * phase)])
        for mode, h in modes.items()
    }
    return np.concatenate([early, late]), np.concatenate([inspiral.phase(early), phase]), envelopes
