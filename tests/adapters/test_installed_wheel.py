"""The PyCBC entry points, from a wheel installed outside the checkout."""

import os
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(
    not (find_spec("pycbc") and find_spec("build")), reason="needs pycbc and build"
)

USE = """
import sys
from importlib.metadata import distribution

import phenomhm
from pycbc.waveform import get_fd_waveform, get_fd_waveform_sequence, get_td_waveform

assert phenomhm.__file__.startswith(sys.argv[1]), phenomhm.__file__
assert str(distribution("phenomhm").locate_file("")).startswith(sys.argv[1])
for name in ("MehtaHM", "MehtaHMExtended", "MehtaHMSpinning"):
    binary = dict(approximant=name, mass1=60, mass2=20, f_lower=30, inclination=1)
    series, _ = get_fd_waveform(delta_f=1, **binary)
    points, _ = get_fd_waveform_sequence(sample_points=[50.0], **binary)
    strain, _ = get_td_waveform(delta_t=1 / 2048, **binary)
    assert abs(points[0] / series[50] - 1) < 1e-6
    assert abs(strain.sample_times[int(abs(strain.numpy()).argmax())]) < 0.01
assert "panel" not in sys.modules
"""


def python(*arguments, **options):
    return subprocess.run([sys.executable, *map(str, arguments)], capture_output=True, text=True, **options)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    isolation = ["--no-isolation"] if find_spec("hatchling") else []
    built = python("-m", "build", "--wheel", *isolation, "-o", folder, Path(__file__).parents[2])
    assert built.returncode == 0, built.stdout + built.stderr
    (wheel,) = folder.glob("*.whl")
    installed = python("-m", "pip", "install", "--no-deps", "--no-index", "--target", folder / "site", wheel)
    assert installed.returncode == 0, installed.stderr
    return folder / "site"


@pytest.mark.parametrize(
    "imports", ["pycbc.waveform, phenomhm.adapters.pycbc", "phenomhm.adapters.pycbc, pycbc.waveform"]
)
def test_approximants_work_in_either_import_order(site, tmp_path, imports):
    environment = os.environ | {"PYTHONPATH": str(site)}
    result = python("-c", f"import {imports}\n{USE}", site, cwd=tmp_path, env=environment)
    assert result.returncode == 0, result.stderr
