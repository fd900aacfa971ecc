"""The model against the reference, mode by mode: amplitude ratio and phase difference."""

from typing import Any, ClassVar

import numpy as np
from bokeh.models import BoxAnnotation

from ...comparison.differences import Residuals
from ...numerics.arrays import Real
from ...physics.modes import Mode, label
from ...physics.units import seconds
from ..scene import Scene
from ..widgets import markup
from ..widgets.style import GREY, colour
from .lines import Dot, Line, LinePlot, Picture

# In multiples of a mode's ringdown frequency:
_REACH = 1.3  # past this it has died away, and its residuals mean nothing
_FRAMED = 1.1  # up to this the frame holds them


class ComparisonPlot(LinePlot):
    """A plot of `Scene.comparison`, which says why it is empty when there is none."""

    def inputs(self) -> tuple[Any, ...]:
        return self.scene.comparison(), self.scene.comparison(other=True), self.state.theme

    def picture(self) -> Picture:
        fit, second = self.scene.comparison(), self.scene.comparison(other=True)
        if isinstance(fit, str):
            return Picture(np.array([20.0, 1000.0]), {}, (20, 1000, 0, 1), (), fit.split(": ")[0])
        return self.compare(fit, None if isinstance(second, str) else second)

    def compare(self, fit: Residuals, second: Residuals | None) -> Picture:
        raise NotImplementedError

    def highest_hz(self, mode: Mode | None = None) -> float:
        waveform = self.scene.waveform
        ringdown = max(waveform.ringdown(each).frequency for each in ([mode] if mode else waveform.modes))
        return _REACH * ringdown / seconds(self.state.total_mass)


class ResidualPlot(ComparisonPlot):
    field: ClassVar[str]
    ideal: ClassVar[float]
    half_heights: ClassVar[tuple[float, float]]  # the least and the most that the frame shows around `ideal`
    join: ClassVar[int]  # f^A or f^P

    def __init__(self, scene: Scene) -> None:
        self._key = markup.text()
        super().__init__(scene, self._key)
        self._shade = BoxAnnotation(name=f"{self.name} fault", visible=False, level="underlay")
        self._shade.update(fill_alpha=0.13, line_color=None)
        self.figure.add_layout(self._shade)

    def refresh(self) -> None:
        """Shade the band in which the diagnosis places its first finding."""
        super().refresh()
        findings, current = self.scene.findings()
        first = findings[0] if findings and current else None
        key = markup.sample("model") + markup.sample(self.scene.other_name) * bool(self.scene.other_waveform)
        if first and first.mode and first.band and first.region != "everywhere":
            key += markup.sample("reference", f"where {label(first.mode)} errs most", colour(first.mode))
            self._shade.update(
                left=first.band[0], right=first.band[1], fill_color=colour(first.mode), visible=True
            )
        else:
            self._shade.visible = False
        self._key.object = key

    def compare(self, fit: Residuals, second: Residuals | None) -> Picture:
        f, waveform = fit.frequencies, self.scene.waveform
        lines = {"ideal": Line(np.full(len(f), self.ideal), "", GREY, "guide")}
        dots, errors = [], [0.0]
        for mode, values in getattr(fit, self.field).items():
            if second and mode in getattr(second, self.field):
                other = self._cut(mode, f, getattr(second, self.field)[mode])
                lines[f"second_{label(mode)}"] = Line(other, label(mode), colour(mode), self.scene.other_name)
            lines[f"{self.field}_{label(mode)}"] = Line(self._cut(mode, f, values), label(mode), colour(mode))
            errors.extend(np.abs(values[f < self.highest_hz(mode) * _FRAMED / _REACH] - self.ideal))
            if waveform.joins is not None:
                at = waveform.joins[self.join, waveform.modes.index(mode)] / seconds(self.state.total_mass)
                dots.append(Dot(at, np.interp(at, f, values), colour(mode)))
        half = np.clip(1.3 * np.nanmax(errors), *self.half_heights)
        self.figure.title.text = self.title + (
            (" (● fᴬ)", " (● fᴾ)")[self.join] if self.scene.offers("joins") else ""
        )
        frame = f[0], max(self.highest_hz(), 2 * f[0]), self.ideal - half, self.ideal + half
        return Picture(f, lines, frame, dots)

    def _cut(self, mode: Mode, f: Real, values: Real) -> Real:
        return np.where(
            f < self.highest_hz(mode if mode in self.scene.waveform.modes else None), values, np.nan
        )


class RatioPlot(ResidualPlot):
    name = "ratio"
    title = "Amplitude ratio"
    y_label, y_unit = "model / reference", "1"
    field, ideal, half_heights, join = "amplitude_ratio", 1.0, (0.02, 1.0), 0


class DephasingPlot(ResidualPlot):
    name = "dephasing"
    title = "Phase difference"
    y_label, y_unit = "model − reference [rad]", "rad"
    field, ideal, half_heights, join = "phase_difference", 0.0, (0.02, 1e4), 1
