"""Source models for Bilby's `WaveformGenerator`. docs/pycbc-bilby.md shows them in use.

Taking one of these names imports Bilby, if it is installed, and adds the hooks of `hooks.py` to it.
"""

from typing import Any

__all__ = [
    "binary_black_hole",
    "binary_black_hole_frequency_sequence",
    "binary_black_hole_relative_binning",
    "convert_parameters",
    "lal_binary_black_hole_relative_binning",
]


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from . import hooks, source_models

    hooks.install()
    return getattr(source_models, name)


def __dir__() -> list[str]:
    return __all__
