"""h₊(t) and hₓ(t)."""

from typing import Any

import numpy as np
from scipy.interpolate import CubicSpline

from ...comparison.pair import Signal
from ...numerics.arrays import Complex, Real
from ...numerics.decimation import drawable
from ...physics.harmonics import chosen_weights
from ...physics.modes import Mode, Source
from ...physics.pn_phase import newtonian_duration
from ...physics.units import strain_scale
from ...waveform.history import ModeHistory
from ...waveform.time_domain import RINGDOWN_TIME
from ..scene import Scene
from ..widgets import markup
from ..widgets.style import CROSS, colour
from .lines import Line, LinePlot, Picture

_FRAME = (-420.0, 80.0)  # M
_RINGING = 30.0  # M of ringdown that must be seen
_ROOM = 1.35  # above the face-on peak, so that a binary can get louder
_EARLIEST_HZ = 20.0  # zooming out reaches back to this 22 frequency,
_SHORTEST_REACH = 15000.0  # or this many M if that is further


class StrainPlot(LinePlot):
    name = "strain"
    title = "Strain"
    x_label, x_column, x_type = "time from merger t [ms]", "time [ms]", "linear"
    y_label, y_unit = "h(t) [10⁻²¹]", "1e-21"

    def __init__(self, scene: Scene) -> None:
        self._key = markup.text()
        super().__init__(scene, self._key)
        self.figure.xaxis.ticker.desired_num_ticks = 4

    def inputs(self) -> tuple[Any, ...]:
        scene, state = self.scene, self.state
        overlays = scene.overlay, scene.debugging and scene.reference_modes, scene.other_waveform
        view = state.total_mass, state.inclination, state.phi0, state.distance
        return scene.waveform, scene.modes, *view, self.window, state.theme, *overlays

    def picture(self) -> Picture:
        scene, state = self.scene, self.state
        signal = scene.signal
        span = self._span(signal)
        t, modes = self._modes("model", scene.waveform, span)
        plus, cross = self._seen(scene.waveform, scene.modes, modes)
        quadrupole = self._seen(scene.waveform, ((2, 2),), modes)[0]

        def overlay(role: str, source: Source, chosen: tuple[Mode, ...]) -> Real:
            times, series = self._modes(role, source, span)
            seen = self._seen(source, chosen, series)
            # Early in the chirp, each source is sampled at its own rate.
            return seen if np.array_equal(times, t) else CubicSpline(times, seen, axis=1)(t)

        lines = {}
        if scene.overlay:
            reference = overlay("reference", scene.overlay, scene.reference_modes)
            lines["reference_plus"] = Line(reference[0], "h₊", self.ink, "reference")
            lines["reference_cross"] = Line(reference[1], "hₓ", CROSS, "reference")
        if other := scene.other_waveform:
            shown = scene.modes_of(other)
            lines["second_plus"] = Line(overlay("second", other, shown)[0], "h₊", self.ink, scene.other_name)
        lines["h_plus_22_only"] = Line(quadrupole, "h₊ of 22 only", colour((2, 2)), "faint")
        lines["h_cross"] = Line(cross, "hₓ", CROSS, "strain")
        lines["h_plus"] = Line(plus, "h₊", self.ink, "strain")

        self.figure.title.text = (
            f"Strain at {state.distance:.4g} Mpc" if state.distance < 1e4 else "Strain at 10 Gpc"
        )
        strokes = dict.fromkeys(line.stroke for line in lines.values())
        overlaid = [stroke for stroke in strokes if stroke not in ("strain", "faint")] + ["pinned"] * bool(
            state.pin
        )
        self._key.object = (
            markup.sample("strain", "h<sub>+</sub>")
            + markup.sample("strain", "h<sub>×</sub>", CROSS)
            + markup.sample("faint", "h<sub>+</sub>, 22 only", colour((2, 2)))
            + "".join(map(markup.sample, overlaid))
        )
        return self._scaled(signal, t, lines, modes)._replace(
            notice="" if scene.modes else "All modes are off."
        )

    def ghost(self, pinned: Signal) -> Picture:
        t, modes = self._modes("pinned", pinned.waveform, self._span(pinned))
        lines = {"pinned_plus": Line((pinned.weights[0] @ modes).real, "h₊", self.ink, "pinned")}
        return self._scaled(pinned, t, lines, modes)

    def _scaled(self, signal: Signal, t: Real, lines: dict[str, Line], modes: Complex) -> Picture:
        """The picture of `lines` that are in units of M."""
        to_ms, scale = 1e3 * signal.unit, 1e21 * strain_scale(signal.total_mass, signal.distance)
        t, rows = drawable(t, scale * np.array([line.y for line in lines.values()]))
        x = t * to_ms
        if self.window is None and t[-1] > RINGDOWN_TIME - 1:  # the silence goes on to the end of the axis
            x[-1] = self.reach(0, x[-1])[1]
        # The frame follows the face-on 22 mode, so the angles alone never call for another.
        face_on = np.sqrt(5 / (4 * np.pi)) * scale * np.abs(modes[signal.waveform.modes.index((2, 2))]).max()
        peak = np.abs(rows).max()
        top = max(_ROOM * face_on, 1.05 * peak)
        return Picture(
            x,
            {key: line._replace(y=row) for (key, line), row in zip(lines.items(), rows, strict=True)},
            (_FRAME[0] * to_ms, _FRAME[1] * to_ms, -top, top),
            core=(0, _RINGING * to_ms, -peak, peak),
        )

    def _span(self, signal: Signal) -> tuple[float, float]:
        """The times to draw, in M: the axes' range, with a margin if zoomed, as far as the signal goes."""
        to_ms = 1e3 * signal.unit
        start, stop = (t / to_ms for t in self.window or self.reach(_FRAME[0] * to_ms, _FRAME[1] * to_ms))
        margin = 0.1 * (stop - start) if self.window else 0
        earliest = -max(
            newtonian_duration(_EARLIEST_HZ * signal.unit, signal.waveform.binary), _SHORTEST_REACH
        )
        start = min(max(start - margin, earliest), RINGDOWN_TIME - 10)
        return round(start, 6), round(min(max(stop + margin, start), RINGDOWN_TIME), 6)

    def _modes(self, role: str, source: Source, span: tuple[float, float]) -> tuple[Real, Complex]:
        """Times and h_lm(t). They do not depend on the mass or the angles, so most moves reuse them."""
        history = self.scene.remember(f"{role} history", ModeHistory, source)
        return self.scene.remember(f"{role} window", ModeHistory.between, history, *span)

    def _seen(self, source: Source, chosen: tuple[Mode, ...], series: Complex) -> Real:
        """h₊ and hₓ."""
        return (chosen_weights(source.modes, chosen, self.state.inclination, self.state.phi0) @ series).real
