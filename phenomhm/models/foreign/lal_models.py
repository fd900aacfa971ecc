"""LAL's approximants as models: "lal:NAME"."""

import re
from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

import numpy as np

from ...files.extras import require
from ...numerics.arrays import Complex
from ...physics.binary import Binary
from ...physics.modes import Mode
from . import apart
from .errors import ModelError
from .lal_calls import frequency_modes, quiet_lal, time_modes
from .model import ForeignModel
from .time_domain import orbit_and_envelopes, samples_of_run

PREFIX = "lal:"


class Approximant(NamedTuple):
    """How we call it, and its modes as physicists write them. LAL cannot be asked for those."""

    domain: str
    modes: str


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
    "EOBNRv2HM": Approximant("time", _EOB_MODES),
    **dict.fromkeys(
        ["IMRPhenomT", "SEOBNRv4", "SEOBNRv4_opt", "SEOBNRv2_opt", "EOBNRv2"], Approximant("time", "22")
    ),
}

_CHOICES = f"After {PREFIX} may come {', '.join(APPROXIMANTS)}."


class LalModel(ForeignModel):
    def __init__(self, approximant: str, spinning: bool) -> None:
        summary = f"{approximant} from LALSimulation {require('lalsimulation', 'lal').__version__}"
        super().__init__(PREFIX + approximant, summary)
        self._domain, labels = APPROXIMANTS[approximant]
        self.modes = tuple((int(ell), int(m)) for ell, m in labels.split())
        self.chi_max *= spinning

    @property
    def title(self) -> str:
        return self.name.removeprefix(PREFIX)

    def sample(self, binary: Binary) -> Mapping[Mode, Complex]:
        call = self.title, self.modes, binary
        try:
            samples = frequency_modes(*call) if self._domain == "frequency" else apart.run(_run, *call)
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
    with quiet_lal() as simulation:
        number = getattr(simulation, approximant, None)
        known = isinstance(number, int) and 0 <= number < simulation.NumApproximants
        try:
            known = known and simulation.GetStringFromApproximant(number) == approximant
            spins = simulation.SimInspiralGetSpinSupportFromApproximant(number) if known else None
        except RuntimeError:
            spins = None
        precessing = spins == simulation.SIM_INSPIRAL_PRECESSINGSPIN
    if not known:
        raise ValueError(f"LAL has no approximant {approximant[:60]!r}. {_CHOICES}")
    if approximant not in APPROXIMANTS:
        raise ValueError(f"{PREFIX}{approximant} {_obstacle(approximant, precessing)}. {_CHOICES}")
    return LalModel(approximant, spinning=spins != simulation.SIM_INSPIRAL_SPINLESS)


def _obstacle(approximant: str, precessing: bool) -> str:
    reasons = ["is a precessing model, and has no aligned-spin modes"] * precessing
    if re.search("ROM|Sur|surrogate|hdf5", approximant):
        reasons.append("needs data files that do not come with lalsuite")
    return "; it also ".join(reasons) or (
        "has no aligned-spin modes of a circular black-hole merger that phenomhm can get from LAL"
    )
