"""The models and their comparison, as Python. Users' text appears only in quoted strings."""

from typing import Any

from ...physics.binary import Binary
from ..plots.maps import request_for
from ..scene import Scene
from ..state import State
from .choices import FIT


def keywords(binary: Binary) -> str:
    return ", ".join(f"{name}={value!r}" for name, value in binary.arguments().items())


def band(state: State) -> str:
    noise = repr(state.noise)
    if state.noise == "file":
        name, curve = state.noise_file
        asked = "".join(f", {key}={value!r}" for key in ("kind", "column") if (value := getattr(curve, key)))
        noise = f"phenomhm.load_noise({name!r}{asked})" if asked else repr(name)
    return f"noise={noise}, f_min={state.f_min}"


def model_in(scene: Scene) -> str:
    return repr("coefficients.json") if scene.changed else _named(scene.state, scene.pair.key)


def _reference_in(scene: Scene) -> str:
    state, key = scene.state, scene.pair.reference_key
    if key in ("shipped", "file"):
        return repr(state.reference_file.name if key == "file" else "reference")
    return _named(state, key)


def _named(state: State, key: str) -> str:
    if key in state.given:
        return f"phenomhm.load_model({argument!r})" if (argument := state.given[key].argument) else key
    return repr(state.model_file.name if key in ("file", FIT) else key)


def remarks(scene: Scene) -> list[str]:
    """What the reader must supply."""
    given, keys = scene.state.given, dict.fromkeys([scene.pair.key, scene.pair.reference_key])
    unnamed = [key for key in keys if key in given and not given[key].argument]
    lines = [f"# Set `{key}` to the object that you gave the dashboard." for key in unnamed]
    return lines + ["# Download coefficients.json in the Debug tab."] * scene.changed


def comparisons(scene: Scene) -> list[str]:
    """These lines follow those that define `view`."""
    lines = _map(scene)
    if scene.debugging and not isinstance(scene.comparison(), str):
        lines += [
            f"view.update(against={_reference_in(scene)}, {band(scene.state)},",
            f"    against_modes={list(scene.reference_modes)})",
            'del view["distance"]',
            "residuals = phenomhm.residuals(**view)",
            "print(phenomhm.diagnose(**view))",
        ]
    return lines


def _map(scene: Scene) -> list[str]:
    request = request_for(scene)
    if request.obstacle():
        return []

    def text(model: Any) -> str:
        return model_in(scene) if model is scene.model else repr(model.name)

    against = _reference_in(scene) if scene.state.heatmap == "reference" else text(request.against)
    lines = [
        f"pair = dict(model={text(request.model)}, modes={list(request.modes)},",
        f"    against={against}, against_modes={list(request.against_modes)},",
        f"    phi0={request.phi0!r}, {band(scene.state)})",
    ]
    if not request.over_q:
        return [*lines, f"heatmap = phenomhm.mismatch_map({keywords(request.binary)}, **pair)"]
    spins = f"chi1={request.binary.chi1!r}, chi2={request.binary.chi2!r}, " * request.binary.spinning
    return [
        *lines,
        f"over_q = np.hstack([phenomhm.mismatch_map(q, {request.total_mass!r}, {spins}**pair).mismatch",
        f"    for q in {request.across.tolist()}])",
    ]
