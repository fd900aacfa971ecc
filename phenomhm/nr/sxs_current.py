"""SXS's compressed formats, RPDMB and the earlier RPXMB, decoded by the `sxs` package from the local file."""

import bz2
import io
import re
import warnings
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ..files.extras import require
from ..files.hdf5 import datasets
from ..files.limits import MEGABYTE, NR_SAMPLES, UNPACKED_BYTES, check_bytes, check_size
from ..physics.pn_modes import PN_MODES
from .metadata import sxs_metadata
from .run import Run, assemble, not_the_strain

_FORMATS = {
    "rotating_paired_diff_multishuffle_bzip2": "rpdmb",
    "rotating_paired_xor_multishuffle_bzip2": "rpxmb",
    "rpdmb": "rpdmb",
    "rpxmb": "rpxmb",
    "rpxm": "rpxmb",
}


def _waveforms(file: Any) -> dict[str, str]:
    """The format of each group that holds a waveform. ExtraWaveforms.h5 has several."""
    groups = [data.parent for path, data in datasets(file).items() if path.split("/")[-1] == "data"]
    named = {group.name: str(group.attrs.get("sxs_format", "")).lower() for group in groups}
    return {group: _FORMATS[name] for group, name in named.items() if name in _FORMATS}


def _preference(group: str) -> tuple[float, bool]:
    """Low orders of extrapolation behave best in the ringdown. Then comes the outermost extraction."""
    order = re.search(r"_N(\d)", group)
    return int(order[1]) if order else np.inf, "CoM" not in group


def recognises(file: Any) -> bool:
    return bool(_waveforms(file))


def read(file: Any, path: Path) -> Run:
    if path.suffix != ".h5":
        raise ValueError(f"The sxs package needs the name of {path.name} to end in .h5.")
    formats = _waveforms(file)
    group = min((group for group in formats if "psi" not in group.lower()), key=_preference, default=None)
    if group is None:
        raise not_the_strain(path.name)
    _check_stream(file[group], path.name)
    metadata = sxs_metadata(path.parent, path.name)
    waveform = _decode(path, group, formats[group])
    if waveform.data_type == "psi4":
        raise not_the_strain(path.name)
    if waveform.data_type not in ("h", "unknown"):
        raise ValueError(f"{path.name} holds {waveform.data_type}, not the strain h.")
    t, data = np.asarray(waveform.t), waveform.ndarray
    series = {mode: (t, data[:, waveform.index(*mode)]) for mode in PN_MODES if mode[0] <= waveform.ell_max}
    title = "SXS, current format" if formats[group] == "rpdmb" else "SXS, RPXMB format"
    run = assemble(path.name, title, series, metadata)
    return run if group == "/" else replace(run, notes=(f"Read the group {group[1:]}.", *run.notes))


def _decode(path: Path, group: str, format: str) -> Any:
    """The modes with ℓ ≤ 4, in the inertial frame."""
    load = getattr(require("sxs", "nr"), format).load
    # The stream's own checksums have passed, so the optional JSON companion need not be there.
    options = {"ignore_validation": True, "transform_to_inertial": False, "metadata": {}, "spin_weight": -2}
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            try:
                waveform = load(str(path), group=group, **options)
            except KeyError:  # some companions name their groups without the first slash
                waveform = load(str(path), group=group[1:], **options)
            top = min(waveform.ell_max, 4)
            return waveform[:, : waveform.index(top, top) + 1].to_inertial_frame()
    except (ValueError, KeyError) as error:
        raise ValueError(
            f"The sxs package cannot read {path.name} or the .json beside it ({error})."
        ) from None


def _check_stream(group: Any, name: str) -> None:
    """`sxs` unpacks without a limit, so first see that the stream has the size that the file declares."""
    samples, low, high = (int(group.attrs[key]) for key in ("n_times", "ell_min", "ell_max"))
    check_size(name, samples, NR_SAMPLES)
    declared = samples * (8 + 16 * ((high + 1) ** 2 - low**2) + 24)  # time, modes, rotation of the frame
    check_bytes(f"Unpacked, {name}", max(declared, group["data"].nbytes), UNPACKED_BYTES)
    size = 0
    try:
        with bz2.open(io.BytesIO(group["data"][...].tobytes())) as stream:
            while size <= declared and (block := stream.read(MEGABYTE)):
                size += len(block)
    except EOFError:
        size = -1
    if size != declared:
        raise ValueError(f"{name} is damaged: its data do not unpack to the {samples:,} samples it declares.")
