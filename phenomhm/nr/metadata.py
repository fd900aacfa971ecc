"""Masses, spins and eccentricity from SXS metadata files and LVCNR attributes."""

import json
import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ..files.access import decode_text, read_bytes
from ..files.limits import MEGABYTE
from ..numerics.arrays import Real
from .run import EQUAL_MASSES, Metadata

_METADATA_BYTES = 4 * MEGABYTE


def bodies(
    name: str, masses: Sequence[float | None], spins: Sequence[Real | None], axis: Real | None = None
) -> Metadata:
    """q and the spins, heavier body first. The orbital angular momentum is along `axis`, or else along z."""
    q = None
    if masses[0] is not None and masses[1] is not None:
        if not all(0 < mass < math.inf for mass in (masses[0], masses[1])):
            raise ValueError(
                f"In {name}, the mass ratio {masses[0]:g}:{masses[1]:g} must be positive and finite."
            )
        q = max(masses[0] / masses[1], masses[1] / masses[0])
        if masses[1] > masses[0] * (1 + EQUAL_MASSES):
            spins = spins[::-1]
    normal = axis / math.hypot(*axis) if axis is not None and axis.any() else np.array([0.0, 0.0, 1.0])
    chi1, chi2 = (None if spin is None else float(spin @ normal) for spin in spins)
    in_plane = [math.hypot(*np.cross(spin, normal)) for spin in spins if spin is not None]
    return Metadata(q, chi1, chi2, max(in_plane, default=0.0))


def sxs_metadata(folder: Path, strain_name: str = "") -> Metadata:
    """From the folder's metadata.json or metadata.txt, if there is one."""
    prefix = re.split("Strain|rhOverM|ExtraWaveforms", strain_name)[0]  # as in Lev3:Strain_N2.h5
    names = [f"{start}metadata.{kind}" for start in (prefix, "") for kind in ("json", "txt")]
    path = next(filter(Path.is_file, map(folder.joinpath, names)), None)
    if path is None:
        return Metadata()
    fields = _sxs_fields(path)

    def first(quantity: str) -> Any:
        """The value once the junk has passed, under its present or its former name, else the initial one."""
        keys = (f"{stage}_{quantity}" for stage in ("reference", "relaxed", "initial"))
        return next((fields[key] for key in keys if key in fields), None)

    masses = [_number(first(f"mass{body}")) for body in (1, 2)]
    spins = []
    for body, mass in enumerate(masses, start=1):
        spin = _vector(first(f"dimensionless_spin{body}"))
        if spin is None and mass and (momentum := _vector(first(f"spin{body}"))) is not None:
            spin = momentum / mass**2
        spins.append(spin)
    times = (
        _number(fields.get(key)) for key in ("relaxation_time", "reference_time", "relaxed_measurement_time")
    )
    return replace(
        bodies(path.name, masses, spins, _vector(first("orbital_frequency"))),
        neutron_star=_has_neutron_star(fields),
        eccentricity=_number(first("eccentricity")),
        relaxation_time=next((time for time in times if time is not None), None),
    )


def lvcnr_metadata(attributes: Mapping[str, Any], name: str) -> Metadata:
    masses = [_number(attributes.get(f"mass{body}")) for body in (1, 2)]
    if None in masses and (eta := _number(attributes.get("eta"))) is not None:
        delta = math.sqrt(max(1 - 4 * eta, 0))
        masses = [1 + delta, 1 - delta]  # the format puts the heavier body first
    spin1, spin2, axis = (
        _vector([attributes.get(key + part) for part in "xyz"]) for key in ("spin1", "spin2", "LNhat")
    )
    return replace(
        bodies(name, masses, [spin1, spin2], axis),
        neutron_star=_has_neutron_star(attributes),
        eccentricity=_number(attributes.get("eccentricity")),
    )


def _has_neutron_star(fields: Mapping[str, Any]) -> bool:
    """As in object2 = ns, or object_types = BHNS."""
    values = (fields.get(key) for key in ("object1", "object2", "object_types"))
    texts = (value.decode(errors="replace") if isinstance(value, bytes) else str(value) for value in values)
    return any(re.search(r"\b(?:bh|ns|b)?ns(?:bh)?\b|neutron", text.lower()) for text in texts)


def _sxs_fields(path: Path) -> dict[str, Any]:
    text = decode_text(read_bytes(path, _METADATA_BYTES), path.name)
    if path.suffix == ".txt":
        lines = (re.match(r"\s*([\w-]+)\s*=\s*([^#]*)", line) for line in text.splitlines())
        fields = {line[1]: line[2] for line in lines if line}
    else:
        try:
            fields = json.loads(text)
        except (ValueError, RecursionError) as error:
            raise ValueError(f"{path.name} is not valid JSON ({error}).") from None
        if not isinstance(fields, dict):
            raise ValueError(f"{path.name} must hold a JSON object.")
    return {key.replace("-", "_"): value for key, value in fields.items()}


def _number(value: Any) -> float | None:
    """A finite number or None. Of a bound, ">0.1" counts as its value and "<0.1" says nothing."""
    try:
        number = float(value.strip().lstrip(">") if isinstance(value, str) else value)
    except (TypeError, ValueError, OverflowError):
        return None
    return number if math.isfinite(number) else None


def _vector(value: Any) -> Real | None:
    parts = re.findall(r"[^\s,()\[\]]+", value) if isinstance(value, str) else value
    if not isinstance(parts, list):
        return None
    numbers = [number for number in map(_number, parts) if number is not None]
    return np.array(numbers) if len(numbers) == 3 else None
