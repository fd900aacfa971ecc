"""LAL's approximants as models: "lal:NAME"."""

import re
from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from typing import NamedTuple

import numpy as np

from ...numerics.arrays import Complex
from ...physics.binary import Binary
from ...physics.modes import Mode
from . import apart
from .errors import ModelError
from .lal_calls import frequency_modes, quiet_lal, time_modes
from .model import ForeignModel
from .packages import provider
from .time_domain import orbit_and_envelopes, samples_of_run

PREFIX = "lal:"


class Approximant(NamedTuple):
    """How we call it, and its modes as physicists write them. LAL cannot be asked for those."""

    domain: str
    modes: str
    spinning: bool = True


_EOB_MODES = "22 21 33 44 55"
OFFERED = {
    "IMRPhenomXHM": Approximant("frequency", "22 21 33 32 44"),
    "IMRPhenomHM": Approximant("frequency", "22 21 33 32 44 43"),
    "IMRPhenomTHM": Approximant("time", _EOB_MODES),
    "SEOBNRv4HM": Approximant("time", _EOB_MODES),
    "IMRPhenomXAS": Approximant("frequency", "22"),
    "IMRPhenomD": Approximant("frequency", "22"),
}
APPROXIMANTS = OFFERED | {
    "SEOBNRv4HM_PA": Approximant("time", _EOB_MODES),
    "EOBNRv2HM": Approximant("time", _EOB_MODES, spinning=False),
    "EOBNRv2": Approximant("time", "22", spinning=False),
    **dict.fromkeys(["IMRPhenomT", "SEOBNRv4", "SEOBNRv4_opt", "SEOBNRv2_opt"], Approximant("time", "22")),
}


class LalModel(ForeignModel):
    def __init__(self, approximant: str) -> None:
        super().__init__(
            PREFIX + approximant, f"{approximant} from {provider('lalsimulation', 'lalsuite', 'lal')}"
        )
        self._domain, labels, spinning = APPROXIMANTS[approximant]
        self.modes = tuple((int(label[0]), int(label[1])) for label in labels.split())
        self.chi_max *= spinning

    @property
    def title(self) -> str:
        return self.name.removeprefix(PREFIX)

    def sample(self, binary: Binary) -> Mapping[Mode, Complex]:
        call = frequency_modes if self._domain == "frequency" else _run
        try:
            samples = apart.run(self.name, call, self.title, self.modes, binary)
        except RuntimeError as error:
            raise ModelError(f"LAL could not compute {self.title} at {binary}: {error}.") from error
        if not all(np.isfinite(values).all() for values in samples.values()):
            raise ModelError(f"LAL returned NaN for {self.title} at {binary}.")
        return samples


def _run(approximant: str, modes: tuple[Mode, ...], binary: Binary) -> dict[Mode, Complex]:
    t, h = time_modes(approximant, modes, binary)
    return samples_of_run(binary, *orbit_and_envelopes(t, h))


@cache
def lal_model(approximant: str) -> LalModel:
    if approximant not in APPROXIMANTS:
        raise ValueError(f"{_obstacle(approximant)}. After {PREFIX} may come {', '.join(APPROXIMANTS)}.")
    return LalModel(approximant)


def _obstacle(approximant: str) -> str:
    with quiet_lal() as simulation:
        number, known, precessing = getattr(simulation, approximant, None), False, False
        with suppress(RuntimeError, TypeError, OverflowError):
            known = simulation.GetStringFromApproximant(number) == approximant
            spins = simulation.SimInspiralGetSpinSupportFromApproximant(number)
            precessing = spins == simulation.SIM_INSPIRAL_PRECESSINGSPIN
    if not known:
        return f"LAL has no approximant {approximant[:60]!r}"
    reasons = ["is a precessing model, and has no aligned-spin modes"] * precessing
    if re.search("ROM|Sur|surrogate|hdf5", approximant):
        reasons.append("needs data files that do not come with lalsuite")
    otherwise = "has no aligned-spin modes of a circular black-hole merger that phenomhm can get from LAL"
    return f"{PREFIX}{approximant} {'; it also '.join(reasons) or otherwise}"
