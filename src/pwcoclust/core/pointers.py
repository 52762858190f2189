"""Named tuples of arrays that compiled code reaches by address, as it would a C struct.

numba passes a tuple field by field, and unpacks it again at every call from Python. An address costs neither, and any
number of column groups is then just an array of addresses.
"""

from collections.abc import Callable
from functools import cache
from typing import Any, Generic, TypeVar, get_args, get_origin, get_type_hints

import numpy as np
from numba import types
from numba.extending import intrinsic

from .jit import kernel
from .numba_internals import ir

Struct = TypeVar("Struct")

_SCALARS = {int: types.intp, float: types.float64, bool: types.boolean}


@cache
def _numba_type(annotation: Any) -> Any:
    """The type that numba gives a value with this annotation. Arrays carry theirs in `Annotated`."""
    if annotation in _SCALARS:
        return _SCALARS[annotation]
    if hasattr(annotation, "__metadata__"):
        return annotation.__metadata__[0]
    if get_origin(annotation) is tuple:
        return types.BaseTuple.from_types([_numba_type(member) for member in get_args(annotation)])
    fields = get_type_hints(annotation, include_extras=True).values()
    return types.BaseTuple.from_types([_numba_type(field) for field in fields], annotation)


def _n_words(kind: Any) -> int:
    """An array is five words, and two more for each dimension. No scalar is longer than one."""
    if isinstance(kind, types.BaseTuple):
        return sum(map(_n_words, kind))
    return 5 + 2 * kind.ndim if isinstance(kind, types.Array) else 1


@cache
def _struct_length(struct_class: type) -> int:
    return _n_words(_numba_type(struct_class))


@intrinsic
def _write(_: Any, memory: Any, struct: Any) -> Any:
    """Copy the struct to the start of `memory`, and return that address."""
    if struct != _numba_type(struct.instance_class):
        raise TypeError(f"a {struct.instance_class.__name__} must match its annotations, but is {struct}")

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        start = context.make_array(memory)(context, builder, values[0]).data
        builder.store(values[1], builder.bitcast(start, values[1].type.as_pointer()))
        return builder.ptrtoint(start, context.get_value_type(types.intp))

    return types.intp(memory, struct), generate


@kernel
def _pin(memory: np.ndarray, struct: Any) -> int:
    return _write(memory, struct)


class Pinned(Generic[Struct]):
    """A named tuple at a fixed address. The address is valid for as long as this object lives."""

    def __init__(self, struct: Struct) -> None:
        self.struct = struct
        self._memory = np.empty(_struct_length(type(struct)), np.int64)  # type: ignore[arg-type]
        self.address = _pin(self._memory, struct)


def reader(kind: type[Struct]) -> Callable[[int], Struct]:
    """A function with which compiled code reads the `kind` that is pinned at an address."""
    struct_type = _numba_type(kind)  # type: ignore[arg-type]

    @intrinsic
    def read(_: Any, address: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            return builder.load(builder.inttoptr(values[0], context.get_value_type(struct_type).as_pointer()))

        return struct_type(types.intp), generate

    return read


@intrinsic
def call(_: Any, step_address: Any, group_address: Any, argument: Any) -> Any:
    """Run the `Step` that has this address."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        function_type = ir.FunctionType(ir.DoubleType(), [value.type for value in values[1:]])
        return builder.call(builder.inttoptr(values[0], function_type.as_pointer()), values[1:])

    return types.float64(types.intp, types.intp, types.intp), generate
