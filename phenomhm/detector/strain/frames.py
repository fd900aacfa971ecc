"""Strain in a frame (.gwf) file, which LAL reads.

A frame that is cut short crashes LAL's reader, so that runs in a process of its own: `frame_reader.py`.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from ...files.extras import require
from ...numerics.arrays import Real
from .record import Strain, choose_channel, stored_strain

MAGIC = b"IGWD"
_READER = Path(__file__).with_name("frame_reader.py")
_PATIENCE = 300  # s


def read_frame(source: Path | bytes, name: str, channel: str | None) -> Strain:
    require("lalframe", "lal")
    channels = json.loads(_ask(source, name))
    channel = choose_channel(list(channels), channel, name)

    def read(first: int, stop: int) -> Real:
        return np.frombuffer(_ask(source, name, channel, str(first), str(stop))).copy()

    start, sample_rate, size = channels[channel]
    return stored_strain(name, channel, start, sample_rate, size, read)


def _ask(source: Path | bytes, name: str, *arguments: str) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "upload.gwf") if isinstance(source, bytes) else source
        if isinstance(source, bytes):
            path.write_bytes(source)
        answer = Path(folder, "answer")
        command = [sys.executable, "-P", str(_READER), str(path), str(answer), *arguments]
        try:
            subprocess.run(command, check=True, capture_output=True, timeout=_PATIENCE)
        except subprocess.SubprocessError:
            raise ValueError(f"{name} is a frame file that is damaged or cut short.") from None
        return answer.read_bytes()
