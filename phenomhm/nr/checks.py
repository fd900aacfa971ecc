"""Reasons to refuse a run. Each message names the cause."""

import numpy as np

from ..numerics.arrays import Complex, Real
from ..physics.binary import Binary
from ..physics.modes import Mode
from ..physics.parameters import number
from .run import EQUAL_MASSES, STEP, Run

Q_MAX = 25.0
CHI_MAX = 0.999
NO_SPIN = 0.01  # a simulation meant to have none is left with less than this
MAX_ECCENTRICITY = 0.01
MIN_ORBITS = 6.0
MIN_RINGDOWN = 70.0  # M after the peak
MIN_INSPIRAL = 400.0  # M; six orbits take longer than this at any mass ratio
_EQUAL_SPINS = 1e-3  # at q = 1, a smaller difference leaves the odd modes below the noise of a simulation
_MAX_TILT = 0.03  # rad between the orbital angular momentum and the z axis
_MAX_PHASE_STEP = 1.6  # rad between samples, beyond which a quintic spline errs by over 0.3%


def check_metadata(run: Run) -> None:
    if run.metadata.neutron_star:
        raise ValueError(f"{run.name} has a neutron star, by its metadata. A hybrid needs two black holes.")
    in_plane, eccentricity = run.metadata.in_plane_spin, run.metadata.eccentricity
    causes = []
    if in_plane > NO_SPIN:
        causes.append(
            f"precessing (spinning with an in-plane spin of {in_plane:.3g}; the limit is {NO_SPIN})"
        )
    if eccentricity is not None and eccentricity > MAX_ECCENTRICITY:
        causes.append(f"eccentric (e = {eccentricity:.3g}; the limit is {MAX_ECCENTRICITY})")
    if causes:
        raise ValueError(f"{run.name} is {' and '.join(causes)}, which puts it outside the model.")


def check_eccentricity(name: str, eccentricity: float, evidence: str) -> None:
    if eccentricity > MAX_ECCENTRICITY:
        raise ValueError(
            f"{name} is eccentric: {evidence} gives e = {eccentricity:.2g}; the limit is {MAX_ECCENTRICITY}."
        )


def check_precession(name: str, modes: dict[Mode, Complex], phase: Real) -> None:
    """An orbit tilted by β mixes β h_22 into the 21 mode, which otherwise turns at half that rate."""
    if (2, 1) not in modes:
        return
    orbits = (phase - phase[0]) / (2 * np.pi)
    taper = np.sin(np.pi * np.minimum(orbits / 4, 1)) ** 2 * np.gradient(orbits)
    tilt = abs(np.sum(taper * modes[2, 1] / modes[2, 2]) / taper.sum())
    if tilt > _MAX_TILT:
        raise ValueError(
            f"{name} is precessing, or its orbit is not in the xy plane: the 21 mode shows a tilt of "
            f"{tilt:.2g} rad, and the limit is {_MAX_TILT}. A hybrid takes no in-plane spin."
        )


def choose_binary(
    run: Run, q: float | None, chi1: float | None, chi2: float | None
) -> tuple[Binary, list[str]]:
    """The binary as given, or else as the metadata have it, and notes on where its values came from."""
    q, origin = _choose_mass_ratio(run, q)
    notes = [f"q = {q:.6g}, {origin}."]
    stated = [run.metadata.chi1, run.metadata.chi2]
    if chi1 is None and chi2 is None and all(abs(chi or 0) <= NO_SPIN for chi in stated):
        return Binary(q), notes
    spins = []
    for name, given, known in zip(("chi1", "chi2"), (chi1, chi2), stated, strict=True):
        origin = "as given" if given is not None else "from the metadata" if known is not None else "assumed"
        allowed = f"a dimensionless spin from −{CHI_MAX} to {CHI_MAX}"
        chosen = number(name, (known or 0) if given is None else given, -CHI_MAX, CHI_MAX, allowed)
        if known is not None and abs(chosen - known) > _EQUAL_SPINS:
            origin += f", although the metadata say {known:.6g}"
        spins.append(chosen)
        notes.append(f"{name} = {chosen:.6g}, {origin}.")
    if q == 1 and abs(spins[0] - spins[1]) < _EQUAL_SPINS:
        spins = [sum(spins) / 2] * 2
    return Binary(q, *spins), notes


def _choose_mass_ratio(run: Run, q: float | None) -> tuple[float, str]:
    """The mass ratio, and where it came from."""
    stated = run.metadata.q
    if q is None and stated is None:
        raise ValueError(f"{run.name} does not give its mass ratio. Pass it with --q (in Python, q=).")
    origin = "from the metadata" if q is None else "as given"
    allowed = f"the heavier mass over the lighter, from 1 to {Q_MAX:g}"
    chosen = number("q", stated if q is None else q, 1 - EQUAL_MASSES, Q_MAX, allowed)
    if stated is not None and abs(chosen / stated - 1) > 1e-3:
        origin += f", although the metadata say {stated:.6g}"
    return (1.0 if chosen < 1 + EQUAL_MASSES else chosen), origin


def check_duration(run: Run) -> None:
    duration = run.t[-1] - run.t[0]
    if duration < MIN_INSPIRAL:
        raise ValueError(
            f"{run.name} is too short: it lasts {duration:.3g} M, and a hybrid needs {MIN_ORBITS:g} orbits "
            "and the ringdown. Times must be in units of the total mass."
        )


def check_extent(run: Run, peak: float) -> None:
    before, after = peak - run.t[0], run.t[-1] - peak
    if after < MIN_RINGDOWN:
        where = "before the merger" if after < 3 else f"{after:.0f} M after its largest amplitude"
        raise ValueError(
            f"{run.name} is truncated: it ends {where}, at t = {run.t[-1]:.6g}. "
            f"A hybrid needs the merger and {MIN_RINGDOWN:g} M of ringdown."
        )
    if before < MIN_INSPIRAL:
        raise ValueError(
            f"{run.name} is too short: it starts {before:.0f} M before the merger, "
            f"and a hybrid needs {MIN_ORBITS:g} orbits."
        )


def check_orbits(name: str, orbits: float) -> None:
    if orbits < MIN_ORBITS:
        raise ValueError(
            f"{name} is too short: it has {orbits:.1f} orbits between the junk radiation and the merger, "
            f"and a hybrid needs {MIN_ORBITS:g}."
        )


def check_units(name: str, binary: Binary, t: Real, h22: Complex, peak: float) -> None:
    """At its peak, a non-spinning binary has Mω_22 from 0.27 to 0.36 and r|h_22|/M from 1.44η to 1.58η.

    Spins of ±0.95 widen these ranges to 0.22–0.47 and 1.38η–1.60η.
    """
    at = int(t.searchsorted(peak))
    omega = abs(np.angle(h22[at + 1] * h22[at - 1].conj())) / (2 * STEP)
    if not 0.2 < omega - 0.1 * binary.chi_eff < 0.5:
        raise ValueError(
            f"At its peak, the 22 mode of {name} has an angular frequency of {omega:.3g}, "
            "where a merger has about 0.3. The run is truncated before the merger, "
            "or its time is not in units of the total mass."
        )
    expected = 1.5 * binary.eta
    if not 0.8 < abs(h22[at]) / expected < 1.25:
        raise ValueError(
            f"The 22 mode of {name} peaks at {abs(h22[at]):.3g}, where {binary} gives {expected:.3g}. "
            "Either q is wrong, or the modes are not the strain r h/M."
        )


def check_sampling(run: Run, binary: Binary, peak: float) -> None:
    """Judged by the Newtonian frequency, since samples that are too sparse hide their own."""
    used = run.t[:-1] < peak + 20
    time_left = np.maximum(peak - run.t[1:][used], 1)
    omega = np.minimum((256 / 5 * binary.eta * time_left) ** (-3 / 8), 0.19)
    allowed = _MAX_PHASE_STEP / (max(m for _, m in run.modes) * omega)
    steps = np.diff(run.t)[used]
    at = int(np.argmax(steps / allowed))
    if steps[at] > allowed[at]:
        raise ValueError(
            f"{run.name} has a gap or is sampled too coarsely: the step after t = {run.t[at]:.6g} is "
            f"{steps[at]:.3g} M, and its modes need at most {allowed[at]:.2g} M there."
        )
