"""The served page's own plots and readouts, made to cover every total mass at once."""

from typing import Any

import numpy as np

from ...numerics.arrays import Real
from ...physics.modes import MF_MAX
from ...physics.parameters import TOTAL_MASS_RANGE
from ...physics.units import seconds
from ..plots.amplitude import AmplitudePlot
from ..plots.heatmap import Heatmap
from ..plots.lines import Picture
from ..plots.phase import PhasePlot
from ..plots.spectra import LOWEST_HZ
from ..plots.strain import StrainPlot
from ..scene import Scene
from ..widgets.readouts import Readouts

MF = np.geomspace(0.999 * LOWEST_HZ * seconds(TOTAL_MASS_RANGE[0]), 0.999 * MF_MAX, 600)


class _OnOneGrid:
    def grid(self, left: float, right: float, unit: float) -> Real:
        return MF / unit


class WholeAmplitude(_OnOneGrid, AmplitudePlot):
    pass


class WholePhase(_OnOneGrid, PhasePlot):
    def picture(self) -> Picture:
        """The three views share their lines, so the script need only change the data."""
        picture = super().picture()
        return picture._replace(lines={f"phase_{line.label}": line for line in picture.lines.values()})


class ScalingReadouts(Readouts):
    """Each number says how it scales with the mass. The script adds the notes, as they follow the sliders."""

    def number(self, value: float, power: int, digits: int) -> str:
        return f'<data value="{value:.7g}" data-power="{power}" data-digits="{digits}"></data>'

    def notes(self) -> list[str]:
        return []


def plots_of(scene: Scene) -> dict[str, Any]:
    return {plot.name: plot(scene) for plot in (WholeAmplitude, WholePhase, StrainPlot, Heatmap)}
