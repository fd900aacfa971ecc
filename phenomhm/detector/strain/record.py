"""A stretch of one detector's strain."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from ...files.limits import check_size
from ...numerics.arrays import Real

MOST_SAMPLES = 2**26  # GWOSC's largest files: 4096 s at 16384 Hz
HELD_SAMPLES = 2**20  # a file of up to this many is read at once, and a longer one only where it is needed
_RATES = (128, 65536)  # Hz
_DETECTOR = re.compile(r"(?<![A-Za-z0-9])([HLVKGEI][0-3])(?![A-Za-z0-9])")


@dataclass(frozen=True, eq=False, repr=False)
class Strain:
    """`size` samples from the GPS time `start`, at `sample_rate` in Hz. NaN marks a gap.

    `read(first, stop)` gives the samples between two indices, and `name` is that of the file.
    """

    name: str
    detector: str
    start: float
    sample_rate: float
    size: int
    read: Callable[[int, int], Real]

    @classmethod
    def of(cls, name: str, detector: str, start: float, sample_rate: float, values: Real) -> "Strain":
        return cls(name, detector, start, sample_rate, len(values), lambda first, stop: values[first:stop])

    def __repr__(self) -> str:
        return (
            f"<{self.detector} strain, {self.duration:g} s at {self.sample_rate:g} Hz from GPS {self.start}>"
        )

    def __reduce__(self) -> tuple[Callable[..., "Strain"], tuple[object, ...]]:
        """For a pool of processes. `read` cannot be pickled, so the samples are."""
        return Strain.of, (self.name, self.detector, self.start, self.sample_rate, self.values)

    @cached_property
    def values(self) -> Real:
        """All the samples. A long file is read whole only if this is asked for."""
        return self.read(0, self.size)

    @property
    def duration(self) -> float:
        return self.size / self.sample_rate

    @property
    def end(self) -> float:
        return self.start + self.duration

    def between(self, start: float, end: float) -> "Strain":
        """The part between two GPS times, in memory."""
        first, stop = (
            min(max(round((t - self.start) * self.sample_rate), 0), self.size) for t in (start, end)
        )
        begins = self.start + first / self.sample_rate
        values = self.values[first:stop] if "values" in vars(self) else self.read(first, stop)
        return Strain.of(self.name, self.detector, begins, self.sample_rate, values)


def stored_strain(
    name: str, channel: str, start: float, sample_rate: float, size: int, read: Callable[[int, int], Real]
) -> Strain:
    """The strain that a file declares, once that has been checked. `channel` may name the detector."""
    if not math.isfinite(start):
        raise ValueError(f"{name} starts at {start}, which is not a GPS time.")
    if not (_RATES[0] <= sample_rate <= _RATES[1] and abs(sample_rate - round(sample_rate)) < 1e-3):
        raise ValueError(
            f"{name} has {sample_rate:.8g} samples a second; strain must have a whole number of them, "
            f"from {_RATES[0]} to {_RATES[1]}."
        )
    if size < 1:
        raise ValueError(f"{name} holds no samples.")
    check_size(name, size, MOST_SAMPLES, "Cut it to the minutes around the event.")
    named = _DETECTOR.search(channel) or _DETECTOR.search(name)
    header = name, named[1] if named else "unknown", float(start), float(round(sample_rate))
    return Strain.of(*header, read(0, size)) if size <= HELD_SAMPLES else Strain(*header, size, read)


def choose_channel(available: list[str], channel: str | None, name: str) -> str:
    """The one asked for, or else the only one, or else the only one that is called strain."""
    if channel is not None:
        candidates = [each for each in available if each == channel]
    else:
        candidates = [each for each in available if "strain" in each.lower()] or available
    if len(candidates) != 1:
        problem = "several channels, so choose one with channel=" if channel is None else f"no {channel!r}"
        listed = ", ".join(available[:8]) + ", …" * (len(available) > 8)
        raise ValueError(f"{name} has {problem}. It holds {listed or 'no channel'}.")
    return candidates[0]
