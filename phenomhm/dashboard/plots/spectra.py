"""What the amplitude and phase plots share: the frequency grid, and the curves on it."""

from typing import Any

import numpy as np

from ...models.paper.ansatz import PaperBinary
from ...numerics.arrays import Real
from ...physics.modes import MF_MAX, Mode, label
from ...physics.units import seconds
from ..widgets import markup
from ..widgets.style import colour
from .lines import Line, LinePlot

POINTS = 300
LOWEST_HZ = 10.0
_LOWEST_MF = 1e-5
_BRANCH_REACH = 1.45  # how far past its join a branch is drawn, as a ratio of frequencies


class SpectrumPlot(LinePlot):
    def inputs(self) -> tuple[Any, ...]:
        scene, state = self.scene, self.state
        debug = (
            (scene.overlay, scene.reference_modes, scene.other_binary, state.branches)
            if scene.debugging
            else ()
        )
        return scene.binary, state.total_mass, scene.modes, self.window, *debug

    @property
    def unit(self) -> float:
        return seconds(self.state.total_mass)

    def highest_hz(self) -> float:
        binary = self.scene.binary
        return min(1.55 * max(binary.ringdown(mode).frequency for mode in binary.modes), MF_MAX) / self.unit

    def grid(self, left: float, right: float) -> Real:
        """Mf across the visitor's window, or else from `left` to `right` Hz."""
        if self.window:
            left, right = (
                self.window[0] ** 1.1 / self.window[1] ** 0.1,
                self.window[1] ** 1.1 / self.window[0] ** 0.1,
            )
        low = min(max(left * self.unit, _LOWEST_MF), 0.99 * MF_MAX)
        high = max(min(right * self.unit, 0.999 * MF_MAX), low * (1 + 1e-6))
        return low * (high / low) ** np.linspace(0, 1, POINTS)

    def branched(self) -> PaperBinary | None:
        """The binary, if its branches are to be drawn."""
        binary = self.scene.binary
        wanted = self.scene.debugging and self.state.branches
        return binary if wanted and isinstance(binary, PaperBinary) else None

    def branch_lines(self, mf: Real, joins: Real, inspiral: Real, ringdown: Real) -> dict[str, Line]:
        """Each mode's branches, from a little before their join to a way past it."""
        binary, lines = self.scene.binary, {}
        spans = {"inspiral": (inspiral, 1.05, _BRANCH_REACH), "ringdown": (ringdown, _BRANCH_REACH, 1.05)}
        for key, (rows, below, above) in spans.items():
            cut = np.where((mf > joins / below) & (mf < joins * above), rows, np.nan)
            for mode, y in zip(binary.modes, cut, strict=True):
                on = mode in self.scene.radiating
                lines[f"{key}_{label(mode)}"] = Line(y, label(mode), colour(mode), "branch", on)
        return lines

    def overlaid(self, mode: Mode) -> bool:
        """Whether the reference's curve of this mode is on show."""
        return mode in self.scene.reference_modes and mode not in self.state.modes_off

    def debug_key(self) -> str:
        if not self.scene.debugging:
            return ""
        strokes = [
            "reference",
            *["second fit"] * bool(self.scene.other_binary),
            *["branch"] * bool(self.branched()),
        ]
        return "".join(map(markup.sample, strokes))
