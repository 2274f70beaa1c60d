"""NumPy's generator as a user's compiled function sees it: the same draws, with a quicker `random(size)`.

Numba calls into NumPy for every number, which would be most of the cost of a typical algorithm. Here one
loop steps NumPy's own PCG64 state, so all other methods go on from where it stops.
"""

import ctypes
import sys
from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, overload_method, register_model
from numba.np.random.generator_core import NumPyRandomGeneratorTypeModel

_MULTIPLIER = 0x2360ED051FC65DA44385DF649FCCF645
_WORD, _WIDE = ir.IntType(64), ir.IntType(128)
_primitive: Callable[..., Any] = intrinsic


class GeneratorType(types.NumPyRandomGeneratorType):
    def __init__(self, is_quick: bool) -> None:
        super().__init__("Generator")
        self.is_quick, self.name = is_quick, "Generator" if is_quick else "Generator (unknown layout)"


_USUAL = numba.typeof(np.random.default_rng(0))
register_model(GeneratorType)(NumPyRandomGeneratorTypeModel)


def type_of(rng: np.random.Generator) -> GeneratorType:
    """Quick if the state lies in memory as `_fill` expects. NumPy does not promise that."""
    bits = rng.bit_generator
    if type(bits) is not np.random.PCG64:
        return GeneratorType(False)
    address = ctypes.c_size_t.from_address(bits.ctypes.state_address).value
    numbers = b"".join(bits.state["state"][name].to_bytes(16, sys.byteorder) for name in ("state", "inc"))
    is_inside = id(bits) <= address <= id(bits) + type(bits).__basicsize__ - len(numbers)
    return GeneratorType(is_inside and ctypes.string_at(address, len(numbers)) == numbers)


@_primitive
def _usual(_: Any, rng: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        context.nrt.incref(builder, _USUAL, values[0])
        return values[0]

    return _USUAL(rng), emit


@_primitive
def _fill(_: Any, rng: Any, draws: Any) -> Any:
    """PCG64: a 128-bit congruential step, whose halves are combined and rotated by its top six bits."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        generator = context.make_helper(builder, rng, values[0])
        bits = context.make_helper(
            builder, types.NumPyRandomBitGeneratorType("bits"), generator.bit_generator
        )
        numbers = builder.load(builder.inttoptr(bits.state, _WIDE.as_pointer().as_pointer()))
        state = cgutils.alloca_once_value(builder, builder.load(numbers, align=8))
        increment = builder.load(builder.gep(numbers, [_WORD(1)]), align=8)
        array = context.make_array(draws)(context, builder, values[1])
        with cgutils.for_range(builder, array.nitems) as loop:
            stepped = builder.add(builder.mul(builder.load(state), _WIDE(_MULTIPLIER)), increment)
            builder.store(stepped, state)
            high = builder.trunc(builder.lshr(stepped, _WIDE(64)), _WORD)
            mixed, turn = builder.xor(high, builder.trunc(stepped, _WORD)), builder.lshr(high, _WORD(58))
            around = builder.shl(mixed, builder.and_(builder.neg(turn), _WORD(63)))
            word = builder.or_(builder.lshr(mixed, turn), around)
            whole = builder.sitofp(builder.lshr(word, _WORD(11)), ir.DoubleType())
            builder.store(builder.fmul(whole, whole.type(2.0**-53)), builder.gep(array.data, [loop.index]))
        builder.store(builder.load(state), numbers, align=8)

    return types.void(rng, draws), emit


def _is_left_out(argument: Any) -> bool:
    return argument is None or isinstance(argument, types.Omitted | types.NoneType)


@overload_method(GeneratorType, "random")
def _random(rng, size=None, dtype=None):
    if not _is_left_out(dtype):
        return lambda rng, size=None, dtype=None: _usual(rng).random(size, dtype)
    if not (rng.is_quick and isinstance(size, types.Integer | types.UniTuple)):
        return lambda rng, size=None, dtype=None: _usual(rng).random(size)

    def random(rng, size=None, dtype=None):
        draws = np.empty(size, np.float64)
        _fill(rng, draws)
        return draws

    return random


@overload_method(GeneratorType, "integers")
def _integers(rng, low, high=None, size=None, dtype=np.int64, endpoint=False):
    """Numba lacks the usual short form, `integers(n)`."""
    is_short = _is_left_out(high)

    def integers(rng, low, high=None, size=None, dtype=np.int64, endpoint=False):
        if is_short:
            return _usual(rng).integers(0, low, size, dtype, endpoint)
        return _usual(rng).integers(low, high, size, dtype, endpoint)

    return integers
