"""The Detector tab: the noise curve, the distance and the signal-to-noise ratio."""

import html
from functools import partial
from typing import Any

import panel as pn

from ...detector.loudness import snr
from ...detector.noise import BUILT_IN
from ...detector.noise_columns import Curve, is_one_curve, read_curves
from ...detector.noise_files import noise_from
from ...files.limits import UPLOAD_BYTES
from ..scene import Scene
from ..state import State, Upload
from ..widgets import controls, markup
from ..widgets.style import styled
from ..widgets.upload import Uploader
from ..widgets.view import View


class DetectorDrawer(View):
    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        state = self.state
        self._curves = controls.tie(
            pn.widgets.Select(options=self._options(), **styled("select")), state, "noise"
        )
        self._kind = pn.widgets.RadioButtonGroup(
            options={"Detect": "", "ASD": "asd", "PSD": "psd"}, **styled("segments", "compact")
        )
        self._column = pn.widgets.Select(**styled("select"))
        self._choice = pn.Column(visible=False, **styled("stack"))
        self._upload: Upload | None = None
        for widget in (self._kind, self._column):
            widget.param.watch(self._read_again, "value")
        uploader = Uploader(state, "Upload a curve", "", partial(read_curves, limit=UPLOAD_BYTES), self._take)
        distance = controls.ratio_number(state, "distance", "Distance", 1.02, "Mpc")
        self._about, self._loudness = markup.text("", "full"), markup.text("", "full")
        self.layout = pn.Column(
            markup.heading("Noise curve"),
            self._curves,
            controls.buttons(state, "f_min", {f"From {f} Hz": f for f in State.param.f_min.objects}, "wide"),
            controls.row(uploader, self._kind),
            self._choice,
            self._about,
            distance,
            markup.heading("Signal-to-noise ratio"),
            self._loudness,
            **styled("stack"),
        )

    def _options(self) -> dict[str, str]:
        upload = self.state.noise_file
        return {title: name for name, title in BUILT_IN.items()} | (
            {f"Yours: {upload.name}": "file"} if upload else {}
        )

    def _take(self, curves: list[Curve], name: str) -> None:
        several = not is_one_curve(curves)
        options = {"Choose a column…": 0} | {
            f"{curve.number}: {curve.summary}": curve.number for curve in curves
        }
        self._upload = None  # resetting the list is no choice of the visitor's
        self._column.param.update(label=f"{name} holds {len(curves)} curves", options=options, value=0)
        self._choice.param.update(objects=[self._column] * several, visible=several)
        self._upload = Upload(name, curves)
        self._use_upload()

    def _use_upload(self) -> None:
        column = self._column.value or None
        if self._upload and (column or not self._choice.visible):
            name, curves = self._upload
            self.state.use_noise(noise_from(curves, name, self._kind.value or None, column), name)

    def _read_again(self, _: Any) -> None:
        try:
            self._use_upload()
            self.state.change(message="")
        except ValueError as error:
            self.state.change(message=str(error))

    def inputs(self) -> tuple[Any, ...]:
        scene, state = self.scene, self.state
        view = state.total_mass, state.inclination, state.phi0, state.distance
        return scene.waveform, scene.modes, *view, scene.noise, state.f_min, state.noise_file

    def draw(self) -> None:
        scene, state = self.scene, self.state
        self._curves.param.update(options=self._options(), value=state.noise)
        self._about.object = (
            f'<p class="small">{html.escape(scene.noise.note)}</p>' if scene.noise.note else ""
        )
        view = (
            scene.binary.q,
            state.total_mass,
            state.inclination,
            state.phi0,
            state.distance,
            scene.modes,
            scene.model,
        )
        total, by_mode = snr(
            *view, chi1=scene.binary.chi1, chi2=scene.binary.chi2, noise=scene.noise, f_min=state.f_min
        )
        rows = [
            [markup.tag(mode), f"{value:.1f}", f"{100 * (value / total) ** 2:.1f}%" if total else "–"]
            for mode, value in by_mode.items()
        ]
        self._loudness.object = (
            f'<p><span class="big">{total:.1f}</span> in total</p>'
            f"{markup.table(['mode', 'SNR', 'of SNR²'], rows)}"
            '<p class="small">For h₊ in one detector, with the source overhead. The modes overlap a '
            "little, so the shares need not add up to 100%. The heatmap uses this noise curve too.</p>"
        )
