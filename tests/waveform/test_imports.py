"""The layers of the package import only from those below them."""

import ast
import subprocess
import sys
from importlib.util import resolve_name
from pathlib import Path

import pytest

import phenomhm

PACKAGE = Path(phenomhm.__file__).parent
LAYERS = ["files", "numerics", "physics", "models", "waveform", "detector", "comparison", "nr", "calibration"]
MAY_IMPORT = {layer: set(LAYERS[:place]) for place, layer in enumerate(LAYERS)} | {
    "adapters": set(LAYERS[:5]),
    "dashboard": set(LAYERS),
    "cli": {*LAYERS, "dashboard"},
}


def imported_by(path):
    package = ".".join(path.parent.relative_to(PACKAGE.parent).parts)
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_imports_point_one_way(layer):
    for path in (PACKAGE / layer).rglob("*.py"):
        used = {name.split(".")[1] for name in imported_by(path) if name.startswith("phenomhm.")}
        assert used & MAY_IMPORT.keys() <= MAY_IMPORT[layer] | {layer}, path


def test_the_library_the_adapters_and_the_command_line_load_no_panel_and_no_extra():
    code = (
        "import sys, phenomhm, phenomhm.adapters.bilby, phenomhm.adapters.pycbc, phenomhm.cli\n"
        "phenomhm.mismatch(4, 60, 1, 0, model='extended')\n"
        "print(*sys.modules)"
    )
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    heavy = {"panel", "bokeh", "holoviews", "lal", "pycbc", "bilby", "h5py", "sxs", "qnm", "pyseobnr"}
    assert not heavy & set(loaded.split())
