"""A user's own strain files, uploaded or given to the server."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from pathlib import Path

from ...detector.inputs import load_noise
from ...detector.matching.segment import Segment
from ...detector.noise import NoiseCurve
from ...detector.strain.events import DEFAULT_F_MIN, EVENTS, event_in
from ...detector.strain.formats import load_strain
from ...detector.strain.record import Strain
from ...files.access import PathLike
from ..server.background import served_document
from .datasets import Dataset

Paths = PathLike | Sequence[PathLike]


@dataclass(frozen=True)
class OwnFiles:
    """A user's strain files, one for each detector, each with its noise curve or None."""

    files: tuple[tuple[Strain, NoiseCurve | None], ...]
    time: float
    f_min: float

    @classmethod
    def of(cls, strain: Strain) -> "OwnFiles":
        """At the listed event that falls within the file, or else at its middle."""
        event = EVENTS.get(event_in(strain) or "")
        time, f_min = (event.time, event.f_min) if event else ((strain.start + strain.end) / 2, DEFAULT_F_MIN)
        return cls(((strain, None),), time, f_min)

    @property
    def name(self) -> str:
        return ", ".join(strain.name for strain, _ in self.files)

    def with_strain(self, strain: Strain) -> "OwnFiles":
        """A file that covers the same time joins the others. Any other starts afresh."""
        if not strain.start < self.time < strain.end:
            return OwnFiles.of(strain)
        others = [each for each in self.files if each[0].detector != strain.detector]
        return replace(
            self, files=tuple(sorted([*others, (strain, None)], key=lambda each: each[0].detector))
        )

    def with_noise(self, detector: str, noise: NoiseCurve | None) -> "OwnFiles":
        files = tuple((strain, noise if strain.detector == detector else old) for strain, old in self.files)
        return replace(self, files=files)

    @cached_property
    def dataset(self) -> Dataset:
        segments = [Segment(strain, self.time, noise, self.f_min) for strain, noise in self.files]
        return Dataset.of("Your data", segments)


def given_files(strain: Paths, time: float | None, noise: Paths) -> OwnFiles:
    """The files that a dashboard starts with. A server reads them once for all its visitors."""
    if served_document() is None:
        _read.cache_clear()
    return _read(_names(strain), time, _names(noise))


def _names(paths: Paths) -> tuple[str, ...]:
    return tuple(os.fspath(path) for path in ([paths] if isinstance(paths, str | os.PathLike) else paths))


@lru_cache(maxsize=1)
def _read(strain: tuple[str, ...], time: float | None, noise: tuple[str, ...]) -> OwnFiles:
    if not strain:
        raise ValueError("time and noise describe strain files, but none is given.")
    if noise and len(noise) != len(strain):
        raise ValueError(
            f"Give one noise curve for each strain file, or none; got {len(noise)} for {len(strain)}."
        )
    records = [load_strain(path) for path in strain]
    if len({record.detector for record in records}) < len(records):
        names = ", ".join(Path(path).name for path in strain)
        raise ValueError(f"Each strain file must be of another detector; got {names}.")
    curves = [load_noise(noise[index]) if noise else None for index in range(len(records))]
    own = replace(OwnFiles.of(records[0]), files=tuple(zip(records, curves, strict=True)))
    own = own if time is None else replace(own, time=time)
    own.dataset  # noqa: B018 (so that a fault shows now, and not to a visitor)
    return own
