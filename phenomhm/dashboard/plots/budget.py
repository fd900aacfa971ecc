"""Where the mismatch comes from: by frequency, and by mode."""

from typing import Any

from bokeh import models
from bokeh.plotting import figure
from numpy.typing import ArrayLike

from ...comparison.differences import Residuals
from ...physics.modes import label
from ..scene import Scene
from ..widgets.markup import percent
from ..widgets.style import colour
from .base import Plot
from .lines import Line, Picture
from .residuals import ComparisonPlot


class BuildUpPlot(ComparisonPlot):
    name = "build_up"
    title = "Where the mismatch builds up"
    y_label, y_unit = "mismatch below f [%]", "percent"

    def picture(self) -> Picture:
        fit = self.scene.comparison()
        amount = "" if isinstance(fit, str) else f" {percent(fit.mismatch)}"
        self.figure.title.text = f"Where the{amount} mismatch builds up"
        return super().picture()

    def compare(self, fit: Residuals, second: Residuals | None) -> Picture:
        lines = {"mismatch_below": Line(100 * fit.build_up, "model", self.ink)}
        if second:
            name = self.scene.other_name
            lines["second_mismatch_below"] = Line(100 * second.build_up, name, self.ink, name)
        top = max(1e-6, *(line.y.max() for line in lines.values()))
        f = fit.frequencies
        return Picture(f, lines, (f[0], max(1.2 * self.highest_hz(), 2 * f[0]), -0.03 * top, 1.08 * top))


class BlamePlot(Plot):
    name = "blame"

    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        self._source = models.ColumnDataSource({"mode": [], "share": [], "colour": [], "fill": []})
        plot = figure(
            title="Which mode is to blame",
            x_range=models.FactorRange(),
            x_axis_label="mode (hollow: missing from the model)",
            y_axis_label="share of mismatch [%]",
            tools=[
                models.SaveTool(filename=self.name),
                models.HoverTool(tooltips="@mode: @share%", visible=False),
            ],
            min_border_left=66,
        )
        plot.yaxis.formatter = models.CustomJSTickFormatter(code="return `${+tick.toPrecision(3)}`")
        plot.xgrid.visible = False
        bars = models.VBar(x="mode", top="share", width=0.65, fill_color="colour", fill_alpha="fill")
        bars.update(line_color="colour", line_width=2)
        plot.add_glyph(self._source, bars)
        self.mount(plot)

    def inputs(self) -> tuple[Any, ...]:
        return self.scene.comparison(), self._warning()

    def _warning(self) -> str:
        """The best fit can turn the binary to hide one mode's sign, and then another mode looks wrong."""
        findings, _ = self.scene.findings()
        signs = [label(each.mode) for each in findings or () if each.kind == "sign" and each.mode]
        return f"The fit spreads the wrong sign of {', '.join(signs)} over other modes." if signs else ""

    def draw(self) -> None:
        fit = self.scene.comparison()
        blame = {} if isinstance(fit, str) else fit.blame
        self.figure.x_range.factors = [label(mode) for mode in blame or self.scene.waveform.modes]
        self._source.data = {
            "mode": [label(mode) for mode in blame],
            "share": [100 * share for share in blame.values()],
            "colour": [colour(mode) for mode in blame],
            "fill": [1.0 if mode in self.scene.modes else 0.12 for mode in blame],
        }
        self.say(fit.split(": ")[0] if isinstance(fit, str) else self._warning())

    def table(self) -> dict[str, ArrayLike]:
        data = self._source.data
        return {
            "mode [lm]": [int(name) for name in data["mode"]],
            "share of the mismatch [percent]": data["share"],
        }
