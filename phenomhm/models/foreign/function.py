"""A Python function as a model: my_modes(mf, q, chi1, chi2) -> {(l, m): A_lm exp(i Psi_lm)}."""

import inspect
import numbers
import reprlib
from collections.abc import Callable, Collection, Mapping
from functools import cached_property, partial
from typing import Any

import numpy as np

from ...numerics.arrays import Complex, Real
from ...physics import parameters as check
from ...physics.binary import Binary
from ...physics.modes import Mode, label
from .errors import ModelError
from .model import ForeignModel
from .tracing import first_seen, raised_at
from .unwrapping import FREQUENCIES

ModeFunction = Callable[[Real, float, float, float], Mapping[Mode, Any]]

SIGNATURE = "my_modes(mf, q, chi1, chi2) -> {(l, m): A_lm exp(i Psi_lm)}"

_PROBES = (2.0, 4.0, 1.0, 10.0)  # mass ratios, at the first of which that works we learn the modes


class _Flaw(Exception):
    """Something wrong with a result, followed by tests that know the faulty array when they see it."""


class FunctionModel(ForeignModel):
    """`files` hold the user's code. The function may declare its range as `q_max` and `chi_max`."""

    def __init__(self, function: ModeFunction, name: str = "", files: Collection[str] = ()) -> None:
        code = _code_of(function)
        name = name or (code.co_name if code else type(function).__name__)
        super().__init__(name, f"The Python function {name}")
        self._function = function
        self._files = {*files, code.co_filename} if code else set(files)
        self._definition = (code.co_filename, code.co_firstlineno) if code else (None, None)
        q_max, chi_max = getattr(function, "q_max", self.q_max), getattr(function, "chi_max", self.chi_max)
        self.q_max = check.number(f"{name}.q_max", q_max, 1, 1000, "a number from 1 to 1000")
        self.chi_max = check.number(f"{name}.chi_max", chi_max, 0, 1, "a number from 0 to 1")

    @cached_property
    def modes(self) -> tuple[Mode, ...]:  # type: ignore[override]
        errors = []
        for q in _PROBES:
            try:
                return self._checked(Binary(min(q, self.q_max)), _modes_in)
            except ModelError as error:
                errors.append(error)
        raise errors[0]

    def sample(self, binary: Binary) -> dict[Mode, Complex]:
        """A mode may be left out where it vanishes."""

        def read(result: Any) -> dict[Mode, Complex]:
            returned = _modes_in(result)
            if binary.q > 1:  # no symmetry silences a mode here, which saves a call to learn them
                vars(self).setdefault("modes", returned)
            return _samples_in(result, returned, self.modes)

        return self._checked(binary, read)

    def _call(self, binary: Binary) -> Any:
        with np.errstate(all="ignore"):  # a NaN that matters is reported, with its line
            return self._function(FREQUENCIES.copy(), binary.q, binary.chi1, binary.chi2)

    def _checked(self, binary: Binary, read: Callable[[Any], Any]) -> Any:
        where = f"At q = {binary.q:g}" + binary.spinning * f", chi1 = {binary.chi1:g}, chi2 = {binary.chi2:g}"
        try:
            result = self._call(binary)
        except (Exception, SystemExit) as error:
            place = raised_at(error, self._files.__contains__)
            hint = (
                f". A model is called as {SIGNATURE}" if isinstance(error, TypeError) and not place[1] else ""
            )
            cause = f"{where}, {self.name} raised {type(error).__name__}: {error}{hint}"
            raise ModelError(cause, *(place if place[1] else self._definition)) from error
        try:
            return read(result)
        except _Flaw as flaw:
            text, *tests = flaw.args
            place = first_seen(partial(self._call, binary), self._files.__contains__, *tests)
            raise ModelError(f"{where}, {self.name} {text}", *place) from None


def _code_of(function: Any) -> Any:
    """The code behind a function, also through decorators, `partial` and `__call__`."""
    function = inspect.unwrap(function)
    if isinstance(function, partial):
        return _code_of(function.func)
    return getattr(function, "__code__", None) or getattr(type(function).__call__, "__code__", None)


def _modes_in(result: Any) -> tuple[Mode, ...]:
    """In our usual order: by ℓ, and then from the highest m down."""
    if not isinstance(result, Mapping):
        raise _Flaw(f"returned {type(result).__name__}, not a dict from (l, m) to an array")
    for key in result:
        is_pair = (
            isinstance(key, tuple) and len(key) == 2 and all(isinstance(i, numbers.Integral) for i in key)
        )
        if not (is_pair and 1 <= key[1] <= key[0] and 2 <= key[0] <= 8):
            raise _Flaw(
                f"returned the key {reprlib.repr(key)}. Each must be a pair (l, m) with 2 ≤ l ≤ 8 and "
                "1 ≤ m ≤ l, which stands for (l, −m) too"
            )
    if (2, 2) not in result:
        raise _Flaw("returned no (2, 2) mode, which sets the origins of time and phase")
    return tuple(sorted(((int(ell), int(m)) for ell, m in result), key=lambda mode: (mode[0], -mode[1])))


def _samples_in(result: Any, returned: tuple[Mode, ...], usual: tuple[Mode, ...]) -> dict[Mode, Complex]:
    if new := [mode for mode in returned if mode not in usual]:
        raise _Flaw(f"returned the {label(new[0])} mode, which it lacks at other mass ratios")
    zero = np.zeros(len(FREQUENCIES), dtype=complex)
    samples = {mode: _row(result[mode], label(mode)) if mode in returned else zero for mode in usual}
    if samples[2, 2].reshape(-1, 2).all(axis=1).sum() < 10:
        raise _Flaw("returned a 22 mode that is zero. mf is the frequency times the total mass, up to 0.4")
    return samples


def _row(value: Any, mode: str) -> Complex:
    try:
        row = np.asarray(value, dtype=complex)
    except (TypeError, ValueError):
        raise _Flaw(f"returned {reprlib.repr(value)} for the {mode} mode, not an array of numbers") from None
    if row.shape != FREQUENCIES.shape:
        raise _Flaw(
            f"returned the shape {row.shape} for the {mode} mode, but mf has the shape {FREQUENCIES.shape}",
            lambda array: array.ndim > 0 and array.shape == row.shape and np.array_equal(array, row),
            lambda array: array.ndim > 0 and array.shape == row.shape,
        )
    if (bad := ~np.isfinite(row)).any():
        low, high = FREQUENCIES[bad][[0, -1]]
        raise _Flaw(
            f"returned {'NaN' if np.isnan(row).any() else 'infinity'} in the {mode} mode, "
            f"from Mf = {low:.3g} to {high:.3g}",
            lambda array: (
                bool((~np.isfinite(array) == bad).all()) if array.shape in ((), bad.shape) else False
            ),
            lambda array: not np.isfinite(array).all(),
        )
    return row
