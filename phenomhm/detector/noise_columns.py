"""Finding the curves in a noise file, and choosing among them."""

import codecs
import numbers
import re
import reprlib
from dataclasses import dataclass

import numpy as np

from ..files import hdf5
from ..files.archives import gunzipped, read_array
from ..files.limits import NOISE_COLUMNS, NR_SAMPLES, check_size
from ..files.spectra import hdf5_spectra, xml_spectra
from ..files.tables import Table, parse_table
from ..numerics.arrays import Real

_STRAIN_BELOW = 1e-12  # no frequency column gets down to this, and every strain column does
_KIND_WORDS = {"asd": r"(?<![a-z])asd|amplitude|sqrt|√|rthz", "psd": r"(?<![a-z])psd|power spec"}
_UNIT = r"\s*/?[(\[].*"
_MOST_LISTED = 20


@dataclass(frozen=True, eq=False)
class Curve:
    """One column of a noise file, as it was stored, against frequencies in Hz."""

    number: int
    heading: str
    frequencies: Real
    values: Real

    @property
    def title(self) -> str:
        return f"{self.number}, {self.heading[:60]!r}" if self.heading else str(self.number)

    @property
    def summary(self) -> str:
        """The heading, or else two values to know the curve by."""
        if self.heading:
            return self.heading[:60]
        offsets = np.nan_to_num(np.abs(self.frequencies[:, None] - [10, 100]), nan=np.inf)
        rows = dict.fromkeys(offsets.argmin(axis=0))
        return ", ".join(f"{self.values[row]:.2g} at {self.frequencies[row]:.0f} Hz" for row in rows)

    @property
    def kind_named(self) -> str | None:
        named = [kind for kind, words in _KIND_WORDS.items() if re.search(words, self.heading.lower())]
        return named[0] if len(named) == 1 else None


def read_curves(content: bytes, name: str, limit: int) -> list[Curve]:
    """Every curve in a text, .npy, HDF5 or XML file, gzipped or not, that unpacks to `limit` bytes."""
    content = gunzipped(content, name, limit)
    if content.startswith(b"\x1f\x8b"):
        raise ValueError(f"{name} is gzipped twice. Unpack it once.")
    if content.startswith(b"\x93NUMPY"):
        return _curves_in(_as_table(read_array(content, name), name), name)
    if content.startswith(hdf5.MAGIC):
        spectra = hdf5_spectra(content, name, limit)
    elif content.removeprefix(codecs.BOM_UTF8).startswith((b"<?xml", b"<LIGO_LW")):
        spectra = xml_spectra(content, name)
    else:
        return _curves_in(parse_table(content, name), name)
    _check_count(len(spectra), name)
    if not all(len(spectrum.values) for spectrum in spectra):
        raise ValueError(f"{name} holds an empty frequency series.")
    return [Curve(number, *spectrum) for number, spectrum in enumerate(spectra, start=2)]


def is_one_curve(curves: list[Curve]) -> bool:
    """Whether there is nothing to choose: one column, or the ASD and the PSD of one curve."""
    by_kind = {curve.kind_named: curve.values for curve in curves}
    if len(curves) == 2 and by_kind.keys() == {"asd", "psd"} and len(by_kind["asd"]) == len(by_kind["psd"]):
        return np.allclose(by_kind["asd"], np.sqrt(np.abs(by_kind["psd"])), 0.05, 0, equal_nan=True)
    return len(curves) == 1


def choose_curve(curves: list[Curve], name: str, kind: str | None, column: int | str | None) -> Curve:
    """The curve that `column` means. A refusal lists the curves."""
    if column is None:
        if is_one_curve(curves):
            return next((curve for curve in curves if curve.kind_named == (kind or "psd")), curves[0])
        problem = f"{name} has {curves[-1].number} columns, with {len(curves)} curves"
    else:
        matches = _matches(curves, column)
        if len(matches) == 1:
            return matches[0]
        problem = f"{name} has {'several curves' if matches else 'no curve'} in column {reprlib.repr(column)}"
    listed = [f"{curve.number} ({curve.summary})" for curve in curves[:_MOST_LISTED]]
    listed += [f"and {len(curves) - _MOST_LISTED} more"] * (len(curves) > _MOST_LISTED)
    raise ValueError(
        f"{problem}. Choose one by its number or heading, with load_noise(path, column=...) "
        f"or --noise-column: {', '.join(listed)}."
    )


def _matches(curves: list[Curve], column: int | str) -> list[Curve]:
    """By number; or by the whole heading, the heading without its unit, or a part of it, in that order."""
    if isinstance(column, bool) or not isinstance(column, str | numbers.Integral):
        raise TypeError(f"column must be a heading or a whole number from 1; got {reprlib.repr(column)}.")
    wanted = str(column).strip().lower()
    if re.fullmatch("[+-]?[0-9]{1,9}", wanted):
        return [curve for curve in curves if curve.number == int(wanted)]
    headed = {curve: curve.heading.lower() for curve in curves if curve.heading and wanted}
    return (
        [curve for curve, heading in headed.items() if heading == wanted]
        or [curve for curve, heading in headed.items() if re.sub(_UNIT, "", heading) == wanted]
        or [curve for curve, heading in headed.items() if wanted in re.sub(_UNIT, "", heading)]
    )


def _check_count(columns: int, name: str) -> None:
    if columns > NOISE_COLUMNS:
        raise ValueError(f"{name} has {columns:,} columns; the limit is {NOISE_COLUMNS:,}.")


def _as_table(array: np.ndarray, name: str) -> Table:
    if array.ndim != 2 or array.dtype.kind not in "fiuc" or min(array.shape) < 2:
        raise ValueError(f"{name} must hold a table of numbers: frequencies, and ASD or PSD values.")
    if array.imag.any():
        raise ValueError(f"{name} must hold real numbers. A complex series is a signal, not a noise curve.")
    check_size(name, max(array.shape), NR_SAMPLES)
    columns = array.real.T if len(array) >= array.shape[1] else array.real  # np.save(path, [f, psd])
    return Table(columns.astype(float), tuple(range(1, len(columns) + 1)))


def _curves_in(table: Table, name: str) -> list[Curve]:
    columns = table.columns
    if len(columns) < 2:
        raise ValueError(f"{name} needs a column of frequencies and a column of ASD or PSD values.")
    _check_count(len(columns), name)
    headings = table.headings or ("",) * len(columns)
    curves = [i for i, c in enumerate(columns) if np.any((c != 0) & (np.abs(c) < _STRAIN_BELOW))]
    if len(curves) in (0, len(columns)):  # not in units of strain, so only the order is left to go by
        curves = list(range(1, len(columns)))
    axes = _axes(table, [i for i in range(len(columns)) if i not in curves])
    found = []
    for i in curves:
        # Curves on different grids stand side by side, each after its own frequencies.
        axis = max((j for j in axes if j < i), default=axes[0])
        if axis - 1 in axes or axis + 1 in axes:
            raise ValueError(
                f"{name} has {len(columns)} columns, and it is not clear which holds the frequency. "
                'Head that one "Hz".'
            )
        scale = 1e3 if "khz" in headings[axis].lower() else 1.0
        found.append(Curve(table.numbers[i], headings[i], scale * columns[axis], columns[i]))
    return found


def _axes(table: Table, axes: list[int]) -> list[int]:
    """Those of the columns that look most like frequencies: by heading, then by value."""
    columns = table.columns
    steps = {i: np.diff(columns[i][np.isfinite(columns[i])]) for i in axes}
    named = [i for i in axes if table.labels and re.search(r"freq|hz|^f\b", table.labels[i])]
    axes = named or axes
    axes = [i for i in axes if steps[i].any() and ((steps[i] >= 0).all() or (steps[i] <= 0).all())] or axes
    return [i for i in axes if not (columns[i][0] in (0, 1) and (steps[i] == 1).all())] or axes
