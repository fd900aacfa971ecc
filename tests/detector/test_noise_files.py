"""Noise curves from files: the right curve, and a note of how it was read."""

import gzip

import numpy as np
import pytest

from phenomhm import load_noise
from phenomhm.detector import noise_files
from phenomhm.detector.noise_files import parse_noise, read_noise

F = np.array([10.0, 30.0, 100.0, 300.0, 1000.0])
ASD = np.array([2e-21, 1e-23, 4e-24, 5e-24, 9e-24])


def parse(*columns, header="", kind=None, column=None):
    rows = "".join(",".join(map(str, row)) + "\n" for row in zip(*columns, strict=True))
    return parse_noise(f"{header}\n{rows}".encode(), "curve.csv", kind, column)


def assert_is_the_curve(curve):
    np.testing.assert_allclose(curve.frequencies, F, rtol=1e-14)
    np.testing.assert_allclose(curve.psd, ASD**2, rtol=1e-14, atol=0)


@pytest.mark.parametrize(
    "name",
    [
        "ZERO_DET_high_P.txt",
        "bajes_GW150914_H1_ASD.txt",
        "bilby_AdV_psd.txt",
        "bilby_aLIGO_ZERO_DET_high_P_psd.txt",
        "ce1.txt",
        "o1.txt",
        "o3_l1.txt",
    ],
)
def test_public_curves(shared_data, name):
    path = shared_data / "noise" / name
    frequencies, values = np.loadtxt(path, unpack=True)
    is_psd = name.endswith("_psd.txt")
    curve = parse_noise(path.read_bytes(), "anonymous")
    assert curve.note.startswith("Taken as a PSD" if is_psd else "Taken as an ASD")
    np.testing.assert_array_equal(curve.frequencies, frequencies)
    np.testing.assert_array_equal(curve.psd, values if is_psd else values**2)


@pytest.mark.parametrize(
    ("name", "column", "psd_at_100_hz"),
    [
        ("ET_D.dat", 4, 1.545e-49),
        ("GWTC1_GW150914_PSDs.dat", 2, 7.387e-47),
        ("GWTC1_GW150914_PSDs.dat", "LIGO_Livingston_PSD", 1.138e-46),
        ("GWTC1_GW150914_PSDs.dat", "hanford", 7.387e-47),
    ],
)
def test_public_files_with_several_curves(shared_data, name, column, psd_at_100_hz):
    curve = load_noise(shared_data / "noise" / name, column=column)
    at = curve.frequencies.searchsorted(100)
    assert curve.psd[at] == pytest.approx(psd_at_100_hz, rel=1e-3, abs=0)


def test_without_a_choice_the_columns_are_listed(shared_data):
    with pytest.raises(ValueError, match=r"column=.*2 \(LIGO_Hanford_PSD \(1/Hz\)\), 3 \(LIGO_Livingston"):
        load_noise(shared_data / "noise/GWTC1_GW150914_PSDs.dat")
    with pytest.raises(ValueError, match=r"4 columns, with 3 curves.* 4 \(\S+ at 10 Hz, 3.9e-25 at 100 Hz\)"):
        load_noise(shared_data / "noise/ET_D.dat")


def test_public_gzipped_file(shared_data):
    path = shared_data / "noise/GW190814_L1_psd.txt.gz"
    np.testing.assert_array_equal(load_noise(path).psd, np.loadtxt(path)[1:, 1])


def test_public_file_with_a_filler_starts_after_it(shared_data):
    curve = load_noise(shared_data / "noise/GW190412_L1_psd.dat")
    assert (curve.frequencies[0], curve.psd[0]) == (16, 3.65635e-43)
    assert "127 rows filled with 0.25" in curve.note


def test_asd_and_psd_files_of_one_detector_agree(shared_data):
    asd = read_noise(shared_data / "noise/ZERO_DET_high_P.txt")
    psd = read_noise(shared_data / "noise/bilby_aLIGO_ZERO_DET_high_P_psd.txt")
    np.testing.assert_allclose(asd.psd, psd.psd, rtol=1e-6, atol=0)


def test_lisa_misses_the_band(shared_data):
    with pytest.raises(ValueError, match=r"to 1\.04 Hz, which misses our band"):
        read_noise(shared_data / "noise/bilby_lisa_psd.txt")


@pytest.mark.parametrize("seed", range(10))
def test_order_repeats_and_kind_do_not_matter(seed):
    rng = np.random.default_rng(seed)
    rows = rng.permutation(np.concatenate([np.arange(5), rng.integers(5, size=3)]))
    curve = parse(F[rows], ASD[rows] ** rng.integers(1, 3))
    assert_is_the_curve(curve)
    assert "Dropped 3 rows repeating" in curve.note


def test_columns_are_found_by_their_values_and_headings():
    assert_is_the_curve(parse(ASD, F))
    assert_is_the_curve(parse(range(5), F, ASD))
    assert_is_the_curve(parse(F, ASD, ASD**2, header="f,ASD,PSD"))
    assert_is_the_curve(parse(F / 1000, ASD, header="frequency (kHz),strain"))


@pytest.mark.parametrize("column", [5, np.int64(5), "5", "L1", " l1 ", "L1 (1/rtHz)"])
def test_columns_are_counted_over_all_of_them(column):
    columns = range(5), F, ["ok"] * 5, [""] * 5, ASD, 2 * ASD
    curve = parse(*columns, header="row,f,remark,empty,L1 (1/rtHz),L1 old", column=column)
    assert_is_the_curve(curve)
    assert curve.column == 5
    assert "column 5, 'L1 (1/rtHz)'" in curve.note


def test_a_row_of_units_does_not_hide_the_headings():
    assert_is_the_curve(parse(F / 1000, 2 * ASD, ASD, header="f,H1,L1\nkHz,1/rtHz,1/rtHz", column="L1"))


def test_curves_side_by_side_keep_their_own_frequencies():
    assert_is_the_curve(parse(2 * F, 3 * ASD, F, ASD, column=4))
    assert_is_the_curve(parse(F, ASD, 2 * F, 3 * ASD, column=2))


def test_an_asd_and_a_psd_that_disagree_are_two_curves():
    with pytest.raises(ValueError, match="2 curves"):
        parse(F, ASD, 4 * ASD**2, header="f,H1 ASD,L1 PSD")


@pytest.mark.parametrize("column", [1, 0, -1, 4, "V1", "", "asd"])
def test_a_wrong_column_gets_the_list(column):
    cause = "several curves" if column == "asd" else "no curve"
    with pytest.raises(ValueError, match=rf"{cause} in column .*2 \(H1_asd\), 3 \(L1_asd\)"):
        parse(F, ASD, 2 * ASD, header="f,H1_asd,L1_asd", column=column)


def test_a_column_that_can_mean_nothing_is_not_ignored():
    for column in (2.5, True, [2]):
        with pytest.raises(TypeError, match="column must be"):
            parse(F, ASD, column=column)
    for noise in ("ET", load_noise("ET")):
        with pytest.raises(ValueError, match="column chooses a curve in a file"):
            load_noise(noise, column=2)


def test_gzip_within_the_limit_and_beyond_it(monkeypatch):
    text = "".join(f"{f} {asd}\n" for f, asd in zip(F, ASD, strict=True)).encode("utf-16")
    packed = gzip.compress(text)
    assert_is_the_curve(parse_noise(packed, "curve"))
    with pytest.raises(ValueError, match="curve is a gzip file that is damaged"):
        parse_noise(packed[:-9], "curve")
    monkeypatch.setattr(noise_files, "TEXT_BYTES", 2**20)
    with pytest.raises(ValueError, match=r"Unpacked, curve .* the limit is 1 MB"):
        parse_noise(gzip.compress(b" " * 2**21), "curve")
    with pytest.raises(ValueError, match="gzipped twice"):
        parse_noise(gzip.compress(gzip.compress(b" " * 2**21)), "curve")


def test_values_outrank_a_wrong_heading_and_the_caller_outranks_both():
    curve = parse(F, ASD, header="f,PSD")
    assert_is_the_curve(curve)
    assert "despite its heading" in curve.note
    curve = parse(F, ASD, kind="psd")
    np.testing.assert_array_equal(curve.psd, ASD)
    assert curve.note.startswith("Taken as a PSD, as asked")


@pytest.mark.parametrize("nothing", [0.0, np.inf])
def test_zeros_and_infinities_carry_no_weight(nothing):
    curve = parse([0, 5, *F, 2000], [nothing, nothing, *ASD, nothing])
    assert_is_the_curve(curve)
    assert not curve.weight(np.array([7.0, 1500.0])).any()

    notched = parse(F, np.where(F == 100, nothing, ASD))
    weight = notched.weight(F)
    assert weight[2] < 1e-20 * weight[1]
    np.testing.assert_allclose(np.delete(weight, 2), np.delete(ASD, 2) ** -2.0, rtol=1e-12)
    assert "No weight at 1 row" in notched.note


def test_missing_values_are_dropped():
    curve = parse([*F, 50], [*ASD, ""])
    assert_is_the_curve(curve)
    assert "Dropped 1 row with a missing value" in curve.note


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        (([*F, 30], [*ASD, 2e-23]), "two values at 30 Hz"),
        ((F, np.log10(ASD)), "negative value.*logarithm"),
        ((F - 20, ASD), "negative frequency"),
        ((F, 0 * ASD), "at least two frequencies"),
        ((F, ASD * 1e23), "unlike a strain ASD"),
        ((F, ASD * 1e-7), "unlike a strain ASD"),
        ((F, ASD, 2 * ASD), "3 columns"),
        ((F, *[ASD] * 1000), "1,001 columns; the limit is 1,000"),
        ((F, 2 * np.pi * F, ASD), "not clear which holds the frequency"),
        ((F * 1e4, ASD), "misses our band"),
    ],
)
def test_refusals_name_the_cause(columns, cause):
    with pytest.raises(ValueError, match=f"curve.csv.*{cause}"):
        parse(*columns)


def test_bad_kind_and_overflow():
    with pytest.raises(ValueError, match="kind must be"):
        parse(F, ASD, kind="strain")
    with pytest.raises(ValueError, match="too large or too small"):
        parse(F, ASD * 1e200, kind="asd")


def test_an_array_in_place_of_a_path_is_named_also_with_a_column():
    with pytest.raises(TypeError, match="noise must be"):
        load_noise(np.ones((3, 3)), column=2)
