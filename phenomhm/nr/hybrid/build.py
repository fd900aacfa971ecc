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
MAX_SILENT = 0.003  # modes that should vanish, relative to the 22 mode in the window
_MAIN_MODES = ((2, 2), (2, 1), (3, 3), (4, 4))


@dataclass(frozen=True, eq=False)
class Hybrid:
    """h_lm(t) = envelopes[l, m] · exp(−i m orbital_phase), in the paper's sign, on uneven times in M."""

    name: str
    binary: Binary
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
        return to_reference(self.binary, self.t, self.orbital_phase, self.envelopes, "hybrid", description)


def build_hybrid(
    run: Run,
    q: float | None = None,
    window: tuple[float, float] | None = None,
    *,
    chi1: float | None = None,
    chi2: float | None = None,
) -> Hybrid:
    """Clean `run`, match it to the inspiral and blend the two.

    `q`, `chi1` and `chi2` override the run's metadata.
    `window` is the matching interval (t₁, t₂), in the run's own time.
    """
    cleaned = clean(run, q, chi1=chi1, chi2=chi2)
    inspiral = inspiral_of(cleaned.binary)
    found = match(cleaned, inspiral, choose_window(cleaned, inspiral, window))
    _check_match(cleaned, found)
    notes = (*cleaned.notes, *_remarks(cleaned, found))
    return Hybrid(run.name, cleaned.binary, *_blend(cleaned, inspiral, found), found, notes)


def _check_match(run: CleanRun, found: Match) -> None:
    """Wrong or undeclared spins show in how fast the binary merges, or in its odd modes."""
    delay = run.peak_time + found.t0
    time_left = run.peak_time - np.mean(found.window)
    if run.binary.spinning:
        expected, causes = f"an aligned-spin binary with {run.binary}", "Its spins are wrong, or q is wrong."
    else:
        expected = f"a non-spinning binary with {run.binary}"
        causes = "It is spinning, or q is wrong. Give aligned spins with --chi1 and --chi2."
    if abs(delay) > 10 + 0.015 * time_left:
        raise ValueError(
            f"{run.name} merges {abs(delay):.0f} M {'later' if delay > 0 else 'earlier'} than {expected} "
            f"from the same frequency. {causes}"
        )
    if found.residual > MAX_RESIDUAL:
        raise ValueError(
            f"{run.name} differs from {expected} by {found.residual:.0%} after matching; "
            f"the limit is {MAX_RESIDUAL:.0%}. {causes}"
        )
    # Opposite spins leave the rate of the inspiral alone.
    if (share := _share(_silent(run, found), run, found)) > MAX_SILENT:
        raise ValueError(
            f"The odd modes of {run.name} are {share:.1%} of its 22 mode, "
            f"and should vanish in {expected}. {causes}"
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
    if _silent(run, found):
        remarks.append("At q = 1 with equal spins the odd modes vanish: set them to zero.")
    if poor := [label(mode) for mode in _MAIN_MODES if _is_poor(mode, run, found)]:
        remarks.append(
            f"Warning: over 30% of residual in {', '.join(poor)}. "
            "Extraction at a finite radius, wrong spins or a mode of the wrong sign can cause this."
        )
    return remarks


def _is_poor(mode: Mode, run: CleanRun, found: Match) -> bool:
    """Spins can all but cancel a mode, and then its residual means nothing."""
    return found.mode_residuals.get(mode, 0) > 0.3 and _share([mode], run, found) > MAX_SILENT


def _silent(run: CleanRun, found: Match) -> list[Mode]:
    """The run's modes that vanish in the inspiral, by the symmetry of its binary."""
    return [mode for mode in run.modes if mode not in found.mode_residuals]


def _share(modes: list[Mode], run: CleanRun, found: Match) -> float:
    """The size of these modes in the window, relative to the 22 mode."""
    inside = (run.t >= found.window[0]) & (run.t <= found.window[1])
    size = np.linalg.norm([run.modes[mode][inside] for mode in modes])
    return float(size / np.linalg.norm(run.modes[2, 2][inside]))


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
