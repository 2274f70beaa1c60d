"""Exact comparison of products of 64-bit integers, for compiled code."""

from typing import Any

from llvmlite import ir
from numba import extending, types

intrinsic: Any = extending.intrinsic  # callers leave out the first parameter, which its own type demands


@intrinsic
def covers(typing_context: Any, a: Any, b: Any, c: Any, d: Any) -> Any:
    """a * b >= c * d, in 128 bits."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        a, b, c, d = (builder.sext(argument, ir.IntType(128)) for argument in arguments)
        return builder.icmp_signed(">=", builder.mul(a, b), builder.mul(c, d))

    return types.boolean(types.int64, types.int64, types.int64, types.int64), generate
