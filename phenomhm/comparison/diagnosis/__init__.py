"""Which mode of a model went wrong, where, and what that costs."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from ...detector.inputs import NoiseLike, band_for
from ...models.foreign.origins import Origin
from ...models.foreign.waveform import ForeignWaveform
from ...models.interface import Waveform
from ...models.registry import DEFAULT, ModelLike, waveform_of
from ...physics.modes import Mode, Source, label
from ...physics.parameters import check_total_mass
from ...physics.units import seconds
from ..correlations import Correlations
from ..differences import Aligned
from ..inputs import SignalLike, correlations_for
from ..mismatches import single_fit
from . import mistakes
from .findings import Diagnosis, Finding
from .mending import Grafted
from .places import local_error

__all__ = ["Diagnosis", "Finding", "diagnose"]


def diagnose(
    q: float,
    total_mass: float,
    inclination: float,
    phi0: float,
    modes: Iterable[Mode] | None = None,
    model: ModelLike = DEFAULT,
    *,
    chi1: float = 0.0,
    chi2: float = 0.0,
    against: SignalLike = "reference",
    against_modes: Iterable[Mode] | None = None,
    polarization: float = 0.0,
    noise: NoiseLike = "aLIGO",
    f_min: float = 20.0,
) -> Diagnosis:
    """The `mismatch`, with the same arguments, and its causes. Print the result to read them.

    It names the opposite Fourier sign, a constant factor or phase, and a mode's sign. With those mended, it
    says where each mode departs from the signal. A finding's cost is the mismatch that it causes alone.
    """
    band = band_for([total_mass], noise, f_min)
    waveform = waveform_of(model, q, chi1, chi2)
    correlations = correlations_for(band, waveform, modes, against, against_modes)
    case = _Case(
        waveform, correlations, (inclination, phi0, polarization), seconds(check_total_mass(total_mass))
    )
    if (2, 2) in case.wrong_chirps:
        return Diagnosis(case.mismatch, (replace(case.wrong_chirps[2, 2], cost=case.mismatch),))
    mismatch = case.mismatch
    origin = waveform.origin if isinstance(waveform, ForeignWaveform) else Origin(0, 0, 1)
    mode_sign = partial(mistakes.mode_sign, origin=origin)
    tests = mistakes.fourier_sign, mistakes.constant_factor, mistakes.constant_phase, mode_sign
    named = [finding for test in tests for finding in case.mend(test)]
    return Diagnosis(mismatch, (*named, *case.local_errors()))


class _Case:
    """A model and a signal at one view, from which the mistakes are taken out one by one."""

    def __init__(
        self, waveform: Waveform, correlations: Correlations, angles: tuple[float, float, float], unit: float
    ) -> None:
        self._band, self._angles, self._unit = correlations.band, angles, unit
        self._modes, self._signal_modes = list(correlations.template), list(correlations.signal)
        self.model, self.signal = correlations.template_source, correlations.signal_source
        self._ringdown = waveform.ringdown
        self.mismatch = float(single_fit(correlations, *angles).mismatch[0, 0])
        shared = [mode for mode in self._modes if mode in self._signal_modes]
        self.wrong_chirps = mistakes.wrong_chirps(self.model, self.signal, shared)
        self._judged = [mode for mode in shared if mode not in self.wrong_chirps]

    def mend(self, test: Callable[[Source, Source, Sequence[Mode]], mistakes.Mended]) -> list[Finding]:
        findings = []
        for finding, model, signal in test(self.model, self.signal, self._judged):
            self.model, self.signal = model, signal
            before, self.mismatch = self.mismatch, self._mismatch_of(self.model, self._modes)
            findings.append(replace(finding, cost=max(before - self.mismatch, 0)))
        return findings

    def local_errors(self) -> list[Finding]:
        """By cost. Among those that cost nothing from here, by how loud the error is from everywhere."""
        correlations = self._correlations(self.model, self._modes)
        time, rotation = correlations.alignment()
        aligned = Aligned(self.signal, -time, -rotation)
        ours, theirs = correlations.template, dict(self._named(aligned, self._signal_modes))
        total = self._power(sum(np.abs(values) for values in theirs.values()))
        ranked = []
        for mode in {**ours, **theirs}:
            loudness = self._power(ours.get(mode, 0) - theirs.get(mode, 0)) / total
            if loudness > 1e-14 and (finding := self._finding(mode, aligned)):
                ranked.append((finding.cost + 1e-3 * loudness, finding))
        return [finding for _, finding in sorted(ranked, key=lambda entry: -entry[0])]

    def _finding(self, mode: Mode, aligned: Source) -> Finding | None:
        """The cost is the mismatch of the `aligned` signal with this one fault planted in it."""
        others = [other for other in self._signal_modes if other != mode]
        if mode not in self._modes:
            cost = self._mismatch_of(aligned, others) if others else 1.0
            return Finding("missing", mode, f"The {label(mode)} mode is missing.", cost)
        finding: Finding | None
        if mode not in self._signal_modes:
            finding = Finding("extra", mode, f"The reference lacks the {label(mode)} mode.")
        else:
            place = self._band, self._unit, self.model, aligned, mode, self._ringdown(mode).frequency
            finding = self.wrong_chirps.get(mode) or local_error(*place)
        faulty = Grafted(aligned, self.model, mode)
        return finding and replace(finding, cost=self._mismatch_of(faulty, [*others, mode]))

    def _named(self, source: Source, modes: Sequence[Mode]) -> Iterable[tuple[Mode, np.ndarray]]:
        return zip(modes, self._band.modes_of(source, modes), strict=True)

    def _power(self, values: ArrayLike) -> float:
        return float(self._band.weights[0] @ np.abs(values) ** 2)

    def _correlations(self, model: Source, modes: Sequence[Mode]) -> Correlations:
        return Correlations(self._band, self.signal, model, self._signal_modes, modes)

    def _mismatch_of(self, model: Source, modes: Sequence[Mode]) -> float:
        return float(single_fit(self._correlations(model, modes), *self._angles).mismatch[0, 0])
