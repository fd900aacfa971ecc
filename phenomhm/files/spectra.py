"""Evenly sampled spectra in HDF5 and LIGO_LW XML, as PyCBC's `FrequencySeries.save` writes them."""

import base64
from typing import NamedTuple
from xml.etree import ElementTree

import numpy as np

from .hdf5 import datasets, open_hdf5, read_numbers
from .limits import NR_SAMPLES, check_size
from .tables import Column


class Spectrum(NamedTuple):
    """`heading` is the dataset's path, or the instrument."""

    heading: str
    frequencies: Column
    values: Column


def hdf5_spectra(content: bytes, name: str, limit: int) -> list[Spectrum]:
    """The datasets that have the attribute `delta_f`, if together they unpack to at most `limit` bytes."""
    with open_hdf5(content, name) as file:
        series = {key: data for key, data in datasets(file).items() if "delta_f" in data.attrs}
        if not series or any(data.ndim != 1 for data in series.values()):
            raise ValueError(f"{name} holds no frequency series: a row of values with the attribute delta_f.")
        # pycbc_calculate_psd scales the strain, so that its PSD fits single precision.
        scale = _positive(file.attrs.get("dynamic_range_factor", 1), "dynamic_range_factor", name)
        rows = read_numbers(list(series.values()), name, limit=limit)
        steps = [_positive(data.attrs["delta_f"], "delta_f", name) for data in series.values()]
    return [
        Spectrum(key, step * np.arange(len(values)), values / scale**2)
        for key, step, values in zip(series, steps, rows, strict=True)
    ]


def xml_spectra(content: bytes, name: str) -> list[Spectrum]:
    """The real frequency series of a LIGO_LW document, which LAL and GraceDB use too."""
    if b"<!ENTITY" in content:
        raise ValueError(f"{name} declares XML entities, which are never expanded.")
    try:
        root = ElementTree.fromstring(content)
    except (ElementTree.ParseError, LookupError, ValueError) as error:
        raise ValueError(f"{name} is damaged or incomplete XML ({error}).") from None
    names = ("REAL8FrequencySeries", "REAL4FrequencySeries")
    spectra = [_xml_spectrum(each, name) for each in root.iter("LIGO_LW") if each.get("Name") in names]
    if not spectra:
        raise ValueError(f"{name} is XML, but holds no LIGO_LW frequency series.")
    return spectra


def _xml_spectrum(series: ElementTree.Element, name: str) -> Spectrum:
    instrument = series.findtext("Param[@Name='instrument:param']", "").strip()
    axis, array, stream = series.find("Array/Dim"), series.find("Array"), series.find("Array/Stream")
    try:
        if axis is None or array is None or stream is None:
            raise ValueError("it has no array")
        values = _xml_values(stream, array.get("Type"))
        if len(values) != int(axis.text or 0):
            raise ValueError(f"it has {len(values):,} of its {int(axis.text or 0):,} values")
        start = float(axis.get("Start", 0))
    except ValueError as error:
        raise ValueError(f"In {name}, a frequency series cannot be read: {error}.") from None
    check_size(name, len(values), NR_SAMPLES)
    frequencies = start + _positive(axis.get("Scale"), "the frequency step", name) * np.arange(len(values))
    return Spectrum(instrument, frequencies, _without_padding(values))


def _xml_values(stream: ElementTree.Element, number_type: str | None) -> Column:
    """Text alternates frequencies and values, whereas base64 holds all the frequencies first."""
    text, encoding = stream.text or "", stream.get("Encoding", "")
    if "base64" not in encoding:
        return np.array(text.replace(stream.get("Delimiter", " "), " ").split(), dtype=float)[1::2]
    dtype = (">" if "BigEndian" in encoding else "<") + ("f4" if number_type == "real_4" else "f8")
    return np.frombuffer(base64.b64decode(text), dtype).reshape(2, -1)[1].astype(float)


def _without_padding(values: Column) -> Column:
    """In XML alone, PyCBC overwrites the zeros below its cut-off with the first value. Put them back."""
    differs = np.flatnonzero((values != values[:1]) & (values > 0))
    if differs.size:  # else the spectrum is flat
        values[: max(differs[0] - 1, 0)] = 0
    return values


def _positive(value: object, what: str, name: str) -> float:
    try:
        number = float(value)  # type: ignore[arg-type]
    except (TypeError, ValueError):
        number = np.nan
    if not 1e-100 < number < 1e100:
        raise ValueError(f"In {name}, {what} must be a positive number.")
    return number
