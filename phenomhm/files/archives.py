"""Reading gzip, .npy and .npz files that may be damaged or huge, without unpickling."""

import gzip
import io
import math
import tokenize
import zipfile
import zlib
from typing import IO

import numpy as np
from numpy.lib import format as npy

from .limits import MEGABYTE, check_bytes

_DAMAGED = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, SyntaxError, tokenize.TokenError)


def gunzipped(content: bytes, name: str, limit: int) -> bytes:
    """`content` unpacked if it is gzipped, and otherwise as it is. It may unpack to `limit` bytes."""
    if not content.startswith(b"\x1f\x8b"):
        return content
    unpacked = io.BytesIO()
    try:
        with gzip.open(io.BytesIO(content)) as stream:
            while block := stream.read(MEGABYTE):
                if unpacked.tell() + len(block) > limit:
                    raise ValueError(f"Unpacked, {name} is too large; the limit is {limit // MEGABYTE:,} MB.")
                unpacked.write(block)
    except _DAMAGED as error:
        raise ValueError(f"{name} is a gzip file that is damaged or incomplete ({error}).") from None
    return unpacked.getvalue()


def read_array(content: bytes, name: str) -> np.ndarray:
    """The array in an .npy file."""
    try:
        return _read_npy(io.BytesIO(content), len(content))
    except (ValueError, *_DAMAGED) as error:
        raise ValueError(f"{name} cannot be read: {error}.") from None


def read_arrays(content: bytes, name: str, limit: int) -> dict[str, np.ndarray]:
    """Every array in an .npz file, provided that together they unpack to at most `limit` bytes."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = [member for member in archive.infolist() if member.filename.endswith(".npy")]
            check_bytes(f"Unpacked, {name}", sum(member.file_size for member in members), limit)
            return {member.filename[:-4]: _read_member(archive, member, name) for member in members}
    except _DAMAGED as error:
        raise ValueError(f"{name} is not an .npz file, or is damaged ({error}).") from None


def _read_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo, name: str) -> np.ndarray:
    try:
        with archive.open(member) as stream:
            return _read_npy(stream, member.file_size)
    except ValueError as error:
        raise ValueError(f"In {name}, {member.filename} cannot be read: {error}.") from None


def _read_npy(stream: IO[bytes], size: int) -> np.ndarray:
    major, _ = npy.read_magic(stream)
    shape, _, dtype = (npy.read_array_header_1_0 if major == 1 else npy.read_array_header_2_0)(stream)
    if dtype.hasobject:
        raise ValueError("it holds pickled objects, which are never loaded")
    if math.prod(shape) * dtype.itemsize > size:
        raise ValueError("its header claims more data than it holds")
    stream.seek(0)
    return npy.read_array(stream, allow_pickle=False)
