"""What the comparison says: the mismatch, the mode that went wrong, where, and what that costs."""

import html
from typing import Any

from ...comparison.diagnosis import Finding
from ...comparison.differences import Residuals
from ...comparison.references import Reference
from ...physics.modes import label
from ..scene import MISTAKES, Scene
from ..widgets import markup
from ..widgets.style import GREY, colour
from ..widgets.view import View
from .text import empty_text

_TOLD = 3  # findings


class Verdict(View):
    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        self.layout = empty_text("full", "verdict")

    def inputs(self) -> tuple[Any, ...]:
        return (self._content(),)

    def draw(self) -> None:
        self.layout.object = self._content()

    def _content(self) -> str:
        scene, fit = self.scene, self.scene.comparison()
        if isinstance(fit, str):
            return f'<p class="note">{html.escape(fit)}</p>'
        findings, current = scene.findings()
        rows = "".join(
            f"<dt>{name}</dt><dd>{value}</dd>" for name, value in self._rows(fit, findings, current).items()
        )
        told = "".join(map(_told, (findings or ())[:_TOLD]))
        if findings is not None and not findings:
            told = '<p class="finding">No mode differs in the band.</p>'
        parts = [f"<dl>{rows}</dl>", f'<div class="{"outdated" * (not current)}">{told}</div>']
        if scene.pair.reference_key == "file" and isinstance(scene.against, Reference):
            parts.append(f'<p class="small">{html.escape(scene.against.description[:400])}</p>')
        return f'<div class="{"outdated" * scene.stale}">{"".join(parts)}</div>'

    def _rows(self, fit: Residuals, findings: tuple[Finding, ...] | None, current: bool) -> dict[str, str]:
        scene, second = self.scene, self.scene.comparison(other=True)
        rows = {"Mismatch of h₊": markup.percent(fit.mismatch)}
        if not isinstance(second, str):
            rows[scene.other_name.capitalize()] = markup.percent(second.mismatch)
        if findings is None:
            rows["Most to blame"] = "not found" if current else "…"
        elif findings:
            first = findings[0]
            rows["Most to blame"] = (
                label(first.mode) + ", missing" * (first.kind == "missing") if first.mode else "every mode"
            )
        if missing := [mode for mode in scene.reference_modes if mode not in scene.model.modes]:
            rows["Not modelled"] = " ".join(map(markup.tag, missing))
        return rows | {"Aligned by": f"{1e3 * fit.time_shift:+z.2f} ms, {fit.rotation:+z.2f} rad"}


def _told(finding: Finding) -> str:
    style = f"--mode:{colour(finding.mode) if finding.mode else GREY}"
    classes = "finding mistake" if finding.kind in MISTAKES else "finding"
    return f'<p class="{classes}" style="{style}">{html.escape(finding.text)}</p>'
