"""SEOBNRv5HM references."""

from importlib.metadata import version

from ..comparison.references import Reference
from ..models.foreign.pyseobnr_modes import eob_modes
from ..physics.binary import Binary
from ..physics.fourier import SWITCH, fourier_tables
from ..physics.modes import Mode, Table

_TABLE_I = (1, 1.2, 2, 2.32, 3, 3.27, 4, 5.04, 6, 6.5, 7, 8, 9, 9.99)
_BETWEEN = (1.01, 1.03, 1.06, 1.1, 1.35, 1.5, 1.75, 2.65, 3.6, 4.5, 5.5, 7.5, 8.5, 9.5, 10)
_BEYOND = (10.5, 11, 12, 13, 14, 15, 16, 17, 18, 19, 19.5, 20)
MASS_RATIOS: tuple[float, ...] = tuple(sorted(_TABLE_I + _BETWEEN + _BEYOND))

_START = 0.00117  # orbital Mω; takes the 55 mode below 20 Hz at 10 M☉


def eob_reference(binary: Binary) -> Reference:
    """With pyseobnr's default settings. It takes about a second."""
    return _reference(binary, fourier_tables(*eob_modes(binary, _START)), "")


def training_reference(binary: Binary) -> Reference:
    """Five times quicker, and with every mode tabulated from the start of the run.

    Stationary phase serves for as long as its error, which goes as η ω^(5/3), stays within that at q = 1.
    """
    modes = eob_modes(binary, _START, post_adiabatic=True)
    tables = fourier_tables(*modes, switch=SWITCH * (4 * binary.eta) ** -0.6, lowest_mf=0.0)
    return _reference(binary, tables, ", with a post-adiabatic inspiral")


def _reference(binary: Binary, tables: dict[Mode, Table], how: str) -> Reference:
    description = f"SEOBNRv5HM from pyseobnr {version('pyseobnr')}, from an orbital frequency of {_START}/M"
    return Reference(binary, tables, "SEOBNRv5HM", description + how)
