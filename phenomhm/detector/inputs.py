"""Finding the noise curve and the band that arguments mean."""

import os
import reprlib
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from ..physics import parameters as check
from .band import Band, band_of
from .noise import BUILT_IN, NoiseCurve, built_in_noise
from .noise_files import read_noise

NoiseLike = str | os.PathLike[str] | NoiseCurve


def load_noise(
    noise: NoiseLike = "aLIGO", kind: str | None = None, *, column: int | str | None = None
) -> NoiseCurve:
    """The curve called "aLIGO", "A+" or "ET", or the one in a file of frequencies and values.

    A file's `kind`, "asd" or "psd", is detected unless given, and the result's `note` says which it was.
    `column` chooses among several curves: a heading, or a number counted from 1 over all columns.
    """
    allowed = f"noise must be {', '.join(map(repr, BUILT_IN))} or the path of a file"
    if not isinstance(noise, str | os.PathLike | NoiseCurve):
        raise TypeError(f"{allowed}; got {reprlib.repr(noise)}.")
    if column is not None and (isinstance(noise, NoiseCurve) or noise in BUILT_IN):
        raise ValueError(f"column chooses a curve in a file, but noise is {noise!r}.")
    if isinstance(noise, NoiseCurve):
        return noise
    if noise in BUILT_IN:
        return built_in_noise(noise)
    if not Path(noise).is_file():
        raise ValueError(f"{allowed}; there is no file {os.fspath(noise)!r}.")
    return read_noise(noise, kind, column)


def band_for(total_masses: Iterable[Any], noise: NoiseLike, f_min: float) -> Band:
    masses = tuple(map(check.check_total_mass, total_masses))
    return band_of(masses, load_noise(noise), check.positive("f_min", f_min, "Hz"))
