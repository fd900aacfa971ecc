"""Every notebook runs from top to bottom in this interpreter, and draws its plots."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import phenomhm

nbclient = pytest.importorskip("nbclient")
nbformat = pytest.importorskip("nbformat")
pytest.importorskip("ipykernel")

FOLDER = Path(__file__).parents[1] / "notebooks"
NOTEBOOKS = sorted(path.stem for path in FOLDER.glob("*.ipynb"))
FIGURES = {
    "finding_the_33_mode": 4,
    "paper_figures": 5,
    "tour": 6,
    "problem_sheet": 7,
    "problem_sheet_solutions": 14,
}
EXTRAS = ("matplotlib", "lal", "lalsimulation", "sxs", "pycbc", "bilby", "pyseobnr", "qnm")
PLAIN_INSTALL = f"import sys; sys.modules.update(dict.fromkeys({EXTRAS}))"  # importing any of them now fails


def read(name):
    return nbformat.read(FOLDER / f"{name}.ipynb", as_version=4)


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Executes a notebook in an empty folder, with extra code before and after it."""
    kernel = tmp_path / "jupyter" / "kernels" / "under-test"
    kernel.mkdir(parents=True)
    argv = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    (kernel / "kernel.json").write_text(json.dumps({"argv": argv, "display_name": "", "language": "python"}))
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path / "jupyter"), prepend=os.pathsep)
    monkeypatch.delenv("PHENOMHM_HYBRIDS", raising=False)
    monkeypatch.delenv("PHENOMHM_MODEL", raising=False)

    def execute(name, before="", after=""):
        notebook = read(name)
        notebook.cells = [
            nbformat.v4.new_code_cell(before),
            *notebook.cells,
            nbformat.v4.new_code_cell(after),
        ]
        resources = {"metadata": {"path": str(tmp_path)}}
        return nbclient.NotebookClient(notebook, kernel_name=kernel.name, resources=resources).execute()

    return execute


def shown(notebook, mime):
    outputs = (output for cell in notebook.cells for output in cell.get("outputs", []))
    return [output.data[mime] for output in outputs if mime in output.get("data", {})]


def bokeh_figures(notebook):
    """The outputs that hold a Bokeh plot with something drawn on it."""
    return [html for html in shown(notebook, "text/html") if re.search(r'"name": ?"GlyphRenderer"', html)]


def paper_titles(notebook):
    titles = [
        re.search(r"Fig\. \d\. [^<\"\\]*(?:\\u[^<\"\\]*)*", html)[0] for html in bokeh_figures(notebook)
    ]
    assert [title[:6] for title in titles] == [f"Fig. {number}" for number in range(1, 6)]
    return titles


def printed_json(notebook):
    return json.loads(notebook.cells[-1].outputs[0].text)


def test_the_expected_notebooks_are_found():
    assert set(FIGURES) <= set(NOTEBOOKS)


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_is_stored_without_outputs(name):
    notebook = read(name)
    nbformat.validate(notebook)
    assert "widgets" not in notebook.metadata
    for cell in notebook.cells:
        assert not cell.get("outputs")
        assert cell.get("execution_count") is None


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_runs_and_draws_its_plots(run, name):
    if name.startswith("bilby"):
        pytest.importorskip("bilby")
        pytest.importorskip("lalsimulation")
        notebook = run(name)
    else:
        notebook = run(name, before=PLAIN_INSTALL)
    assert len(bokeh_figures(notebook) + shown(notebook, "image/png")) >= FIGURES.get(name, 1)

    if name == "paper_figures":
        for title in paper_titles(notebook):
            assert "SEOBNRv5HM reference" in title
            assert "hybrid" not in title
        assert "it is the missing modes" in shown(notebook, "text/markdown")[-1]
    if name == "tour":
        for plot in ("amplitude", "phase", "strain", "mismatch"):
            assert re.search(f'"name": ?"{plot}"', bokeh_figures(notebook)[-1])


def test_the_33_mode_is_found_in_the_real_data(run, gw190814):
    after = "print([third.snr, third.time - alone.time, max(background), max(together) - alone.snr])"
    notebook = run("finding_the_33_mode", before=PLAIN_INSTALL, after=after)
    snr, lag, background, gain = printed_json(notebook)
    assert all("GW190814 in L1" in figure for figure in bokeh_figures(notebook))
    assert snr > background + 1 and abs(lag) < 0.005 and gain > 0.8


def test_the_solutions_answer_the_sheet_as_it_is_set():
    cells = read("problem_sheet_solutions").cells
    solutions = [cell for cell in cells if "solution" in cell.metadata.get("tags", [])]
    questions = [cell.source for cell in cells if cell not in solutions]
    assert questions[1:] == [cell.source for cell in read("problem_sheet").cells[1:]]  # the titles differ
    problems = [source for source in questions if re.match(r"## \d", source)]
    assert sum(cell.cell_type == "code" and "assert" in cell.source for cell in solutions) == len(problems)


PLOTTED = """
import json
def curves(plot):
    return [[c.dimension_values(axis).tolist() for axis in (0, 1)] for c in plot.traverse(specs=[hv.Curve])]
print(json.dumps({n: [curves(plot) for plot in globals()[f"figure_{n}"]] for n in (1, 3, 4, 5)}))
"""


def test_paper_figures_uses_the_hybrid_and_model_it_is_given(run, shared_data, tmp_path, monkeypatch):
    pytest.importorskip("lalsimulation")
    path = tmp_path / "hybrids" / "q2.npz"
    path.parent.mkdir()
    nr = shared_data / "nr" / "surrogate" / "q2.00.npz"
    subprocess.run([sys.executable, "-m", "phenomhm", "hybrid", nr, "-o", path], check=True)
    monkeypatch.setenv("PHENOMHM_HYBRIDS", str(path.parent))
    monkeypatch.setenv("PHENOMHM_MODEL", "extended")

    notebook = run("paper_figures", before=PLAIN_INSTALL, after=PLOTTED)
    titles, plotted = paper_titles(notebook), printed_json(notebook)
    # Fig. 2 shows what the model was fitted to, and Figs. 1 and 5 have no hybrid for their second panel.
    assert ["hybrid" in title for title in titles] == [True, False, True, True, True]
    assert ["SEOBNRv5HM" in title for title in titles] == [True, True, False, False, True]

    hybrid = phenomhm.load_reference(path)
    for number in "15":
        mf, amplitude = np.array(plotted[number][0][0])
        np.testing.assert_allclose(amplitude, hybrid.evaluate(mf)[0][hybrid.modes.index((2, 2))], rtol=1e-12)

    for (_, target), (_, model) in plotted["3"]:
        # A mismatch of 1e-3 is a relative difference of √(2e-3), or 4.5%.
        assert 0 < np.linalg.norm(np.subtract(model, target)) < 0.045 * np.linalg.norm(target)

    (masses, edge_on), _ = plotted["4"][2]
    modes = [mode for mode in phenomhm.load_model("extended").modes if mode[0] <= 4]
    expected = max(
        phenomhm.mismatch(2, masses[-1], np.pi / 2, phi0, modes, "extended", against=path)
        for phi0 in np.arange(6) * np.pi / 3
    )
    # A map and a single mismatch integrate on different frequency grids.
    assert edge_on[-1] == pytest.approx(expected, rel=0.02)
