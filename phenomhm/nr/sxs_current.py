"""SXS's current, compressed format (RPDMB), decoded by the `sxs` package from the local file."""

import bz2
import io
import warnings
from pathlib import Path
from typing import Any

import numpy as np

from ..files.extras import require
from ..files.limits import MEGABYTE, NR_SAMPLES, UNPACKED_BYTES, check_bytes, check_size
from ..physics.pn_modes import PN_MODES
from .metadata import sxs_metadata
from .run import Run, assemble

_NAMES = ("rotating_paired_diff_multishuffle_bzip2", "rpdmb")


def recognises(file: Any) -> bool:
    return str(file.attrs.get("sxs_format", "")).lower() in _NAMES


def read(file: Any, path: Path) -> Run:
    if path.suffix != ".h5":
        raise ValueError(f"The sxs package needs the name of {path.name} to end in .h5.")
    _check_stream(file, path.name)
    metadata = sxs_metadata(path)
    sxs = require("sxs", "nr")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            # The stream's own checksums have passed, so the optional JSON companion need not be there.
            waveform = sxs.rpdmb.load(
                str(path), ignore_validation=True, transform_to_inertial=False, metadata={}, spin_weight=-2
            )
            top = min(waveform.ell_max, 4)
            waveform = waveform[:, : waveform.index(top, top) + 1].to_inertial_frame()
    except ValueError as error:
        raise ValueError(
            f"The sxs package cannot read {path.name} or the .json beside it ({error})."
        ) from None
    if waveform.data_type not in ("h", "unknown"):
        raise ValueError(f"{path.name} holds {waveform.data_type}, not the strain h.")
    t, data = np.asarray(waveform.t), waveform.ndarray
    series = {mode: (t, data[:, waveform.index(*mode)]) for mode in PN_MODES if mode[0] <= top}
    return assemble(path.name, "SXS, current format", series, metadata)


def _check_stream(file: Any, name: str) -> None:
    """`sxs` unpacks without a limit, so first see that the stream has the size that the file declares."""
    samples, low, high = (int(file.attrs[key]) for key in ("n_times", "ell_min", "ell_max"))
    check_size(name, samples, NR_SAMPLES)
    declared = samples * (8 + 16 * ((high + 1) ** 2 - low**2) + 24)  # time, modes, rotation of the frame
    check_bytes(f"Unpacked, {name}", max(declared, file["data"].nbytes), UNPACKED_BYTES)
    size = 0
    try:
        with bz2.open(io.BytesIO(file["data"][...].tobytes())) as stream:
            while size <= declared and (block := stream.read(MEGABYTE)):
                size += len(block)
    except EOFError:
        size = -1
    if size != declared:
        raise ValueError(f"{name} is damaged: its data do not unpack to the {samples:,} samples it declares.")
