"""Elementary functions of float32 vectors, good to about 1e-6.

They use only exactly rounded operations, so unlike the system's they give the same bits everywhere.
"""

import numpy as np

from kplib.kernels.jit import inline
from kplib.kernels.simd import convert, magnitude, reinterpret, select
from kplib.kernels.simd.vector import Vector

LN2 = 0.6931471805599453
PI = 3.141592653589793
_BITS_OF_ONE, _BITS_OF_ROOT_HALF = 0x3F800000, 0x3F3504F3


@inline
def clip(x: Vector, low: float, high: float) -> Vector:
    x = select(x > low, x, low)
    return select(x < high, x, high)


@inline
def log(x: Vector) -> Vector:
    """For positive x = 2^k f with f within a factor sqrt 2 of 1: k ln 2 + 2 artanh((f - 1) / (f + 1))."""
    offset = reinterpret(x, np.int32) - _BITS_OF_ROOT_HALF
    k = convert(((offset + (128 << 23)) >> 23) - 128, np.float32)
    f = reinterpret((offset & 0x7FFFFF) + _BITS_OF_ROOT_HALF, np.float32)
    s = (f - 1) / (f + 1)
    square = s * s
    return k * LN2 + s * (2 + square * (2 / 3 + square * (2 / 5 + square * (2 / 7))))


@inline
def exp(x: Vector) -> Vector:
    """For |x| < 87: 2^k e^r, with the nearest whole k and a Taylor series in the rest."""
    biased = convert(x * (1 / LN2) + 127.5, np.int32)
    r = x - convert(biased - 127, np.float32) * LN2
    series = 1 + r * (1 + r * (1 / 2 + r * (1 / 6 + r * (1 / 24 + r * (1 / 120)))))
    return series * reinterpret(biased << 23, np.float32)


@inline
def rough_exp(x: Vector) -> Vector:
    """`exp` to 3 parts in 10,000, at half the cost: enough for a chance that is then tossed."""
    bits = convert(x * (2**23 / LN2), np.int32) + _BITS_OF_ONE  # 2^k (1 + f) where 2^(k + f) is wanted
    f = reinterpret(bits & 0x7FFFFF | _BITS_OF_ONE, np.float32)
    series = 0.451815 + f * (0.477781 + f * (-0.007545 + f * 0.077817))  # fitted to 2^(f - 1)
    return series * reinterpret(bits & 0x7F800000, np.float32)


@inline
def sin_pi(x: Vector) -> Vector:
    """sin(pi x) for |x| <= 1/2, by its Taylor series."""
    angle = x * PI
    s = angle * angle
    return angle * (1 + s * (-1 / 6 + s * (1 / 120 + s * (-1 / 5040 + s * (1 / 362880)))))


@inline
def cos_pi(x: Vector) -> Vector:
    """cos(pi x) for |x| <= 1."""
    return sin_pi(0.5 - magnitude(x))


@inline
def sigmoid(x: Vector) -> Vector:
    return 1 / (1 + exp(clip(-x, -80.0, 80.0)))
