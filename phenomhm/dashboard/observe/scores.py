"""The score: the SNR in each detector and in the network, and what the higher modes add."""

from typing import Any

import panel as pn

from ...detector.matching.network import chance_gain
from ..scene import Scene
from ..widgets import controls, markup
from ..widgets.style import styled
from ..widgets.view import View
from .observer import Fit, observer_of

_FOUND = 0.9  # of the scan's SNR, from which the 22 mode counts as found
_NOISE_PEAK = 3.0  # about the most that noise gives one template in one detector, within the window


class Scores(View):
    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        self._observer = observer_of(scene)
        self._headline, self._details = markup.text("", "grow"), markup.text("", "full")
        best = controls.button("Go to best", lambda: self.state.change(**self._observer.best[1]))
        self.layout = pn.Column(
            controls.row(self._headline, best, classes=("tight",)),
            self._details,
            **styled("stack", "close", "ruled"),
        )

    def inputs(self) -> tuple[Any, ...]:
        return self._observer.fit, self._observer.best[0]

    def draw(self) -> None:
        fit = self._observer.fit
        self.layout.visible = fit is not None
        if fit is None:
            return
        self._headline.object = (
            f'<span class="big">SNR {fit.chosen.snr:.2f}</span><br>'
            f'<span class="small">best so far {self._observer.best[0]:.2f}</span>'
        )
        names = [segment.detector for segment in fit.dataset.segments]
        rows = [
            [title, *(f"{match.snr:.2f}" for match in score.matches), f"{score.snr:.2f}"]
            for title, score in (("22 only", fit.quadrupole), ("Chosen", fit.chosen))
        ]
        self._details.object = (
            markup.table(["Modes", *names, "Network"], rows)
            + f'<p class="note">{_gain(fit)}</p>'
            + f'<p class="small">Noise alone scores about {_NOISE_PEAK:g} in each detector. '
            "These are single fits, not a published posterior.</p>"
        )


def _gain(fit: Fit) -> str:
    modes, alone = fit.template.modes, fit.quadrupole.snr
    if (2, 2) not in modes:
        return "Switch 22 on to see what the higher modes add to it."
    if alone < _FOUND * fit.dataset.loudest.snr:
        return (
            "<b>Find the masses first:</b> click the brightest part of the map, and press Fit. "
            "Until the 22 mode fits, other modes can match its signal by accident."
        )
    usual, rare = chance_gain(alone)
    chance = f"Noise alone would let them add about {usual:.2f}, and rarely {rare:.2f}."
    if len(modes) == 1:
        return f"<b>Switch the higher modes on.</b> {chance}"
    gain = fit.chosen.snr - alone
    if gain < -0.005:
        return f"<b>The higher modes lose {-gain:.2f}.</b> Try ι and φ₀. {chance}"
    return f"<b>The higher modes add {abs(gain):.2f}.</b> {chance}"
