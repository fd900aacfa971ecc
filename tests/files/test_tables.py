"""The table reader gives the same numbers however a table was saved, or says why it cannot."""

import io

import numpy as np
import pytest

from phenomhm.files import tables
from phenomhm.files.tables import parse_table

ROWS = [("10.5", "1.25e-22"), ("20", "3.5e-23"), ("1250.75", "4e-24")]
EXPECTED = [[10.5, 20, 1250.75], [1.25e-22, 3.5e-23, 4e-24]]


def saved(row="{} {}", end="\n"):
    return "".join(row.format(*cells) + end for cells in ROWS)


FORMS = {
    "spaces": saved("   {}    {}  "),
    "tabs": saved("{}\t{}\t"),
    "commas": saved("{},{}"),
    "commas and spaces": saved("{}, {}"),
    "bars": saved("| {} | {} |"),
    "semicolons": saved("{};{}"),
    "decimal commas": saved("{};{}").replace(".", ","),
    "decimal commas and tabs": saved("{}\t{}").replace(".", ","),
    "quoted decimal commas": saved('"{}","{}"').replace(".", ","),
    "quoted": saved('"{}" "{}"'),
    "thousands": saved('"{}",{}').replace("1250", "1,250"),
    "thousands, German": saved("{};{}").replace(".", ",").replace("1250", "1.250"),
    "thousands, French": saved("{};{}").replace(".", ",").replace("1250", "1\u202f250"),
    "Fortran": saved().replace("e", "D"),
    "true minus": saved().replace("-", "\u2212"),
    "Windows": saved(end="\r\n") + "\x1a",
    "old Mac": saved(end="\r"),
    "no last newline": saved().strip(),
    "blank lines": "\n\n" + saved(end="\n \n"),
    "empty cells": ",,,\n" + saved(",{},{},", end="\n,,,\n"),
    "titles": "sep=,\n2019 O3 run, 4 km\n\nfrequency,asd\nHz,1/rtHz\n" + saved("{},{}"),
    "numbers in a title": "run 3 of 2019\n" + saved(),
    "comments": "# 1 2\n% 3 4\n" + saved("{} {} # 5"),
    "repeated header": saved("f asd\n{} {}"),
    "footer": saved() + "\nEnd of data\n",
    "remarks": saved("{},{},checked"),
}


@pytest.mark.parametrize("form", FORMS)
def test_forms_of_one_table(form):
    np.testing.assert_array_equal(parse_table(FORMS[form].encode(), "t").columns, EXPECTED)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encodings(encoding):
    table = parse_table(("Fréquence;Bruit\r\n" + FORMS["decimal commas"]).encode(encoding), "t")
    np.testing.assert_array_equal(table.columns, EXPECTED)
    assert table.labels == ("fréquence", "bruit")


@pytest.mark.parametrize("seed", range(20))
def test_random_tables_written_by_numpy_come_back_exactly(seed):
    rng = np.random.default_rng(seed)
    shape = rng.integers(1, 30), rng.integers(2, 7)
    numbers = rng.normal(size=shape) * 10.0 ** rng.integers(-120, 20, shape)
    delimiter = rng.choice([" ", "\t", ",", ";", ", "])
    stream = io.StringIO()
    np.savetxt(stream, numbers, delimiter=delimiter, header="title", newline=rng.choice(["\n", "\r\n"]))
    text = stream.getvalue().replace("e", rng.choice(["e", "E", "D"]))
    if "," not in delimiter and rng.random() < 0.5:
        text = text.replace(".", ",")
    table = parse_table(text.encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"])), "t")
    np.testing.assert_array_equal(table.columns, numbers.T)


@pytest.mark.parametrize("seed", range(10))
def test_damaged_tables_are_read_or_refused_by_name(seed):
    rng = np.random.default_rng(seed)
    for text in FORMS.values():
        letters = list(text)
        for at in rng.integers(len(letters), size=4):
            letters[at] = rng.choice(list(' ,;."#\n-ex|1'))
        try:
            assert parse_table("".join(letters).encode(), "mine.txt").columns.ndim == 2
        except ValueError as error:
            assert "mine.txt" in str(error)


def test_fortran_drops_the_letter_of_a_long_exponent():
    assert parse_table(b"1.0D+00 2.5-100\n", "t").columns[1, 0] == 2.5e-100


def test_empty_cells_are_nan_even_in_the_first_row():
    columns = parse_table(b"a,b\n1,\n2,5\n3,#N/A\n4,NA\n", "t").columns
    np.testing.assert_array_equal(columns, [[1, 2, 3, 4], [np.nan, 5, np.nan, np.nan]])


@pytest.mark.parametrize(("delimiter", "gap"), [(",", "#N/A"), (";", "#DIV/0!"), (" ", "#NUM!"), ("\t", "")])
def test_a_gap_in_one_curve_leaves_the_others_alone(delimiter, gap):
    rows = [("f", "H1", "L1"), (gap, "1e-2", "2"), ("3", gap, "4"), ("5", "6", gap)]
    table = parse_table("\n".join(map(delimiter.join, rows)).encode(), "t")
    np.testing.assert_array_equal(table.columns, [[np.nan, 3, 5], [0.01, np.nan, 6], [2, 4, np.nan]])
    assert table.headings == ("f", "H1", "L1")


@pytest.mark.parametrize(("form", "numbers"), [("bars", (1, 2)), ("empty cells", (2, 3)), ("tabs", (1, 2))])
def test_columns_keep_their_place_in_the_file(form, numbers):
    assert parse_table(FORMS[form].encode(), "t").numbers == numbers


@pytest.mark.parametrize(
    "header", ["# Freq (Hz) ASD", "Freq (Hz)\tASD", "Title of three\n% Freq (Hz)    ASD", '"Freq (Hz)" "ASD"']
)
def test_headings_keep_their_units(header):
    assert parse_table(f"{header}\n{saved()}".encode(), "t").labels == ("freq (hz)", "asd")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "not a text file"),
        (b"1\n2\n3\n", "two or more numeric columns"),
        (b"1 2\n3 4x\n", "line 2: '4x' is not a number"),
        (b"1 2e-2x\n3 4\n", "line 1: '2e-2x' is not a number"),
        (b"1 2\n3\n", "line 2: expected 2 columns and found 1"),
        (b"1,2\n3,4,5\n", "line 2: expected 2 columns and found 3"),
        (b"1 2\nsecond curve\n3 4\n", "line 2: 'second curve' interrupts"),
        (b"1,000\t2e-23\n2,000\t3e-23\n", "decimals or thousands"),
        (b"1,5;2,5\n3.5;4,5\n", "line 2: '3.5' is not a number with ','"),
    ],
)
def test_refusals_name_the_cause(content, cause):
    with pytest.raises(ValueError, match=cause):
        parse_table(content, "t")


def test_too_many_rows(monkeypatch):
    monkeypatch.setattr(tables, "NR_SAMPLES", 100)
    with pytest.raises(ValueError, match="the limit is 100"):
        parse_table(b"1 2\n" * 101, "t")


def test_real_nr_table_agrees_with_numpy(shared_data):
    path = shared_data / "nr/gatech_q4/rStrain_FFI_l2_m2_r75.00.ampphase.asc"
    table = parse_table(path.read_bytes(), path.name)
    np.testing.assert_array_equal(table.columns, np.loadtxt(path, unpack=True))
    assert table.labels == ("1:time", "2:real", "3:imag", "4:ampl", "5:phse")
