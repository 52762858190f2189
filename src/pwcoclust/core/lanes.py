"""A numba type for `WIDTH` doubles that are processed at once, and a narrow one for `LINE` of them.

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


class _Lanes(types.Type):
    def __init__(self, width: int) -> None:
        self.width = width
        super().__init__("lanes" if width == WIDTH else f"lanes{width}")


_wide, _narrow = _Lanes(WIDTH), _Lanes(LINE)


def _doubles(width: int) -> Any:
    return ir.VectorType(ir.DoubleType(), width)


def _integers(width: int, bits: int = 64) -> Any:
    return ir.VectorType(ir.IntType(bits), width)


@register_model(_Lanes)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _doubles(numba_type.width))


def _lanes_among(*kinds: Any) -> _Lanes | None:
    """The type of the operands that are lanes. None if there are none, or if they differ in width."""
    found = {kind for kind in kinds if isinstance(kind, _Lanes)}
    return found.pop() if len(found) == 1 else None


def _constant(like: Any, value: float) -> Any:
    return ir.Constant(like.type, [value] * like.type.count)


def _as_bits(builder: Any, vector: Any) -> Any:
    return builder.bitcast(vector, _integers(vector.type.count))


def _as_doubles(builder: Any, bits: Any) -> Any:
    return builder.bitcast(bits, _doubles(bits.type.count))


def _repeat(builder: Any, value: Any, width: int) -> Any:
    empty = ir.Constant(ir.VectorType(value.type, width), ir.Undefined)
    first = builder.insert_element(empty, value, cgutils.int32_t(0))
    return builder.shuffle_vector(first, empty, ir.Constant(_integers(width, 32), None))


def _some_lanes(builder: Any, vector: Any, first: int, count: int) -> Any:
    return builder.shuffle_vector(vector, vector, ir.Constant(_integers(count, 32), list(range(first, first + count))))


def _as_lanes(context: Any, builder: Any, kind: Any, value: Any, width: int) -> Any:
    if isinstance(kind, _Lanes):
        return value
    return _repeat(builder, context.cast(builder, value, kind, types.float64), width)


def _address(context: Any, builder: Any, kinds: Any, values: Any, target: Any) -> Any:
    """The address of `array[index]`, from the types and values of (array, index tuple)."""
    array = context.make_array(kinds[0])(context, builder, values[0])
    parts = zip(cgutils.unpack_tuple(builder, values[1]), kinds[1], strict=True)
    index = [context.cast(builder, value, kind, types.intp) for value, kind in parts]
    return builder.bitcast(cgutils.get_item_pointer(context, builder, kinds[0], array, index), target.as_pointer())


def _checked_address(context: Any, builder: Any, kinds: Any, values: Any, vector_type: Any) -> Any:
    """With NUMBA_BOUNDSCHECK=1, the first lane and the last must lie within the array, which must be contiguous."""
    address = _address(context, builder, kinds, values, vector_type)
    if context.enable_boundscheck:
        array = context.make_array(kinds[0])(context, builder, values[0])
        start, origin = (builder.ptrtoint(pointer, cgutils.intp_t) for pointer in (address, array.data))
        first = builder.sdiv(builder.sub(start, origin), array.itemsize)
        for item in (first, builder.add(first, cgutils.intp_t(vector_type.count - 1))):
            cgutils.do_boundscheck(context, builder, item, array.nitems)
    return address


def _elementwise(emit: Callable[..., Any]) -> Callable[..., Any]:
    """Code generator for an operation whose operands are lanes or numbers."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        operands, width = zip(signature.args, values, strict=True), signature.return_type.width
        return emit(builder, *(_as_lanes(context, builder, kind, value, width) for kind, value in operands))

    return generate


@intrinsic
def repeat(_: Any, value: Any) -> Any:
    """A number in each of `WIDTH` lanes."""
    return _wide(value), _elementwise(lambda builder, vector: vector)


@intrinsic
def repeat_narrow(_: Any, value: Any) -> Any:
    """A number in each of `LINE` lanes, for a loop in which the others would be idle."""
    return _narrow(value), _elementwise(lambda builder, vector: vector)


def _load(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    vector_type = _doubles(signature.return_type.width)
    return builder.load(_checked_address(context, builder, signature.args[-2:], values[-2:], vector_type), align=8)


@intrinsic
def load(_: Any, array: Any, index: Any) -> Any:
    """The `WIDTH` doubles from `array[index]` on. The caller keeps them in bounds."""
    return _wide(array, index), _load


@intrinsic
def load_like(_: Any, like: Any, array: Any, index: Any) -> Any:
    """The same for as many doubles as `like` has lanes."""
    return like(like, array, index), _load


@intrinsic
def store(_: Any, array: Any, index: Any, value: Any) -> Any:
    """Write lanes from `array[index]` on, into an array of float64 or int32."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        vector = _as_lanes(context, builder, signature.args[2], values[2], WIDTH)
        if array.dtype == types.int32:
            vector = builder.fptosi(vector, _integers(vector.type.count, 32))
        builder.store(vector, _checked_address(context, builder, signature.args, values, vector.type), align=4)

    return types.void(array, index, value), generate


@intrinsic
def add_to(_: Any, array: Any, index: Any, amount: Any) -> Any:
    """Add lanes to the doubles from `array[index]` on.

    It goes a cache line at a time. A `load` and a `store` would hold all the sums and all the amounts at once, which is
    more than the registers of AVX2 have room for.
    """

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        start = _checked_address(context, builder, signature.args, values, _doubles(WIDTH))
        lines = builder.bitcast(start, _doubles(LINE).as_pointer())
        for line in range(WIDTH // LINE):
            place = builder.gep(lines, [cgutils.int32_t(line)])
            part = _some_lanes(builder, values[2], line * LINE, LINE)
            builder.store(builder.fadd(builder.load(place, align=8), part), place, align=8)

    return types.void(array, index, _wide), generate


@intrinsic
def prefetch(_: Any, array: Any, index: Any) -> Any:
    """Have the CPU begin to fetch the `WIDTH` doubles from `array[index]` on. It is harmless out of bounds."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        start, flag = _address(context, builder, signature.args, values, ir.DoubleType()), cgutils.int32_t
        kind = ir.FunctionType(ir.VoidType(), [start.type, flag, flag, flag])
        function = builder.module.declare_intrinsic("llvm.prefetch", [start.type], kind)
        for offset in range(0, WIDTH, LINE):  # the flags say: to read, to keep, as data
            builder.call(function, [builder.gep(start, [flag(offset)]), flag(0), flag(3), flag(1)])

    return types.void(array, index), generate


@intrinsic
def take(_: Any, array: Any, index: Any, offsets: Any, start: Any) -> Any:
    """Lane k is the double that lies `offsets[start + k]` places after `array[index]`."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        base = _address(context, builder, signature.args, values, ir.DoubleType())
        steps = builder.gep(context.make_array(offsets)(context, builder, values[2]).data, [values[3]])
        vector = ir.Constant(_doubles(WIDTH), ir.Undefined)
        for lane in map(cgutils.int32_t, range(WIDTH)):
            value = builder.load(builder.gep(base, [builder.load(builder.gep(steps, [lane]))]))
            vector = builder.insert_element(vector, value, lane)
        return vector

    return _wide(array, index, offsets, types.intp), generate


@intrinsic
def multiply_add(_: Any, left: Any, right: Any, addend: Any) -> Any:
    """`left * right + addend`, fused where the CPU can. Only scores use it: statistics must round alike everywhere."""

    def call(builder: Any, *operands: Any) -> Any:
        vector_type = operands[0].type
        kind, name = ir.FunctionType(vector_type, [vector_type] * 3), f"llvm.fmuladd.v{vector_type.count}f64"
        return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), operands)

    return (_lanes_among(left, right, addend) or _wide)(left, right, addend), _elementwise(call)


@intrinsic
def if_less(_: Any, left: Any, right: Any, then: Any, otherwise: Any) -> Any:
    """`then if left < right else otherwise` in each lane, without a branch. NaN is less than nothing."""
    generate = _elementwise(lambda builder, a, b, x, y: builder.select(builder.fcmp_ordered("<", a, b), x, y))
    return (_lanes_among(left, right, then, otherwise) or _wide)(left, right, then, otherwise), generate


@intrinsic
def total(_: Any, value: Any) -> Any:
    """The sum of `WIDTH` lanes, in a fixed order."""

    def halve(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        vector = values[0]
        while (half := vector.type.count // 2) > 0:
            vector = builder.fadd(_some_lanes(builder, vector, 0, half), _some_lanes(builder, vector, half, half))
        return builder.extract_element(vector, cgutils.int32_t(0))

    return types.float64(_wide), halve


@intrinsic
def low_bits_as_exponent(_: Any, value: Any) -> Any:
    """2 ** (k - 1023), where k is the integer in the lowest 11 bits of each lane."""

    def shift(builder: Any, vector: Any) -> Any:
        bits = _as_bits(builder, vector)
        return _as_doubles(builder, builder.shl(bits, _constant(bits, 52)))

    return (_lanes_among(value) or _wide)(value), _elementwise(shift)


@intrinsic
def exponent(_: Any, value: Any) -> Any:
    """floor(log2(x)) of positive lanes."""

    def extract(builder: Any, vector: Any) -> Any:
        bits = _as_bits(builder, vector)
        biased = builder.or_(builder.lshr(bits, _constant(bits, 52)), _constant(bits, (1023 + 52) << 52))
        return builder.fsub(_as_doubles(builder, biased), _constant(vector, 2.0**52 + 1023))

    return (_lanes_among(value) or _wide)(value), _elementwise(extract)


@intrinsic
def mantissa(_: Any, value: Any) -> Any:
    """x / 2 ** exponent(x), which lies in [1, 2)."""

    def extract(builder: Any, vector: Any) -> Any:
        bits = _as_bits(builder, vector)
        fraction = builder.and_(bits, _constant(bits, 2**52 - 1))
        return _as_doubles(builder, builder.or_(fraction, _constant(bits, 1023 << 52)))

    return (_lanes_among(value) or _wide)(value), _elementwise(extract)


@intrinsic
def uniforms(_: Any, key: Any, position: Any) -> Any:
    """Outputs `position` onwards of the SplitMix64 generator seeded with `key`, as uniforms on (0, 1)."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        keys, positions = (_repeat(builder, value, WIDTH) for value in values)
        steps = builder.add(positions, ir.Constant(keys.type, list(range(1, WIDTH + 1))))
        bits = builder.add(keys, builder.mul(steps, _constant(keys, 0x9E3779B97F4A7C15)))
        for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB), (31, 1)):
            bits = builder.mul(builder.xor(bits, builder.lshr(bits, _constant(bits, shift))), _constant(bits, factor))
        fraction = builder.lshr(bits, _constant(bits, 12))
        one_to_two = _as_doubles(builder, builder.or_(fraction, _constant(bits, 1023 << 52)))
        return builder.fsub(one_to_two, _constant(one_to_two, 1 - 2.0**-53))

    return _wide(types.int64, types.int64), generate


def _define_operator(function: Any, instruction: str) -> None:
    type_callable(function)(lambda _: lambda left, right: _lanes_among(left, right))
    generate = _elementwise(lambda builder, left, right: getattr(builder, instruction)(left, right))
    for operands in ((_Lanes, _Lanes), (_Lanes, types.Number), (types.Number, _Lanes)):
        lower_builtin(function, *operands)(generate)


for _name, _instruction in (("add", "fadd"), ("sub", "fsub"), ("mul", "fmul"), ("truediv", "fdiv")):
    _define_operator(getattr(operator, _name), _instruction)
    _define_operator(getattr(operator, f"i{_name}"), _instruction)
