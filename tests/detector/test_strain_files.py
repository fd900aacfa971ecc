"""Strain files of every kind, and what is said about bad ones."""

import gzip
import pickle
import sys
import tracemalloc

import h5py
import numpy as np
import pytest
from mock_gwosc import gwosc_file

import phenomhm
from phenomhm.detector.strain.formats import parse_strain

START, RATE = 1200000000, 1024
NOISE = 1e-21 * np.random.default_rng(1).standard_normal(32 * RATE)
TEMPLATE = 2.0, 60.0, 1.0, 0.0


def text(values=NOISE[: 4 * RATE], duration=4):
    heading = (
        "# Gravitational wave strain for GW000000_R1 for L1 (see http://losc.ligo.org)\n"
        f"# This file has {RATE} samples per second\n# starting GPS {START} duration {duration}\n"
    )
    return heading + "".join(f"{value!r}\n" for value in values.tolist())


def loaded(tmp_path, content, **options):
    (tmp_path / "data").write_bytes(content)
    return phenomhm.load_strain(tmp_path / "data", **options)


@pytest.mark.parametrize(
    ("name", "detector", "start", "rate", "seconds"),
    [
        ("H-H1_LOSC_4_V2-1126259446-32.hdf5", "H1", 1126259446, 4096, 32),
        ("H-H1_GWOSC_4KHZ_R1-1126259447-32.txt.gz", "H1", 1126259447, 4096, 32),
        ("L-L1_REPACKED_1024HZ-1249852249-16.hdf5", "L1", 1249852249, 1024, 16),
        ("GW190521_H1_gwpy.hdf5", "H1", 1242442951.3999023, 4096, 32),
        ("GW250114_082203_H1.gwf", "H1", 1420878125, 4096, 32),
    ],
)
def test_real_files(shared_data, name, detector, start, rate, seconds):
    data = phenomhm.load_strain(shared_data / "strain" / name)
    assert (data.detector, data.sample_rate, data.values.shape) == (detector, rate, (rate * seconds,))
    assert data.start == pytest.approx(start, abs=1e-6, rel=0)
    assert 1e-22 < data.values.std() < 1e-17


def test_a_frame_holds_what_its_hdf5_twin_does(shared_data):
    stem = shared_data / "strain" / "H-H1_LOSC_4_V2-1126259446-32"
    frame = parse_strain(stem.with_suffix(".gwf").read_bytes(), "upload")
    with h5py.File(stem.with_suffix(".hdf5")) as twin:
        np.testing.assert_array_equal(frame.values, twin["strain/Strain"][()])
    assert (frame.detector, frame.start) == ("H1", 1126259446)


def test_a_cut_frame_gets_a_message_although_it_crashes_lal(shared_data):
    with pytest.raises(ValueError, match="cut is a frame file that is damaged or cut short"):
        parse_strain((shared_data / "strain" / "GW250114_082203_H1.gwf").read_bytes()[:500_000], "cut")


def test_frames_name_their_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "lalframe", None)
    with pytest.raises(ImportError, match=r"\[lal\]"):
        parse_strain(b"IGWD\0\x08", "a.gwf")


@pytest.mark.parametrize(
    "saved",
    [
        str.encode,
        lambda content: gzip.compress(content.encode()),
        lambda content: content.replace("\n", "\r\n").encode("utf-8-sig") + b"\r\n",
        lambda content: content.rstrip().encode("utf-16"),
    ],
)
def test_text_as_people_save_it(tmp_path, saved):
    data = loaded(tmp_path, saved(text()))
    assert (data.detector, data.start, data.sample_rate) == ("L1", START, RATE)
    np.testing.assert_array_equal(data.values, NOISE[: 4 * RATE])


def test_a_channel_can_be_chosen(tmp_path):
    with h5py.File(tmp_path / "two.h5", "w") as file:
        for sign, channel in ((1, "H1:GDS-CALIB_STRAIN"), (-1, "V1:Hrec_strain")):
            file[channel] = sign * NOISE
            file[channel].attrs.update(x0=START + 0.25, dx=1 / RATE, xunit="s")
    with pytest.raises(ValueError, match=r"several channels.*H1:GDS-CALIB_STRAIN, V1:Hrec_strain"):
        phenomhm.load_strain(tmp_path / "two.h5")
    data = phenomhm.load_strain(tmp_path / "two.h5", channel="V1:Hrec_strain")
    assert (data.detector, data.start, data.values[5]) == ("V1", START + 0.25, -NOISE[5])


def test_only_the_needed_span_of_a_4096_s_file_is_read(tmp_path):
    noise = np.random.default_rng(2).standard_normal(32 * 4096) * 1e-21
    with h5py.File(tmp_path / "long.hdf5", "w") as file:
        strain = file.create_dataset("strain/Strain", (4096**2,), float, chunks=(2048,), fillvalue=np.nan)
        strain[3000 * 4096 : 3032 * 4096] = noise
        strain.attrs.update(Xstart=START - 3000, Xspacing=1 / 4096)
    short = phenomhm.matched_filter(
        loaded(tmp_path, gwosc_file("H1", START, noise)), *TEMPLATE, time=START + 16
    )
    tracemalloc.start()
    found = phenomhm.matched_filter(phenomhm.load_strain(tmp_path / "long.hdf5"), *TEMPLATE, time=START + 16)
    most = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (found.snr, found.time) == (short.snr, short.time)
    assert most < 8 * 4096**2 / 4


def test_a_span_of_long_text_is_found(tmp_path, monkeypatch):
    monkeypatch.setattr("phenomhm.detector.strain.record.HELD_SAMPLES", 0)
    monkeypatch.setattr("phenomhm.detector.strain.text._BLOCK", 5000)
    data = loaded(tmp_path, text(NOISE, 32).encode())
    for first, stop in np.sort(np.random.default_rng(3).integers(len(NOISE), size=(6, 2))):
        span = data.between(START + first / RATE, START + stop / RATE)
        np.testing.assert_array_equal(span.values, NOISE[first:stop])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        (b"10 1e-22\n20 2e-23\n", "not a strain file"),
        (b"\x89PNG\r\n\x1a\n" + bytes(range(256)), "not a strain file"),
        (gwosc_file("H1", START, NOISE)[:9000], "damaged or incomplete"),
        (gwosc_file("H1", START, NOISE.astype(complex)), "HDF5 file with no strain"),
        (gwosc_file("H1", START, NOISE, 0.5), "0.5 samples a second"),
        (text(duration=5).encode(), "cut short: it has 4,096 of the 5,120"),
        (text(duration=3).encode(), "more than the 3,072 samples"),
        (text(duration=10**9).encode(), "the limit is"),
        (text().replace("e-2", "x-2").encode(), "one number on each line"),
        (gzip.compress(text().encode())[:9000], "damaged or cut short"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_wrong_file_is_refused_with_its_cause(tmp_path, content, message):
    with pytest.raises(ValueError, match=message):
        loaded(tmp_path, content)


def with_gap(first, stop, filler=np.nan):
    values = NOISE.copy()
    values[first * RATE : stop * RATE] = filler
    return values


@pytest.mark.parametrize(
    ("values", "offset", "message"),
    [
        (NOISE, 40, "outside data, which covers GPS 1200000000.00 to 1200000032.00"),
        (NOISE, 0.5, "too short a span"),
        (NOISE[:RATE], 0.5, "too short, at 1 s"),
        (NOISE[: 5 * RATE], 3, "too short a span to estimate the noise"),
        (with_gap(15, 17), 16, r"gap \(NaN or zeros\) at GPS 1200000015.00 to 1200000017.00"),
        (with_gap(15, 17, 0), 16, "gap"),
        (np.full(32 * RATE, 2.0**-70), 16, "no noise to estimate"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_unusable_data_are_refused_with_their_cause(tmp_path, values, offset, message):
    data = loaded(tmp_path, gwosc_file("H1", START, values, RATE))
    with pytest.raises(ValueError, match=message):
        phenomhm.matched_filter(data, *TEMPLATE, time=START + offset)


def test_a_distant_gap_only_shortens_the_span():
    gapped, cut = (
        phenomhm.matched_filter(parse_strain(content, "data"), *TEMPLATE, time=START + 16)
        for content in (
            gwosc_file("H1", START, with_gap(2, 5), RATE),
            gwosc_file("H1", START + 5, NOISE[5 * RATE :], RATE),
        )
    )
    assert gapped.snr == pytest.approx(cut.snr, rel=1e-6)


def test_strain_can_be_sent_to_a_pool(tmp_path):
    (tmp_path / "H1.txt").write_text(
        "# 128 samples per second\n# starting GPS 5 duration 1\n" + "0.5\n" * 128
    )
    copy = pickle.loads(pickle.dumps(phenomhm.load_strain(tmp_path / "H1.txt")))
    assert (copy.detector, copy.start, copy.sample_rate) == ("H1", 5, 128)
    assert copy.values.tolist() == [0.5] * 128
