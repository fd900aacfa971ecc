"""Numeric text tables, as programs, spreadsheets and people save them."""

import csv
import math
import re
import unicodedata
from array import array
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from .access import decode_text
from .archives import gunzipped
from .limits import NR_SAMPLES, TEXT_BYTES, check_bytes, check_size

Column = NDArray[np.float64]

# In order of trial. None is any run of white space; it comes last because "1, 2" has both.
_DELIMITERS = (";", "|", ",", None)
_COMMENT = re.compile(r"[#%!]|//")
_SPREADSHEET_ERROR = re.compile(r"#(?:n/a\b|name\?|(?:div/0|value|ref|num|null)!)")
_MISSING = frozenset({"", "-", "--", "na", "n/a", "null", "none"})
_NUMBER = re.compile(
    r"[+-]?(?:[0-9][0-9.,' ]*|[.,][0-9]+)(?:[ed]?[+-][0-9]+|[ed][0-9]+)?|[+-]?(?:nan|inf(?:inity)?)"
)
_GROUPED = {
    ".": re.compile(r"[+-]?[1-9][0-9]{0,2}(?:[,' ][0-9]{3})+(?:\.[0-9]*)?"),
    ",": re.compile(r"[+-]?[1-9][0-9]{0,2}(?:[.' ][0-9]{3})+(?:,[0-9]*)?"),
}
_BARE_EXPONENT = re.compile(r"(?<=[0-9.])(?=[+-][0-9]{3}$)")  # Fortran writes 1.0D-100 as 1.0-100
_TYPOGRAPHY = {"\u2212": "-", "\u2013": "-", "\u2019": "'", "\ufeff": "", "\u200b": "", "\x1a": ""}
_HEADER_LINES = 10_000  # the search for the first row gives up here


@dataclass(frozen=True)
class Table:
    """The numbers of a text table, and what stood above them."""

    columns: Column
    """Shape (columns, rows). An empty cell is NaN, and columns with no number are left out."""
    numbers: tuple[int, ...]
    """Each column's place in the file, counted from 1 over all columns."""
    headings: tuple[str, ...] = ()
    """One for each column, or nothing if no header row fits the columns."""

    @property
    def labels(self) -> tuple[str, ...]:
        """The headings in lower case."""
        return tuple(heading.lower() for heading in self.headings)


def parse_table(content: bytes, name: str) -> Table:
    """Read a table of two or more numeric columns, gzipped or not. `name` stands for the file in messages."""
    check_bytes(name, len(content), TEXT_BYTES)
    text = _plain(decode_text(gunzipped(content, name, TEXT_BYTES), name), name)
    lines = _SPREADSHEET_ERROR.sub("nan", text.lower()).split("\n")
    start, delimiter = _first_row(lines, name)
    if delimiter is None and "\t" in text and _has_gaps_between_tabs(lines, start):
        delimiter = "\t"
    decimal = _decimal_mark(lines, start, delimiter, name)
    columns = _numbers(lines, start, delimiter, decimal, name)
    headings = _headings(text.split("\n", start)[:start], delimiter, len(columns))
    filled = [i for i, column in enumerate(columns) if not np.isnan(column).all()]
    first = 0 if delimiter == "|" and lines[start].lstrip().startswith("|") else 1  # a border is no column
    return Table(
        columns=columns[filled],
        numbers=tuple(first + i for i in filled),
        headings=tuple(headings[i] for i in filled) if headings else (),
    )


def _plain(text: str, name: str) -> str:
    check_size(name, max(text.count("\n"), text.count("\r")), NR_SAMPLES)
    text = unicodedata.normalize("NFKC", text)
    for old, new in _TYPOGRAPHY.items():
        text = text.replace(old, new)
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _split(line: str, delimiter: str | None) -> list[str]:
    if delimiter is None:
        return line.replace('"', " ").split()
    if '"' in line and len(line) < csv.field_size_limit():
        cells = next(csv.reader([line.strip()], delimiter=delimiter, skipinitialspace=True))
    else:
        cells = line.split(delimiter)
    return [cell.strip() for cell in cells]


def _cells(line: str, delimiter: str | None) -> list[str]:
    """The cells before any comment, or none if all are empty."""
    cells = _split(_COMMENT.split(line, maxsplit=1)[0], delimiter)
    return cells if any(cells) else []


def _rows(lines: list[str], start: int, delimiter: str | None) -> Iterator[tuple[int, list[str]]]:
    """Line number and cells of each line that holds something."""
    for index in range(start, len(lines)):
        if cells := _cells(lines[index], delimiter):
            yield index + 1, cells


def _is_number(cell: str) -> bool:
    if not _NUMBER.fullmatch(cell):
        return False
    return " " not in cell or any(pattern.fullmatch(cell) for pattern in _GROUPED.values())


def _is_word(cell: str) -> bool:
    """Text that is not a number, not even a mistyped one."""
    return cell not in _MISSING and not _is_number(cell) and not re.match(r"[+-]?[.,]?[0-9]", cell)


def _starts_table(lines: list[str], index: int, delimiter: str | None) -> bool:
    cells = _cells(lines[index], delimiter)
    if sum(map(_is_number, cells)) < 2:
        return False
    if all(cell in _MISSING or _is_number(cell) for cell in cells):
        return True
    # Words make it a title, unless they go on down the table as a column of remarks.
    _, below = next(_rows(lines, index + 1, delimiter), (0, []))
    if delimiter is not None:
        below = (below + [""] * len(cells))[: len(cells)]
    return len(below) == len(cells) and all(
        _is_number(under) if _is_number(cell) else (not cell or _is_word(cell)) and not _is_number(under)
        for cell, under in zip(cells, below, strict=True)
    )


def _first_row(lines: list[str], name: str) -> tuple[int, str | None]:
    """Index and delimiter of the first row of numbers."""
    for index in range(min(len(lines), _HEADER_LINES)):
        for delimiter in _DELIMITERS:
            if _starts_table(lines, index, delimiter):
                width = len(_cells(lines[index], delimiter))
                while index and _is_damaged_row(_cells(lines[index - 1], delimiter), width):
                    index -= 1
                return index, delimiter
    shown = next((line.strip() for line in reversed(lines[:_HEADER_LINES]) if line.strip()), None)
    if shown is None:
        raise ValueError(f"{name} is empty.")
    raise ValueError(f"{name} does not start a table of two or more numeric columns: it has {shown[:60]!r}.")


def _is_damaged_row(cells: list[str], width: int) -> bool:
    """A row with a gap or a typing error, which must not pass for a title."""
    numbers = [cell for cell in cells if _is_number(cell)]
    if len(cells) != width or not numbers:
        return False
    return not any(map(_is_word, cells)) or any(re.search("[ed]", cell) for cell in numbers)


def _has_gaps_between_tabs(lines: list[str], start: int) -> bool:
    """Whether tabs bound cells, as from a spreadsheet, and some are empty. Otherwise tabs are white space."""
    filled = {
        tuple(map(bool, cells)) for _, cells in _rows(lines, start, "\t") if any(map(_is_number, cells))
    }
    return len(filled) > 1 and len(set(map(len, filled))) == 1


def _decimal_mark(lines: list[str], start: int, delimiter: str | None, name: str) -> str:
    """Point or comma, from the cells that can be read in only one way."""
    if not any("," in line and (delimiter != "," or '"' in line) for line in lines[start:]):
        return "."
    doubtful = None
    for number, cells in _rows(lines, start, delimiter):
        for cell in filter(_is_number, cells):
            for mark, other in (".,", ",."):
                if mark in cell and not _GROUPED[other].fullmatch(cell):
                    return mark
            if "," in cell:
                doubtful = doubtful or (number, cell)
    if doubtful and delimiter != ";":
        raise ValueError(
            f"{name}, line {doubtful[0]}: the comma in {doubtful[1]!r} could mark decimals or thousands. "
            "Save the table with decimal points and no thousands separators."
        )
    return "," if doubtful else "."


def _number(cell: str, decimal: str) -> float:
    if cell in _MISSING:
        return math.nan
    if _GROUPED[decimal].fullmatch(cell):
        cell = re.sub(r"[.' ]" if decimal == "," else r"[,' ]", "", cell)
    elif decimal == "," and "." in cell:
        raise ValueError(cell)
    return float(_BARE_EXPONENT.sub("e", cell.replace(decimal, ".").replace("d", "e")))


def _row(cells: list[str], decimal: str, where: str) -> list[float]:
    values = []
    for cell in cells:
        try:
            values.append(_number(cell, decimal))
        except ValueError:
            hint = f" with {decimal!r} as the decimal mark, as in the rows above" if _is_number(cell) else ""
            raise ValueError(f"{where}: {cell[:40]!r} is not a number{hint}.") from None
    return values


def _numbers(lines: list[str], start: int, delimiter: str | None, decimal: str, name: str) -> Column:
    headings = {tuple(cells) for _, cells in _rows(lines[:start], 0, delimiter)}
    sample = [cells for _, cells in islice(_rows(lines, start, delimiter), 100)]
    width = len(sample[0])
    remarks = [i for i in range(width) if not any(i < len(row) and _is_number(row[i]) for row in sample)]
    least = max(set(range(width)) - set(remarks)) + 1
    values = array("d")
    footer = None
    for number, cells in _rows(lines, start, delimiter):
        try:
            if decimal == ",":
                raise ValueError
            row = list(map(float, cells))  # nearly every row of nearly every file
        except ValueError:
            if tuple(cells) in headings:
                continue
            if _is_word(cells[0]) and not any(map(_is_number, cells)):
                footer = footer or f"{name}, line {number}: {lines[number - 1].strip()[:40]!r}"
                continue
            if least < width:
                cells = cells[:width]
            cells = ["" if i in remarks and not _is_number(c) else c for i, c in enumerate(cells)]
            row = _row(cells, decimal, f"{name}, line {number}")
        if footer:
            raise ValueError(f"{footer} interrupts the numbers. Keep one table in a file.")
        if len(row) != width:
            if len(row) < least or any(cells[width:]):
                raise ValueError(f"{name}, line {number}: expected {least} columns and found {len(row)}.")
            row = (row + [math.nan] * width)[:width]
        values.extend(row)
    return np.array(values).reshape(-1, width).T


def _headings(header: list[str], delimiter: str | None, width: int) -> list[str]:
    """The last line above the numbers that has one heading for each column. Units join the line above."""
    rows = filter(None, (_heading_row(line, delimiter, width) for line in reversed(header)))
    last = next(rows, [])
    if any(re.fullmatch(r"[(\[]?k?hz[)\]]?", cell.lower()) for cell in last) and (names := next(rows, None)):
        return [f"{name} {unit}".strip() for name, unit in zip(names, last, strict=True)]
    return last


def _heading_row(line: str, delimiter: str | None, width: int) -> list[str]:
    line = line.strip(" #%!/")
    # Units stay with their heading: "frequency (hz)  asd [1/sqrt(hz)]" has two.
    words = re.findall(r"[^\s,;]+(?:\s+[(\[]\S*[)\]])?", line.replace('"', " "))
    separator = delimiter or "\t"
    splits = _split(line, separator), _split(line.strip().strip(separator), separator)
    for cells in (*splits, re.split(r"\s{2,}", line.strip()), words):
        if len(cells) == width and any(re.search("[A-Za-z]", cell) for cell in cells):
            return cells
    return []
