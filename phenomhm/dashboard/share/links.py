"""The state as URL parameters. Their names are public: docs/dashboard.md lists them."""

import math
from collections.abc import Iterable, Mapping
from typing import Any
from urllib.parse import urlencode

import param

from ...models import foreign
from ...models.interface import Model
from ...physics.modes import Mode, label
from ...physics.pn_amplitude import PADE_MODES
from ..content.catalogue import LESSONS
from ..content.pin import PINNED
from ..state import SLIDERS, State
from ..workbench.choices import KNOB_RANGES

_CHOICES, _NUMBERS, _SWITCHES = (
    [name for name, each in State.param.objects().items() if isinstance(each, kind) and each.precedence != -1]
    for kind in (param.Selector, param.Number, param.Boolean)
)
_NAMES = (*_CHOICES, *_NUMBERS, *_SWITCHES, "knobs", "enlarged")  # the model first: it sets the ranges
_TRUTH = {"1": True, "true": True, "0": False, "false": False}


def query(state: State) -> str:
    """The four sliders, and whatever else differs from its default. The pin's names start with "pin_"."""
    always = _always_said(state)
    values = {name: getattr(state, name) for name in (*_NAMES, "modes_off")}
    words = _words(values, always, state.named_model(state.model))
    if pin := state.pin:
        pinned = _words(pin._asdict(), always, pin.fitted_model)
        words |= {f"pin_{name}": word for name, word in pinned.items()}
    return urlencode(words, safe=",:")


def _always_said(state: State) -> set[str]:
    """A server can start on another model, reference or strain, so for those the default must be said too."""
    needed = {
        "reference": state.reference_file or state.reference_given,
        "tab": state.event_file,
        "event": state.event_file,
        "seed": (state.tab, state.event) == ("observe", "mystery"),
    }
    return {*SLIDERS, "model", *(name for name, is_needed in needed.items() if is_needed)}


def _words(values: Mapping[str, Any], always: set[str], model: Model) -> dict[str, str]:
    words = {}
    for name in dict.fromkeys((*SLIDERS, *_NUMBERS, *_SWITCHES, *_CHOICES, "enlarged")):
        if name in values and (name in always or values[name] != State.param[name].default):
            words[name] = values[name] if isinstance(values[name], str) else f"{values[name]:.10g}"
    if (off := values["modes_off"]).intersection(model.modes):
        words["modes"] = ",".join(label(mode) for mode in model.modes if mode not in off) or "none"
    if knobs := values["knobs"]:
        words["knobs"] = ",".join(f"{label(mode)}.{knob}:{factor:g}" for (mode, knob), factor in knobs)
    return words


def apply(state: State, arguments: Mapping[str, str]) -> None:
    """Take every good value, and report each bad one. Names that are not ours are left alone."""
    if arguments.get("tab") == "learn" and not arguments.keys() & set(SLIDERS):  # a link to a lesson's start
        state.show(LESSONS.get(arguments.get("lesson", ""), LESSONS[state.lesson]).settings)
    problems = _take(state, arguments, (*_NAMES, "modes"))
    pinned = [
        name for name in (*_NAMES, "modes") if name in (*PINNED, "modes") and f"pin_{name}" in arguments
    ]
    if pinned:
        before = State(model_file=state.model_file)
        for key, given in state.given.items():
            before.give(key, given)
        bad = _take(before, arguments, pinned, "pin_")
        # Part of a pin would be another binary, so it is taken whole or not at all.
        state.change(pin=None if bad else before.as_pin(before.binary))
        problems += [*bad, "So nothing is pinned."] if bad else []
    if problems:
        state.change(message="\n".join(problems))


def _take(state: State, arguments: Mapping[str, str], names: Iterable[str], prefix: str = "") -> list[str]:
    problems = []
    for name in names:
        if (text := arguments.get(prefix + name)) is not None:
            try:
                state.change(**_parse(state, name, text))
            except ValueError as error:
                problems.append(unused(prefix + name, text, str(error)))
    return problems


def unused(name: str, text: str, cause: str) -> str:
    shown = text if len(text) <= 60 else f"{text[:60]}…"
    return f"The link's {name} = “{shown}” was not used: {cause}."


def _parse(state: State, name: str, text: str) -> dict[str, Any]:
    if name in _NUMBERS:
        low, high = state.bounds(name)
        if low == high and text not in ("0", "0.0"):
            raise ValueError("this model has no spins")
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
    if name == "enlarged":  # the page knows which plots it has
        return {name: text}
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
