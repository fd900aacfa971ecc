"""Masses, spins and eccentricity from SXS metadata files and LVCNR attributes."""

import json
import math
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ..files.access import decode_text, read_bytes
from ..files.limits import MEGABYTE
from .run import Metadata

_METADATA_BYTES = 4 * MEGABYTE


def mass_ratio(mass1: float, mass2: float, name: str) -> float:
    """The heavier mass over the lighter."""
    if not (0 < mass1 < math.inf and 0 < mass2 < math.inf):
        raise ValueError(f"In {name}, the mass ratio {mass1:g}:{mass2:g} must be positive and finite.")
    return max(mass1, mass2) / min(mass1, mass2)


def sxs_metadata(strain: Path) -> Metadata:
    """From the metadata.json or metadata.txt beside a strain file, if there is one."""
    prefix = re.split("Strain|rhOverM", strain.name)[0]  # catalogue downloads are named Lev3:Strain_N2.h5
    names = [f"{start}metadata.{kind}" for start in (prefix, "") for kind in ("json", "txt")]
    path = next(filter(Path.is_file, map(strain.with_name, names)), None)
    if path is None:
        return Metadata()
    fields = _sxs_fields(path)

    def first(template: str) -> Any:
        """The value once the junk has passed, under its present or its former name, else the initial one."""
        keys = (template.format(stage) for stage in ("reference", "relaxed", "initial"))
        return next((fields[key] for key in keys if key in fields), None)

    masses = [_number(first(f"{{}}_mass{body}")) for body in (1, 2)]
    spins = []
    for body, mass in enumerate(masses, start=1):
        spin = _size(first(f"{{}}_dimensionless_spin{body}"))
        if spin is None and mass and (momentum := _size(first(f"{{}}_spin{body}"))) is not None:
            spin = momentum / mass**2
        spins.append(spin)
    times = (
        _number(fields.get(key)) for key in ("relaxation_time", "reference_time", "relaxed_measurement_time")
    )
    return Metadata(
        q=None if masses[0] is None or masses[1] is None else mass_ratio(masses[0], masses[1], path.name),
        spins=None if spins[0] is None or spins[1] is None else (spins[0], spins[1]),
        eccentricity=_number(first("{}_eccentricity")),
        relaxation_time=next((time for time in times if time is not None), None),
    )


def lvcnr_metadata(attributes: Mapping[str, Any], name: str) -> Metadata:
    mass1, mass2, eta = (_number(attributes.get(key)) for key in ("mass1", "mass2", "eta"))
    q = None
    if mass1 is not None and mass2 is not None:
        q = mass_ratio(mass1, mass2, name)
    elif eta is not None:
        delta = math.sqrt(max(1 - 4 * eta, 0))
        q = mass_ratio(1 + delta, 1 - delta, name)
    spin1, spin2 = (_size([attributes.get(f"spin{body}{axis}") for axis in "xyz"]) for body in (1, 2))
    spins = None if spin1 is None or spin2 is None else (spin1, spin2)
    return Metadata(q, spins, _number(attributes.get("eccentricity")))


def _sxs_fields(path: Path) -> dict[str, Any]:
    text = decode_text(read_bytes(path, _METADATA_BYTES), path.name)
    if path.suffix == ".txt":
        fields = dict(re.findall(r"^([\w-]+)[ \t]*=[ \t]*([^#\r\n]*)", text, flags=re.MULTILINE))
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


def _size(vector: Any) -> float | None:
    parts = vector.replace(",", " ").split() if isinstance(vector, str) else vector
    if not isinstance(parts, list):
        return None
    numbers = [number for number in map(_number, parts) if number is not None]
    return math.hypot(*numbers) if len(numbers) == 3 else None
