"""What all foreign models share: each binary is sampled once, and kept."""

import threading
from collections.abc import Mapping
from typing import Any

from ...numerics.arrays import Complex
from ...physics.binary import Binary
from ...physics.modes import Mode
from ..interface import Model
from .waveform import ForeignWaveform

_KEPT = 64  # waveforms, of about 200 kB each
_KEEPING = threading.Lock()  # a lock in each model would keep it from being pickled for a sampler's pool


class ForeignModel(Model):
    """A `Model` from `sample`, which a subclass provides with `modes`."""

    q_max, chi_max = 20.0, 0.99
    offers = frozenset({"pn"})

    def __init__(self, name: str, summary: str) -> None:
        self.name = name
        self.fitted_to: dict[str, Any] = {"summary": summary, "mass_ratios": []}
        self._waveforms: dict[Binary, ForeignWaveform] = {}

    def __repr__(self) -> str:
        return f"<model {self.name}>"

    @property
    def title(self) -> str:
        return self.name

    def sample(self, binary: Binary) -> Mapping[Mode, Complex]:
        """A_lm e^(iΨ_lm) at `unwrapping.FREQUENCIES`, with any origins of time and phase."""
        raise NotImplementedError

    def ready(self, binary: Binary) -> bool:
        """Whether `at` would return at once."""
        return binary in self._waveforms

    def at(self, binary: Binary) -> ForeignWaveform:
        waveform = self._waveforms.get(binary) or ForeignWaveform(binary, self.sample(binary))
        with _KEEPING:  # the most recently used goes last
            older = [item for item in self._waveforms.items() if item[0] != binary]
            self._waveforms = dict([*older[1 - _KEPT :], (binary, waveform)])
        return waveform
