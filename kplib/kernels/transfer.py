"""S-shaped and V-shaped transfer functions: the probability that a real number gives a 1, or flips a bit."""

from kplib.kernels.jit import inline
from kplib.kernels.simd import magnitude
from kplib.kernels.simd.maths import clip, exp
from kplib.kernels.simd.vector import Vector


@inline
def below_sigmoid(u: Vector, x: Vector) -> Vector:
    """u < 1 / (1 + e^-x), without the division."""
    return u * (1 + exp(clip(-x, -40.0, 40.0))) < 1


@inline
def below_tanh(u: Vector, x: Vector) -> Vector:
    """u < |tanh x|, without the division."""
    return 1 + u < (1 - u) * exp(clip(2 * magnitude(x), 0.0, 40.0))


@inline
def clamped(x: Vector, limit: float) -> Vector:
    """x within +-limit. A dying value is flushed to zero before it turns denormal and slow."""
    return clip(x, -limit, limit) + 2.0**-40 - 2.0**-40
