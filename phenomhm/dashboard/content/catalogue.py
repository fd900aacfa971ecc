"""The lessons and presets, which are the TOML files beside this one."""

import math
import tomllib
from pathlib import Path
from typing import Any, NamedTuple

from ...models.registry import DEFAULT

_CONTENT = Path(__file__).parent

# What a lesson starts from, so that its numbers hold whatever was chosen before.
_LESSON_DEFAULTS = {
    "model": DEFAULT,
    "phi0": 0.0,
    "chi1": 0.0,
    "chi2": 0.0,
    "pin": None,
    "distance": 1000.0,
    "noise": "aLIGO",
    "f_min": 20,
    "pade": False,
    "taylor": False,
    "phase": "time",
    "heatmap": "quadrupole",
    "heatmap_axis": "total_mass",
    "reference_modes": "all",
    "residual": False,
    "subtract": False,
}


class Lesson(NamedTuple):
    """The texts are HTML with $TeX$. `claims` holds every number that they state, as printed."""

    title: str
    settings: dict[str, Any]
    plots: list[str]
    idea: str
    equation: str
    question: str
    look: str
    answer: str
    claims: dict[str, str]


class Preset(NamedTuple):
    group: str
    settings: dict[str, Any]
    note: str


def _read(name: str) -> dict[str, Any]:
    return tomllib.loads((_CONTENT / name).read_text(encoding="utf-8"))


def _settings(entry: dict[str, Any]) -> dict[str, Any]:
    settings = dict(entry)
    if "inclination_degrees" in settings:
        settings["inclination"] = math.radians(settings.pop("inclination_degrees"))
    return settings


def _lesson(entry: dict[str, Any]) -> Lesson:
    texts = {key: entry[key].strip() for key in ("idea", "question", "look", "answer")}
    for name, value in entry["claims"].items():
        texts = {key: text.replace(f"[{name}]", value) for key, text in texts.items()}
    fields: dict[str, Any] = entry | texts | {"settings": _LESSON_DEFAULTS | _settings(entry["settings"])}
    return Lesson(**fields)


def _event(entry: dict[str, Any]) -> Preset:
    heavy, light = (mass * (1 + entry["redshift"]) for mass in entry["source_masses"])
    settings = {
        "q": round(heavy / light, 2),
        "total_mass": round(heavy + light, 1),
        "distance": entry["distance"],
        "model": "spinning",
        "chi1": entry["chi_eff"],
        "chi2": entry["chi_eff"],
    }
    note = (
        f"Detector-frame masses {heavy:.1f} and {light:.1f} M☉: the median source-frame masses times 1 + z, "
        f"at z = {entry['redshift']} and {entry['distance']} Mpc. Both bodies get the median effective spin, "
        f"{entry['chi_eff']:g}. Source: {entry['source']}. The angles stay as you set them."
    )
    return Preset("Observed events", settings, note)


LESSONS = {key: _lesson(entry) for key, entry in _read("lessons.toml").items()}

_presets = _read("presets.toml")
PRESETS = {name: _event(entry) for name, entry in _presets["events"].items()} | {
    name: Preset("The paper's cases", {"model": DEFAULT} | _settings(entry["settings"]), entry["note"])
    for name, entry in _presets["paper"].items()
}
