"""What compiled code does with vectors beyond arithmetic: load, store, select, convert, reduce.

Nothing here checks bounds. Arrays are padded to whole vectors instead.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from llvmlite.binding import get_host_cpu_features
from numba import config, types
from numba.core import cgutils
from numba.extending import intrinsic

from kplib.kernels.simd.memory import element_address
from kplib.kernels.simd.vector import VectorType, as_vector, common_vector, shuffled

LANES = 32  # coordinates that move in one step
_MASK, _I32, _I64 = ir.IntType(LANES), ir.IntType(32), ir.IntType(64)

# Each function is given the types of its arguments. It returns the signature, and the code that
# emits LLVM instructions from (context, builder, signature, argument values).
_primitive: Callable[..., Any] = intrinsic(prefer_literal=True)


def _llvm(builder: Any, name: str, result: Any, *values: Any) -> Any:
    kind = ir.FunctionType(result, [value.type for value in values])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, f"llvm.{name}"), values)


def _suffix(vector: VectorType) -> str:
    return f"v{vector.lanes}{'f' if vector.is_float else 'i'}{vector.element.bitwidth}"


@_primitive
def load(_: Any, array: Any, offset: Any, lanes: Any) -> Any:
    """`lanes` elements of an array or pointer, from a flat offset."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        address = element_address(context, builder, signature, values)
        vector = context.get_value_type(signature.return_type)
        return builder.load(builder.bitcast(address, vector.as_pointer()), align=1)

    return VectorType(array.dtype, lanes.literal_value)(array, types.intp, lanes), emit


@_primitive
def scratch(_: Any, element: Any, count: Any) -> Any:
    """A pointer to so many elements on the stack, which LLVM keeps in registers if it can."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return cgutils.alloca_once(
            builder, context.get_value_type(element.instance_type), count.literal_value
        )

    return types.CPointer(element.instance_type)(element, count), emit


@_primitive
def store(_: Any, array: Any, offset: Any, vector: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        address = element_address(context, builder, signature, values)
        builder.store(values[2], builder.bitcast(address, values[2].type.as_pointer()), align=1)

    assert array.dtype == vector.element
    return types.void(array, types.intp, vector), emit


def has_mask_registers() -> bool:
    """Whether code is being compiled for AVX-512. Only speed may depend on it."""
    chosen = getattr(config, "CPU_FEATURES", None)
    return "+avx512bw" in (get_host_cpu_features().flatten() if chosen is None else chosen)


def _spread(builder: Any, bits: Any) -> Any:
    """An integer of up to 64 bits as a mask."""
    lanes = bits.type.width
    if has_mask_registers():
        return builder.bitcast(bits, ir.VectorType(ir.IntType(1), lanes))
    # Without mask registers, LLVM often takes that cast apart bit by bit. So each lane tests its own bit.
    whole = builder.zext(bits, _I32) if lanes < 32 else bits
    parts = builder.bitcast(whole, ir.VectorType(_I32, whole.type.width // 32))
    copies = shuffled(builder, parts, [k // 32 for k in range(lanes)])
    own = ir.Constant(copies.type, [1 << k % 32 for k in range(lanes)])
    return builder.icmp_unsigned("==", builder.and_(copies, own), own)


def _mask_address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    start = element_address(context, builder, signature, [values[0], _I64(0)])
    return builder.gep(builder.bitcast(start, _MASK.as_pointer()), [builder.udiv(values[1], _I64(LANES))])


@_primitive
def load_mask(_: Any, bits: Any, item: Any) -> Any:
    """The LANES packed bits from `item` on, as a mask."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return _spread(builder, builder.load(_mask_address(context, builder, signature, values)))

    return VectorType(types.boolean, LANES)(bits, types.intp), emit


@_primitive
def store_mask(_: Any, bits: Any, item: Any, mask: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        builder.store(builder.bitcast(values[2], _MASK), _mask_address(context, builder, signature, values))

    return types.void(bits, types.intp, mask), emit


@_primitive
def store_bits(_: Any, words: Any, offset: Any, mask: Any) -> Any:
    """Store a mask of whole 64-bit words."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        address = element_address(context, builder, signature, values)
        builder.store(values[2], builder.bitcast(address, values[2].type.as_pointer()), align=8)

    return types.void(words, types.intp, mask), emit


@_primitive
def gather(_: Any, array: Any, offsets: Any) -> Any:
    """The elements at a vector of flat offsets. Single loads beat the gather instruction on most CPUs."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        result = ir.Constant(context.get_value_type(signature.return_type), ir.Undefined)
        spilled = cgutils.alloca_once(builder, values[1].type)
        builder.store(values[1], spilled)
        first = builder.bitcast(spilled, values[1].type.element.as_pointer())
        for k in range(offsets.lanes):
            offset = builder.load_atomic(builder.gep(first, [_I32(k)]), "monotonic", 4)
            address = element_address(context, builder, signature, [values[0], builder.zext(offset, _I64)])
            result = builder.insert_element(result, builder.load(address), _I32(k))
        return result

    return VectorType(array.dtype, offsets.lanes)(array, offsets), emit


@_primitive
def splat(_: Any, scalar: Any, lanes: Any) -> Any:
    vector = VectorType(types.unliteral(scalar), lanes.literal_value)
    return vector(scalar, lanes), lambda c, b, s, values: as_vector(c, b, values[0], scalar, vector)


@_primitive
def lane_numbers(_: Any, element: Any, lanes: Any) -> Any:
    """0, 1, 2, ..."""
    vector = VectorType(element.instance_type, lanes.literal_value)
    numbers = list(range(vector.lanes))
    return vector(element, lanes), lambda c, b, s, v: ir.Constant(c.get_value_type(vector), numbers)


@_primitive
def lane(_: Any, vector: Any, index: Any) -> Any:
    return vector.element(vector, types.intp), lambda c, builder, s, values: builder.extract_element(*values)


@_primitive
def swap_lanes(_: Any, vector: Any, distance: Any) -> Any:
    """Lane k takes the value of lane k ^ distance."""
    partners = [k ^ distance.literal_value for k in range(vector.lanes)]
    return vector(vector, distance), lambda c, builder, s, values: shuffled(builder, values[0], partners)


@_primitive
def select(_: Any, mask: Any, chosen: Any, other: Any) -> Any:
    """`chosen` where the mask is set, else `other`. Two scalars give float32."""
    vector = common_vector(chosen, other) or VectorType(types.float32, mask.lanes)

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        sides = (as_vector(context, builder, values[k], signature.args[k], vector) for k in (1, 2))
        return builder.select(values[0], *sides)

    return vector(mask, chosen, other), emit


@_primitive
def to_bits(_: Any, mask: Any) -> Any:
    """A mask of up to 64 lanes as an integer, lane 0 in the lowest bit."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.zext(builder.bitcast(values[0], ir.IntType(mask.lanes)), _I64)

    return types.int64(mask), emit


@_primitive
def to_mask(_: Any, bits: Any, lanes: Any) -> Any:
    mask = VectorType(types.boolean, lanes.literal_value)

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return _spread(builder, builder.trunc(values[0], ir.IntType(mask.lanes)))

    return mask(types.int64, lanes), emit


@_primitive
def convert(_: Any, vector: Any, element: Any) -> Any:
    """Signed integers to floats, or floats to integers towards zero."""
    result = VectorType(element.instance_type, vector.lanes)

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        instruction = builder.fptosi if vector.is_float else builder.sitofp
        return instruction(values[0], context.get_value_type(result))

    return result(vector, element), emit


@_primitive
def reinterpret(_: Any, vector: Any, element: Any) -> Any:
    """The same bits as elements of another type."""
    kind = element.instance_type
    result = VectorType(kind, vector.lanes * vector.element.bitwidth // kind.bitwidth)
    return result(vector, element), lambda c, b, s, values: b.bitcast(values[0], c.get_value_type(result))


@_primitive
def total(_: Any, vector: Any) -> Any:
    """The sum of the lanes, always added in the same order."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        value, add = values[0], builder.fadd if vector.is_float else builder.add
        while (half := value.type.count // 2) > 0:
            value = add(*(shuffled(builder, value, list(range(k, k + half))) for k in (0, half)))
        return builder.extract_element(value, _I32(0))

    return vector.element(vector), emit


@_primitive
def magnitude(_: Any, vector: Any) -> Any:
    return vector(vector), lambda c, b, s, v: _llvm(b, f"fabs.{_suffix(vector)}", v[0].type, v[0])


@_primitive
def square_root(_: Any, vector: Any) -> Any:
    return vector(vector), lambda c, b, s, v: _llvm(b, f"sqrt.{_suffix(vector)}", v[0].type, v[0])


@_primitive
def with_sign(_: Any, vector: Any, sign: Any) -> Any:
    """The magnitudes of `vector` with the signs of `sign`."""
    return vector(vector, sign), lambda c, b, s, v: _llvm(b, f"copysign.{_suffix(vector)}", v[0].type, *v)


@_primitive
def lowest_bit(_: Any, word: Any) -> Any:
    """The position of the lowest set bit."""
    return types.int64(types.int64), lambda c, builder, s, v: builder.cttz(v[0], ir.IntType(1)(0))


@_primitive
def count_bits(_: Any, word: Any) -> Any:
    return types.int64(types.int64), lambda c, builder, s, values: builder.ctpop(values[0])
