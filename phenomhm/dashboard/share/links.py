"""The state as URL parameters. Their names are public: docs/dashboard.md lists them."""

import math
from collections.abc import Mapping
from typing import Any
from urllib.parse import urlencode

import param

from ...models import foreign
from ...physics.modes import Mode, label
from ...physics.pn_amplitude import PADE_MODES
from ..content.catalogue import LESSONS
from ..state import SLIDERS, State
from ..workbench.choices import KNOB_RANGES

_CHOICES, _NUMBERS, _SWITCHES = (
    [name for name, each in State.param.objects().items() if isinstance(each, kind) and each.precedence != -1]
    for kind in (param.Selector, param.Number, param.Boolean)
)
_TRUTH = {"1": True, "true": True, "0": False, "false": False}


def query(state: State) -> str:
    """The four sliders, and whatever else differs from its default."""
    values = {name: f"{getattr(state, name):.10g}" for name in SLIDERS}
    for name in (*(name for name in _NUMBERS if name not in SLIDERS), *_SWITCHES, *_CHOICES):
        value = getattr(state, name)
        # A server can start on another model or reference, so for those the default must be said too.
        always = name == "model" or (
            name == "reference" and bool(state.reference_file or state.reference_given)
        )
        always |= name in ("tab", "event") and state.event_file is not None  # or on strain files
        always |= name == "seed" and (state.tab, state.event) == ("observe", "mystery")
        if always or value != State.param[name].default:
            values[name] = value if isinstance(value, str) else f"{value:.10g}"
    modes = state.named_model(state.model).modes
    if state.modes_off.intersection(modes):
        values["modes"] = ",".join(label(mode) for mode in modes if mode not in state.modes_off) or "none"
    if state.knobs:
        values["knobs"] = ",".join(f"{label(mode)}.{knob}:{factor:g}" for (mode, knob), factor in state.knobs)
    return urlencode(values, safe=",:")


def apply(state: State, arguments: Mapping[str, str]) -> None:
    """Take every good value, and report each bad one. Names that are not ours are left alone."""
    problems = []
    if arguments.get("tab") == "learn" and not arguments.keys() & set(SLIDERS):  # a link to a lesson's start
        state.show(LESSONS.get(arguments.get("lesson", ""), LESSONS[state.lesson]).settings)
    for name in (*_CHOICES, *_NUMBERS, *_SWITCHES, "modes", "knobs"):  # the model first: it sets the ranges
        if name in arguments:
            text = arguments[name]
            try:
                state.change(**_parse(state, name, text))
            except ValueError as error:
                shown = text if len(text) <= 60 else f"{text[:60]}…"
                problems.append(f"The link's {name} = “{shown}” was not used: {error}.")
    if problems:
        state.change(message="\n".join(problems))


def _parse(state: State, name: str, text: str) -> dict[str, Any]:
    if name in _NUMBERS:
        low, high = state.bounds(name)
        value = _number(text, low, high, name)
        whole = isinstance(State.param[name], param.Integer)
        if whole and value % 1:
            raise ValueError("it must be a whole number")
        return {name: int(value) if whole else value}
    if name in _SWITCHES:
        if text.lower() not in _TRUTH:
            raise ValueError("it must be 1 or 0")
        return {name: _TRUTH[text.lower()]}
    if name == "modes":
        available = state.named_model(state.model).modes
        shown = [] if text == "none" else [_mode(word, available) for word in text.split(",")]
        return {"modes_off": frozenset(available).difference(shown)}
    if name == "knobs":
        return {"knobs": tuple(sorted(dict(map(_knob, text.split(","))).items()))}
    choices = {str(choice): choice for choice in state.param[name].objects}
    choice = text.replace(" ", "+")  # as in A+, typed without escaping
    if choice not in choices:
        extra = f". {foreign.missing_extras()}" if choice.startswith(foreign.PREFIX) else ""
        raise ValueError(f"it must be one of {', '.join(choices)}{extra}".removesuffix(". "))
    if choice == "file" and getattr(state, f"{name}_file") is None:
        raise ValueError("an uploaded file does not travel in a link, so upload it again")
    return {name: choices[choice]}


def _number(text: str, low: float, high: float, name: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not low <= value <= high * (1 + 2e-4):  # π and 2π are typed to a few decimals
        hint = f"; use 1/q = {1 / value:.6g}" if name == "q" and 0 < value < 1 else ""
        raise ValueError(f"it must be a number from {low:g} to {high:.6g}{hint}")
    return snapped(min(value, high)) if name in ("inclination", "phi0") else min(value, high)


def snapped(angle: float) -> float:
    """Sliders and links round their values, but face-on and edge-on must be exact."""
    nearest = round(angle / (math.pi / 2)) * (math.pi / 2)
    return nearest if abs(angle - nearest) < 1e-5 else angle


def _mode(word: str, available: tuple[Mode, ...]) -> Mode:
    by_label = {label(mode): mode for mode in available}
    if word.strip() not in by_label:
        raise ValueError(f"the modes are {', '.join(by_label)}")
    return by_label[word.strip()]


def _knob(word: str) -> tuple[tuple[Mode, str], float]:
    mode, _, rest = word.partition(".")
    knob, _, factor = rest.partition(":")
    if knob not in KNOB_RANGES:
        raise ValueError(f"a knob is written like 22.lambda:1.1, with one of {', '.join(KNOB_RANGES)}")
    return (_mode(mode, PADE_MODES), knob), _number(factor, *KNOB_RANGES[knob], knob)
