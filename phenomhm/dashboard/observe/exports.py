"""What an exported table, image or script says about the data that it comes from."""

from typing import Any

from ...detector.matching import mystery
from ...detector.strain.events import CREDIT, EVENTS
from ..scene import Scene
from ..widgets.tabs import tab_named


def on_show(scene: Scene) -> bool:
    """Whether strain data are on the page, in this tab or in a lesson."""
    return "whitened" in tab_named(scene.state.tab).shown(scene)


def parameters(scene: Scene) -> dict[str, Any]:
    """They replace the distance, the noise curve and f_min, which the fit does not use."""
    from .observer import observer_of  # which every other page is spared

    state, dataset = scene.state, observer_of(scene).dataset
    if dataset is None:
        return {}
    origin = state.event_file.name if state.event == "file" else dataset.title
    return {
        "distance [Mpc]": "fitted",
        "noise": " ".join(
            f"{each.detector}: {each.noise.note or each.noise.name}" for each in dataset.segments
        ),
        "f_min [Hz]": dataset.f_min,
        "data": f"{origin}. {CREDIT}" if state.event in EVENTS else origin,
        "time [GPS]": dataset.segments[0].time,
    }


def python_lines(scene: Scene) -> list[str]:
    """The score, for a script that has set `view`. Users' file names appear only as quoted strings."""
    state = scene.state
    if state.event in EVENTS:
        lines = [
            f"event = phenomhm.fetch_event({state.event!r})",
            "files = [(data, None) for data in event.strain.values()]",
        ]
        options = "time=event.time, f_min=event.f_min"
    elif state.event == "file":
        own = state.event_file.content
        pairs = (
            f"(phenomhm.load_strain({data.name!r}), {noise and noise.name!r})" for data, noise in own.files
        )
        lines, options = [f"files = [{', '.join(pairs)}]"], f"time={own.time!r}, f_min={own.f_min!r}"
    else:
        lines = [
            f"from {mystery.__name__} import mystery  # internal",
            f'files = [(data, "aLIGO") for data in mystery({state.seed}).strain]',
        ]
        options = f"time={mystery.TIME!r}"
    return [
        *lines,
        'del view["distance"]',
        f"found = [phenomhm.matched_filter(data, **view, noise=noise, {options})",
        "    for data, noise in files]",
    ]
