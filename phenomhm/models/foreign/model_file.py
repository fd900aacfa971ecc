"""A model named "my_model.py:my_modes". Loading it runs the file, so only its owner's own arguments may."""

import itertools
import re
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from types import ModuleType

from .errors import ModelError
from .function import FunctionModel
from .tracing import raised_at

_NAME = re.compile(r"(?P<path>.+\.py)(:(?P<function>[^:/\\]*))?", re.IGNORECASE | re.DOTALL)
_MODULE = "phenomhm_user_model"
_LOADING = threading.RLock()  # sys.path and sys.modules are shared by all threads


def names_code(text: str) -> bool:
    return _NAME.fullmatch(text) is not None


class ModelFile:
    def __init__(self, name: str) -> None:
        match = _NAME.fullmatch(name)
        if not (match and match["function"]):
            raise ValueError(f"Name the function after its file, as in my_model.py:my_modes; got {name!r}.")
        self.path, self._function = Path(match["path"]).expanduser().absolute(), match["function"]
        self.name = f"{self.path.name}:{self._function}"
        self._stamps: dict[str, tuple[int, ...] | None] = {str(self.path): ()}

    def changed(self) -> bool:
        """Whether the file, or a module that it imports from its folder, was saved since the last `load`."""
        return any(_stamp(file) != stamp for file, stamp in self._stamps.items())

    def mark(self) -> None:
        """Nothing has `changed` until the next save."""
        self._stamps = {file: _stamp(file) for file in self._stamps}

    def load(self) -> FunctionModel:
        """A new model, from the file as it is now."""
        self.mark()
        functions = {name: value for name, value in vars(self._run()).items() if callable(value)}
        if self._function not in functions:
            own = [name for name, value in functions.items() if getattr(value, "__module__", "") == _MODULE]
            raise ModelError(
                f"{self.path.name} has no function {self._function!r}. It defines {', '.join(own) or 'none'}."
            )
        try:
            model = FunctionModel(functions[self._function], self.name, self._stamps)
        except (TypeError, ValueError) as error:
            raise ModelError(str(error)) from None
        model.modes  # noqa: B018  (the first call, so that whoever asks for the modes need not wait)
        return model

    def _run(self) -> ModuleType:
        """From the source: cached bytecode would miss two saves within a second."""
        try:
            source = self.path.read_bytes()
        except OSError as error:
            raise ModelError(f"Cannot read {self.path}: {error.strerror}.") from None
        module = ModuleType(_MODULE)
        module.__file__ = str(self.path)
        try:
            with _LOADING, self._beside_its_neighbours():
                sys.modules[_MODULE] = module  # dataclasses look for it there
                exec(compile(source, module.__file__, "exec", dont_inherit=True), vars(module))
        except (Exception, SystemExit) as error:
            detail = error.msg if isinstance(error, SyntaxError) else error
            cause = f"Loading {self.path.name} raised {type(error).__name__}: {detail}"
            file, line = raised_at(error, self._is_neighbour)
            if file:
                self._stamps.setdefault(file, _stamp(file))
            raise ModelError(cause, file, line) from error
        return module

    @contextmanager
    def _beside_its_neighbours(self) -> Iterator[None]:
        """Let the file import from its folder, as a script can. What it imports is watched, and forgotten."""
        folder, known, bytecode = str(self.path.parent), set(sys.modules), sys.dont_write_bytecode
        sys.path.insert(0, folder)
        sys.dont_write_bytecode = True
        try:
            yield
        finally:
            sys.dont_write_bytecode = bytecode
            sys.path.remove(folder)
            if folder not in sys.path:
                sys.path.append(folder)  # for imports inside the function
            for name in set(sys.modules) - known - {_MODULE}:
                file = getattr(sys.modules[name], "__file__", None)
                if file and self._is_neighbour(file):
                    self._stamps.setdefault(file, _stamp(file))
                    del sys.modules[name]

    def _is_neighbour(self, file: str) -> bool:
        """Whether it is a module in the model's folder, or in a package there that is not this one."""
        folders = itertools.dropwhile(lambda folder: _is_users_package(folder, self.path), Path(file).parents)
        return file.endswith(".py") and next(folders, None) == self.path.parent


def _is_users_package(folder: Path, model: Path) -> bool:
    return folder != model.parent and folder.name != "phenomhm" and (folder / "__init__.py").is_file()


def _stamp(file: str) -> tuple[int, ...] | None:
    try:
        status = Path(file).stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size, status.st_ino
