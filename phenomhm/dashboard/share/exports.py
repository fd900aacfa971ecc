"""The current view as parameters and as Python."""

from typing import Any

from ...comparison.pair import Signal
from ...physics.modes import label
from ..observe import exports as observed
from ..scene import Scene
from ..state import State
from ..widgets.pinning import differences
from ..workbench import script


def parameters(scene: Scene) -> dict[str, Any]:
    """What a CSV file says about its data."""
    state = scene.state
    reference = state.reference_file.name if state.reference == "file" else scene.reference_name
    return {
        **_described(scene.signal),
        "model": f"{scene.model.name}, {scene.model.fitted_to['summary']}",
        "reference": f"{reference} at {scene.reference_binary}",
        "reference modes": " ".join(map(label, scene.reference_modes)),
        "noise": f"{scene.noise.name} ({scene.noise.note})" if scene.noise.note else scene.noise.name,
        "f_min [Hz]": state.f_min,
        **(observed.parameters(scene) if observed.on_show(scene) else {}),
        **_pinned_parameters(scene),
    }


def _described(signal: Signal) -> dict[str, Any]:
    return {
        **signal.waveform.binary.arguments(),
        "total_mass [Msun]": signal.total_mass,
        "inclination [rad]": signal.inclination,
        "phi0 [rad]": signal.phi0,
        "distance [Mpc]": signal.distance,
        "modes": " ".join(map(label, signal.modes)),
    }


def _pinned_parameters(scene: Scene) -> dict[str, Any]:
    if not (signal := scene.pinned):
        return {}
    pin = scene.state.pin
    model = pin.fitted_model.name + ", with knobs turned" * bool(pin.knobs or pin.as_printed)
    return {f"pinned {name}": value for name, value in (_described(signal) | {"model": model}).items()}


def caption(scene: Scene) -> list[str]:
    """What an image says under its plot."""
    state = scene.state
    model = f"{scene.model.name} model" + (
        ", own coefficients" if scene.changed or state.model == "file" else ""
    )
    angles = f"ι = {state.inclination:.2f} rad", f"φ₀ = {state.phi0:.2f} rad"
    distance = [] if observed.on_show(scene) else [f"{state.distance:g} Mpc"]
    view = str(scene.binary), f"M = {state.total_mass:.5g} M☉", *angles, *distance, model
    apart = differences(scene) if state.pin else []
    return [*view, *[f"pinned: {', '.join(apart)}"] * bool(apart)]


def python_source(scene: Scene) -> str:
    """A script that computes what is on show. Users' file names appear only as quoted strings."""
    state, model = scene.state, script.model_in(scene)
    lines = [
        "import numpy as np",
        "import phenomhm",
        "",
        *script.remarks(scene),
        f"source = dict({script.keywords(scene.binary)}, total_mass={state.total_mass!r},",
        f"    distance={state.distance!r}, model={model})",
        f"view = dict(source, modes={list(scene.modes)},",
        f"    inclination={state.inclination!r}, phi0={state.phi0!r})",
        "f = np.geomspace(10, 8192, 1000)",
        'curves = {mode: phenomhm.single_mode(f, mode=mode, **source) for mode in view["modes"]}',
        "t, hp, hc = phenomhm.time_series(**view)",
    ]
    if state.tab == "detector":
        lines.append(f"snr = phenomhm.snr(**view, {script.band(state)})")
    lines += _pinned(state)
    lines += observed.python_lines(scene) if observed.on_show(scene) else script.comparisons(scene)
    return "\n".join(lines) + "\n"


def _pinned(state: State) -> list[str]:
    if not (pin := state.pin):
        return []
    if pin.model not in state.listed() or pin.knobs or pin.as_printed:
        return ["# The pinned curves came from a file or from turned knobs, so they are not computed here."]
    modes = [mode for mode in pin.fitted_model.modes if mode not in pin.modes_off]
    return [
        f"pinned = dict({script.keywords(pin.binary)}, total_mass={pin.total_mass!r}, modes={modes},",
        f"    inclination={pin.inclination!r}, phi0={pin.phi0!r},",
        f"    distance={pin.distance!r}, model={pin.model!r})",
        "pinned_t, pinned_hp, pinned_hc = phenomhm.time_series(**pinned)",
    ]
