"""Putting the figures, the tables and the scripts into one file."""

import json
import re
from collections.abc import Callable, Iterator
from functools import partial
from importlib.metadata import version
from typing import Any, TypeVar

import panel as pn
from bokeh.core.json_encoder import serialize_json
from bokeh.document import Document
from bokeh.models import CustomAction
from bokeh.resources import Resources
from jinja2 import Template
from panel.io.state import set_curdoc

from ...files.packing import packed
from ...physics.modes import label
from ..plots.maps import request_for
from ..scene import Scene
from ..state import SLIDERS, State
from ..widgets.readouts import NOTES
from ..widgets.sidebar import Sidebar
from ..widgets.style import THEMES, colour, script, theme_variables
from ..workbench.given import Given
from .tables import PHASES, Tabulator, mass_ratios
from .views import plots_of

T = TypeVar("T")

FORMAT, VERSION = "phenomhm-page", 1

_SCRIPTS = (
    "typed.js",
    "sketch.js",
    "static/tables.js",
    "static/figures.js",
    "static/controls.js",
    "static/page.js",
)
_NOT_COPIED = ("name", "model", "reference", "tab", "pin", "enlarged", "message", "heatmap_axis")
_ALL_ON = {"modes_off": frozenset(), "pade": True, "taylor": True}


class Export:
    """The page for a view, as it was when this was made. `steps` can then run on any thread."""

    def __init__(self, state: State) -> None:
        self._state, self._moving = _copy(state), _copy(state)
        self._face_on = _copy(state, inclination=0.0, **_ALL_ON)
        self.mass_ratios = mass_ratios(state.q, state.bounds("q")[1])

    def steps(self) -> Iterator[tuple[float, str]]:
        """The share that is done, and with the last one the page."""
        tabulator, rows = _apart(lambda: Tabulator(self._moving, Scene(self._face_on))), []
        for q in self.mass_ratios:
            rows.append(_apart(partial(tabulator.at, q)))
            yield len(rows) / (len(self.mass_ratios) + 1), ""
        yield 1.0, _apart(lambda: self._page(tabulator.common() | {"rows": rows}))

    def _page(self, tables: dict[str, Any]) -> str:
        state, scene = self._state, Scene(self._state)
        modes, request = scene.model.modes, request_for(scene)
        sidebar = Sidebar(scene)
        sidebar.draw()
        view = {name: getattr(state, name) for name in (*SLIDERS, "pade", "taylor", "phase", "theme")}
        setup: dict[str, Any] = {
            "view": view | {"modes": list(map(label, scene.modes))},
            "spins": {"chi1": state.chi1, "chi2": state.chi2},
            "modes": [{"name": label(mode), "m": mode[1], "colour": colour(mode)} for mode in modes],
            "sliders": [_slider(each) for each in sidebar.layout.select(pn.widgets.FloatSlider)[:4]],
            "notes": NOTES,
            "themes": {name: theme_variables(name) for name in THEMES},
            "figures": {},
        }
        about = [
            f"{scene.model.title} model: {scene.model.fitted_to['summary']}.",
            *[f"Spins stay at χ₁ = {state.chi1:g} and χ₂ = {state.chi2:g}."] * bool(scene.model.chi_max),
            *(f"Uses {upload.name}." for upload in _uploads(state)),
            f"q moves over {len(self.mass_ratios)} values: {', '.join(f'{q:g}' for q in self.mass_ratios)}.",
            f"The heatmap is for the modes {', '.join(map(label, request.modes))} against "
            f"{', '.join(map(label, request.against_modes))}, at {PHASES} values of φ₀.",
            f"Made by phenomhm {version('phenomhm')}, after Mehta, Mishra, Varma & Ajith, arXiv:1708.03501.",
        ]
        for theme in THEMES:
            plots = plots_of(Scene(_copy(state, theme=theme, **_ALL_ON)))
            setup["figures"][theme] = _figures(plots)
        setup["phases"] = plots["phase"].layout.select(pn.widgets.RadioButtonGroup)[0].options
        return Template(script("static/page.html"), autoescape=True).render(
            format=f"{FORMAT} {VERSION}",
            styles=_unshadowed(script("page.css")) + script("static/page.css"),
            keys={
                name: "".join(key.object for key in plot.layout.select(pn.pane.HTML))
                for name, plot in plots.items()
            },
            offers_pn=scene.offers("pn"),
            about=about,
            bokeh="\n".join(Resources(mode="inline", components=["bokeh"], log_level="warn").js_raw),
            data=json.dumps(setup | packed(tables), allow_nan=False).replace("<", r"\u003c"),
            code="\n".join(map(script, _SCRIPTS)),
        )


def _apart(job: Callable[[], T]) -> T:
    """On a worker thread, Panel would take whichever visitor the server is attending to for ours."""
    with set_curdoc(Document()):
        return job()


def _copy(state: State, **changes: Any) -> State:
    """The same view on the Explore tab, with the present version of a user's model."""
    values = {name: value for name, value in state.param.values().items() if name not in _NOT_COPIED}
    copy = State(**values | changes)
    for key, given in state.given.items():
        if given.version.error and key in (state.model, state.reference):
            raise given.version.error
        copy.give(key, Given(given.version.model, given.name))
    copy.param.update(model=state.model, reference=state.reference)
    return copy


def _uploads(state: State) -> list[Any]:
    files = (
        getattr(state, f"{name}_file")
        for name in ("model", "reference", "noise")
        if getattr(state, name) == "file"
    )
    return [*files, *(given for key, given in state.given.items() if key in (state.model, state.reference))]


def _slider(widget: Any) -> dict[str, Any]:
    span = {"min": widget.start, "max": widget.end, "step": widget.step}
    return {"name": widget.css_classes[-1], "title": widget.label, "scale": widget.tags[0], "span": span}


def _figures(plots: dict[str, Any]) -> dict[str, Any]:
    document = Document()
    for plot in plots.values():
        plot.refresh()
        toolbar = plot.figure.toolbar
        toolbar.tools = [tool for tool in toolbar.tools if not isinstance(tool, CustomAction)]  # enlarging
        plot.notice.name = f"{plot.name} notice"
        document.add_root(plot.figure)
    roots = {plot.figure.id: name for name, plot in plots.items()}
    return {"document": json.loads(serialize_json(document.to_json(deferred=False))), "roots": roots}


def _unshadowed(sheet: str) -> str:
    """The served page's style sheet, for elements that have no shadow roots."""
    return re.sub(r":host\(([^)]*)\)", r"\1", sheet).replace(":host", ":where(.part)")
