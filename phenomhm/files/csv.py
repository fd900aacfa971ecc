"""The CSV files that the commands and the dashboard write. docs/command-line.md describes the format."""

import re
from collections.abc import Iterator, Mapping

import numpy as np
from numpy.typing import ArrayLike

FORMAT = "phenomhm-csv"
VERSION = 1

ROWS_AT_ONCE = 50_000
# A spreadsheet knows nothing of comments: a cell starts after any comma or semicolon, even in a file name.
_FORMULA = re.compile(r"([,;]\s*)(?=[=+\-@])")


def csv_text(title: str, parameters: Mapping[str, object], columns: Mapping[str, ArrayLike]) -> str:
    """Comment lines with the format version, title and parameters, then a header row and the columns.

    Column names should carry their units. The columns have one length, and hold real numbers or text.
    """
    return "".join(csv_chunks(title, parameters, columns))


def csv_chunks(
    title: str, parameters: Mapping[str, object], columns: Mapping[str, ArrayLike]
) -> Iterator[str]:
    """`csv_text` in pieces of whole lines, for tables too long to hold as one string."""
    arrays = [np.asarray(column) for column in columns.values()]
    if len({array.shape for array in arrays}) != 1 or arrays[0].ndim != 1:
        raise ValueError("A table needs at least one column, and its columns must be flat and of one length.")
    if any(array.dtype.kind == "c" for array in arrays):
        raise ValueError("A complex column must be split into its real and imaginary parts.")

    comments = [f"format: {FORMAT} {VERSION}", f"title: {title}"]
    comments += [f"{name}: {_worded(value)}" for name, value in parameters.items()]
    yield "".join(f"# {_inert(line)}\n" for line in comments) + ",".join(map(_cell, columns)) + "\n"
    for start in range(0, len(arrays[0]), ROWS_AT_ONCE):
        cells = [
            map(repr if array.dtype.kind in "fiu" else _cell, array[start : start + ROWS_AT_ONCE].tolist())
            for array in arrays
        ]
        yield "\n".join(map(",".join, zip(*cells, strict=True))) + "\n"


def _worded(value: object) -> str:
    if isinstance(value, np.ndarray):
        value = value.tolist()
    return " ".join(map(str, value)) if isinstance(value, list | tuple) else str(value)


def _inert(text: str) -> str:
    """The text on one line, with no double quote to open a cell and no cell that reads as a formula."""
    line = "".join(char if char.isprintable() else " " for char in text).replace('"', "'")
    return _FORMULA.sub(r"\1'", line)


def _cell(value: object) -> str:
    text = _inert(str(value)).strip()
    if text.startswith(tuple("=+-@#")):
        text = f"'{text}"
    return f'"{text}"' if re.search("[,;#]", text) else text
