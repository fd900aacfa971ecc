"""Events by name: fetched from GWOSC once, and kept on disk for good.

Each event has a folder, with GWOSC's file for each detector and `event.json`. A file gets its name only once
it has been read back, and `event.json` comes last, so a failed download leaves nothing that looks whole.
"""

import json
import os
import re
import reprlib
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ...files.access import atomic_write
from ...files.progress import progress
from .events import DEFAULT_F_MIN, EVENTS, Watch
from .formats import load_strain
from .record import Strain

_VERSION = 1
_NAME = re.compile(r"[A-Za-z0-9][\w.-]{0,63}", re.ASCII)
_DETECTOR = re.compile(r"[A-Z]\d")
_AROUND = 2.0  # s each side of the event, without which a detector is of no use


class Event(NamedTuple):
    """`time` is GPS, `f_min` the lowest frequency worth using in Hz, and `strain` is by detector."""

    name: str
    time: float
    f_min: float
    strain: dict[str, Strain]


def fetch_event(name: str) -> Event:
    """An event's strain in each detector, from the cache, or else from GWOSC with a progress bar.

    A failure of the network or of the server is a ConnectionError, and an unknown name a ValueError.
    """
    return obtain(name, progress)


def folder_of(name: str) -> Path:
    import platformdirs

    return Path(os.environ.get("PHENOMHM_CACHE") or platformdirs.user_cache_dir("phenomhm")) / _usual(name)


def obtain(name: str, watch: Watch) -> Event:
    """As `fetch_event`. Threads and processes that want the same event share one download."""
    from filelock import FileLock

    name = _usual(name)
    if event := cached(name):
        return event
    folder = folder_of(name)
    folder.mkdir(parents=True, exist_ok=True)
    with FileLock(folder / "lock"):
        if not cached(name):
            _fill(folder, name, watch)
    return _open(name)


def is_cached(name: str) -> bool:
    """Quick, since it opens no file."""
    return (folder_of(name) / "event.json").is_file()


def cached(name: str) -> Event | None:
    """The event, if the cache holds all of it."""
    try:
        return _open(_usual(name))
    except (OSError, ValueError, KeyError, TypeError):
        return None


def _usual(name: str) -> str:
    """The name under which an event is listed and kept."""
    allowed = 'name must be that of an event, such as "GW190814"'
    if not isinstance(name, str):
        raise TypeError(f"{allowed}; got {reprlib.repr(name)}.")
    if not _NAME.fullmatch(name):
        raise ValueError(f"{allowed}; got {reprlib.repr(name)}.")
    name = re.sub("(?i)^gw", "GW", name)
    return next((short for short, event in EVENTS.items() if event.full_name == name), name)


def _open(name: str) -> Event:
    folder = folder_of(name)
    record = json.loads((folder / "event.json").read_bytes())
    if record["version"] != _VERSION:
        raise ValueError(f"{folder} was written by another version of phenomhm.")
    strain = {detector: load_strain(folder / f"{detector}.hdf5") for detector in record["detectors"]}
    return Event(name, float(record["time"]), EVENTS[name].f_min if name in EVENTS else DEFAULT_F_MIN, strain)


def _fill(folder: Path, name: str, watch: Watch) -> None:
    from . import gwosc  # loads requests, which reading the cache does not need

    time, addresses = gwosc.locate((EVENTS[name].full_name or name) if name in EVENTS else name)
    usable = {}
    for detector, url in addresses.items():
        if not _DETECTOR.fullmatch(detector):
            continue
        path, what = folder / f"{detector}.hdf5", f"{name} in {detector}"
        if (samples := _samples(path, time)) is None:
            part = path.with_suffix(".part")
            try:
                with part.open("wb") as stream:
                    gwosc.download(url, what, stream, watch)
                if (samples := _samples(part, time)) is None:
                    raise ConnectionError(
                        f"Could not fetch {what}: the file came damaged or cut short. Try again."
                    )
                part.replace(path)
            finally:
                part.unlink(missing_ok=True)
        if samples.size and np.isfinite(samples).all():
            usable[detector] = url
    if not usable:
        raise ValueError(f"GWOSC has no strain for {name} in any detector.")
    with atomic_write(folder / "event.json") as stream:
        stream.write(json.dumps({"version": _VERSION, "time": time, "detectors": usable}, indent=1).encode())


def _samples(path: Path, time: float) -> np.ndarray | None:
    """Those next to the event, or None unless the file can be read."""
    try:
        return load_strain(path).between(time - _AROUND, time + _AROUND).values
    except ValueError:
        return None
