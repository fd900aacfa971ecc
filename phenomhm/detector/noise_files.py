"""Noise curves from users' text files."""

import re
from pathlib import Path

import numpy as np

from ..files.access import PathLike, read_bytes
from ..files.limits import TEXT_BYTES
from ..files.tables import Table, parse_table
from ..numerics.arrays import Real
from .noise import NoiseCurve

_BAND = (20.0, 8192.0)  # Hz; the top is where the models end for 10 solar masses

# The lowest value of a detector's curve. Any ASD lies many decades above any PSD.
_LOWEST = {"asd": (1e-27, 1e-15), "psd": (1e-54, 1e-33)}
_STRAIN_BELOW = 1e-12  # no frequency column gets down to this, and every strain column does

# A NoiseCurve is finite, so a gap inside it is this many times above its highest PSD.
_NO_WEIGHT = 1e20

_KIND_WORDS = {"asd": r"(?<![a-z])asd|amplitude|sqrt|√|rthz", "psd": r"(?<![a-z])psd|power spec"}


def read_noise(path: PathLike, kind: str | None = None) -> NoiseCurve:
    """The noise curve in a text file of frequencies in Hz and a one-sided ASD or PSD.

    The size of the values tells an ASD from a PSD, unless `kind` is "asd" or "psd".
    """
    return parse_noise(read_bytes(path, TEXT_BYTES), Path(path).name, kind)


def parse_noise(content: bytes, name: str, kind: str | None = None) -> NoiseCurve:
    """As `read_noise`, for the content of a file called `name`."""
    if kind not in (None, "asd", "psd"):
        raise ValueError(f'kind must be "asd", "psd" or None, not {kind!r}.')
    table = parse_table(content, name)
    frequencies, values, label = _choose_columns(table, name, kind)
    frequencies, values, remarks = _tidy(frequencies, values, name)

    usable = (values > 0) & np.isfinite(values)
    if usable.sum() < 2:
        raise ValueError(f"{name} needs at least two frequencies with a positive, finite value.")
    low, high = frequencies[usable][[0, -1]]
    if high <= _BAND[0] or low >= _BAND[1]:
        raise ValueError(
            f"{name} covers {low:.3g} to {high:.3g} Hz, which misses our band of "
            f"{_BAND[0]:g} to {_BAND[1]:g} Hz."
        )
    if not usable.all():
        remarks.append(f"No weight at {_rows((~usable).sum())} with a zero or infinite value.")
    inside = (frequencies >= low) & (frequencies <= high)
    frequencies, values, usable = frequencies[inside], values[inside], usable[inside]

    reason = "as asked" if kind else "by the size of its values"
    if kind is None:
        kind = _detect_kind(values[usable].min(), name)
        if _kind_named(label) not in (None, kind):
            reason += " and despite its heading"
    with np.errstate(over="ignore", under="ignore"):
        psd = values**2 if kind == "asd" else values
        psd = np.where(usable, psd, _NO_WEIGHT * psd[usable].max())
    if not np.all((psd > 0) & np.isfinite(psd)):
        raise ValueError(f"{name} has values too large or too small for a strain {kind.upper()}.")
    taken = "an ASD" if kind == "asd" else "a PSD"
    note = " ".join([f"Taken as {taken}, {reason}, from {low:.4g} to {high:.4g} Hz.", *remarks])
    return NoiseCurve(name=name, frequencies=frequencies, psd=psd, note=note)


def _rows(count: int) -> str:
    return "1 row" if count == 1 else f"{count:,} rows"


def _kind_named(label: str) -> str | None:
    named = [kind for kind, words in _KIND_WORDS.items() if re.search(words, label)]
    return named[0] if len(named) == 1 else None


def _detect_kind(lowest: float, name: str) -> str:
    for kind, (least, most) in _LOWEST.items():
        if least <= lowest <= most:
            return kind
    raise ValueError(
        f"{name} has a lowest value of {lowest:.3g}, unlike a strain ASD (about 1e-23) or PSD (about 1e-46). "
        'Rescale it, or give its kind as "asd" or "psd".'
    )


def _choose_columns(table: Table, name: str, kind: str | None) -> tuple[Real, Real, str]:
    """Frequencies in Hz, the curve's values, and the curve's heading."""
    columns = table.columns
    if len(columns) < 2:
        raise ValueError(f"{name} needs a column of frequencies and a column of ASD or PSD values.")
    labels = table.labels or ("",) * len(columns)
    curves = [i for i, c in enumerate(columns) if np.any((c != 0) & (np.abs(c) < _STRAIN_BELOW))]
    if len(columns) == 2 and len(curves) != 1:
        curves = [1]
    axes = [i for i in range(len(columns)) if i not in curves]
    if len(axes) > 1:
        named = [i for i in axes if re.search(r"freq|hz|^f\b", labels[i])]
        axes = named or [
            i for i in axes if not (columns[i][0] in (0, 1) and np.all(np.diff(columns[i]) == 1))
        ]
    if len(curves) > 1:
        kinds = {i: _kind_named(labels[i]) for i in curves}
        if len(curves) == 2 and set(kinds.values()) == {"asd", "psd"}:
            curves = [i for i in curves if kinds[i] == (kind or "psd")]
    if len(axes) != 1 or len(curves) != 1:
        raise ValueError(
            f"{name} has {len(columns)} columns, and it is not clear which curve to use. "
            "Keep two: the frequency in Hz and the ASD or PSD."
        )
    scale = 1e3 if "khz" in labels[axes[0]] else 1.0
    return scale * columns[axes[0]], columns[curves[0]], labels[curves[0]]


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
