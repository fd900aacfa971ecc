"""A shortcut through Bokeh, which spends half of a page's time on working out the same defaults again.

Each read of a property that was never set walks the class's ancestors, copies the default and validates it.
The answers depend only on the class, so they are kept. This reaches into Bokeh, and is done only for the
versions that tests/dashboard/test_defaults.py has been run against. Others are slower, but right.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

import bokeh
from bokeh.core.has_props import HasProps
from bokeh.core.property.descriptors import PropertyDescriptor

_KNOWN_VERSIONS = ("3.9.",)
_IMMUTABLE = (type(None), bool, int, float, str)


@cache
def remember_defaults() -> None:
    if bokeh.__version__.startswith(_KNOWN_VERSIONS):
        overridden: Any = cache(HasProps._overridden_defaults.__func__)
        HasProps._overridden_defaults = classmethod(overridden)
        HasProps.themed_values = lambda model: model.__dict__.get("__themed_values__")
        PropertyDescriptor.has_unstable_default = _once_per_class(PropertyDescriptor.has_unstable_default)
        PropertyDescriptor._get_default = _kept(PropertyDescriptor._get_default)


def _once_per_class(ask: Callable[[Any, Any], bool]) -> Callable[[Any, Any], bool]:
    answers: dict[tuple[Any, type], bool] = {}

    def answer(descriptor: Any, model: Any) -> bool:
        key = descriptor, type(model)
        if key not in answers:
            answers[key] = ask(descriptor, model)
        return answers[key]

    return answer


def _kept(work_out: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    """An "unstable" default, such as a list, belongs to one model. Only constants are shared."""
    constants: dict[tuple[Any, type], Any] = {}

    def default(descriptor: Any, model: Any) -> Any:
        if "__themed_values__" in model.__dict__:
            return work_out(descriptor, model)
        if descriptor.name in model._unstable_default_values:
            return model._unstable_default_values[descriptor.name]
        key = descriptor, type(model)
        if key in constants:
            return constants[key]
        value = work_out(descriptor, model)
        if isinstance(value, _IMMUTABLE) and not descriptor.has_unstable_default(model):
            constants[key] = value
        return value

    return default
