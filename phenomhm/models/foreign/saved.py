"""One saved version of a model file, which runs in a child process."""

import copy
from collections.abc import Mapping
from typing import Any

from ...numerics.arrays import Complex
from ...physics.binary import Binary
from ...physics.modes import Mode
from .child import Child
from .errors import ModelError
from .model import ForeignModel
from .model_file import ModelFile

_loaded: list[ForeignModel] = []  # in a child, its one model


class SavedVersion(ForeignModel):
    """From what `load_in_child` returned. `sound` is false if it has been called, and never answered."""

    def __init__(self, child: Child, file: ModelFile, declared: tuple[Any, ...]) -> None:
        super().__init__(file.name, "")
        self.modes, self.q_max, self.chi_max, self.fitted_to = declared
        self._child, self._file, self.sound = child, copy.deepcopy(file), True

    @property
    def busy(self) -> bool:
        return self._child.busy

    def sample(self, binary: Binary) -> Mapping[Mode, Complex]:
        self.sound = bool(self._waveforms)
        samples = self._child.call(_sample_in_child, self._file, binary)
        self.sound = True
        return samples


def load_in_child(file: ModelFile) -> tuple[ModelFile, tuple[Any, ...] | ModelError]:
    """The file, which now knows what else to watch, and what its model declares or why there is none."""
    try:
        _loaded[:] = [model := file.load()]
    except ModelError as error:
        return file, error
    return file, (model.modes, model.q_max, model.chi_max, model.fitted_to)


def _sample_in_child(file: ModelFile, binary: Binary) -> Mapping[Mode, Complex]:
    if not _loaded:  # a new process, after a crash or a fork
        if file.changed():
            raise ModelError(f"This version of {file.name} has been saved over.")
        _loaded.append(file.load())
    return _loaded[0].sample(binary)
