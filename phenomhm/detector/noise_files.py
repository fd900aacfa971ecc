"""Noise curves from users' files."""

from pathlib import Path

import numpy as np

from ..files.access import PathLike, read_bytes
from ..files.limits import TEXT_BYTES
from ..numerics.arrays import Real
from .noise import NoiseCurve
from .noise_columns import Curve, choose_curve, read_curves

_BAND = (20.0, 8192.0)  # Hz; the top is where the models end for 10 solar masses

# The lowest value of a detector's curve. Any ASD lies many decades above any PSD.
_LOWEST = {"asd": (1e-27, 1e-15), "psd": (1e-54, 1e-33)}
_FILLER = 1e-6  # in a curve of that size, a value above this stands for "no data"

# A NoiseCurve is finite, so a gap inside it is this many times above its highest PSD.
_NO_WEIGHT = 1e20


def read_noise(path: PathLike, kind: str | None = None, column: int | str | None = None) -> NoiseCurve:
    """The noise curve in a file of frequencies in Hz and a one-sided ASD or PSD.

    The size of the values tells an ASD from a PSD, unless `kind` is "asd" or "psd".
    """
    return parse_noise(read_bytes(path, TEXT_BYTES), Path(path).name, kind, column)


def parse_noise(
    content: bytes, name: str, kind: str | None = None, column: int | str | None = None
) -> NoiseCurve:
    """As `read_noise`, for the content of a file called `name`."""
    return noise_from(read_curves(content, name, TEXT_BYTES), name, kind, column)


def noise_from(curves: list[Curve], name: str, kind: str | None, column: int | str | None) -> NoiseCurve:
    """As `read_noise`, for the curves of a file called `name`."""
    if kind not in (None, "asd", "psd"):
        raise ValueError(f'kind must be "asd", "psd" or None, not {kind!r}.')
    curve = choose_curve(curves, name, kind, column)
    frequencies, values, remarks = _tidy(curve.frequencies, curve.values, name)
    if column is not None:
        remarks.insert(0, f"Read column {curve.title}.")

    usable = (values > 0) & np.isfinite(values)
    if not usable.all():
        remarks.append(f"No weight at {_rows((~usable).sum())} with a zero or infinite value.")
    filler = usable & (values > _FILLER)
    if filler.any() and values[usable].min() <= _LOWEST["asd"][1]:
        remarks.append(f"No weight at {_rows(filler.sum())} filled with {values[filler].min():g} or more.")
        usable &= ~filler
    if usable.sum() < 2:
        raise ValueError(f"{name} needs at least two frequencies with a positive, finite value.")
    low, high = frequencies[usable][[0, -1]]
    if high <= _BAND[0] or low >= _BAND[1]:
        raise ValueError(
            f"{name} covers {low:.3g} to {high:.3g} Hz, which misses our band of "
            f"{_BAND[0]:g} to {_BAND[1]:g} Hz."
        )
    inside = (frequencies >= low) & (frequencies <= high)
    frequencies, values, usable = frequencies[inside], values[inside], usable[inside]

    found = kind or _detect_kind(values[usable].min(), name)
    reason = "as asked" if kind else "by the size of its values"
    if not kind and curve.kind_named not in (None, found):
        reason += " and despite its heading"
    with np.errstate(over="ignore", under="ignore"):
        psd = values**2 if found == "asd" else values
        psd = np.where(usable, psd, _NO_WEIGHT * psd[usable].max())
    if not np.all((psd > 0) & np.isfinite(psd)):
        raise ValueError(f"{name} has values too large or too small for a strain {found.upper()}.")
    taken = "an ASD" if found == "asd" else "a PSD"
    note = " ".join([f"Taken as {taken}, {reason}, from {low:.4g} to {high:.4g} Hz.", *remarks])
    return NoiseCurve(name, frequencies, psd, note, kind, None if column is None else curve.number)


def _rows(count: int) -> str:
    return "1 row" if count == 1 else f"{count:,} rows"


def _detect_kind(lowest: float, name: str) -> str:
    for kind, (least, most) in _LOWEST.items():
        if least <= lowest <= most:
            return kind
    raise ValueError(
        f"{name} has a lowest value of {lowest:.3g}, unlike a strain ASD (about 1e-23) or PSD (about 1e-46). "
        'Rescale it (PyCBC\'s searches multiply a PSD by DYN_RANGE_FAC²), or give its kind as "asd" or "psd".'
    )


def _tidy(frequencies: Real, values: Real, name: str) -> tuple[Real, Real, list[str]]:
    """Complete rows at positive frequencies, ascending and without repeats, and what was dropped."""
    remarks = []
    complete = np.isfinite(frequencies) & ~np.isnan(values)
    if not complete.all():
        remarks.append(f"Dropped {_rows((~complete).sum())} with a missing value.")
    frequencies, values = frequencies[complete], values[complete]
    if np.any(frequencies < 0):
        raise ValueError(
            f"{name} has a negative frequency, {frequencies.min():g} Hz. Give a one-sided curve."
        )
    if np.any(values < 0):
        at = np.argmax(values < 0)
        raise ValueError(
            f"{name} has a negative value, {values[at]:g} at {frequencies[at]:g} Hz. "
            "Give the ASD or PSD itself, not its logarithm."
        )
    if np.any(frequencies == 0):
        remarks.append("Dropped 0 Hz.")
    order = np.argsort(frequencies, kind="stable")
    order = order[frequencies[order] > 0]
    frequencies, values = frequencies[order], values[order]

    repeats = np.flatnonzero(np.diff(frequencies) == 0) + 1
    clashes = repeats[~np.isclose(values[repeats], values[repeats - 1], rtol=1e-6, atol=0)]
    if clashes.size:
        at = clashes[0]
        raise ValueError(
            f"{name} gives two values at {frequencies[at]:.10g} Hz: "
            f"{values[at - 1]:.7g} and {values[at]:.7g}. "
            "Keep one, or save the frequencies with more digits."
        )
    if repeats.size:
        remarks.append(f"Dropped {_rows(repeats.size)} repeating another.")
    return np.delete(frequencies, repeats), np.delete(values, repeats), remarks
