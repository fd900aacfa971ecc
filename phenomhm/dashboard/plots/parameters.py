"""The fitted parameters against η. No slider drives this plot, so HoloViews draws it afresh."""

from typing import Any, cast

import numpy as np
import panel as pn
from numpy.typing import ArrayLike

from ...models.interface import Adjustable
from ...physics.binary import Binary
from ...physics.modes import label
from ..scene import Scene
from ..widgets import controls, markup
from ..widgets.style import THEMES, colour, styled
from .base import KeyEntry, Plot, paint_figure

_CHOICES = {
    "M fᴬ": "f_amplitude",
    "M fᴾ": "f_phase",
    "λ / M": "lambda",
    "α₀": "alpha_0",
    "α₁": "alpha_1",
    "α₀ᴸ": "alpha_log_0",
    "α₁ᴸ": "alpha_log_1",
    "β series at v = 0.3": "beta@0.3",
    "β series at v = 0.4": "beta@0.4",
    "β series at v = 0.5": "beta@0.5",
}
_ABOUT = "Lines: the quadratics. Points: a separate fit at each q."
_ABOUT_BETA = " Single β's are degenerate, so their well-determined sum at one v is shown."


class ParameterPlot(Plot):
    name = "parameters"

    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        self._choice = pn.widgets.Select(options=_CHOICES, **styled("select"))
        self._choice.param.watch(lambda _: self.redraw(), "value")
        self._pane = pn.pane.Bokeh(margin=0, sizing_mode="stretch_both")
        footer = controls.row(
            self._choice,
            markup.text(f'<span class="small">{_ABOUT}{_ABOUT_BETA}</span>'),
            classes=("footer",),
        )
        self.layout = pn.Column(self._pane, footer, **styled("card", "wide"))

    def inputs(self) -> tuple[Any, ...]:
        return self.scene.fitted_model, self._choice.value, self.state.theme

    def draw(self) -> None:
        import holoviews as hv  # takes a second, which the first page load should not pay
        import holoviews.plotting.bokeh

        model = cast(Adjustable, self.scene.fitted_model)
        fitted_at = np.array([Binary(q).eta for q in model.fitted_to["mass_ratios"]])
        eta, layers = np.linspace(Binary(model.q_max).eta, 0.25, 60), []
        for mode in model.modes:
            curve, points = model.trend(mode, self._choice.value, eta)
            layers.append(
                hv.Curve((eta, curve), "η", label(mode)).opts(
                    color=colour(mode), line_width=2.4, tools=["hover"], backend="bokeh"
                )
            )
            if points is not None:
                layers.append(
                    hv.Scatter((fitted_at, points), "η", label(mode)).opts(
                        color=colour(mode), size=8, tools=["hover"], backend="bokeh"
                    )
                )
        name = next(name for name, value in _CHOICES.items() if value == self._choice.value)
        labels = {"title": "Fitted parameters against η", "xlabel": "symmetric mass ratio η", "ylabel": name}
        overlay = hv.Overlay(layers).opts(
            responsive=True, active_tools=[], padding=0.05, backend="bokeh", **labels
        )
        self.figure = hv.render(overlay, backend="bokeh")
        self.figure.update(name=self.name, min_border_left=66, output_backend="canvas")
        self.figure.toolbar.logo = None
        self.figure.hover.visible = False  # its button
        paint_figure(self.figure, THEMES[self.state.theme])
        self._pane.object = self.figure

    def paint(self, theme: Any) -> None:
        """`draw` has done it."""

    def table(self) -> dict[str, ArrayLike]:
        model = cast(Adjustable, self.scene.fitted_model)
        eta = np.array([Binary(q).eta for q in model.fitted_to["mass_ratios"]])
        columns: dict[str, ArrayLike] = {"eta [1]": eta}
        for mode in model.modes:
            trend = zip(
                ("quadratic", "separate fit"),
                model.trend(mode, self._choice.value, eta),
                strict=True,
            )
            name = f"{self._choice.value.replace('@', ' at v ')} {label(mode)}"
            columns |= {f"{name} {kind} [G=c=M=1]": values for kind, values in trend if values is not None}
        return columns

    def key(self) -> list[KeyEntry]:
        return [(label(mode), colour(mode), "model") for mode in self.scene.fitted_model.modes]
