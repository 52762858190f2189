"""What numba makes of a family's function, found without running it."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numba

from .lanes import repeat
from .numba_internals import NumbaError


class CompileError(Exception):
    """With the one line of numba's message that names the cause."""


def _result_type(function: Callable[[Any], Any], of_lanes: bool) -> Any:
    """The type of the function's result for one cell, or for lanes of cells."""
    seen = []

    @numba.extending.intrinsic
    def note(_: Any, value: Any) -> Any:
        seen.append(value)
        return numba.void(value), lambda *_: None

    def for_lanes(x: float) -> None:
        note(function(repeat(x)))

    def for_one(x: float) -> None:
        note(function(x))

    try:
        numba.njit(numba.void(numba.float64))(for_lanes if of_lanes else for_one)
    except NumbaError as error:
        calls = [line.strip(" >") for line in str(error).splitlines() if line.lstrip().startswith(">>>")]
        cause = f"numba lacks {calls[-1]}" if len(calls) > 1 else str(error).splitlines()[1].strip()
        raise CompileError(cause) from None
    return seen[-1]


class _Cells:
    """Stands in for lanes in Python, with the operators that they have."""

    def _same(self, other: object) -> "_Cells":
        return self

    __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = __truediv__ = __rtruediv__ = _same

    def __bool__(self) -> bool:
        raise TypeError("lanes are neither true nor false")


def plain_result(function: Callable[[Any], Any], of_lanes: bool) -> Any:
    """The types of the function's results. Asking numba costs a compilation, which plain arithmetic is spared."""
    with suppress(Exception):  # it does something else, which numba may or may not allow
        result = function(_Cells())
        if isinstance(result, tuple) and all(isinstance(own, _Cells) for own in result):
            return (_Cells,) * len(result)
    return _result_type(function, of_lanes)
