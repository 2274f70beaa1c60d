"""Arrays aligned to cache lines, raw pointers and calls by address, for compiled code."""

from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic
from numba.np.arrayobj import populate_array
from numpy.typing import DTypeLike, NDArray

CACHE_LINE = 64
_primitive: Callable[..., Any] = intrinsic


def aligned_zeros(shape: tuple[int, ...], dtype: DTypeLike) -> NDArray[Any]:
    """`zeros` for Python code."""
    size = int(np.prod(shape)) * np.dtype(dtype).itemsize
    raw = np.zeros(size + CACHE_LINE, np.uint8)
    start = -raw.ctypes.data % CACHE_LINE
    return raw[start : start + size].view(dtype).reshape(shape)


@_primitive
def zeros(_: Any, shape: Any, element: Any) -> Any:
    """Like np.zeros for a tuple shape, but aligned, padded for a last whole vector, and quick to compile."""
    kind = types.Array(element.instance_type, len(shape), "C")

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        extents = cgutils.unpack_tuple(builder, values[0])
        item = context.get_data_type(kind.dtype)
        strides = [context.get_constant(types.intp, context.get_abi_sizeof(item))]
        for extent in reversed(extents):
            strides.insert(0, builder.mul(strides[0], extent))
        size = builder.add(strides[0], strides[0].type(2 * CACHE_LINE))
        block = context.nrt.meminfo_alloc_aligned(builder, size, CACHE_LINE)
        data = context.nrt.meminfo_data(builder, block)
        cgutils.memset(builder, data, size, 0)
        array = context.make_array(kind)(context, builder)
        populate_array(
            array, builder.bitcast(data, item.as_pointer()), extents, strides[1:], strides[-1], block
        )
        return array._getvalue()

    return kind(types.UniTuple(types.intp, len(shape)), element), emit


def element_address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    """Emit the address of `values[0][values[1]]`, for a pointer or a contiguous array read flat."""
    kind, start = signature.args[0], values[0]
    if isinstance(kind, types.Array):
        assert kind.layout == "C"
        start = context.make_array(kind)(context, builder, start).data
    return builder.gep(start, [values[1]])


@_primitive
def pointer(_: Any, address: Any, element: Any) -> Any:
    kind = types.CPointer(element.instance_type)
    return kind(types.int64, element), lambda c, b, s, values: b.inttoptr(values[0], c.get_value_type(kind))


@_primitive
def record_at(_: Any, address: Any, layout: Any) -> Any:
    kind = layout.dtype
    return kind(types.int64, layout), lambda c, b, s, values: b.inttoptr(values[0], c.get_value_type(kind))


@_primitive
def address_of(_: Any, array: Any, offset: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.ptrtoint(element_address(context, builder, signature, values), ir.IntType(64))

    return types.int64(array, types.intp), emit


@_primitive
def prefetch(_: Any, array: Any, offset: Any) -> Any:
    """Start to bring an element into the cache. The offset may lie past the end."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        address = builder.bitcast(element_address(context, builder, signature, values), cgutils.voidptr_t)
        arguments = [address, *map(cgutils.int32_t, (0, 2, 1))]  # to read, into the second level, data
        kind = ir.FunctionType(ir.VoidType(), [argument.type for argument in arguments])
        builder.call(cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0"), arguments)

    return types.void(array, types.intp), emit


@_primitive
def call(_: Any, address: Any, record: Any, first: Any, second: Any, third: Any) -> Any:
    """Call the C function at `address` with a pointer to `record` and three 64-bit integers."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        kind = ir.FunctionType(ir.VoidType(), [value.type for value in values[1:]])
        builder.call(builder.inttoptr(values[0], kind.as_pointer()), values[1:])

    return types.void(types.int64, record, types.int64, types.int64, types.int64), emit
