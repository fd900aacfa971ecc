"""Choosing the data: the mystery signal, a listed event, or one's own files."""

import html
import math
import secrets
from dataclasses import replace
from functools import partial
from typing import Any

import panel as pn

from ...detector.matching.mystery import MODEL, Mystery
from ...detector.noise import NoiseCurve
from ...detector.noise_files import parse_noise
from ...detector.strain.events import CREDIT, EVENTS, event_in
from ...detector.strain.formats import parse_strain
from ...detector.strain.record import Strain
from ..scene import Scene
from ..widgets import controls, markup
from ..widgets.style import styled
from ..widgets.upload import Uploader
from ..widgets.view import View
from .look import dressed
from .observer import observer_of
from .own_files import OwnFiles


class Sources(View):
    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        state, self._observer = self.state, observer_of(scene)
        self._choice = controls.tie(
            pn.widgets.Select(options=self._options(), **styled("select", "grow")), state, "event"
        )
        upload = Uploader(state, "Upload strain", "", _read_strain, self._take_strain)
        self._about = markup.text("", "full")
        self._retry = controls.button("Try again", self._observer.loader.retry)
        self._revealed: Mystery | None = None
        self._reveal = controls.button("Reveal", self._show_truth)
        self._mystery = controls.row(self._reveal, controls.button("Another", self._another))
        self._own = pn.Column(**styled("stack"))
        self._own_shown: OwnFiles | None = None
        choice = controls.row(self._choice, upload, classes=("tight",))
        self.layout = pn.Column(choice, self._own, self._about, self._retry, self._mystery, **styled("stack"))

    def _options(self) -> dict[str, str]:
        own = {"Your files": "file"} if self.state.event_file else {}
        return {"Mystery signal": "mystery"} | {name: name for name in EVENTS} | own

    def _take_strain(self, strain: Strain, _name: str) -> None:
        upload = self.state.event_file
        self.state.use_files(upload.content.with_strain(strain) if upload else OwnFiles.of(strain))

    def _another(self) -> None:
        self.state.change(seed=secrets.randbelow(100_000))

    @property
    def _secret(self) -> Mystery | None:
        dataset = self._observer.dataset
        return dataset.secret if dataset else None

    def _show_truth(self) -> None:
        """The first press tells, and the second moves the sliders."""
        if (secret := self._secret) and self._revealed is secret:
            self.state.show(secret.truth._asdict() | {"model": MODEL})
        self._revealed = secret
        self.refresh()

    def inputs(self) -> tuple[Any, ...]:
        state, loader = self.state, self._observer.loader
        revealed = self._revealed is self._secret
        return self._observer.dataset, loader.status, loader.share, state.event, state.event_file, revealed

    def draw(self) -> None:
        state, loader, secret = self.state, self._observer.loader, self._secret
        self._choice.param.update(options=self._options(), value=state.event)
        self._about.object = self._description() + self._status()
        self._retry.visible = loader.failed and state.event in EVENTS
        self._mystery.visible = state.event == "mystery"
        self._reveal.label = "Move the sliders there" if secret and self._revealed is secret else "Reveal"
        self._own.visible = state.event == "file"
        if self._own.visible and state.event_file.content is not self._own_shown:
            self._own_shown = state.event_file.content
            self._own.objects = [dressed(row) for row in self._own_controls(state.event_file.content)]

    def _description(self) -> str:
        state, secret = self.state, self._secret
        if state.event in EVENTS:
            credit = CREDIT.replace("gwosc.org", '<a href="https://gwosc.org" target="_blank">gwosc.org</a>')
            return f'<p>{EVENTS[state.event].about}</p><p class="small">{credit}</p>'
        if state.event == "file":
            own = state.event_file.content
            known = any(event_in(strain) for strain, _ in own.files)
            return "" if known else '<p class="small">The merger is sought within 0.1 s of that time.</p>'
        if secret is None or self._revealed is not secret:
            return (
                '<p class="note"><b>Simulated, not real data.</b> Find the binary hidden in this noise. '
                f"The link holds its seed ({state.seed}).</p>"
            )
        q, total_mass, inclination, phi0, *_ = secret.truth
        return (
            f'<p class="note"><b>The simulation was</b> q = {q:g}, M = {total_mass:g} M☉, '
            f"ι = {math.degrees(inclination):.0f}°, φ₀ = {math.degrees(phi0):.0f}°, with no spin, "
            f"in the {MODEL} model. Without noise its SNR is {secret.snr:g}.</p>"
        )

    def _status(self) -> str:
        loader = self._observer.loader
        status = html.escape(loader.status)
        if loader.failed:
            return f'<p class="note failure" role="alert">{status}</p>'
        if loader.share is None:
            return ""
        return f'<p class="note">{status}<progress value="{loader.share:.2f}"></progress></p>'

    def _own_controls(self, own: OwnFiles) -> list[Any]:
        rows: list[Any] = []
        for strain, noise in own.files:
            origin = f"noise: {noise.name}" if noise else "noise estimated from it"
            about = f"<b>{strain.detector}</b> {html.escape(strain.name)}, {html.escape(origin)}"
            use = partial(self._use_noise, strain.detector)
            action = (
                controls.button("Estimate it", partial(use, None, ""))
                if noise
                else Uploader(self.state, "Its noise", "", partial(_read_noise, strain.detector), use)
            )
            rows.append(
                controls.row(
                    markup.text(f'<span class="small">{about}</span>', "grow"), action, classes=("tight",)
                )
            )
        fields = [self._field("GPS time", "time", own.time), self._field("From [Hz]", "f_min", own.f_min)]
        return [*rows, controls.row(*fields, classes=("tight",))]

    def _use_noise(self, detector: str, noise: NoiseCurve | None, _name: str) -> None:
        self.state.use_files(self.state.event_file.content.with_noise(detector, noise))

    def _field(self, title: str, name: str, value: float) -> pn.widgets.TextInput:
        def entered(event: Any) -> None:
            try:
                number = float(event.new)
            except ValueError:
                self.state.change(message=f"“{title}” must be a number; got “{event.new[:40]}”.")
            else:
                self.state.use_files(replace(self.state.event_file.content, **{name: number}), message="")

        field = pn.widgets.TextInput(label=title, value=f"{value:.14g}", **styled("field", name))
        field.param.watch(entered, "value")
        return field


def _read_strain(content: bytes, name: str) -> Strain:
    try:
        return parse_strain(content, name)
    except ImportError as error:  # a frame, on a server without the extra
        raise ValueError(str(error)) from None


def _read_noise(detector: str, content: bytes, name: str) -> NoiseCurve:
    """A file may hold a curve for each detector."""
    try:
        return parse_noise(content, name)
    except ValueError as error:
        try:
            return parse_noise(content, name, column=detector)
        except ValueError:
            raise error from None
