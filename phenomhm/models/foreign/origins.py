"""Finding the way from a foreign model's origins of time and phase to ours.

Ours are that |h_22| peaks at t = 0, that h_22 is real and positive there, and that the other modes start with
the signs of their PN prefactors.
"""

from collections.abc import Callable
from math import pi
from typing import NamedTuple

import numpy as np
from scipy import fft
from scipy.optimize import minimize_scalar

from ...numerics.arrays import Real
from ...numerics.windows import fade_in
from ...physics.binary import Binary
from ...physics.corotating import corotating
from ...physics.modes import MF_MAX, Mode, Source
from ...physics.pn_amplitude import prefactor_phase
from ...physics.pn_phase import newtonian_duration
from ...physics.units import TWO_PI
from .unwrapping import NODES, whole_turns

_FADE = 0.007, 0.016  # Mf; what comes earlier has no part in the peak
_TIME_TOLERANCE, _PHASE_TOLERANCE = 2.0, 0.2  # M and radians, to which our conventions are stated
_INSPIRAL = np.geomspace(0.002, 0.03, 12)  # Mf of the 22 mode
_MERGER = np.linspace(0.02, 0.1, 33)


class Origin(NamedTuple):
    """The change of convention h̃_lm → sign · h̃_lm e^(2πif·time + im·rotation), with the time in M."""

    time: float
    rotation: float
    sign: int

    def __str__(self) -> str:
        if self == (0, 0, 1):
            return "Its origins of time and phase are ours."
        moved = f"Delayed by {self.time:.1f} M and turned by {self.rotation:.2f} rad"
        return moved + (", with all modes times −1," if self.sign < 0 else "") + " to meet our conventions."


def rough_merger_time(phase: Real) -> float:
    """To a few hundred M, from Ψ_22 at `NODES`."""
    times = np.diff(phase) / (TWO_PI * np.diff(NODES))
    known = np.isfinite(times)
    nearest = np.argsort(np.abs(NODES[1:][known] - 0.05))[:50]
    return float(np.median(times[known][nearest]))


def find_origin(source: Source, delay: float) -> tuple[Origin, Real]:
    """The change of convention, for a model that has been delayed by `delay` to merge near t = 0.

    With it comes the constant that each Ψ_lm gains: the rotation, the sign, and the whole turns that make the
    phase continuous in q.
    """
    peak, h22 = _peak(source)
    rotation = -float(np.angle(h22(peak))) / 2
    turns_22 = whole_turns(_phase_at_merger(source, peak) + 2 * rotation + pi / 4)

    amplitude, theta = corotating(source, _INSPIRAL)
    orders = np.array([m for _, m in source.modes])
    loudest = np.arange(len(orders)), (amplitude * amplitude[source.modes.index((2, 2))]).argmax(axis=1)
    expected = [prefactor_phase(mode) for mode in source.modes]
    excess = theta[loudest] + orders / 2 * turns_22 - expected
    votes = (amplitude[loudest] > 0) * [_pn_sign(mode, source.binary) for mode in source.modes]

    def gain(quarter_turns: int) -> Real:
        """An odd number of quarter turns goes with an overall sign, so that h_22 stays as it is."""
        return (orders + 2) * quarter_turns * pi / 2

    def merit(quarter_turns: int) -> tuple[int, bool, float]:
        agreeing = (votes * np.cos(excess + gain(quarter_turns)) > 0.7).sum()
        return agreeing, quarter_turns % 2 == 0, -abs(rotation + quarter_turns * pi / 2)

    quarter_turns = max(range(-2, 3), key=merit)
    constants = orders * rotation + gain(quarter_turns) - whole_turns(excess + gain(quarter_turns))
    constants[source.modes.index((2, 2))] = 2 * rotation - turns_22
    origin = Origin(delay - peak, rotation + quarter_turns * pi / 2, (-1) ** (quarter_turns % 2))

    spared = _spared(origin, float(np.angle(h22(delay))))
    return (
        origin._replace(time=(1 - spared) * origin.time, rotation=origin.rotation - spared * rotation),
        constants - spared * orders * rotation,
    )


def _peak(source: Source) -> tuple[float, Callable[[float], complex]]:
    """When |h_22| is largest, and h_22(t) up to a positive factor."""
    span = fft.next_fast_len(round(1.2 * newtonian_duration(_FADE[0], source.binary)) + 1000)
    mf = np.arange(round(MF_MAX * span)) / span
    mf[0] = mf[1]
    amplitude, phase = (rows[source.modes.index((2, 2))] for rows in source.evaluate(mf))
    spectrum = fade_in(mf, *_FADE) * amplitude * np.exp(1j * phase)

    def h22(t: float) -> complex:
        return complex(spectrum @ np.exp(-1j * TWO_PI * t * mf))

    coarse = fft.fftfreq(span, 1 / span)[np.abs(fft.fft(spectrum, span)).argmax()]
    return float(minimize_scalar(lambda t: -abs(h22(t)), bounds=(coarse - 1, coarse + 1)).x), h22


def _phase_at_merger(source: Source, peak: float) -> float:
    """Ψ_22 with the peak at t = 0, where it is stationary. That is −π/4 plus the argument of h_22 there."""
    amplitude, phase = (rows[source.modes.index((2, 2))] for rows in source.evaluate(_MERGER))
    strength = amplitude * _MERGER
    return float((phase - TWO_PI * peak * _MERGER)[strength >= 0.3 * strength.max()].min())


def _pn_sign(mode: Mode, binary: Binary) -> int:
    """The sign that spins give to a mode's PN prefactor in the inspiral, or 0 where it is too close to call.

    With s = (m₁χ₁ − m₂χ₂)/M, the 21 mode goes as δ − (3/2) v s. In the 43 mode s enters at v too, and in
    the 33 and 55 modes at v³.
    """
    s = (binary.q * binary.chi1 - binary.chi2) / (1 + binary.q)
    if mode[1] % 2 == 0:
        return 1
    if mode == (2, 1):
        return int(binary.delta > 0.75 * s) - int(binary.delta < 0.15 * s)  # for v from 0.1 to 0.5
    return int(binary.delta > (0.75 if sum(mode) % 2 else 0.03) * abs(s))


def _spared(origin: Origin, own_phase: float) -> float:
    """1 for a model that keeps our conventions already, which is left as it is, fading to 0 beyond them."""
    offence = max(abs(origin.time) / _TIME_TOLERANCE, abs(own_phase) / _PHASE_TOLERANCE)
    return float(1 - fade_in(np.array(offence), 0.8, 1.2))
