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

from kplib.kernels.bridge.arrays import LINK_ONLY, is_left_out

_MULTIPLIER = 0x2360ED051FC65DA44385DF649FCCF645
_LANES = 16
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
def usual(_: Any, rng: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        context.nrt.incref(builder, _USUAL, values[0])
        return values[0]

    return _USUAL(rng), emit


@_primitive
def _fill(_: Any, rng: Any, draws: Any) -> Any:
    """PCG64 steps a 128-bit state by one multiplication and one addition for each draw."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        generator = context.make_helper(builder, rng, values[0])
        bits = context.make_helper(
            builder, types.NumPyRandomBitGeneratorType("bits"), generator.bit_generator
        )
        numbers = builder.load(builder.inttoptr(bits.state, _WIDE.as_pointer().as_pointer()))
        increment = builder.load(builder.gep(numbers, [_WORD(1)]), align=8)
        state = cgutils.alloca_once_value(builder, builder.load(numbers, align=8))
        array = context.make_array(draws)(context, builder, values[1])
        done = cgutils.alloca_once_value(builder, _WORD(0))
        if "+avx512dq" in context.codegen().magic_tuple()[2]:  # other vectors multiply no 64-bit words
            with builder.if_then(builder.icmp_signed(">=", array.nitems, _WORD(2 * _LANES))):
                builder.store(_fill_by_vectors(builder, state, increment, array), done)
        with cgutils.for_range(builder, array.nitems, builder.load(done)) as loop:
            builder.store(_stepped(builder, builder.load(state), increment, 1), state)
            draw = _uniform(builder, *_halves(builder, builder.load(state)), ir.DoubleType())
            builder.store(draw, builder.gep(array.data, [loop.index]))
        builder.store(builder.load(state), numbers, align=8)

    return types.void(rng, draws), emit


def _stepped(builder: Any, state: Any, increment: Any, steps: int) -> Any:
    """Any number of steps is again one multiplication and one addition."""
    powers = [_MULTIPLIER**k for k in range(steps + 1)]
    addend = builder.mul(increment, _WIDE(sum(powers[:-1]) % 2**128))
    return builder.add(builder.mul(state, _WIDE(powers[-1] % 2**128)), addend)


def _halves(builder: Any, state: Any) -> tuple[Any, Any]:
    return builder.trunc(builder.lshr(state, _WIDE(64)), _WORD), builder.trunc(state, _WORD)


def _uniform(builder: Any, high: Any, low: Any, real: Any) -> Any:
    """The halves are combined, and rotated by the state's top six bits. The top 53 bits make the draw."""
    mixed, turn = builder.xor(high, low), builder.lshr(high, high.type(58))
    around = builder.shl(mixed, builder.and_(builder.sub(high.type(0), turn), high.type(63)))
    word = builder.or_(builder.lshr(mixed, turn), around)
    return builder.fmul(builder.sitofp(builder.lshr(word, high.type(11)), real), real(2.0**-53))


def _fill_by_vectors(builder: Any, state: Any, increment: Any, array: Any) -> Any:
    """Lane k makes draws k, k + 16, and so on. Returns how many were made, and leaves `state` after them."""
    words, reals = ir.VectorType(_WORD, _LANES), ir.VectorType(ir.DoubleType(), _LANES)
    add, times, half, shift = builder.add, builder.mul, words(2**32 - 1), words(32)

    def by_lane(states: list[Any]) -> list[Any]:
        vectors = [words(0), words(0)]
        for k, each in enumerate(states):
            pairs = zip(vectors, _halves(builder, each), strict=True)
            vectors = [builder.insert_element(vector, word, _WORD(k)) for vector, word in pairs]
        return vectors

    firsts = [builder.load(state)]
    for _ in range(_LANES):
        firsts.append(_stepped(builder, firsts[-1], increment, 1))
    lanes = [cgutils.alloca_once_value(builder, vector) for vector in by_lane(firsts[1:])]
    add_high, add_low = by_lane([_stepped(builder, _WIDE(0), increment, _LANES)] * _LANES)
    by_high, by_low = divmod(_MULTIPLIER**_LANES % 2**128, 2**64)
    last = [cgutils.alloca_once(builder, words) for _ in lanes]
    rounds = builder.udiv(array.nitems, _WORD(_LANES))
    with cgutils.for_range(builder, rounds) as loop:
        high, low = map(builder.load, lanes)
        place = builder.bitcast(
            builder.gep(array.data, [times(loop.index, _WORD(_LANES))]), reals.as_pointer()
        )
        builder.store(_uniform(builder, high, low, reals), place, align=8)
        # The upper word of low * by_low, from four products of 32 bits.
        a, b = builder.lshr(low, shift), builder.and_(low, half)
        c, d = map(words, divmod(by_low, 2**32))
        inner = add(times(a, d), builder.lshr(times(b, d), shift))
        outer = add(times(b, c), builder.and_(inner, half))
        upper = add(times(a, c), add(builder.lshr(inner, shift), builder.lshr(outer, shift)))
        new_low = add(times(low, words(by_low)), add_low)
        carry = builder.zext(builder.icmp_unsigned("<", new_low, add_low), words)
        crossed = add(times(high, words(by_low)), times(low, words(by_high)))
        new_high = add(add(upper, crossed), add(add_high, carry))
        for vector, target in zip((high, low, new_high, new_low), (*last, *lanes), strict=True):
            builder.store(vector, target)
    high, low = (
        builder.zext(builder.extract_element(builder.load(v), _WORD(_LANES - 1)), _WIDE) for v in last
    )
    builder.store(builder.or_(builder.shl(high, _WIDE(64)), low), state)
    return times(rounds, _WORD(_LANES))


@overload_method(GeneratorType, "random", **LINK_ONLY)
def _random(rng, size=None, dtype=None):
    if not is_left_out(dtype):
        return lambda rng, size=None, dtype=None: usual(rng).random(size, dtype)
    if not (rng.is_quick and isinstance(size, types.Integer | types.UniTuple)):
        return lambda rng, size=None, dtype=None: usual(rng).random(size)

    def random(rng, size=None, dtype=None):
        draws = np.empty(size, np.float64)
        _fill(rng, draws)
        return draws

    return random
