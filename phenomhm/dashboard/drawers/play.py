"""The Play tab: presets, the sweep and the sound."""

import html
from functools import partial
from itertools import count
from typing import Any

import panel as pn

from ...waveform.sound import chirp_wav
from ..content.catalogue import PRESETS
from ..scene import Scene
from ..state import SLIDERS, SPINS, State
from ..widgets import controls, markup
from ..widgets.style import script, styled
from ..widgets.view import View


class PlayDrawer(View):
    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        state = self.state
        self._preset, self._presses = "", count(1)
        self._note, self._player = markup.text("", "full"), markup.text("", "full")
        presets = []
        for group in dict.fromkeys(preset.group for preset in PRESETS.values()):
            names = [name for name, preset in PRESETS.items() if preset.group == group]
            buttons = [controls.button(name, partial(self._use_preset, name)) for name in names]
            presets += [markup.heading(group), controls.row(*buttons)]

        swept = controls.buttons(
            state, "sweep", dict(zip(("q", "M", "ι", "φ₀"), SLIDERS, strict=True)), "wide", "swept"
        )
        self._sweep = pn.widgets.Toggle(label="▶ Sweep", **styled("button"))
        # The script finds the widgets itself: Panel would keep any handed to it, and their page, for good.
        self._sweep.jscallback(args={"names": list(SLIDERS)}, value=script("sweep.js"))
        self._sweep.param.watch(
            lambda on: setattr(self._sweep, "label", "■ Stop" if on.new else "▶ Sweep"), "value"
        )
        # A sweep whose stop button is out of sight would be a trap.
        state.param.watch(lambda *_: setattr(self._sweep, "value", False), ["tab", "sharing"])

        shifts = {f"+{shift} Hz" if shift else "True pitch": shift for shift in State.param.pitch.objects}
        self.layout = pn.Column(
            *presets,
            self._note,
            markup.heading("Sweep a slider"),
            swept,
            self._sweep,
            markup.heading("Sound"),
            controls.buttons(state, "sound", {"All chosen modes": "all", "22 only": "22"}, "wide"),
            controls.buttons(state, "pitch", shifts, "wide"),
            controls.button("▶ Play the chirp", self._play),
            self._player,
            **styled("stack"),
        )

    def _use_preset(self, name: str) -> None:
        self._preset = name
        settings = dict(PRESETS[name].settings)
        if "chi1" in settings and self.state.bounds("chi1")[1]:  # any model with spins will do for an event
            del settings["model"]
        self.state.show(settings)
        self.refresh()

    def _play(self) -> None:
        scene, state = self.scene, self.state
        modes = scene.modes if state.sound == "all" else ((2, 2),)
        try:
            wav = chirp_wav(
                scene.binary, state.total_mass, state.inclination, state.phi0, modes, scene.model, state.pitch
            )
        except ValueError as error:
            state.change(message=str(error))
            return
        self._player.object = markup.audio(wav, next(self._presses))

    def inputs(self) -> tuple[Any, ...]:
        """The preset, for as long as the sliders are still on it."""
        settings = PRESETS[self._preset].settings if self._preset else {}
        kept = all(
            getattr(self.state, name) == settings[name]
            for name in ("q", "total_mass", *SPINS)
            if name in settings
        )
        return (self._preset if kept else "",)

    def draw(self) -> None:
        (name,) = self.inputs()
        note = f"<b>{html.escape(name)}.</b> {html.escape(PRESETS[name].note)}" if name else ""
        self._note.object = (
            f'<p class="note">{note}</p>'
            if note
            else '<p class="small">An event switches to a model with spins.</p>'
        )
