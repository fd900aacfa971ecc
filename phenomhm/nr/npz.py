"""An .npz with `t`, complex `h_l{l}_m{m}` and, optionally, `q`, `chi1` and `chi2`."""

from pathlib import Path

import numpy as np

from ..files.access import read_bytes
from ..files.archives import read_arrays
from ..files.limits import UNPACKED_BYTES
from ..numerics.arrays import Real
from ..physics.pn_modes import PN_MODES
from .metadata import bodies
from .run import Run, assemble


def read(path: Path) -> Run:
    name = path.name
    arrays = read_arrays(read_bytes(path, UNPACKED_BYTES), name, UNPACKED_BYTES)
    if "mf_l2_m2" in arrays:
        raise ValueError(f"{name} is already a reference, not a file of NR modes.")
    t = arrays.get("t")
    if t is None or t.dtype.kind not in "fiu":
        raise ValueError(
            f"{name} needs real times under the key t, and complex modes under keys such as h_l2_m2."
        )
    series = {}
    for ell, m in PN_MODES:
        if (key := f"h_l{ell}_m{m}") in arrays:
            if arrays[key].dtype.kind != "c":
                raise ValueError(f"In {name}, {key} must be complex; it is {arrays[key].dtype}.")
            series[ell, m] = t, arrays[key]
    q = arrays.get("q")
    if q is not None and (q.size != 1 or q.dtype.kind not in "fiu"):
        raise ValueError(f"In {name}, q must be one number.")
    spins = [_spin(arrays.get(key), f"In {name}, {key}") for key in ("chi1", "chi2")]
    return assemble(name, ".npz of modes", series, bodies(name, [None if q is None else q.item(), 1], spins))


def _spin(spin: np.ndarray | None, what: str) -> Real | None:
    if spin is None:
        return None
    if spin.size not in (1, 3) or spin.dtype.kind not in "fiu" or not np.isfinite(spin).all():
        raise ValueError(f"{what} must be one number, or the three components of a spin.")
    return np.pad(spin.ravel().astype(float), (3 - spin.size, 0))
