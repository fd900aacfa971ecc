"""Reading a strain file of any kind, which its first bytes tell."""

import os
import reprlib
from pathlib import Path

from ...files import hdf5
from ...files.access import PathLike
from . import frames
from .hdf5 import read_hdf5
from .record import Strain
from .text import read_text


def load_strain(path: PathLike, *, channel: str | None = None) -> Strain:
    """One detector's strain, with `.detector`, `.start` (GPS), `.sample_rate` (Hz) and `.values`.

    The file is GWOSC's HDF5 or text, gwpy's HDF5, or a frame, which needs the lal extra. `channel` chooses
    among several in one file. Of a long file, `matched_filter` reads only the span that it needs.
    """
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"path must be the path of a strain file; got {reprlib.repr(path)}.")
    if not Path(path).is_file():
        raise ValueError(f"There is no strain file {os.fspath(path)!r}.")
    with open(path, "rb") as stream:
        head = stream.read(8)
    return _read(Path(path).resolve(), head, Path(path).name, channel)


def parse_strain(content: bytes, name: str) -> Strain:
    """As `load_strain`, for the content of a file called `name`."""
    return _read(content, content[:8], name, None)


def _read(source: Path | bytes, head: bytes, name: str, channel: str | None) -> Strain:
    if not head:
        raise ValueError(f"{name} is empty.")
    if head.startswith(hdf5.MAGIC):
        return read_hdf5(source, name, channel)
    if head.startswith(frames.MAGIC):
        return frames.read_frame(source, name, channel)
    return read_text(source, name)
