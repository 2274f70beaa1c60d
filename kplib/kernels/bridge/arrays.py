"""Calls that are ordinary in NumPy and that Numba lacks, for `translation` to put into a user's function.

Each is an overload of a function of kplib's own, so Numba treats all other code as before.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from numba import types
from numba.core.errors import TypingError
from numba.core.imputils import impl_ret_borrowed
from numba.cpython.unsafe.tuple import tuple_setitem
from numba.extending import intrinsic, overload
from numba.np.numpy_support import as_dtype

from kplib.kernels.jit import helper
from kplib.kernels.link_only import LinkOnlyCompiler

SEQUENCES = types.List, types.BaseTuple
LINK_ONLY: dict[str, Any] = {"jit_options": {"pipeline_class": LinkOnlyCompiler}}


def by_types(choose: Callable[..., Any]) -> Callable[..., Any]:
    """Make a function for compiled code. `choose` is given the arguments' types, and returns the body."""
    overload(choose, strict=False, **LINK_ONLY)(choose)
    return choose


def is_left_out(argument: Any) -> bool:
    return argument is None or isinstance(argument, types.Omitted | types.NoneType)


@intrinsic
def _present(_, optional):
    """The value of a variable that may be None."""
    kind = optional.type
    return kind(optional), lambda c, b, s, values: impl_ret_borrowed(
        c, b, kind, c.cast(b, values[0], optional, kind)
    )


@by_types
def as_array(a):
    """A list, tuple or range as an array. Anything else stays as it is."""
    if isinstance(a, types.Optional):
        return lambda a: as_array(_present(a))
    return (lambda a: array(a)) if isinstance(a, (*SEQUENCES, types.RangeType)) else lambda a: a


@by_types
def array(a, dtype=None):
    """`np.array`, also of an array, a range or a list of rows."""
    if isinstance(a, types.Optional):
        return lambda a, dtype=None: array(_present(a), dtype)
    if isinstance(a, types.RangeType):
        return lambda a, dtype=None: np.arange(a.start, a.stop, a.step, dtype)
    inner = a.dtype if isinstance(a, types.List | types.UniTuple) else None
    if isinstance(inner, types.Optional):
        return lambda a, dtype=None: array([_present(each) for each in a], dtype)
    if isinstance(a, types.Tuple) and len(a) and all(isinstance(each, types.Array) for each in a):
        return lambda a, dtype=None: array(np.stack(a), dtype)
    if not (isinstance(a, types.Array) or isinstance(inner, types.Array | types.List)):
        return lambda a, dtype=None: np.array(a, dtype)
    if not is_left_out(dtype):
        return lambda a, dtype=None: as_array(a).astype(dtype)
    if isinstance(inner, types.List):
        return lambda a, dtype=None: _stacked([array(each) for each in a])
    return (lambda a, dtype=None: _stacked(a)) if inner else lambda a, dtype=None: a.copy()


@helper
def _stacked(rows):
    return _joined(rows, 0).reshape((len(rows),) + rows[0].shape)


@helper
def _joined(parts, free):
    """All entries in one vector. The parts may differ only in their first `free` dimensions."""
    if len(parts) == 0:
        raise ValueError("need at least one array to join")
    size = 0
    for part in parts:
        size += part.size
        for axis in range(free, part.ndim):
            if part.shape[axis] != parts[0].shape[axis]:
                raise ValueError("the arrays to be joined differ in shape")
    joined, size = np.empty(size, parts[0].dtype), 0
    for part in parts:
        source, target = part.ravel(), joined[size:]
        for j in range(len(source)):
            target[j] = source[j]
        size += len(source)
    return joined


def _dimensions_of_parts(parts: Any) -> int | None:
    is_uniform = isinstance(parts, types.List | types.UniTuple) and isinstance(parts.dtype, types.Array)
    return parts.dtype.ndim if is_uniform else None


@by_types
def concatenate(parts):
    if not _dimensions_of_parts(parts):
        return lambda parts: np.concatenate(parts)
    return lambda parts: _joined(parts, 1).reshape(_with_length(parts))


@helper
def _with_length(parts):
    length = 0
    for part in parts:
        length += len(part)
    return tuple_setitem(parts[0].shape, 0, length)


@by_types
def vstack(parts):
    if ndim := _dimensions_of_parts(parts):
        return (lambda parts: _stacked(parts)) if ndim == 1 else lambda parts: concatenate(parts)
    if isinstance(parts, types.Tuple) and len(parts) == 2:  # a population and one more member
        return lambda parts: np.vstack((np.atleast_2d(parts[0]), np.atleast_2d(parts[1])))
    return lambda parts: np.vstack(parts)


@by_types
def hstack(parts):
    is_flat = _dimensions_of_parts(parts) == 1
    return (lambda parts: concatenate(parts)) if is_flat else lambda parts: np.hstack(parts)


@by_types
def stack(parts):
    return (lambda parts: _stacked(parts)) if _dimensions_of_parts(parts) else lambda parts: np.stack(parts)


@by_types
def tile(a, reps):
    if isinstance(a, types.Array) and a.ndim == 1 and isinstance(reps, types.Integer):
        return lambda a, reps: _joined([a] * reps, 0)
    if isinstance(a, types.Array) and a.ndim == 1 and isinstance(reps, types.BaseTuple) and len(reps) == 2:
        return lambda a, reps: _joined([a] * (reps[0] * reps[1]), 0).reshape(reps[0], -1)
    return lambda a, reps: np.tile(a, reps)


@by_types
def dot(a, b):
    """Numba multiplies only floats of one type, but profits are integers and solutions booleans."""
    if not all(isinstance(each, types.Array) and each.ndim in (1, 2) for each in (a, b)):
        return lambda a, b: a.dot(b)
    kind = np.result_type(as_dtype(a.dtype), as_dtype(b.dtype)).type
    if a.dtype == b.dtype and isinstance(a.dtype, types.Float | types.Complex):
        return lambda a, b: np.dot(a, b)
    if a.ndim == 2:
        return lambda a, b: array([dot(a[row], b) for row in range(len(a))])
    if b.ndim == 2:
        return lambda a, b: array([dot(a, b[:, column]) for column in range(b.shape[1])])

    def inner_product(a, b):
        if len(a) != len(b):
            raise ValueError("the lengths in a matrix product differ")
        total = kind(0)
        for j in range(len(a)):
            total = kind(total + a[j] * b[j])
        return total

    return inner_product


@by_types
def clip(a, a_min, a_max):
    """Numba's own is slower than NumPy's."""
    is_usual = all(isinstance(each, types.Integer | types.Float) for each in (a_min, a_max))
    if is_usual and a == types.Array(types.float64, getattr(a, "ndim", 0), "C"):
        return lambda a, a_min, a_max: np.minimum(np.maximum(a, np.float64(a_min)), np.float64(a_max))
    if not isinstance(a, types.Array):
        return lambda a, a_min, a_max: np.minimum(np.maximum(a, a_min), a_max)
    return lambda a, a_min, a_max: np.clip(a, a_min, a_max)


@by_types
def where(condition, x, y):
    """Numba's own branches on each entry, which for a random mask takes thrice NumPy's time."""
    numbers = types.Boolean, types.Integer, types.Float
    elements = [types.unliteral(getattr(each, "dtype", each)) for each in (x, y)]
    given = [condition, *(each for each in (x, y) if not isinstance(each, numbers))]
    is_regular = all(isinstance(each, types.Array) and each.layout == "C" and each.ndim for each in given)
    if (
        not (is_regular and all(isinstance(each, numbers) for each in elements))
        or len({each.ndim for each in given}) > 1
    ):
        return lambda condition, x, y: np.where(condition, x, y)
    kind = np.result_type(*map(as_dtype, elements)).type

    def selected(condition, x, y):
        if not (_fits(x, condition) and _fits(y, condition)):
            return np.where(condition, x, y)
        result = np.empty(condition.shape, kind)
        for j in range(result.size):
            first, second = kind(_entry(x, j)), kind(_entry(y, j))
            result.flat[j] = first if condition.flat[j] else second
        return result

    return selected


@by_types
def _fits(a, other):
    return (lambda a, other: a.shape == other.shape) if isinstance(a, types.Array) else lambda a, other: True


@by_types
def _entry(a, j):
    return (lambda a, j: a.flat[j]) if isinstance(a, types.Array) else lambda a, j: a


@intrinsic(prefer_literal=True)
def as_index(_, index):
    """A mask of several dimensions as the places that it marks. Any other index stays as it is."""
    if isinstance(index, types.Array) and index.ndim > 1 and index.dtype == types.boolean:
        places = types.UniTuple(types.intp[::1], index.ndim)
        return places(index), lambda c, b, s, values: c.compile_internal(
            b, lambda a: np.nonzero(a), s, values
        )
    return index(index), lambda c, b, s, values: impl_ret_borrowed(c, b, index, values[0])


@helper
def _in_three_dimensions(a, axis):
    """`a` with the shape (before the axis, along it, after it), and the axis counted from the front."""
    if not -a.ndim <= axis < a.ndim:
        raise ValueError("axis is out of bounds")
    axis, before, after = axis % a.ndim, 1, 1
    for k in range(a.ndim):
        before *= a.shape[k] if k < axis else 1
        after *= a.shape[k] if k > axis else 1
    return np.ascontiguousarray(a).reshape(before, a.shape[axis], after), axis


@by_types
def _without_axis(values, shape, axis):
    if len(shape) == 1:
        return lambda values, shape, axis: values[0, 0]

    def reshaped(values, shape, axis):
        shorter = shape[1:]
        for k in range(axis):
            shorter = tuple_setitem(shorter, k, shape[k])
        return values.reshape(shorter)

    return reshaped


def _fold(ufunc: Any, kind: Any) -> Any:
    """Reduce the middle one of three axes, in a loop that runs along memory."""
    combine = {np.maximum: _larger, np.minimum: _smaller}.get(ufunc, ufunc)
    can_be_empty, identity = ufunc.identity is not None, ufunc.identity or 0

    @helper
    def fold(a):
        before, along, after = a.shape
        if not (along or can_be_empty):
            raise ValueError("an empty array has no largest or smallest entry")
        result = np.empty((before, after), kind)
        for i in range(before):
            for j in range(after):
                result[i, j] = identity if can_be_empty else a[i, 0, j]
            if after == 1:
                total = result[i, 0]
                for k in range(along):
                    total = combine(total, kind(a[i, k, 0]))
                result[i, 0] = total
            else:
                for k in range(along):
                    for j in range(after):
                        result[i, j] = combine(result[i, j], kind(a[i, k, j]))
        return result

    return fold


_larger = helper(lambda a, b: a if a >= b or a != a else b)  # NaN wins, as in NumPy
_smaller = helper(lambda a, b: a if a <= b or a != a else b)
_FOLDS = {
    np.sum: np.add,
    np.prod: np.multiply,
    np.max: np.maximum,
    np.min: np.minimum,
    np.any: np.logical_or,
    np.all: np.logical_and,
}
REDUCTIONS = (
    *_FOLDS,
    np.mean,
    np.average,
    np.std,
    np.var,
    np.median,
    np.ptp,
    np.argmax,
    np.argmin,
    np.linalg.norm,
)


@cache
def _along_middle(function: Any, kind: Any) -> Any:
    if function in _FOLDS:
        return _fold(_FOLDS[function], kind)
    if function is np.mean:
        total = _along_middle(np.sum, kind)
        return helper(lambda a: total(a) / kind(a.shape[1]))
    needs_floats = function is np.linalg.norm

    @helper
    def one_by_one(a):
        result = np.empty((a.shape[0], a.shape[2]), kind)
        for i in range(a.shape[0]):
            for j in range(a.shape[2]):
                result[i, j] = function(a[i, :, j].astype(kind)) if needs_floats else function(a[i, :, j])
        return result

    return one_by_one


@cache
def reduction(function: Any, keepdims: bool) -> Callable[..., Any]:
    """One of `REDUCTIONS` with an axis."""

    @by_types
    def reduce(a, axis):
        if isinstance(a, (*SEQUENCES, types.Optional)):
            return lambda a, axis: reduce(as_array(a), axis)
        if is_left_out(axis) and not keepdims:
            return lambda a, axis: function(a)
        if isinstance(axis, types.BaseTuple) and not keepdims:
            return lambda a, axis: function(a, axis=axis)
        if not (isinstance(a, types.Array) and isinstance(axis, types.Integer)):
            raise TypingError(f"{function.__name__} takes an array and one axis, not {a} and {axis}.")
        along_middle = _along_middle(
            function, function(np.ones((1, 1), as_dtype(a.dtype)), axis=0).dtype.type
        )

        def reduced(a, axis):
            regrouped, positive = _in_three_dimensions(a, axis)
            if keepdims:
                return along_middle(regrouped).reshape(tuple_setitem(a.shape, positive, 1))
            return _without_axis(along_middle(regrouped), a.shape, positive)

        return reduced

    return reduce
