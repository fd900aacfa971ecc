"""The accuracy targets, and docs/accuracy.md, from one run of the validation."""

import re
from importlib.util import find_spec
from pathlib import Path

import pytest

from phenomhm.calibration.validation.contenders import contenders_of
from phenomhm.calibration.validation.report import validate

DOCS = Path(__file__).parents[2] / "docs" / "accuracy.md"
FOUR = "22, 21, 33, 44"
OURS = ["paper", "extended"]


@pytest.fixture(scope="module")
def report(request):
    try:
        folder = request.getfixturevalue("shared_data") / "nr"
    except pytest.skip.Exception:
        folder = None
    return validate([*OURS, "spinning"], folder)


@pytest.fixture
def lal():
    pytest.importorskip("lalsimulation")


def test_held_out_mass_ratios_span_the_range():
    paper, extended = contenders_of(OURS)
    for contender in (paper, extended):
        held_out = contender.held_out(contender.model.q_max)
        assert not set(held_out) & set(contender.model.fitted_to["mass_ratios"])
        assert len(held_out) >= 15
        assert min(held_out) <= 1.01
        assert max(held_out) >= 0.97 * contender.model.q_max


@pytest.mark.parametrize("model", OURS)
def test_same_four_modes(report, model):
    table = report.tables["Against SEOBNRv5HM, q ≤ 10"]
    assert table.value(FOUR, model, column="Worst case") <= 3e-3
    assert table.value(FOUR, model, column="Face-on") <= 5e-4


def test_extended_against_seven_modes(report):
    assert report.tables["Against SEOBNRv5HM, q ≤ 20"].value("extended", column="Worst case") <= 5e-4


@pytest.mark.parametrize("model", OURS)
def test_against_nr(shared_data, report, model):
    table = report.tables["Against NR"]
    assert table.columns[2:] == ("q = 1", "q = 1.2", "q = 1.5", "q = 2")
    assert table.value(model, column="Worst case") <= 4e-3


def test_extended_is_as_close_to_nr_as_xhm(shared_data, lal, report):
    table = report.tables["Against NR"]
    for column in table.columns[1:]:
        assert table.value("extended", column=column) <= table.value("IMRPhenomXHM", column=column)


@pytest.mark.parametrize("model", OURS)
def test_against_xhm_at_ten_solar_masses(lal, report, model):
    table = report.tables["Against IMRPhenomXHM at 10 M☉"]
    assert table.value(model, column="Worst case") <= 5e-3
    assert table.value(model, column="Strain scale") <= 0.03


@pytest.mark.parametrize("model", OURS)
def test_amplitudes_against_sxs(shared_data, report, model):
    table = report.tables["Amplitudes against SXS"]
    for mode in ("22", "21", "33", "44"):
        assert table.value("10", model, "median", column=mode) <= 0.05


def test_spinning_against_unseen_references(report):
    table = report.tables["Against SEOBNRv5HM, 17 shipped binaries with spins"]
    assert table.value("spinning", column="Binaries") == "17"
    assert table.value("spinning", column="Median") <= 1e-4
    assert table.value("spinning", column="Largest") <= 1e-3


def test_spinning_is_as_close_to_nr_as_xhm(shared_data, lal, report):
    table = report.tables["Against NR with spins"]
    assert len(table.columns[2:]) == 5
    assert table.value("spinning", column="Worst case") <= table.value("IMRPhenomXHM", column="Worst case")


def test_spinning_against_extended_at_zero_spin(report):
    table = report.tables["Against the extended model at zero spin"]
    assert table.value("spinning", column="Worst case") <= 2e-4


def test_all_seven_amplitudes_are_reported(shared_data, report):
    for q in ("10", "20"):
        row = report.tables["Amplitudes against SXS"].rows[q, "extended", "median"]
        assert len(row) == 7
        assert all(0 < error < 1 for error in row)


def table_rows(markdown, title):
    section = markdown.split(f"### {title}\n")[1].split("\n#")[0]
    return [line.strip("| ").split(" | ") for line in section.splitlines() if line.startswith("| ")]


def same_figure(printed, documented):
    """Equal but for one unit in the last digit, which rounding may flip between machines."""
    pattern = r"(\d+\.(\d+))(?:%|e(-\d+))"
    first, second = re.fullmatch(pattern, printed), re.fullmatch(pattern, documented)
    if not (first and second):
        return printed == documented
    unit = max(10.0 ** (int(match[3] or 0) - len(match[2])) for match in (first, second))
    return abs(float(printed.rstrip("%")) - float(documented.rstrip("%"))) < 1.01 * unit


def test_docs_hold_what_validate_prints(report):
    docs = DOCS.read_text(encoding="utf-8")
    for title, table in report.tables.items():
        assert table.caption in docs
        count = len(table.labels)
        printed, documented = (
            {tuple(row[:count]): row[count:] for row in table_rows(text, title)}
            for text in (report.markdown(), docs)
        )
        if find_spec("lalsimulation"):
            assert list(printed) == list(documented)
        for name, cells in printed.items():
            pairs = zip(cells, documented[name], strict=True)
            assert all(same_figure(*pair) for pair in pairs), (title, name, cells)
