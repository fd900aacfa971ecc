"""The models that the server's owner gave as arguments. Nothing else in the dashboard ever loads code."""

import threading
from functools import cache, partial
from typing import NamedTuple

from ...models.foreign import ModelError, ModelFile
from ...models.foreign.child import Child
from ...models.foreign.saved import SavedVersion, load_in_child
from ...models.interface import Model
from ..server.background import later

_PATIENCE = 20.0  # s for which an outdated version may stay in one call


class Version(NamedTuple):
    """`model` is the last that loaded, if any did. `error` is why the file does not load now."""

    model: Model | None = None
    previous: Model | None = None
    error: ModelError | None = None
    loading: bool = False


class Given:
    """`argument` names the model in a script, if any text can."""

    def __init__(self, model: Model | None, name: str, argument: str = "") -> None:
        self.version, self.name, self.argument = Version(model), name, argument


class GivenFile(Given):
    """A function in a file, shared by all visitors. Each saved version runs in a process of its own."""

    def __init__(self, argument: str) -> None:
        self._file = ModelFile(argument)
        super().__init__(None, self._file.name, argument)
        self._child, self._spare = Child(), Child()
        self._load(self._child)
        if (error := self.version.error) and error.line is None:  # not a bug in the file, but a wrong name
            raise error

    def poll(self, wait: bool = False) -> None:
        """Begin to reload, if the file has been saved."""
        if self._file.changed():
            self._file.mark()
            outdated, self._child, self._spare = self._child, self._spare, Child()
            if self.version.loading:
                outdated.stop()
            elif outdated.busy:
                later(_PATIENCE, partial(_stop_if_stuck, outdated, outdated.answered))
            self.version = self.version._replace(loading=True)
            loader = threading.Thread(target=self._load, args=[self._child], daemon=True)
            loader.start()
            loader.join(None if wait else 0)
        elif not (self.version.loading or wait):
            self._spare.start()  # so that a save need not wait for Python to start

    def _load(self, child: Child) -> None:
        try:
            file, outcome = child.call(load_in_child, self._file)
        except ModelError as error:
            file, outcome = self._file, error
        if child is not self._child:
            return
        self._file, (model, previous, *_) = file, self.version
        if isinstance(outcome, ModelError):
            self.version = Version(model, previous, outcome)
        else:
            sound = isinstance(model, SavedVersion) and model.sound
            self.version = Version(SavedVersion(child, file, outcome), model if sound else previous)


given_file = cache(GivenFile)


def _stop_if_stuck(child: Child, answered: int) -> None:
    if child.answered == answered:
        child.stop()
