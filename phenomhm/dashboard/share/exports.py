"""The current view as parameters and as Python."""

from typing import Any, cast

from ...models.interface import Model
from ...physics.binary import Binary
from ...physics.modes import label
from ..plots.maps import request_for
from ..scene import Scene


def parameters(scene: Scene) -> dict[str, Any]:
    """What a CSV file says about its data."""
    state = scene.state
    reference = state.reference_file.name if state.reference == "file" else "SEOBNRv5HM"
    return {
        **scene.binary.arguments(),
        "total_mass [Msun]": state.total_mass,
        "inclination [rad]": state.inclination,
        "phi0 [rad]": state.phi0,
        "distance [Mpc]": state.distance,
        "modes": " ".join(map(label, scene.modes)),
        "model": f"{scene.model.name}, {scene.model.fitted_to['summary']}",
        "reference": f"{reference} at {scene.reference_binary}",
        "reference modes": " ".join(map(label, scene.reference_modes)),
        "noise": state.noise_file.name if state.noise == "file" else scene.noise.name,
        "f_min [Hz]": state.f_min,
    }


def caption(scene: Scene) -> list[str]:
    """What an image says under its plot."""
    state = scene.state
    model = f"{scene.model.name} model" + (
        ", own coefficients" if scene.changed or state.model == "file" else ""
    )
    angles = f"ι = {state.inclination:.2f} rad", f"φ₀ = {state.phi0:.2f} rad"
    return [str(scene.binary), f"M = {state.total_mass:.4g} M☉", *angles, f"{state.distance:g} Mpc", model]


def _keywords(binary: Binary) -> str:
    return ", ".join(f"{name}={value!r}" for name, value in binary.arguments().items())


def python_source(scene: Scene) -> str:
    """A script that computes what is on show. Users' file names appear only as quoted strings."""
    state, request = scene.state, request_for(scene)
    own = state.model_file.name if state.model == "file" else state.model
    model = repr("coefficients.json" if scene.changed else own)
    noise = f"noise={state.noise_file.name if state.noise == 'file' else state.noise!r}, f_min={state.f_min}"
    reference = repr(state.reference_file.name if state.reference == "file" else "reference")
    lines = [
        "import numpy as np",
        "import phenomhm",
        "",
        *["# Download coefficients.json in the Debug tab."] * scene.changed,
        f"source = dict({_keywords(scene.binary)}, total_mass={state.total_mass!r},",
        f"    distance={state.distance!r}, model={model})",
        f"view = dict(source, modes={list(scene.modes)},",
        f"    inclination={state.inclination!r}, phi0={state.phi0!r})",
        "f = np.geomspace(10, 8192, 1000)",
        'curves = {mode: phenomhm.single_mode(f, mode=mode, **source) for mode in view["modes"]}',
        "t, hp, hc = phenomhm.time_series(**view)",
    ]
    if not request.obstacle():
        template, signal = (
            model
            if each is scene.model
            else reference
            if each is scene.reference
            else repr(cast(Model, each).name)
            for each in (request.model, request.against)
        )
        lines += [
            f"heatmap = phenomhm.mismatch_map({_keywords(request.binary)}, phi0={state.phi0!r},",
            f"    model={template}, modes={list(request.modes)},",
            f"    against={signal}, {noise},",
            f"    against_modes={list(request.against_modes)})",
        ]
    if state.tab == "detector":
        lines.append(f"snr = phenomhm.snr(**view, {noise})")
    if scene.debugging and not isinstance(scene.comparison(), str):
        lines += [
            'del view["distance"]',
            f"residuals = phenomhm.residuals(**view, against={reference},",
            f"    against_modes={list(scene.reference_modes)}, {noise})",
        ]
    return "\n".join(lines) + "\n"
