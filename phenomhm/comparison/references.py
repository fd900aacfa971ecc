"""Reference waveforms: tabulated Fourier modes of one binary, and their file format."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from pathlib import Path
from typing import Any

import numpy as np
from scipy.interpolate import CubicSpline

from ..files.access import DATA, PathLike, atomic_write, read_bytes
from ..files.archives import read_arrays
from ..files.limits import REFERENCE_BYTES
from ..numerics.arrays import Complex, Real
from ..physics.binary import Binary
from ..physics.fourier import fourier_tables
from ..physics.modes import Mode, Source, Table
from ..physics.pn_phase import newtonian_phase

FORMAT = "phenomhm-reference"
VERSION = 1
SHIPPED = DATA / "references"


@dataclass(frozen=True, eq=False, repr=False)
class Reference(Source):
    """A `Source` from tables. `kind` is "SEOBNRv5HM" or "hybrid", and `description` says how it was made."""

    binary: Binary
    tables: dict[Mode, Table]
    kind: str
    description: str

    def __repr__(self) -> str:
        return f"<{self.kind} reference at {self.binary}, {len(self.tables)} modes>"

    def __post_init__(self) -> None:
        object.__setattr__(self, "modes", tuple(self.tables))

    @property
    def lowest_mf(self) -> float:
        return max(float(table.mf[0]) for table in self.tables.values())

    def evaluate(self, mf: Real) -> tuple[Real, Real]:
        """Outside a mode's table its amplitude is zero."""
        amplitude, phase = np.empty((2, len(self.tables), len(mf)))
        for row, (mode, table) in enumerate(self.tables.items()):
            inside = np.clip(mf, table.mf[0], table.mf[-1])
            scaled, residual = self._splines[mode](np.log(inside)).T
            amplitude[row] = np.where(inside == mf, np.maximum(scaled, 0) / inside, 0)
            phase[row] = residual + self._chirp(mode, inside)
        return amplitude, phase

    def _chirp(self, mode: Mode, mf: Real) -> Real:
        """What is left of the phase without this is far easier to interpolate."""
        return newtonian_phase(mode[1], self.binary, mf)

    @cached_property
    def _splines(self) -> dict[Mode, CubicSpline]:
        return {
            mode: CubicSpline(np.log(mf), np.column_stack([amplitude * mf, phase - self._chirp(mode, mf)]))
            for mode, (mf, amplitude, phase) in self.tables.items()
        }

    def save(self, path: PathLike) -> None:
        arrays: dict[str, Any] = {"format": FORMAT, "version": VERSION, "q": self.q}
        arrays |= {"kind": self.kind, "description": self.description}
        for (ell, m), table in self.tables.items():
            for column, values in table._asdict().items():
                narrow = values.astype(np.float32)
                arrays[f"{column}_l{ell}_m{m}"] = narrow if (narrow == values).all() else values
        with atomic_write(path) as stream:
            np.savez_compressed(stream, **arrays)


def to_reference(
    binary: Binary,
    t: Real,
    orbital_phase: Real,
    envelopes: Mapping[Mode, Complex],
    kind: str,
    description: str,
) -> Reference:
    """The reference with these time-domain modes, as `fourier_tables` takes them."""
    return Reference(binary, fourier_tables(t, orbital_phase, envelopes), kind, description)


def read_reference(path: PathLike) -> Reference:
    return parse_reference(read_bytes(path, REFERENCE_BYTES), Path(path).name)


def parse_reference(content: bytes, name: str) -> Reference:
    arrays = read_arrays(content, name, REFERENCE_BYTES)

    def scalar(key: str, kinds: str) -> Any:
        value = arrays.get(key)
        return value.item() if value is not None and value.ndim == 0 and value.dtype.kind in kinds else None

    if scalar("format", "U") != FORMAT:
        raise ValueError(
            f"{name} is not a reference file. To make one from NR modes, run: phenomhm hybrid FILE"
        )
    if scalar("version", "iu") != VERSION:
        raise ValueError(
            f"{name} has format version {scalar('version', 'iu')}; this phenomhm reads version {VERSION}. "
            "A newer file needs a newer phenomhm."
        )
    q, kind, description = scalar("q", "fiu"), scalar("kind", "U"), scalar("description", "U")
    if q is None or not 1 <= q <= 1e4:
        raise ValueError(f"In {name}, q must be a number from 1 to 10000; got {q}.")
    if kind is None or description is None:
        raise ValueError(f"In {name}, kind and description must be text.")
    found = filter(None, (re.fullmatch(r"mf_l([2-8])_m([1-8])", key) for key in arrays))
    modes = [(int(match[1]), int(match[2])) for match in found if match[2] <= match[1]]
    if (2, 2) not in modes:
        raise ValueError(f"{name} lacks the 22 mode.")
    return Reference(
        Binary(float(q)), {mode: _table(arrays, mode, name) for mode in modes}, kind, description
    )


def _table(arrays: dict[str, np.ndarray], mode: Mode, name: str) -> Table:
    keys = [f"{column}_l{mode[0]}_m{mode[1]}" for column in Table._fields]
    for key in keys:
        values = arrays.get(key)
        if (
            values is None
            or values.dtype.kind != "f"
            or values.ndim != 1
            or not (np.abs(values) < 1e30).all()
        ):
            raise ValueError(f"In {name}, {key} must be a row of finite real numbers.")
    table = Table(*(arrays[key].astype(float) for key in keys))
    if not len(table.mf) == len(table.amplitude) == len(table.phase) >= 4:
        raise ValueError(f"In {name}, {', '.join(keys)} must have one length, of at least 4.")
    if table.mf[0] < 1e-12 or (np.diff(table.mf) <= 0).any():
        raise ValueError(f"In {name}, {keys[0]} must be positive and ascending.")
    return table


def shipped_name(q: float) -> str:
    return f"q{q:05.2f}.npz"


@cache
def shipped_mass_ratios() -> tuple[float, ...]:
    return tuple(sorted(float(path.stem[1:]) for path in SHIPPED.glob("q*.npz")))


def nearest_mass_ratio(q: float, q_max: float = np.inf) -> float:
    """The shipped mass ratio closest to `q`, among those up to `q_max`."""
    return min((shipped for shipped in shipped_mass_ratios() if shipped <= q_max), key=lambda x: abs(x - q))


@lru_cache(maxsize=64)
def shipped_reference(q: float) -> Reference:
    """The SEOBNRv5HM reference at exactly this mass ratio."""
    if not any(abs(q - shipped) < 1e-9 for shipped in shipped_mass_ratios()):
        listed = ", ".join(f"{shipped:g}" for shipped in shipped_mass_ratios())
        raise ValueError(f"No reference is shipped at q = {q:g}. The mass ratios are {listed}.")
    return read_reference(SHIPPED / shipped_name(q))
