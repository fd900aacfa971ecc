"""Reading and writing users' files: bounded reads, text decoding, and writes that are all or nothing."""

import codecs
import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from .limits import check_bytes

PathLike = str | os.PathLike[str]

DATA = Path(__file__).parents[1] / "data"


def read_bytes(path: PathLike, limit: int) -> bytes:
    """The content of a file of at most `limit` bytes."""
    path = Path(path)
    check_bytes(path.name, path.stat().st_size, limit)
    with path.open("rb") as stream:
        content = stream.read(limit + 1)  # a pipe reports no size
    check_bytes(path.name, len(content), limit)
    return content


def decode_text(content: bytes, name: str) -> str:
    """Text from UTF-8, UTF-16, UTF-32 or a Windows code page, with or without a byte-order mark."""
    head = content[:4096]
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif head[1::2].count(0) > len(head) // 4:
        encoding = "utf-16-le"
    elif head[0::2].count(0) > len(head) // 4:
        encoding = "utf-16-be"
    else:
        encoding = "utf-8-sig"
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError:
        # Numbers are ASCII in every code page, so a wrong guess can only garble titles and comments.
        text = content.decode("cp1252", errors="replace")
    if "\0" in text:
        raise ValueError(f"{name} is not a text file.")
    return text


@contextmanager
def atomic_write(path: PathLike) -> Iterator[BinaryIO]:
    """A stream whose content replaces `path` only once the block has ended without an error."""
    target = Path(path).resolve()
    check_writable(path)
    scratch = target.with_name(f".{target.name}.{secrets.token_hex(4)}.part")
    try:
        with scratch.open("xb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            shutil.copymode(target, scratch)
        scratch.replace(target)
    finally:
        scratch.unlink(missing_ok=True)


def check_writable(path: PathLike) -> None:
    """Refuse an output path that cannot work, so that long jobs can fail before they start."""
    target = Path(path)
    if target.exists() and not target.is_file():
        raise ValueError(f"Cannot write {target}: it exists and is not a regular file.")
    if not target.resolve().parent.is_dir():
        raise ValueError(f"Cannot write {target}: the folder {target.parent} does not exist.")
