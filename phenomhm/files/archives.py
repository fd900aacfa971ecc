"""Reading an .npz that may be damaged or huge, without unpickling."""

import io
import math
import tokenize
import zipfile
import zlib

import numpy as np
from numpy.lib import format as npy

from .limits import check_bytes

_DAMAGED = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, SyntaxError, tokenize.TokenError)


def read_arrays(content: bytes, name: str, limit: int) -> dict[str, np.ndarray]:
    """Every array in the archive, provided that together they unpack to at most `limit` bytes."""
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
            read_header = (
                npy.read_array_header_1_0 if npy.read_magic(stream)[0] == 1 else npy.read_array_header_2_0
            )
            shape, _, dtype = read_header(stream)
            if dtype.hasobject:
                raise ValueError("it holds pickled objects, which are never loaded")
            if math.prod(shape) * dtype.itemsize > member.file_size:
                raise ValueError("its header claims more data than it holds")
            stream.seek(0)
            return npy.read_array(stream, allow_pickle=False)
    except ValueError as error:
        raise ValueError(f"In {name}, {member.filename} cannot be read: {error}.") from None
