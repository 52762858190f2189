"""A numba type for `WIDTH` doubles that are processed at once.

Compiled code uses lanes like floats, with `+`, `-`, `*` and `/`. LLVM maps them onto the widest vector registers that
the CPU has. Each lane is plain IEEE arithmetic, so results do not depend on the register width.
"""

import operator
from collections.abc import Callable
from typing import Any

from numba import types
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from .numba_internals import cgutils, ir

WIDTH = 32  # four AVX-512 registers: enough independent work to hide the latency of an addition
LINE = 8  # the doubles in a cache line

_DOUBLES = ir.VectorType(ir.DoubleType(), WIDTH)
_LONGS = ir.VectorType(ir.IntType(64), WIDTH)
_INTS = ir.VectorType(ir.IntType(32), WIDTH)


class _Lanes(types.Type):
    pass


_lanes = _Lanes("lanes")


@register_model(_Lanes)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _DOUBLES)


def _longs(value: int) -> Any:
    return ir.Constant(_LONGS, [value] * WIDTH)


def _repeat(builder: Any, value: Any) -> Any:
    empty = ir.Constant(ir.VectorType(value.type, WIDTH), ir.Undefined)
    first = builder.insert_element(empty, value, cgutils.int32_t(0))
    return builder.shuffle_vector(first, empty, ir.Constant(_INTS, None))


def _some_lanes(builder: Any, vector: Any, first: int, count: int) -> Any:
    chosen = ir.Constant(ir.VectorType(ir.IntType(32), count), list(range(first, first + count)))
    return builder.shuffle_vector(vector, vector, chosen)


def _as_lanes(context: Any, builder: Any, kind: Any, value: Any) -> Any:
    return value if kind == _lanes else _repeat(builder, context.cast(builder, value, kind, types.float64))


def _address(context: Any, builder: Any, kinds: Any, values: Any, target: Any) -> Any:
    """The address of `array[index]`, from the types and values of (array, index tuple)."""
    array = context.make_array(kinds[0])(context, builder, values[0])
    parts = zip(cgutils.unpack_tuple(builder, values[1]), kinds[1], strict=True)
    index = [context.cast(builder, value, kind, types.intp) for value, kind in parts]
    return builder.bitcast(cgutils.get_item_pointer(context, builder, kinds[0], array, index), target.as_pointer())


def _checked_address(context: Any, builder: Any, kinds: Any, values: Any, target: Any) -> Any:
    """With NUMBA_BOUNDSCHECK=1, the first lane and the last must lie within the array, which must be contiguous."""
    address = _address(context, builder, kinds, values, target)
    if context.enable_boundscheck:
        array = context.make_array(kinds[0])(context, builder, values[0])
        start, origin = (builder.ptrtoint(pointer, cgutils.intp_t) for pointer in (address, array.data))
        first = builder.sdiv(builder.sub(start, origin), array.itemsize)
        for item in (first, builder.add(first, cgutils.intp_t(WIDTH - 1))):
            cgutils.do_boundscheck(context, builder, item, array.nitems)
    return address


def _elementwise(emit: Callable[..., Any]) -> Callable[..., Any]:
    """Code generator for an operation whose operands are lanes or numbers."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        operands = zip(signature.args, values, strict=True)
        return emit(builder, *(_as_lanes(context, builder, kind, value) for kind, value in operands))

    return generate


@intrinsic
def load(_: Any, array: Any, index: Any) -> Any:
    """The `WIDTH` doubles from `array[index]` on. The caller keeps them in bounds."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_checked_address(context, builder, signature.args, values, _DOUBLES), align=8)

    return _lanes(array, index), generate


@intrinsic
def store(_: Any, array: Any, index: Any, value: Any) -> Any:
    """Write lanes from `array[index]` on, into an array of float64 or int32."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        vector = _as_lanes(context, builder, signature.args[2], values[2])
        if array.dtype == types.int32:
            vector = builder.fptosi(vector, _INTS)
        builder.store(vector, _checked_address(context, builder, signature.args, values, vector.type), align=4)

    return types.void(array, index, value), generate


@intrinsic
def add_to(_: Any, array: Any, index: Any, amount: Any) -> Any:
    """Add lanes to the doubles from `array[index]` on.

    It goes a cache line at a time. A `load` and a `store` would hold all the sums and all the amounts at once, which is
    more than the registers of AVX2 have room for.
    """

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        lines = _checked_address(context, builder, signature.args, values, ir.VectorType(ir.DoubleType(), LINE))
        for line in range(WIDTH // LINE):
            place = builder.gep(lines, [cgutils.int32_t(line)])
            part = _some_lanes(builder, values[2], line * LINE, LINE)
            builder.store(builder.fadd(builder.load(place, align=8), part), place, align=8)

    return types.void(array, index, _lanes), generate


@intrinsic
def prefetch(_: Any, array: Any, index: Any) -> Any:
    """Have the CPU begin to fetch the `WIDTH` doubles from `array[index]` on. It is harmless out of bounds."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        start, flag = _address(context, builder, signature.args, values, ir.IntType(8)), cgutils.int32_t
        kind = ir.FunctionType(ir.VoidType(), [start.type, flag, flag, flag])
        function = builder.module.declare_intrinsic("llvm.prefetch", [start.type], kind)
        for offset in range(0, 8 * WIDTH, 64):  # each cache line; the flags say: to read, to keep, as data
            builder.call(function, [builder.gep(start, [flag(offset)]), flag(0), flag(3), flag(1)])

    return types.void(array, index), generate


@intrinsic
def take(_: Any, array: Any, index: Any, offsets: Any, start: Any) -> Any:
    """Lane k is the double that lies `offsets[start + k]` places after `array[index]`."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        base = _address(context, builder, signature.args, values, ir.DoubleType())
        steps = builder.gep(context.make_array(offsets)(context, builder, values[2]).data, [values[3]])
        vector = ir.Constant(_DOUBLES, ir.Undefined)
        for lane in map(cgutils.int32_t, range(WIDTH)):
            value = builder.load(builder.gep(base, [builder.load(builder.gep(steps, [lane]))]))
            vector = builder.insert_element(vector, value, lane)
        return vector

    return _lanes(array, index, offsets, types.intp), generate


@intrinsic
def repeat(_: Any, value: Any) -> Any:
    """A number in every lane."""
    return _lanes(value), _elementwise(lambda builder, vector: vector)


@intrinsic
def multiply_add(_: Any, left: Any, right: Any, addend: Any) -> Any:
    """`left * right + addend`, fused where the CPU can. Only scores use it: statistics must round alike everywhere."""

    def call(builder: Any, *operands: Any) -> Any:
        kind = ir.FunctionType(_DOUBLES, [_DOUBLES] * 3)
        return builder.call(cgutils.get_or_insert_function(builder.module, kind, f"llvm.fmuladd.v{WIDTH}f64"), operands)

    return _lanes(left, right, addend), _elementwise(call)


@intrinsic
def if_less(_: Any, left: Any, right: Any, then: Any, otherwise: Any) -> Any:
    """`then if left < right else otherwise` in each lane, without a branch. NaN is less than nothing."""
    generate = _elementwise(lambda builder, a, b, x, y: builder.select(builder.fcmp_ordered("<", a, b), x, y))
    return _lanes(left, right, then, otherwise), generate


@intrinsic
def total(_: Any, value: Any) -> Any:
    """The sum of the lanes, in a fixed order."""

    def halve(builder: Any, vector: Any) -> Any:
        while (half := vector.type.count // 2) > 0:
            vector = builder.fadd(_some_lanes(builder, vector, 0, half), _some_lanes(builder, vector, half, half))
        return builder.extract_element(vector, cgutils.int32_t(0))

    return types.float64(value), _elementwise(halve)


@intrinsic
def low_bits_as_exponent(_: Any, value: Any) -> Any:
    """2 ** (k - 1023), where k is the integer in the lowest 11 bits of each lane."""

    def shift(builder: Any, vector: Any) -> Any:
        return builder.bitcast(builder.shl(builder.bitcast(vector, _LONGS), _longs(52)), _DOUBLES)

    return _lanes(value), _elementwise(shift)


@intrinsic
def exponent(_: Any, value: Any) -> Any:
    """floor(log2(x)) of positive lanes."""

    def extract(builder: Any, vector: Any) -> Any:
        biased = builder.or_(builder.lshr(builder.bitcast(vector, _LONGS), _longs(52)), _longs((1023 + 52) << 52))
        return builder.fsub(builder.bitcast(biased, _DOUBLES), ir.Constant(_DOUBLES, [2.0**52 + 1023] * WIDTH))

    return _lanes(value), _elementwise(extract)


@intrinsic
def mantissa(_: Any, value: Any) -> Any:
    """x / 2 ** exponent(x), which lies in [1, 2)."""

    def extract(builder: Any, vector: Any) -> Any:
        fraction = builder.and_(builder.bitcast(vector, _LONGS), _longs(2**52 - 1))
        return builder.bitcast(builder.or_(fraction, _longs(1023 << 52)), _DOUBLES)

    return _lanes(value), _elementwise(extract)


@intrinsic
def uniforms(_: Any, key: Any, position: Any) -> Any:
    """Outputs `position` onwards of the SplitMix64 generator seeded with `key`, as uniforms on (0, 1)."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        steps = builder.add(_repeat(builder, values[1]), ir.Constant(_LONGS, list(range(1, WIDTH + 1))))
        bits = builder.add(_repeat(builder, values[0]), builder.mul(steps, _longs(0x9E3779B97F4A7C15)))
        for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB), (31, 1)):
            bits = builder.mul(builder.xor(bits, builder.lshr(bits, _longs(shift))), _longs(factor))
        one_to_two = builder.bitcast(builder.or_(builder.lshr(bits, _longs(12)), _longs(1023 << 52)), _DOUBLES)
        return builder.fsub(one_to_two, ir.Constant(_DOUBLES, [1 - 2.0**-53] * WIDTH))

    return _lanes(types.int64, types.int64), generate


def _define_operator(function: Any, instruction: str) -> None:
    type_callable(function)(lambda _: lambda left, right: _lanes if _lanes in (left, right) else None)
    generate = _elementwise(lambda builder, left, right: getattr(builder, instruction)(left, right))
    for operands in ((_Lanes, _Lanes), (_Lanes, types.Number), (types.Number, _Lanes)):
        lower_builtin(function, *operands)(generate)


for _name, _instruction in (("add", "fadd"), ("sub", "fsub"), ("mul", "fmul"), ("truediv", "fdiv")):
    _define_operator(getattr(operator, _name), _instruction)
    _define_operator(getattr(operator, f"i{_name}"), _instruction)
