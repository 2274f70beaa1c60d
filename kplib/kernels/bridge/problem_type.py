"""`problem` as a user's compiled function sees it: the address of a table of numbers and addresses.

It holds no counted reference, so passing it costs nothing. `evaluate` calls the C function of `exchange`,
which is compiled once for everybody, so little is left to compile with the user's code.
"""

from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from numba import types
from numba.core.errors import TypingError
from numba.extending import (
    NativeValue,
    intrinsic,
    models,
    overload_attribute,
    overload_method,
    register_model,
    unbox,
)

from kplib.errors import InputError
from kplib.kernels.bridge.arrays import LINK_ONLY, SEQUENCES, array, by_types
from kplib.kernels.bridge.exchange import BUFFERS, FRACTION, NO_PROBABILITY, Exchange
from kplib.kernels.evaluation.context import RunContext
from kplib.kernels.evaluation.state import STATE
from kplib.kernels.jit import helper
from kplib.kernels.search import progress
from kplib.kernels.simd.memory import address_of, call, pointer, record_at

_ARRAYS = ("profits", "weights", "capacities", "groups")
_TABLE = np.dtype([(name, np.int64) for name in ("buffers", "n", "m", "start_count", "starts", *_ARRAYS)])
_WRONG_SHAPE = "evaluate takes numbers of shape (members, n) or (n,), and was given another length than n."
_primitive: Callable[..., Any] = intrinsic


class Ended(Exception):
    """Ends a compiled algorithm."""


class _AddressType(types.Type):
    """`elements` has the type of each of the instance's arrays, or None for an array that it lacks."""

    def __init__(self, elements: tuple[Any, ...]) -> None:
        self.elements = elements
        super().__init__(f"{type(self).__name__.removesuffix('Type')}[{', '.join(map(str, elements))}]")


class ProblemType(_AddressType):
    pass


class InstanceType(_AddressType):
    pass


@register_model(ProblemType)
@register_model(InstanceType)
class _AddressModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, manager.lookup(types.int64).get_value_type())


class NativeProblem:
    """What Python passes as `problem`. It owns the arrays whose addresses its table holds."""

    def __init__(self, context: RunContext) -> None:
        exchange, instance, starts = Exchange(context), context.instance, context.starts
        given = [starts, *(getattr(instance, name) for name in _ARRAYS)]
        self._arrays = arrays = [each if each is None else np.ascontiguousarray(each) for each in given]
        addresses = [0 if each is None else each.ctypes.data for each in arrays]
        self._table = np.array([exchange.address, instance.n, instance.m, len(starts), *addresses], np.int64)
        self._exchange, self.address = exchange, self._table.ctypes.data
        elements = (each if each is None else numba.from_dtype(each.dtype) for each in arrays[1:])
        self._numba_type_ = ProblemType(tuple(elements))


@unbox(ProblemType)
def _unbox(kind: Any, problem: Any, c: Any) -> Any:
    number = c.pyapi.object_getattr_string(problem, "address")
    address = c.pyapi.long_as_longlong(number)
    c.pyapi.decref(number)
    return NativeValue(address)


@_primitive
def _table(_: Any, holder: Any) -> Any:
    kind = numba.from_dtype(_TABLE)
    return kind(holder), lambda c, b, s, values: b.inttoptr(values[0], c.get_value_type(kind))


@_primitive
def _as_instance(_: Any, problem: Any) -> Any:
    return InstanceType(problem.elements)(problem), lambda c, b, s, values: values[0]


@_primitive
def _read_only(_: Any, array: Any) -> Any:
    """For an array that owns no memory, and so needs no new reference."""
    return array.copy(readonly=True)(array), lambda c, b, s, values: values[0]


overload_attribute(_AddressType, "n")(lambda holder: lambda holder: _table(holder).n)
overload_attribute(InstanceType, "m")(lambda instance: lambda instance: _table(instance).m)
overload_attribute(ProblemType, "instance")(lambda problem: lambda problem: _as_instance(problem))


@overload_attribute(ProblemType, "progress")
def _progress(problem):
    return lambda problem: progress(record_at(record_at(_table(problem).buffers, BUFFERS).search, STATE))


@overload_attribute(ProblemType, "starts")
def _starts(problem):
    def starts(problem):
        table = _table(problem)
        return _read_only(numba.carray(pointer(table.starts, np.bool_), (table.start_count, table.n)))

    return starts


def _offer_array(name: str, shape: Callable[[Any], tuple[int, ...]]) -> None:
    shape_of = numba.njit(shape)

    @overload_attribute(InstanceType, name)
    def _array(instance):
        element = instance.elements[_ARRAYS.index(name)]
        lacking, element = element is None, element or types.int64

        def array(instance):
            table = _table(instance)
            return _read_only(numba.carray(pointer(table[name], element), shape_of(table)))

        if not lacking:
            return array
        # Typed as an array or None, so that code behind `if groups is not None` still compiles.
        present = numba.njit(array)
        return lambda instance: present(instance) if _table(instance)[name] else None


_offer_array("profits", lambda table: (table.n,))
_offer_array("weights", lambda table: (table.m, table.n))
_offer_array("capacities", lambda table: (table.m,))
_offer_array("groups", lambda table: (table.n,))


@_primitive
def has_ended(_: Any, thing: Any) -> Any:
    """Whether `thing` is the problem of a run that is over."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        if not isinstance(thing, ProblemType):
            return context.get_constant(types.boolean, False)
        return context.compile_internal(builder, _has_ended, signature, values)

    return types.boolean(thing), emit


def _has_ended(problem: Any) -> bool:
    return record_at(_table(problem).buffers, BUFFERS).ended != 0


@overload_method(ProblemType, "evaluate", **LINK_ONLY)
def _evaluate(problem, solutions):
    """The call that ends the run returns as usual, and `has_ended` tells of it. A further call raises."""
    numbers = types.Boolean, types.Integer, types.Float
    if isinstance(solutions, SEQUENCES):
        return lambda problem, solutions: problem.evaluate(array(solutions))
    if not (isinstance(solutions, types.Array) and isinstance(solutions.dtype, numbers)):
        raise TypingError(f"evaluate takes an array of numbers, not {solutions}.")
    if solutions.ndim not in (1, 2):
        raise TypingError(f"evaluate takes shape (members, n) or (n,), not {solutions.ndim} dimensions.")
    return _evaluate_one if solutions.ndim == 1 else _evaluate_batch


def _evaluate_one(problem, solutions):
    buffers = _buffers_for(problem, len(solutions))
    repaired = np.empty(len(solutions), np.bool_)
    buffers.seen |= _decode(solutions, address_of(repaired, 0))
    call(buffers.function, buffers, address_of(repaired, 0), 1, buffers.score)
    return repaired, pointer(buffers.score, np.float64)[0]


def _evaluate_batch(problem, solutions):
    count, n = solutions.shape
    buffers = _buffers_for(problem, n)
    repaired, fitness = np.empty((count, n), np.bool_), np.empty(count, np.float64)
    for member in range(count):
        buffers.seen |= _decode(solutions[member], address_of(repaired, member * n))
    call(buffers.function, buffers, address_of(repaired, 0), count, address_of(fitness, 0))
    return repaired, fitness


@helper
def _buffers_for(problem: Any, length: int) -> Any:
    table = _table(problem)
    buffers = record_at(table.buffers, BUFFERS)
    if buffers.ended:
        raise Ended
    if length != table.n:
        raise InputError(_WRONG_SHAPE)
    return buffers


@by_types
def _decode(solution, address):
    """Write a 1 for each entry above 0, and return the bits for `seen`."""
    is_real = isinstance(solution.dtype, types.Float)

    def decode(solution, address):
        wanted, undefined, inside, outside = pointer(address, np.uint8), False, False, False
        for j in range(len(solution)):
            entry = solution[j]
            wanted[j] = entry > 0
            if is_real:
                undefined |= entry != entry
                inside |= (entry > 0) & (entry < 1)
                outside |= (entry < 0) | (entry > 1)
        if undefined:
            raise InputError("evaluate was given NaN.")
        return FRACTION * inside + NO_PROBABILITY * outside

    return decode
