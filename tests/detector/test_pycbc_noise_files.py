"""Noise curves in every form that PyCBC and LAL save, written by those packages."""

import numpy as np
import pytest

from phenomhm import load_noise

pycbc = pytest.importorskip("pycbc")
h5py = pytest.importorskip("h5py")
FrequencySeries = pytest.importorskip("pycbc.types").FrequencySeries

F = np.arange(513.0)
# As PyCBC's own curves, it is zero below a cut-off and at the Nyquist frequency.
BAND = (F >= 15) & (F < 512)
PSD = np.where(BAND, 1e-47 * (1 + (40 / (F + 1)) ** 8 + (F / 300) ** 2), 0)
FORMS = ["txt", "npy", "hdf", "xml", "xml.gz"]


def saved(path, values=PSD, **options):
    FrequencySeries(values, delta_f=1.0).save(str(path), **options)
    return path


def assert_is_the_psd(curve, rtol=1e-15):
    np.testing.assert_array_equal(curve.frequencies, F[BAND])
    np.testing.assert_allclose(curve.psd, PSD[BAND], rtol=rtol, atol=0)


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_curve(tmp_path, form):
    assert_is_the_psd(load_noise(saved(tmp_path / f"psd.{form}")))
    single = saved(tmp_path / f"asd.{form}", np.sqrt(PSD).astype(np.float32))
    assert_is_the_psd(load_noise(single.rename(tmp_path / "no suffix")), rtol=2e-7)


@pytest.mark.parametrize("form", FORMS[:3])
def test_a_complex_series_is_a_curve_only_if_it_is_real(tmp_path, form):
    assert_is_the_psd(load_noise(saved(tmp_path / f"psd.{form}", PSD + 0j)))
    with pytest.raises(ValueError, match=r"signal\.\w+( has 3 columns|.*complex)"):
        load_noise(saved(tmp_path / f"signal.{form}", PSD * np.exp(1j * F)))


def test_the_groups_of_an_hdf_file_are_its_columns(tmp_path):
    path = saved(tmp_path / "psds.hdf", 4 * PSD[:100], group="H1/psds/0")
    saved(path, group="L1/psds/0")
    with pytest.raises(ValueError, match=r"2 \(H1/psds/0\), 3 \(L1/psds/0\)"):
        load_noise(path)
    assert_is_the_psd(load_noise(path, column="L1"))
    assert_is_the_psd(load_noise(path, column=3))


def test_the_dynamic_range_factor_of_a_search_is_divided_out(tmp_path):
    path = saved(tmp_path / "psd.hdf", (PSD * pycbc.DYN_RANGE_FAC**2).astype(np.float32))
    with pytest.raises(ValueError, match="DYN_RANGE_FAC"):
        load_noise(path)
    with h5py.File(path, "a") as file:
        file.attrs["dynamic_range_factor"] = pycbc.DYN_RANGE_FAC
    assert_is_the_psd(load_noise(path), rtol=1e-7)


@pytest.mark.parametrize("encoding", ["Text", "base64"])
def test_xml_of_several_instruments_as_lal_writes_it(tmp_path, encoding):
    from igwn_ligolw.utils import write_filename
    from lalmetaio.series import make_psd_xmldoc

    series = {"H1": FrequencySeries(4 * PSD, delta_f=1.0).lal(), "L1": FrequencySeries(PSD[15:], 1.0).lal()}
    series["L1"].f0 = 15
    series["H1"].name = series["L1"].name = "PSD"
    write_filename(make_psd_xmldoc(series, encoding=encoding), str(tmp_path / "psd.xml.gz"))
    assert_is_the_psd(load_noise(tmp_path / "psd.xml.gz", column="L1"), rtol=1e-14)


@pytest.mark.parametrize("form", FORMS[1:])
def test_damaged_files_are_read_or_refused_by_name(tmp_path, form):
    path = saved(tmp_path / f"mine.{form}")
    content = path.read_bytes()
    rng = np.random.default_rng(5)
    for length in rng.integers(len(content) - 20, size=10):
        path.write_bytes(content[:length])
        with pytest.raises(ValueError, match="mine"):
            load_noise(path)
    for at in rng.integers(400, size=40 if form != "hdf" else 0):
        path.write_bytes(content[:at] + b"7" + content[at + 1 :])
        try:
            assert np.all(load_noise(path).psd > 0)
        except ValueError as error:
            assert "mine" in str(error)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"shape": (10**10,), "chunks": (100,)}, "the limit is"),
        ({"shape": (10,), "maxshape": (None,), "chunks": (10**8,)}, "the limit is"),
        ({"shape": (10,), "external": [("other", 0, 80)]}, "another file"),
        ({"shape": (10, 2)}, "no frequency series"),
        ({"shape": (0,)}, "empty"),
    ],
)
def test_hdf_that_is_refused_unread(tmp_path, options, cause):
    with h5py.File(tmp_path / "psd.hdf", "w") as file:
        file.create_dataset("data", dtype=float, **options).attrs["delta_f"] = 1
    with pytest.raises(ValueError, match=cause):
        load_noise(tmp_path / "psd.hdf")


def test_links_entities_and_pickles_are_not_followed(tmp_path):
    with h5py.File(tmp_path / "link.hdf", "w") as file:
        file["data"] = h5py.ExternalLink(str(saved(tmp_path / "psd.hdf")), "data")
    (tmp_path / "a.xml").write_text('<?xml version="1.0"?><!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>')
    np.save(tmp_path / "a.npy", np.array([{}, {}]))
    for name, cause in {"link.hdf": "no frequency series", "a.xml": "entities", "a.npy": "pickled"}.items():
        with pytest.raises(ValueError, match=cause):
            load_noise(tmp_path / name)
