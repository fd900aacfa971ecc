"""What the amplitude and phase plots share: the frequency grid, and the curves on it."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ...comparison.pair import Signal
from ...numerics.arrays import Real
from ...physics.modes import MF_MAX, Mode, Source, label
from ...physics.units import seconds
from ...waveform.spectra import Spectra
from ..widgets import markup
from ..widgets.style import colour
from .lines import Line, LinePlot

POINTS = 300
LOWEST_HZ = 10.0
_LOWEST_MF = 1e-5
_BRANCH_REACH = 1.45  # how far past its join a branch is drawn, as a ratio of frequencies
_ROOM = 2.0  # the frame ends at this multiple of the highest ringdown, so that a binary can get lighter


def highest_ringdown(signal: Signal) -> float:
    """In Hz."""
    return max(signal.waveform.ringdown(mode).frequency for mode in signal.waveform.modes) / signal.unit


def highest_hz(signal: Signal) -> float:
    return _ROOM * highest_ringdown(signal)


def spectra_of(signal: Signal, frequencies: Real) -> Spectra:
    return Spectra(signal.waveform, frequencies, signal.total_mass, signal.distance)


def mode_lines(signal: Signal, prefix: str, rows: Real, stroke: str = "model") -> dict[str, Line]:
    return {
        f"{prefix}_{label(mode)}": Line(row, label(mode), colour(mode), stroke, mode in signal.modes)
        for mode, row in zip(signal.waveform.modes, rows, strict=True)
    }


class SpectrumPlot(LinePlot):
    def inputs(self) -> tuple[Any, ...]:
        scene, state = self.scene, self.state
        overlays = scene.overlay, scene.debugging and scene.reference_modes, scene.other_waveform
        return scene.waveform, state.total_mass, scene.modes, self.window, *overlays, self.branched()

    @property
    def unit(self) -> float:
        return seconds(self.state.total_mass)

    def grid(self, left: float, right: float, unit: float) -> Real:
        """Frequencies across the visitor's window, or else the `reach` of `left` and `right`, in Hz."""
        left, right = self.window or self.reach(left, right)
        if self.window:
            left, right = left**1.1 / right**0.1, right**1.1 / left**0.1
        low = min(max(left * unit, _LOWEST_MF), 0.99 * MF_MAX)
        high = max(min(right * unit, 0.999 * MF_MAX), low * (1 + 1e-6))
        return low / unit * (high / low) ** np.linspace(0, 1, POINTS)

    def spectra(self, source: Source, frequencies: Real) -> Spectra:
        return Spectra(source, frequencies, self.state.total_mass, self.state.distance)

    def joins(self, row: int) -> Real:
        """Each mode's f^A (row 0) or f^P (row 1) in Hz, or nothing."""
        joins = self.scene.waveform.joins
        return np.empty(0) if joins is None else joins[row] / self.unit

    def overlays(self) -> list[tuple[Source, str, str, tuple[Mode, ...]]]:
        """The sources drawn with the model: each with its key, its stroke and its modes that are on show."""
        scene, off = self.scene, self.state.modes_off
        found: list[tuple[Source, str, str, tuple[Mode, ...]]] = []
        if scene.overlay:
            found.append(
                (
                    scene.overlay,
                    "reference",
                    "reference",
                    tuple(m for m in scene.reference_modes if m not in off),
                )
            )
        if other := scene.other_waveform:
            found.append((other, "second", scene.other_name, scene.modes_of(other)))
        return found

    def branched(self) -> bool:
        return self.scene.debugging and self.state.branches and self.scene.offers("joins")

    def branch_lines(self, f: Real, row: int, curves: Callable[[Spectra], Real]) -> dict[str, Line]:
        """Each mode's branches, from a little before their join to a way past it."""
        if not self.branched():
            return {}
        waveform, joins, lines = self.scene.waveform, self.joins(row)[:, None], {}
        spans = {"inspiral": (1.05, _BRANCH_REACH), "ringdown": (_BRANCH_REACH, 1.05)}
        for branch, (key, (below, above)) in zip(waveform.branches(), spans.items(), strict=True):
            cut = np.where((f > joins / below) & (f < joins * above), curves(self.spectra(branch, f)), np.nan)
            for mode, y in zip(waveform.modes, cut, strict=True):
                on = mode in self.scene.radiating
                lines[f"{key}_{label(mode)}"] = Line(y, label(mode), colour(mode), "branch", on)
        return lines

    def overlay_key(self) -> str:
        strokes = [stroke for _, _, stroke, _ in self.overlays()] + ["branch"] * self.branched()
        strokes += ["pinned"] * bool(self.state.pin)
        return "".join(map(markup.sample, strokes))
