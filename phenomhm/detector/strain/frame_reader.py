"""The process in which `frames.py` reads a frame file. It imports nothing of ours, so that it starts quickly.

frame_reader.py FRAME ANSWER                       {channel: [start, sample rate, size]}, as JSON
frame_reader.py FRAME ANSWER CHANNEL FIRST STOP    those samples, as float64
"""

import json
import sys
from pathlib import Path
from typing import Any

import numpy as np


def _series(lal: Any, lalframe: Any, file: Any, channel: str, frame: int, suffix: str = "") -> Any:
    """One frame's part of a real channel, or None for a channel of another type, such as quality flags."""
    kinds = {lal.D_TYPE_CODE: "REAL8", lal.S_TYPE_CODE: "REAL4"}
    kind = kinds.get(lalframe.FrFileQueryChanType(file, channel, frame))
    return kind and getattr(lalframe, f"FrFileRead{kind}TimeSeries{suffix}")(file, channel, frame)


def _channel_names(lalframe: Any, path: str) -> list[str]:
    file = lalframe.FrameUFrFileOpen(path, "r")
    contents = lalframe.FrameUFrTOCRead(file)
    return [
        getattr(lalframe, f"FrameUFrTOCQuery{kind}Name")(contents, index)
        for kind in ("Proc", "Adc", "Sim")
        for index in range(getattr(lalframe, f"FrameUFrTOCQuery{kind}N")(contents))
    ]


def main(path: str, answer: str, channel: str = "", first: str = "0", stop: str = "0") -> None:
    import lal
    import lalframe

    file = lalframe.FrFileOpenURL(str(Path(path).resolve()))
    frames = range(lalframe.FrFileQueryNFrame(file))
    starts = [float(lalframe.FrFileQueryGTime(lal.LIGOTimeGPS(), file, frame)) for frame in frames]
    ends = [start + lalframe.FrFileQueryDt(file, frame) for frame, start in enumerate(starts)]
    if not channel:
        heads = {
            name: _series(lal, lalframe, file, name, 0, "Metadata") for name in _channel_names(lalframe, path)
        }
        listing = {
            name: (float(head.epoch), 1 / head.deltaT, round((ends[-1] - float(head.epoch)) / head.deltaT))
            for name, head in heads.items()
            if head
        }
        Path(answer).write_text(json.dumps(listing), encoding="utf-8")
        return

    head = _series(lal, lalframe, file, channel, 0, "Metadata")
    values = np.full(int(stop) - int(first), np.nan)  # which is what stays between frames that do not meet

    def index(time: Any) -> int:
        return round(float(time - head.epoch) / head.deltaT) - int(first)

    for frame in frames:
        if index(ends[frame]) > 0 and index(starts[frame]) < len(values):
            series = _series(lal, lalframe, file, channel, frame)
            at = index(series.epoch)
            part = series.data.data[max(-at, 0) : max(len(values) - at, 0)]
            values[max(at, 0) : max(at, 0) + len(part)] = part
    values.tofile(answer)


if __name__ == "__main__":
    main(*sys.argv[1:])
