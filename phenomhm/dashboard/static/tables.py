"""What the page's script draws from: everything at each q of a grid, and at one total mass."""

import math
from typing import Any

import numpy as np

from ...comparison.inputs import correlations_for
from ...comparison.mismatches import MAP_INCLINATIONS, MAP_TOTAL_MASSES, map_cells
from ...detector.inputs import band_for
from ...files.packing import rounded
from ...numerics.arrays import Real
from ...physics.harmonics import polarization_weights
from ...physics.parameters import TOTAL_MASS_RANGE
from ...physics.units import seconds, strain_scale
from ...waveform.history import ModeHistory
from ..plots.lines import LinePlot
from ..plots.map_figure import FLOOR, MASS_AXIS, contour_data
from ..plots.maps import MapRequest, request_for
from ..plots.strain import StrainPlot
from ..scene import Scene
from ..state import State
from .views import MF, ScalingReadouts, WholeAmplitude, WholePhase

PHASES = 24  # values of φ₀ at which the heatmap is tabulated
_STEPS = (0.025, 0.05, 0.1, 0.125, 0.2, 0.25, 0.4, 0.5)  # in q
_FRAME_MASSES = np.geomspace(*TOTAL_MASS_RANGE, 6)
_TIMES = np.concatenate(
    [-np.geomspace(15000, 60, 450, endpoint=False), np.arange(-60, 150, 0.625), [399.0]]
)  # M


def mass_ratios(q: float, q_max: float) -> list[float]:
    """About forty round values and `q`. They crowd towards 1, where the odd modes change fastest."""
    step = next(step for step in _STEPS if (q_max - 1) / step <= 38)
    places = [0, 0.2, 0.4, 0.6, *range(1, math.ceil((q_max - 1) / step))]
    return sorted({q, q_max, *(round(1 + step * place, 6) for place in places if step * place < q_max - 1)})


class Tabulator:
    """It moves the sliders of a state of its own, and keeps what the plots then draw."""

    def __init__(self, state: State, curves: Scene) -> None:
        """The heatmap follows `state`. `curves` is the same view, face-on and with every line switched on."""
        self._scene, self._map_scene, self._mass = curves, Scene(state), state.total_mass
        self._amplitude, self._phase = WholeAmplitude(curves), WholePhase(curves)
        self._strain, self._readouts = StrainPlot(curves), ScalingReadouts(curves)
        self._maps: dict[MapRequest, dict[str, Any]] = {}

    def common(self) -> dict[str, Any]:
        weights = polarization_weights(self._scene.model.modes, np.radians(np.arange(181))).transpose(1, 2, 0)
        return {
            "total_mass": self._mass,
            "frequencies": MF / seconds(self._mass),
            "times": 1e3 * seconds(self._mass) * _TIMES,
            "frame_masses": _FRAME_MASSES.tolist(),
            "weights": np.array([weights.real, weights.imag]),  # [part, polarization, mode, degree of ι]
            "map_masses": MAP_TOTAL_MASSES.tolist(),
            "map_phi0": self._map_scene.state.phi0,
            "maps": list(self._maps.values()),
        }

    def at(self, q: float) -> dict[str, Any]:
        scene, state = self._scene, self._scene.state
        for each in (scene, self._map_scene):
            each.state.change(q=q)
            if each.failure:
                raise ValueError(f"The model fails at q = {q:g}: {each.failure}")
        self._readouts.draw()
        orbit, envelopes = ModeHistory(scene.waveform).slowly_varying(_TIMES)
        envelopes *= 1e21 * strain_scale(self._mass, state.distance)
        found = {
            "q": q,
            "readouts": self._readouts.layout.object,
            "notes": self._readouts.binary_notes(),
            "map": self._map(request_for(self._map_scene)),
            "amplitude": self._curves(self._amplitude),
            "strain": {"orbit": orbit, "envelopes": rounded([envelopes.real, envelopes.imag])},
        }
        for view in State.param.phase.objects:
            state.change(phase=view)
            found[view] = self._curves(self._phase)
        found["strain"]["boxes"] = self._boxes(self._strain)
        return found

    def _curves(self, plot: LinePlot) -> dict[str, Any]:
        picture = plot.picture()
        columns = plot.columns(picture)
        return {
            "lines": {key: rounded(columns[key]) for key in picture.lines},
            "dots": [dot._asdict() for dot in picture.dots if np.isfinite(dot.y)],
            "title": plot.figure.title.text,
            "label": plot.figure.yaxis.axis_label,
            "boxes": self._boxes(plot),
        }

    def _boxes(self, plot: LinePlot) -> Real:
        """The frame and its core at a few masses. They start at 10 Hz, so they do not just scale."""
        boxes = []
        for mass in _FRAME_MASSES.tolist():
            self._scene.state.change(total_mass=mass)
            picture = plot.picture()
            boxes.append([*picture.frame, *(picture.core or picture.frame)])
        self._scene.state.change(total_mass=self._mass)
        return np.array(boxes)

    def _map(self, request: MapRequest) -> int:
        """The index of a map, which several mass ratios share where it is against the nearest reference."""
        if request not in self._maps:
            self._maps[request] = {
                "title": request.title,
                "remark": request.obstacle() or request.remark,
                "turns": [_drawn(cells) for cells in _turned(request)],
            }
        return list(self._maps).index(request)


def _turned(request: MapRequest) -> list[Real]:
    """The map at each φ₀, from the view's own on."""
    if request.obstacle():
        return [request.blank()]
    band = band_for(MAP_TOTAL_MASSES, request.noise, request.f_min)
    template = request.model.at(request.binary)
    correlations = correlations_for(band, template, request.modes, request.against, request.against_modes)
    return [
        map_cells(correlations, MAP_INCLINATIONS, request.phi0 + 2 * np.pi * k / PHASES)
        for k in range(PHASES)
    ]


def _drawn(cells: Real) -> dict[str, Any]:
    contour, label = contour_data(MASS_AXIS, cells)
    return {"cells": rounded(np.maximum(cells, FLOOR)), "contour": contour, "label": label}
