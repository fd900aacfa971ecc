"""SEOBNRv5HM itself, at any parameters, where the shipped references have only some."""

from functools import cache

from ...numerics.arrays import Complex
from ...physics.binary import Binary
from ...physics.modes import Mode
from . import apart
from .errors import ModelError
from .model import ForeignModel
from .packages import provider
from .pyseobnr_modes import MODES, eob_modes
from .time_domain import START, samples_of_run

NAME = "SEOBNRv5HM"


class Seobnr(ForeignModel):
    modes = MODES

    def sample(self, binary: Binary) -> dict[Mode, Complex]:
        try:
            return apart.run(NAME, _run, binary)
        except (ValueError, RuntimeError, ArithmeticError) as error:
            raise ModelError(f"pyseobnr could not compute {NAME} at {binary}: {error}") from error


def _run(binary: Binary) -> dict[Mode, Complex]:
    return samples_of_run(binary, *eob_modes(binary, START))


@cache
def seobnr_model() -> Seobnr:
    return Seobnr(NAME, f"{NAME} from {provider('pyseobnr', 'pyseobnr', 'eob')}")
