"""Finding the noise curve or the signal that an argument means."""

import os
import reprlib
from collections.abc import Iterable
from pathlib import Path

from ..detector.band import Band
from ..files.access import PathLike
from ..models.registry import MODEL_CLASSES, ModelLike, binary_of
from ..physics import parameters as check
from ..physics.modes import Mode, Source
from .correlations import Correlations
from .references import Reference, read_reference, shipped_reference

SignalLike = ModelLike | Reference


def load_reference(reference: float | PathLike) -> Reference:
    """The shipped SEOBNRv5HM reference at this mass ratio, or the reference in this file."""
    if isinstance(reference, str | os.PathLike):
        return read_reference(reference)
    return shipped_reference(check.finite("reference", reference, "mass ratio, or a path"))


def signal_of(against: SignalLike, q: float) -> Source:
    """The shipped "reference" at `q`, a reference file (.npz), or else a model."""
    if isinstance(against, str) and against == "reference":
        return shipped_reference(q)
    if isinstance(against, str | os.PathLike) and Path(against).suffix.lower() == ".npz":
        against = read_reference(against)
    if not isinstance(against, Reference):
        names = ("reference", *MODEL_CLASSES)
        allowed = (
            f"against must be {', '.join(map(repr, names))} or the path of a reference or coefficient file"
        )
        if not isinstance(against, (str, os.PathLike, *MODEL_CLASSES.values())):
            raise TypeError(f"{allowed}; got {reprlib.repr(against)}.")
        if isinstance(against, str | os.PathLike) and against not in names and not Path(against).is_file():
            raise ValueError(f"{allowed}; there is no file {os.fspath(against)!r}.")
        return binary_of(against, q)
    if abs(against.q / q - 1) > 1e-3:
        raise ValueError(f"The reference is at q = {against.q:.6g}, but q = {q:.6g} was asked for.")
    return against


def correlations_for(
    band: Band,
    q: float,
    modes: Iterable[Mode] | None,
    model: ModelLike,
    against: SignalLike,
    against_modes: Iterable[Mode] | None,
) -> Correlations:
    template = binary_of(model, q)
    signal = signal_of(against, template.q)
    template_modes = check.check_modes(modes, template.modes)
    signal_modes = check.check_modes(against_modes, signal.modes, "against_modes")
    if not (template_modes and signal_modes):
        raise ValueError("modes and against_modes must each hold at least one mode.")
    return Correlations(band, signal, template, signal_modes, template_modes)
