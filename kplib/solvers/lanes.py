"""A vector of 32 floats as a value in compiled code.

The tabu search's loops are too short for LLVM to vectorise well by itself. LLVM splits this type into
whatever registers the processor has.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import models, register_model

from kplib.solvers.wide import intrinsic

WIDTH = 32
_VECTOR = ir.VectorType(ir.FloatType(), WIDTH)


class _Lanes(types.Type):
    pass


_lanes = _Lanes("SolverLanes")


@register_model(_Lanes)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, lanes: Any) -> None:
        super().__init__(manager, lanes, _VECTOR)


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    array = context.make_array(signature.args[0])(context, builder, arguments[0])
    return builder.bitcast(builder.gep(array.data, [arguments[1]]), _VECTOR.as_pointer())


@intrinsic
def load(typing_context: Any, array: Any, offset: Any) -> Any:
    """The floats from `offset` on, counted through a contiguous float32 array."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, signature, arguments), align=4)

    return _lanes(array, types.intp), generate


@intrinsic
def store(typing_context: Any, array: Any, offset: Any, values: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.store(arguments[2], _address(context, builder, signature, arguments), align=4)

    return types.void(array, types.intp, _lanes), generate


@intrinsic
def spread(typing_context: Any, number: Any) -> Any:
    """`number` in every lane."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        first = builder.insert_element(_VECTOR(ir.Undefined), arguments[0], ir.IntType(32)(0))
        return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), WIDTH)(None))

    return _lanes(types.float32), generate


def _binary(result: Any, operation: Callable[[Any, Any, Any], Any]) -> Any:
    def typed(typing_context: Any, a: Any, b: Any) -> Any:
        return result(_lanes, _lanes), lambda context, builder, signature, both: operation(builder, *both)

    return intrinsic(typed)


def _comparison(operator: str) -> Any:
    """The result has a bit for each lane."""

    def compare(builder: Any, a: Any, b: Any) -> Any:
        bits = builder.bitcast(builder.fcmp_ordered(operator, a, b), ir.IntType(WIDTH))
        return builder.zext(bits, ir.IntType(64))

    return _binary(types.int64, compare)


add = _binary(_lanes, lambda builder, a, b: builder.fadd(a, b))
larger = _binary(_lanes, lambda builder, a, b: builder.select(builder.fcmp_ordered(">", a, b), a, b))
below, at_least, equal = map(_comparison, ("<", ">=", "=="))


@intrinsic
def first_lane(typing_context: Any, bits: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], ir.IntType(1)(1))

    return types.int64(types.int64), generate
