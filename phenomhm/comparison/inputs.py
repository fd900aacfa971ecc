"""Finding the signal that an argument means."""

import os
from collections.abc import Iterable
from pathlib import Path

from ..detector.band import Band
from ..files.access import PathLike
from ..models.interface import Model
from ..models.registry import ModelLike, find_model, waveform_of
from ..physics import parameters as check
from ..physics.binary import Binary
from ..physics.modes import Mode, Source
from .correlations import Correlations
from .references import Reference, read_reference, shipped_reference

SignalLike = ModelLike | Reference


def load_reference(reference: float | PathLike, *, chi1: float = 0.0, chi2: float = 0.0) -> Reference:
    """The shipped SEOBNRv5HM reference at this mass ratio and these spins, or the reference in this file."""
    if isinstance(reference, str | os.PathLike):
        if chi1 or chi2:
            raise ValueError("chi1 and chi2 choose among the shipped references. A file has its own spins.")
        return read_reference(reference)
    q = check.finite("reference", reference, "mass ratio, or a path")
    return shipped_reference(q, *check.check_spins(chi1, chi2))


def load_signal(against: SignalLike) -> Model | Reference | str:
    """The reference in a file (.npz), or else a model. "reference", the shipped one at each binary, stays."""
    if isinstance(against, Reference) or (isinstance(against, str) and against == "reference"):
        return against
    if isinstance(against, str | os.PathLike) and Path(against).suffix.lower() == ".npz":
        return read_reference(against)
    return find_model(against, "against must be 'reference', a reference file,")


def signal_of(against: SignalLike, binary: Binary) -> Source:
    against = load_signal(against)
    if isinstance(against, str):
        against = shipped_reference(**binary.arguments())
    if not isinstance(against, Reference):
        return waveform_of(against, binary.q, binary.chi1, binary.chi2)
    known = against.binary
    if max(abs(known.q / binary.q - 1), abs(known.chi1 - binary.chi1), abs(known.chi2 - binary.chi2)) > 1e-3:
        raise ValueError(f"The reference is at {known}, but {binary} was asked for.")
    return against


def correlations_for(
    band: Band,
    template: Source,
    modes: Iterable[Mode] | None,
    against: SignalLike,
    against_modes: Iterable[Mode] | None,
) -> Correlations:
    signal = signal_of(against, template.binary)
    template_modes = check.check_modes(modes, template.modes)
    signal_modes = check.check_modes(against_modes, signal.modes, "against_modes")
    if not (template_modes and signal_modes):
        raise ValueError("modes and against_modes must each hold at least one mode.")
    return Correlations(band, signal, template, signal_modes, template_modes)
