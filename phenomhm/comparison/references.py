"""Reference waveforms: tabulated Fourier modes of one binary, and their file format."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import asdict, astuple, dataclass
from functools import cache, cached_property, lru_cache
from math import hypot, log
from pathlib import Path
from typing import Any

import numpy as np
from scipy.interpolate import CubicSpline

from ..files.access import DATA, PathLike, atomic_write, read_bytes
from ..files.archives import read_arrays
from ..files.limits import REFERENCE_BYTES
from ..models.interface import Model
from ..numerics.arrays import Complex, Real
from ..physics.binary import Binary
from ..physics.fourier import fourier_tables
from ..physics.modes import Mode, Source, Table
from ..physics.pn_phase import newtonian_phase

FORMAT = "phenomhm-reference"
VERSION = 2  # version 1 has no spins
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
        amplitude, phase = np.stack([self.evaluate_mode(mode, mf) for mode in self.modes], axis=1)
        return amplitude, phase

    def evaluate_mode(self, mode: Mode, mf: Real) -> tuple[Real, Real]:
        inside = np.clip(mf, *self.tables[mode].mf[[0, -1]])
        scaled, residual = self._splines[mode](np.log(inside)).T
        return np.where(inside == mf, np.maximum(scaled, 0) / inside, 0), residual + self._chirp(mode, inside)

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
        arrays: dict[str, Any] = {"format": FORMAT, "version": VERSION, **asdict(self.binary)}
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
    if (version := scalar("version", "iu")) not in range(1, VERSION + 1):
        raise ValueError(
            f"{name} has format version {version}; this phenomhm reads versions 1 to {VERSION}. "
            "A newer file needs a newer phenomhm."
        )
    q, kind, description = scalar("q", "fiu"), scalar("kind", "U"), scalar("description", "U")
    if q is None or not 1 <= q <= 1e4:
        raise ValueError(f"In {name}, q must be a number from 1 to 10000; got {q}.")
    spins = {key: scalar(key, "fiu") if version > 1 else 0 for key in ("chi1", "chi2")}
    for key, chi in spins.items():
        if chi is None or not -1 <= chi <= 1:
            raise ValueError(f"In {name}, {key} must be a number from −1 to 1; got {chi}.")
    if kind is None or description is None:
        raise ValueError(f"In {name}, kind and description must be text.")
    found = filter(None, (re.fullmatch(r"mf_l([2-8])_m([1-8])", key) for key in arrays))
    modes = [(int(match[1]), int(match[2])) for match in found if match[2] <= match[1]]
    if (2, 2) not in modes:
        raise ValueError(f"{name} lacks the 22 mode.")
    binary = Binary(float(q), *map(float, spins.values()))
    return Reference(binary, {mode: _table(arrays, mode, name) for mode in modes}, kind, description)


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


def reference_files(paths: Iterable[Path]) -> list[Path]:
    """These files, with each folder replaced by the .npz files in it."""
    files = []
    for path in paths:
        if not (found := sorted(path.glob("[!.]*.npz")) if path.is_dir() else [path]):
            raise ValueError(f"The folder {path} holds no reference files (.npz).")
        files += found
    return files


def file_name(binary: Binary) -> str:
    """The name of a reference that phenomhm makes. It tells binaries apart to four decimals."""
    if not binary.spinning and binary.q == round(binary.q, 2):
        return f"q{binary.q:05.2f}.npz"
    return f"q{binary.q:07.4f}_{binary.chi1:+.4f}_{binary.chi2:+.4f}.npz"


@cache
def _shipped_files() -> dict[Binary, Path]:
    return {Binary(*map(float, path.stem[1:].split("_"))): path for path in SHIPPED.glob("q*.npz")}


def shipped_binaries(model: Model | None = None) -> list[Binary]:
    """The binaries of the shipped references, or those in a model's range. Those without spins come first."""
    q_max, chi_max = (np.inf, 1) if model is None else (model.q_max, model.chi_max)
    inside = (b for b in _shipped_files() if b.q <= q_max and max(abs(b.chi1), abs(b.chi2)) <= chi_max)
    return sorted(inside, key=lambda binary: (binary.spinning, *astuple(binary)))


def shipped_mass_ratios() -> tuple[float, ...]:
    """Those of the references without spins."""
    return tuple(binary.q for binary in shipped_binaries() if not binary.spinning)


def nearest_shipped(binary: Binary, model: Model | None = None) -> Binary:
    """The closest of `shipped_binaries(model)`. It has spins only if `binary` has."""

    def distance(other: Binary) -> float:
        """A factor of two in q counts as much as 0.35 in χ_eff, or 1.4 in χ₁ − χ₂."""
        difference = (other.chi1 - other.chi2) - (binary.chi1 - binary.chi2)
        return hypot(log(other.q / binary.q), 2 * (other.chi_eff - binary.chi_eff), difference / 2)

    return min(
        (other for other in shipped_binaries(model) if binary.spinning or not other.spinning), key=distance
    )


@lru_cache(maxsize=64)
def shipped_reference(q: float, chi1: float = 0.0, chi2: float = 0.0) -> Reference:
    """The SEOBNRv5HM reference at exactly this binary."""
    wanted = Binary(q, chi1, chi2)
    for binary, path in _shipped_files().items():
        if max(abs(binary.q - q), abs(binary.chi1 - chi1), abs(binary.chi2 - chi2)) < 1e-9:
            return read_reference(path)
    if wanted.spinning:
        listed = ", ".join("({:g}, {:g}, {:g})".format(*astuple(b)) for b in shipped_binaries() if b.spinning)
        raise ValueError(
            f"No reference is shipped at {wanted}. Those with spins are at (q, χ₁, χ₂) = {listed}."
        )
    listed = ", ".join(f"{shipped:g}" for shipped in shipped_mass_ratios())
    raise ValueError(f"No reference is shipped at q = {q:g}. The mass ratios are {listed}.")
