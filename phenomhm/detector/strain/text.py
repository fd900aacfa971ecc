"""Strain in GWOSC's text format: three lines of heading, then one sample a line. It may be gzipped."""

import codecs
import gzip
import io
import re
import zlib
from collections.abc import Generator
from contextlib import closing
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

from ...numerics.arrays import Real
from .record import Strain, stored_strain

_BLOCK = 2**20  # characters at a time, so that a 4096 s file is never in memory
_LONGEST_LINE = 1000
_NUMBER = r"(\d{1,12}(?:\.\d+)?)"
_HEADING = (rf"{_NUMBER}\s+samples\s+per\s+second", rf"starting\s+GPS\s+{_NUMBER}", rf"duration\s+{_NUMBER}")


def read_text(source: Path | bytes, name: str) -> Strain:
    with closing(_blocks(source, name)) as blocks:
        heading = _split(next(blocks, ""))[0]
    found = [match for pattern in _HEADING if (match := re.search(pattern, heading, re.IGNORECASE))]
    if len(found) < len(_HEADING):
        raise ValueError(
            f"{name} is not a strain file. Expected HDF5, a frame, or GWOSC's text, which begins with lines "
            'like "# This file has 4096 samples per second" and "# starting GPS 1126259447 duration 32".'
        )
    rate, start, duration = (float(match[1]) for match in found)
    size = round(rate * duration)

    def read(first: int, stop: int) -> Real:
        values, passed = np.empty(stop - first), 0
        with closing(_blocks(source, name)) as blocks:
            for block in chain([_split(next(blocks, ""))[1]], blocks):
                lines = [line for line in block.splitlines() if line.strip()]
                if not lines:
                    break
                wanted = lines[max(first - passed, 0) : max(stop - passed, 0)]
                at = max(passed - first, 0)
                values[at : at + len(wanted)] = _numbers(wanted, name)
                passed += len(lines)
                if passed > size:
                    raise ValueError(
                        f"{name} holds more than the {size:,} samples that its heading promises."
                    )
                if size > stop <= passed:
                    break
        if passed < stop:
            raise ValueError(
                f"{name} is cut short: it has {passed:,} of the {size:,} samples that it promises."
            )
        return values

    return stored_strain(name, heading, start, rate, size, read)


def _split(block: str) -> tuple[str, str]:
    """The heading, and all from the first sample on."""
    sample = re.search(r"^[ \t]*([-+.\d]|nan\s)", block, re.MULTILINE | re.IGNORECASE)
    at = sample.start() if sample else len(block)
    return block[: min(at, 10 * _LONGEST_LINE)], block[at:]


def _numbers(lines: list[str], name: str) -> list[float]:
    try:
        return [float(line) for line in lines]
    except ValueError as error:
        found = str(error).partition(": ")[2][:60]
        raise ValueError(f"{name} must have one number on each line, but has {found}.") from None


def _blocks(source: Path | bytes, name: str) -> Generator[str, None, None]:
    """The text, in runs of whole lines."""
    with io.BytesIO(source) if isinstance(source, bytes) else source.open("rb") as raw:
        stream: Any = gzip.GzipFile(fileobj=raw) if _begins(raw, b"\x1f\x8b") else raw
        try:
            wide = _begins(stream, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
            text = io.TextIOWrapper(stream, "utf-16" if wide else "utf-8-sig", errors="replace")
            while block := text.read(_BLOCK):
                yield block + text.readline(_LONGEST_LINE)
        except (EOFError, zlib.error, gzip.BadGzipFile) as error:
            raise ValueError(f"{name} is damaged or cut short ({error}).") from None


def _begins(stream: Any, *marks: bytes) -> bool:
    head = stream.read(2)
    stream.seek(0)
    return head in marks
