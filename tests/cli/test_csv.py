import csv
import io

import numpy as np
import pytest

from phenomhm.files.csv import csv_text


def test_numbers_survive_exactly_however_long_the_table():
    values = np.random.default_rng(0).normal(size=60_000) * 1e-22
    text = csv_text("Title", {"q": 4, "modes": ["22", "33"]}, {"n": np.arange(60_000), "h_strain": values})
    assert text.startswith("# format: phenomhm-csv 1\n# title: Title\n# q: 4\n# modes: 22 33\nn,h_strain\n")
    np.testing.assert_array_equal(np.loadtxt(io.StringIO(text), delimiter=",", skiprows=5)[:, 1], values)


@pytest.mark.parametrize("delimiter", ",;\t")
def test_no_text_leaves_its_line_or_starts_a_formula(delimiter):
    rng = np.random.default_rng(1)
    alphabet = list("=+-@,;\t\"' #a\r\n\x0b\x85\u2028\xa0\udcff")
    for _ in range(500):
        title, name, value, header, cell = ("".join(rng.choice(alphabet, 6)) for _ in range(5))
        text = csv_text(title, {name: value}, {"x": [1.0], f"{header}_Hz": [cell]}).encode().decode()
        assert [line.startswith("#") for line in text.splitlines()] == [True] * 3 + [False] * 2
        rows = list(csv.reader(io.StringIO(text), delimiter=delimiter))
        assert not any(cell.lstrip().startswith(tuple("=+-@")) for row in rows for cell in row)
        assert delimiter != "," or [len(row) for row in rows[3:]] == [2, 2]


@pytest.mark.parametrize("columns", [{}, {"a": [1], "b": [1, 2]}, {"a": [[1]]}, {"a": [1j]}])
def test_columns_that_make_no_table_are_refused(columns):
    with pytest.raises(ValueError, match="column"):
        csv_text("Title", {}, columns)
