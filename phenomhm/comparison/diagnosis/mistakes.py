"""The usual mistakes: the opposite Fourier sign, a constant factor or phase, one mode's sign.

They are judged on the modes themselves, from the inspiral to the merger, so no mass, noise curve or line of
sight can hide one. Most tests take a model, a signal and their shared modes, and give their findings,
each with the pair that is left once that mistake is mended.
"""

from collections.abc import Iterator, Sequence
from itertools import product
from math import pi

import numpy as np

from ...models.foreign.origins import Origin
from ...numerics.arrays import Complex, Real
from ...physics.corotating import corotating
from ...physics.modes import Mode, Source, label
from .findings import Finding
from .mending import Rescaled

Mended = Iterator[tuple[Finding, Source, Source]]

_JUDGED = np.geomspace(0.004, 0.05, 24)  # Mf of the 22 mode
_EARLY = 0.002  # likewise; from here for an octave, the chirp is close to Newtonian
_CHIRP_HINTS = {
    **dict.fromkeys([2, 1 / 2], " Look for a factor of 2, as between the orbit's phase and the wave's."),
    **dict.fromkeys([2 ** (5 / 3), 2 ** (-5 / 3)], " That is a factor of 2 in the frequency."),
}
_STEADY = 0.15  # a ratio that stays this close to one value is a constant factor
_NOTABLE = 1.25  # and one further from 1 than this is a mistake
_CLEAR = 0.7  # the cosine of a phase difference that is clearly 0, or minus that of one that is clearly π


def fourier_sign(model: Source, signal: Source, modes: Sequence[Mode]) -> Mended:
    pair = {"model": model, "reference": signal}
    for side, source in pair.items():
        chirps = _chirps(source, modes, source.lowest_mf)
        backward = [mode for mode, chirp in chirps.items() if chirp < 0]
        whole = len(backward) == len(chirps)
        for mode in [None] if whole and backward else backward:
            subject = f"The {side}" if mode is None else f"The {side}'s {label(mode)} mode"
            what = (
                f"{subject} has the opposite Fourier sign, so it chirps backwards in time. Take the complex "
                "conjugate: modes are transforms with e^(+2πift), where NumPy and LAL have e^(−2πift)."
            )
            pair[side] = Rescaled(pair[side], {}, dict.fromkeys([mode] if mode else source.modes, -1))
            yield Finding("fourier sign", mode, what), pair["model"], pair["reference"]


def wrong_chirps(model: Source, signal: Source, modes: Sequence[Mode]) -> dict[Mode, Finding]:
    """The modes whose inspiral phase is a multiple of the signal's, which leaves nothing else to compare."""
    ours, theirs = (_chirps(each, modes, max(model.lowest_mf, signal.lowest_mf)) for each in (model, signal))
    findings = {}
    for mode in (mode for mode in ours if theirs.get(mode)):
        if _notable(ratio := abs(ours[mode] / theirs[mode])):
            what = f"In the inspiral, the {label(mode)} mode's phase is {ratio:.2f} times what it should be."
            hints = (hint for factor, hint in _CHIRP_HINTS.items() if abs(ratio / factor - 1) < _STEADY)
            findings[mode] = Finding("factor", mode, what + next(hints, ""), region="inspiral")
    return findings


def _chirps(source: Source, modes: Sequence[Mode], lowest_mf: float) -> dict[Mode, float]:
    """A typical Ψ″ = 2π dt/df, in arbitrary units, for each mode that is not silent."""
    mf, chirps = max(_EARLY, 2 * lowest_mf) * np.linspace(1, 2, 11), {}
    for mode in modes:
        amplitude, phase = (rows[source.modes.index(mode)] for rows in source.evaluate(mode[1] / 2 * mf))
        if amplitude.all():
            chirps[mode] = float(np.median(np.diff(phase, 2) * mf[1:-1] ** (11 / 3)))
    return chirps


def constant_factor(model: Source, signal: Source, modes: Sequence[Mode]) -> Mended:
    factors = {}
    ratios = _ratios(model, signal, modes)
    for mode, ratio in ratios.items():
        factor = float(np.median(np.abs(ratio)))
        if np.quantile(np.abs(np.abs(ratio) / factor - 1), 0.9) < _STEADY:
            factors[mode] = factor

    common = float(np.median(list(factors.values()))) if factors else 1.0
    sharing = [mode for mode, factor in factors.items() if abs(factor / common - 1) < _STEADY]
    if _notable(common) and 2 * len(sharing) > len(ratios):
        common = factors[(2, 2) if (2, 2) in sharing else sharing[0]]
        model = Rescaled(model, dict.fromkeys(model.modes, 1 / common), {})
        what = f"The whole model is {_worded(common)}"
        yield Finding("factor", None, what), model, signal
        factors = {mode: factor / common for mode, factor in factors.items()}
    for mode, factor in factors.items():
        if _notable(factor):
            model = Rescaled(model, {mode: 1 / factor}, {})
            yield Finding("factor", mode, f"The {label(mode)} mode is {_worded(factor)}"), model, signal


def _notable(factor: float) -> bool:
    return not 1 / _NOTABLE < factor < _NOTABLE


def _worded(factor: float) -> str:
    size, excess = max(factor, 1 / factor), "large" if factor > 1 else "small"
    if abs(size / 2 - 1) > _STEADY / 2:
        return f"a factor of {size:.3g} too {excess}."
    return f"a factor of 2 too {excess}. A mode is the transform of Re h_lm, which is half that of h_lm."


def constant_phase(model: Source, signal: Source, modes: Sequence[Mode]) -> Mended:
    """With the binary turned to mend the 22 mode, a phase α in all modes leaves α(1 − m/2) in the others."""
    early, late = (_phasors(model, signal, modes, mf).items() for mf in np.split(_JUDGED, 2))
    phasors, shares = [z for _, z in (*early, *late)], [1 - m / 2 for (_, m), _ in (*early, *late)]
    if len(set(shares)) < 4:  # too few to tell it from chance
        return
    angles = np.linspace(-2 * pi, 2 * pi, 721)
    misfit = np.abs(np.array(phasors) * np.exp(-1j * np.outer(angles, shares)) - 1).max(axis=1)
    angle = (angles[misfit.argmin()] + pi / 2) % pi - pi / 2  # an overall sign is a convention
    if misfit.min() < _STEADY and abs(angle) > 0.5:
        what = (
            f"All modes have a phase of {angle:+.2f} rad too much, which no turn of the binary undoes. "
            "Look at the −π/4 of the stationary phase."
        )
        mended = Rescaled(model, dict.fromkeys(model.modes, np.exp(-1j * angles[misfit.argmin()])), {})
        yield Finding("constant phase", None, what), mended, signal


def mode_sign(model: Source, signal: Source, modes: Sequence[Mode], origin: Origin) -> Mended:
    """Turning the binary, or negating all modes, changes which modes look flipped, but not the physics.

    The explanation with the fewest wrong modes wins, and then the one closest to the model's own `origin`.
    """
    phasors = _phasors(model, signal, modes)
    explanations = []
    for quarter_turns, sign in product(range(4), (1, -1)):
        cosines = {mode: sign * (z * 1j ** (mode[1] * quarter_turns)).real for mode, z in phasors.items()}
        wrong = sum(cosine < _CLEAR for cosine in cosines.values())
        turn = abs((origin.rotation + quarter_turns * pi / 2 + pi) % (2 * pi) - pi)
        flipped = [mode for mode, cosine in cosines.items() if cosine < -_CLEAR]
        explanations.append((wrong, sign != origin.sign, turn, sign, flipped))
    (wrong, _, turn, sign, flipped), *others = sorted(explanations)

    rivals = [other[-1] for other in others if other[0] == wrong and other[-1] != flipped]
    doubt = ""
    if len(flipped) == 1 and rivals and len(rivals[0]) == 1 and (turn > 0.5 or abs(origin.time) > 5):
        doubt = f" With another origin of phase, it would be the {label(rivals[0][0])} mode."
    for mode in flipped:
        model, sign = Rescaled(model, dict.fromkeys(model.modes, sign) | {mode: -sign}, {}), 1
        yield Finding("sign", mode, f"The {label(mode)} mode has the wrong sign.{doubt}"), model, signal


def _phasors(model: Source, signal: Source, modes: Sequence[Mode], mf: Real = _JUDGED) -> dict[Mode, complex]:
    """e^(iΔθ), averaged over the band."""
    return {mode: np.mean(ratio / np.abs(ratio)) for mode, ratio in _ratios(model, signal, modes, mf).items()}


def _ratios(model: Source, signal: Source, modes: Sequence[Mode], mf: Real = _JUDGED) -> dict[Mode, Complex]:
    """The model's envelope over the signal's, for each mode that both have through most of the band."""
    first, second = _envelopes(model, mf), _envelopes(signal, mf)
    audible = {mode: (first[mode] != 0) & (second[mode] != 0) for mode in modes}
    return {
        mode: first[mode][here] / second[mode][here] for mode, here in audible.items() if here.mean() > 0.5
    }


def _envelopes(source: Source, mf: Real) -> dict[Mode, Complex]:
    amplitude, theta = corotating(source, mf)
    return dict(zip(source.modes, amplitude * np.exp(1j * theta), strict=True))
