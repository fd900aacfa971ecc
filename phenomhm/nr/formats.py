"""Choosing the reader by a file's content."""

import re
from pathlib import Path

from ..files.access import PathLike
from ..files.hdf5 import MAGIC, open_hdf5
from . import lvcnr, npz, sxs_classic, sxs_current, text_folder
from .run import Run, names_psi4, not_the_strain

_FORMATS = (
    "Give an SXS strain file (Strain_N2.h5, ExtraWaveforms.h5 or rhOverM_*.h5), an LVCNR file, "
    "an .npz of modes, or a folder with one text file for each mode."
)
_MULTIPOLE = re.compile(r"l\d+_m-?\d+_r[\d.]+")  # a dataset of the Einstein Toolkit's mp_psi4.h5


def read_nr(path: PathLike) -> Run:
    """The modes with ℓ ≤ 4 and m > 0 of an NR file or folder, as stored (see docs/hybrids.md)."""
    path = Path(path)
    if not path.exists():
        raise FileNotFoundError(f"{path} does not exist.")
    if path.is_dir():
        return _read_folder(path)
    with path.open("rb") as stream:
        magic = stream.read(4)
    if not magic:
        raise ValueError(f"{path.name} is empty.")
    if magic.startswith(b"PK") or path.suffix == ".npz":
        return npz.read(path)
    if magic == MAGIC or path.suffix in (".h5", ".hdf5"):
        with open_hdf5(path, path.name) as file:
            for reader in (sxs_current, lvcnr, sxs_classic):
                if reader.recognises(file):
                    return reader.read(file, path)
            if any(map(_MULTIPOLE.fullmatch, file)):
                raise not_the_strain(path.name)
    if names_psi4(path):
        raise not_the_strain(path.name)
    raise ValueError(f"{path.name} is not in a known NR format. {_FORMATS}")


def _read_folder(folder: Path) -> Run:
    if files := text_folder.mode_files(folder):
        return text_folder.read(folder, files)
    hdf5 = sorted(filter(Path.is_file, folder.glob("*.h5")))
    strains = [path for path in hdf5 if re.search("Strain_N|rhOverM", path.name)]
    strains = strains or [path for path in hdf5 if "ExtraWaveforms" in path.name]
    if len(strains) > 1:
        raise ValueError(
            f"{folder} holds several strain files. Name one: {', '.join(p.name for p in strains)}."
        )
    if not strains and any(map(names_psi4, folder.iterdir())):
        raise not_the_strain(folder.resolve().name)
    if not strains:
        raise ValueError(f"{folder} holds no file named for a mode, such as h_l2_m2.txt. {_FORMATS}")
    return read_nr(strains[0])
