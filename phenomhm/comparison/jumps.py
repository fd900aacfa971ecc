"""The walk along q, which finds where a mode jumps.

It watches what no origin of time or phase can change. A step that its neighbours do not predict is halved
again and again: a smooth change fades as it shrinks, and a jump does not.
"""

from collections.abc import Iterator
from math import sqrt
from typing import NamedTuple

import numpy as np

from ..models.foreign.waveform import ForeignWaveform
from ..models.interface import Model, Waveform
from ..models.registry import ModelLike, load_model, waveform_of
from ..numerics.arrays import Complex, Real
from ..physics.corotating import corotating
from ..physics.modes import MF_MAX, Mode, label
from ..physics.pn_phase import pn_chirps
from .survey import Q_SURVEYED

_STEPS = 40
_NARROWEST = 1e-4  # in ln q
_LEAST = 0.005  # the smallest jump that is told: relative, or in radians
_FLOOR = 0.05  # of a mode's largest size, against which its faint parts are measured
_MOST = 8  # places

_MF = np.geomspace(0.004, 0.18, 48)  # of the 22 mode; the 21 mode rings down near half of the last
_ORBITING = _MF <= 0.045


class Jump(NamedTuple):
    """As q rises. `size` is relative for an amplitude and in radians for a phase. `mf` is its range."""

    q: float
    mode: Mode
    quantity: str
    size: float
    mf: tuple[float, float]

    @property
    def text(self) -> str:
        size = f"{self.size:+.1%}" if self.quantity == "amplitude" else f"{self.size:+.2f} rad"
        return (
            f"At q = {self.q:.4g} the {label(self.mode)} mode's {self.quantity} jumps by {size}, "
            f"from Mf = {self.mf[0]:.2g} to {self.mf[1]:.2g}."
        )


class Walk(NamedTuple):
    """The jumps, the largest first, and the message for each mass ratio at which the model failed."""

    jumps: tuple[Jump, ...]
    failures: dict[float, str]

    def __str__(self) -> str:
        lines = [jump.text for jump in self.jumps] or [f"No mode jumps by {_LEAST:.1%} or {_LEAST} rad."]
        if self.failures:
            first, last = min(self.failures), max(self.failures)
            lines.append(f"The model fails from q = {first:.4g} to {last:.4g}: {self.failures[first]}")
        return "\n".join(lines)


def find_jumps(model: ModelLike, *, chi1: float = 0.0, chi2: float = 0.0) -> Walk:
    """Where a mode jumps as q rises from 1 to 20, or to the model's end. Print the result to read it."""
    *_, (_, result) = walk(load_model(model), chi1, chi2)
    return result


def walk(model: Model, chi1: float = 0.0, chi2: float = 0.0) -> Iterator[tuple[float, Walk]]:
    """After each run of the model, the share of the work that is done and the result so far.

    If every mass ratio fails, the first error is raised.
    """
    path = _Path(model, chi1, chi2)
    mass_ratios = np.geomspace(1, min(model.q_max, Q_SURVEYED), _STEPS + 1).tolist()
    for done, q in enumerate(mass_ratios, start=1):
        path.visit(q)
        yield 0.8 * done / len(mass_ratios), path.result()
    if not path.features:
        raise next(iter(path.errors.values()))

    suspects = path.suspects(mass_ratios)
    for done, suspect in enumerate(suspects):
        if len({jump.q for jump in path.jumps}) < _MOST:
            for _ in path.close_in(*suspect):
                yield 0.8 + 0.2 * done / len(suspects), path.result()
    yield 1.0, path.result()


class _Path:
    def __init__(self, model: Model, chi1: float, chi2: float) -> None:
        self._model, self._spins = model, (chi1, chi2)
        self.features: dict[float, Complex] = {}
        self.errors: dict[float, ValueError] = {}
        self.jumps: list[Jump] = []

    def result(self) -> Walk:
        jumps = sorted(self.jumps, key=lambda jump: -abs(jump.size))
        return Walk(tuple(jumps), {q: str(error) for q, error in self.errors.items()})

    def visit(self, q: float) -> bool:
        try:
            self.features[q] = _features(self._at(q))
        except ValueError as error:
            self.errors[q] = error
        return q in self.features

    def suspects(self, mass_ratios: list[float]) -> list[tuple[float, float, Complex, Real]]:
        """The steps that differ from their neighbours: their ends, the surprise, and the features' scale."""
        blank = np.full_like(next(iter(self.features.values())), np.nan)
        values = np.array([self.features.get(q, blank) for q in mass_ratios])
        sizes = np.abs(values)
        floor = _FLOOR * np.nanmax(sizes, axis=(0, 2))[:, None]
        scales = np.maximum(np.maximum(sizes[1:], sizes[:-1]), floor + 1e-9 * floor[:-1].max())
        scales[:, -1] = 1  # radians

        steps = np.diff(values, axis=0)
        around = np.concatenate([[2 * steps[1] - steps[2]], steps, [2 * steps[-2] - steps[-3]]])
        before, after = around[:-2], around[2:]
        expected = (np.where(np.isnan(before), after, before) + np.where(np.isnan(after), before, after)) / 2
        surprises = np.nan_to_num((steps - expected) * (1 / scales))
        largest = np.abs(surprises).max(axis=(1, 2))
        order = [i for i in np.argsort(-largest) if largest[i] > _LEAST]
        return [(mass_ratios[i], mass_ratios[i + 1], surprises[i], scales[i]) for i in order]

    def close_in(self, low: float, high: float, jump: Complex, scale: Real) -> Iterator[None]:
        """Halve the step while the jump persists, pausing after each run of the model."""
        while self.visit(middle := sqrt(low * high)):
            yield
            bend = (self.features[high] - 2 * self.features[middle] + self.features[low]) / scale
            if np.abs(bend).max() < _LEAST:
                return
            side = 1 if (bend * jump.conj() * np.abs(jump) ** 2).real.sum() > 0 else -1
            if high / low - 1 < _NARROWEST:
                self.jumps += _jumps_among([self._at(q) for q in (low, middle, high)], side)
                return
            (low, high), jump = ((middle, high) if side > 0 else (low, middle)), side * bend

    def _at(self, q: float) -> Waveform:
        return waveform_of(self._model, q, *self._spins)


def _features(waveform: Waveform) -> Complex:
    """A row for each mode's complex envelope, and a last one for the shape of the 22 mode's phase."""
    phase = waveform.evaluate(_MF)[1][waveform.modes.index((2, 2))]
    # Where there is no orbit to follow any more, a straight line stands in for it.
    last = np.flatnonzero(_ORBITING)[-2:]
    carrier = np.where(_ORBITING, phase, np.polyval(np.polyfit(_MF[last], phase[last], 1), _MF))
    amplitude, theta = corotating(waveform, _MF, carrier)
    rows = _flattened(amplitude, waveform) * np.exp(1j * theta) / sqrt(waveform.binary.eta)
    rest = carrier - pn_chirps([(2, 2)], waveform.binary, _MF)[0]
    shape = rest - np.polyval(np.polyfit(_MF[_ORBITING], rest[_ORBITING], 1), _MF)
    return np.vstack([rows, shape * _ORBITING])


def _frequencies(waveform: Waveform) -> Real:
    return np.array([m / 2 * _MF for _, m in waveform.modes])


def _flattened(amplitude: Real, waveform: Waveform) -> Real:
    mf = _frequencies(waveform)
    return amplitude * mf ** (7 / 6) * (mf < MF_MAX)


def _jumps_among(waveforms: list[Waveform], side: int) -> list[Jump]:
    """From three close mass ratios, with the jump above (side = 1) or below (−1) the middle one.

    A jump in the 22 mode moves our origins, and with them every mode. A model's own origins may jump too.
    So both are tried, and the one that blames fewer modes is believed.
    """
    views = [np.array([_modes(waveform, own) for waveform in waveforms]) for own in (True, False)]
    return min((_blamed(waveforms[1], view, side) for view in views), key=len)


def _modes(waveform: Waveform, own_origins: bool) -> Complex:
    amplitude, phase = corotating(waveform, _MF, np.zeros_like(_MF))
    if own_origins and isinstance(waveform, ForeignWaveform):
        phase = phase - waveform.phase_gained(_frequencies(waveform))
    return _flattened(amplitude, waveform) * np.exp(1j * phase)


def _blamed(waveform: Waveform, modes: Complex, side: int) -> list[Jump]:
    """Second differences, in which a smooth change cancels."""
    (low, middle, high), sizes = modes, np.abs(modes)
    floor = _FLOOR * sizes.max(axis=(0, 2))[:, None] + 1e-9 * sizes.max()
    changes = {
        "amplitude": side * np.diff(sizes, 2, axis=0)[0] / np.maximum(sizes[0], floor),
        "phase": side * np.angle(low * high * middle.conj() ** 2) * (sizes.min(axis=0) > floor),
    }
    jumps, q = [], waveform.binary.q
    for row, (mode, mf) in enumerate(zip(waveform.modes, _frequencies(waveform), strict=True)):
        quantity = max(changes, key=lambda name: np.abs(changes[name][row]).max())
        change = changes[quantity][row]
        size = float(change[np.abs(change).argmax()])
        where = mf[np.abs(change) > abs(size) / 4].tolist()
        if abs(size) > _LEAST and len(where) > 1:  # at one Mf alone, a step in frequency has moved past
            jumps.append(Jump(q, mode, quantity, size, (where[0], where[-1])))
    return jumps
