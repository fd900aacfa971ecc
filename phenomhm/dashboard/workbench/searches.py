"""The buttons that find the worst place, and that check for jumps along q."""

import html
import math
from collections.abc import Iterator
from typing import Any, ClassVar

import panel as pn

from ...comparison import jumps, worst
from ...comparison.survey import Survey
from ..scene import Scene
from ..widgets import controls, markup
from ..widgets.style import styled
from ..widgets.view import View
from .pairs import surveyed
from .steps import Steps
from .text import empty_text


class Search(View):
    """A long search, with its progress and its answer. Both go as soon as its `subject` changes."""

    title: ClassVar[str]

    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        self._steps, self._running = Steps(), False
        self._button = controls.button(self.title, self._pressed, "wide")
        self._answer = empty_text("full")
        self.layout = pn.Column(self._button, self._answer, **styled("stack"))

    def subject(self) -> Any:
        raise NotImplementedError

    def steps(self) -> Iterator[tuple[float, Any]]:
        raise NotImplementedError

    def conclude(self, result: Any) -> list[str]:
        """Act on the result, and give it as lines of plain text."""
        raise NotImplementedError

    def inputs(self) -> tuple[Any, ...]:
        scene, state = self.scene, self.state
        caught_up = scene.fitted_model == state.named_model(state.model)
        return self.subject(), caught_up and scene.pair.reference_key == state.reference

    def draw(self) -> None:
        self._end([])
        self._button.disabled = not self.inputs()[1]

    def _pressed(self) -> None:
        if self._running:
            self._end([])
            return
        self._running, self._button.label, asked = True, "Stop", self.inputs()

        def show(step: tuple[float, Any], finished: bool) -> None:
            if asked != self.inputs():  # it changed while another tab was on show
                self._end([])
            elif finished:
                self._end(self.conclude(step[1]))
            else:
                self._progress(step[0])

        self._progress(0)
        self._steps.run(self.steps(), show, lambda error: self._end([str(error)]))

    def _progress(self, fraction: float) -> None:
        self._say(f'<progress value="{fraction:.2f}" aria-label="{self.title}"></progress>')

    def _end(self, lines: list[str]) -> None:
        self._steps.cancel()
        self._running, self._button.label = False, self.title
        self._say("".join(f'<p class="finding">{html.escape(line)}</p>' for line in lines))

    def _say(self, content: str) -> None:
        self._answer.object, self._answer.visible = content, bool(content)


class WorstPlace(Search):
    title = "Find the worst place"

    def subject(self) -> Survey:
        scene = self.scene
        against, binary = surveyed(scene.pair)
        spins, band = (binary.chi1, binary.chi2), (scene.noise, self.state.f_min)
        return Survey(scene.model, against, scene.modes, scene.reference_modes, *spins, *band)

    def steps(self) -> Iterator[tuple[float, Any]]:
        return worst.search(self.subject())

    def conclude(self, result: worst.Worst) -> list[str]:
        survey, spinning = self.subject(), self.state.binary.spinning
        place = {name: getattr(result, name) for name in ("q", "total_mass", "inclination", "phi0")}
        self.state.change(**place, chi1=survey.chi1, chi2=survey.chi2, heatmap="reference")
        lines = [
            f"The largest mismatch is {markup.percent(result.mismatch)}, at q = {result.q:.4g}, "
            f"M = {result.total_mass:.4g} M☉, ι = {math.degrees(result.inclination):.0f}° and "
            f"φ₀ = {math.degrees(result.phi0):.0f}°."
        ]
        if spinning and not (survey.chi1 or survey.chi2):
            lines.append("The search was without spins, which this reference lacks along q.")
        if failures := result.failures:
            listed = ", ".join(f"{q:g}" for q in sorted(failures))
            lines.append(f"It had to leave out q = {listed}: {failures[min(failures)]}")
        return lines


class Jumps(Search):
    title = "Check for jumps along q"

    def subject(self) -> tuple[Any, ...]:
        return self.scene.model, self.state.chi1, self.state.chi2

    def steps(self) -> Iterator[tuple[float, Any]]:
        return jumps.walk(*self.subject())

    def conclude(self, result: jumps.Walk) -> list[str]:
        return str(result).splitlines()
