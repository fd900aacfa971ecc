"""Widgets that are tied to the state in both directions."""

import math
from collections.abc import Callable
from typing import Any, ClassVar

import panel as pn
from bokeh.models import CustomJSTickFormatter

from ..share.links import snapped
from ..state import State
from .style import styled


class Slider(pn.widgets.FloatSlider):
    # Panel waits 50 ms for more moves before it reports one. Moves that arrive during an update are merged
    # in any case, so a far shorter wait is enough to rule out a backlog.
    _debounce: ClassVar[int] = 8
    _busy__ignore: ClassVar[list[str]] = ["value", "value_throttled"]  # a costly count, which we never show


class Toggle(pn.widgets.Toggle):
    _debounce: ClassVar[int] = 1  # so that a move made after a press is not taken before it


def same(a: Any, b: Any) -> bool:
    return math.isclose(a, b, abs_tol=2e-5) if isinstance(a, float) and isinstance(b, float | int) else a == b


def tie(
    widget: Any,
    state: State,
    name: str,
    to_widget: Callable[[Any], Any] = lambda value: value,
    to_state: Callable[[Any], Any] = lambda value: value,
) -> Any:
    """A value is passed on only if it is news, so that no stale echo jerks a slider during a drag."""
    rounds = isinstance(widget, Slider)

    def from_widget(event: Any) -> None:
        if event.new is not None and not same(to_widget(getattr(state, name)), event.new):
            state.change(**{name: to_state(event.new)})
            from_state()  # the state may have refused the value

    def from_state(*_: Any) -> None:
        value = getattr(state, name)
        if not (same(to_widget(value), widget.value) or (rounds and to_state(widget.value) == value)):
            widget.value = to_widget(value)

    from_state()
    widget.param.watch(from_widget, "value")
    state.param.watch(from_state, name)
    return widget


def slider(title: str, start: float, end: float, step: float, shown: str, *classes: str) -> Slider:
    """`shown` is the JavaScript expression that formats the value `tick`."""
    return _slider(title, start, end, step, classes, format=CustomJSTickFormatter(code=f"return {shown}"))


def typed_slider(
    title: str, start: float, end: float, step: float, *classes: str, unit: str = "", **scale: Any
) -> Slider:
    """With a box for its value, which assets/typed.js draws. Its messages use the title's last word."""
    scale = {"name": title.split()[-1], "low": start, "high": end, "unit": unit} | scale
    return _slider(title, start, end, step, classes, show_value=False, tags=[scale])


def _slider(
    title: str, start: float, end: float, step: float, classes: tuple[str, ...], **more: Any
) -> Slider:
    span = {"start": start, "end": end, "step": step, "value": start}
    return Slider(label=title, tooltips=False, **span, **more, **styled("slider", *classes))


def number(state: State, name: str, title: str, step: float, unit: str = "") -> Slider:
    """A slider over one of the state's numbers. With the unit "°", it and its step are in radians."""
    widget = typed_slider(title, *state.bounds(name), step, name, unit=unit)
    return tie(widget, state, name, to_state=snapped if unit == "°" else lambda x: round(float(x), 6))


def ratio_number(state: State, name: str, title: str, ratio: float, unit: str) -> Slider:
    """A slider that counts equal ratios. Its steps give three digits, and a typed value keeps all its own."""
    low, high = state.bounds(name)
    steps = round(math.log(high / low, ratio))

    def value_at(position: float) -> float:
        return float(f"{low * (high / low) ** (position / steps):.{9 if position % 1 else 3}g}")

    widget = typed_slider(title, 0, steps, 1, name, unit=unit, low=low, high=high, steps=steps)
    return tie(widget, state, name, lambda value: steps * math.log(value / low, high / low), value_at)


def buttons(state: State, name: str, options: dict[str, Any], *classes: str) -> pn.widgets.RadioButtonGroup:
    return tie(pn.widgets.RadioButtonGroup(options=options, **styled("segments", *classes)), state, name)


def switch(title: str, *classes: str) -> pn.widgets.CheckBoxGroup:
    """One checkbox, whose value is [title] or []. Unlike a Checkbox, a group has clickable text."""
    return pn.widgets.CheckBoxGroup(options=[title], **styled("check", *classes))


def checkbox(state: State, name: str, title: str, *classes: str) -> pn.widgets.CheckBoxGroup:
    return tie(switch(title, *classes), state, name, lambda on: [title] * on, bool)


def button(title: str, action: Callable[[], None] | None = None, *classes: str) -> pn.widgets.Button:
    widget = pn.widgets.Button(label=title, **styled("button", *classes))
    if action:
        widget.on_click(lambda _: action())
    return widget


def row(*children: Any, classes: tuple[str, ...] = ()) -> pn.Row:
    return pn.Row(*children, **styled("row", *classes))
