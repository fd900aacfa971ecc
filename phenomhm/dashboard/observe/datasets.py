"""The data that the tab can show. Each is prepared once, on a worker thread, and shared by its visitors."""

import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

import numpy as np

from ...detector.matching import mystery
from ...detector.matching.search import Loudest, scan
from ...detector.matching.segment import Segment
from ...detector.strain.cache import fetch_event
from ...detector.strain.events import EVENTS
from ...numerics.arrays import Real

_PREPARING = threading.Lock()  # so that a class that arrives together waits for one result


@dataclass(frozen=True, eq=False)
class Dataset:
    """`title` is free of users' text. `loudest` is where a scan finds the signal, and sets the frames."""

    title: str
    segments: tuple[Segment, ...]
    loudest: Loudest
    secret: mystery.Mystery | None = None
    _maps: dict[object, Real] = field(default_factory=dict)
    _mapping: threading.Lock = field(default_factory=threading.Lock)

    @classmethod
    def of(cls, title: str, segments: Sequence[Segment], secret: mystery.Mystery | None = None) -> "Dataset":
        return cls(title, tuple(segments), scan(segments), secret)

    @property
    def f_min(self) -> float:
        return self.segments[0].f_min

    @property
    def f_high(self) -> float:
        """Hz. The curves and the sound are cut off here, above which there is little but noise."""
        return float(np.clip(round(7500 / self.loudest.chirp_mass, -1), 100, 300))

    def shared_map(self, key: object, compute: Callable[[], Real]) -> Real:
        """A map that many visitors are likely to want."""
        with self._mapping:
            if key not in self._maps:
                self._maps[key] = compute()
            return self._maps[key]

    @cached_property
    def curves(self) -> tuple[Real, ...]:
        """Each detector's whitened strain, up to `f_high`."""
        return tuple(segment.whitened(self.f_high) for segment in self.segments)


def mystery_dataset(seed: int) -> Dataset:
    with _PREPARING:
        return _mystery(seed)


def event_dataset(name: str) -> Dataset:
    """Of an event that is in the cache."""
    with _PREPARING:
        return _event(name)


@lru_cache(maxsize=8)
def _mystery(seed: int) -> Dataset:
    secret = mystery.mystery(seed)
    segments = [Segment(strain, mystery.TIME, secret.noise, mystery.F_MIN) for strain in secret.strain]
    return Dataset.of(f"Simulated mystery {seed}", segments, secret)


@lru_cache(maxsize=len(EVENTS))
def _event(name: str) -> Dataset:
    event = fetch_event(name)
    segments = [Segment(strain, event.time, None, event.f_min) for strain in event.strain.values()]
    return Dataset.of(f"{name} from GWOSC", segments)


def forget() -> None:
    _mystery.cache_clear()
    _event.cache_clear()
