"""The two flights of moth search: HLMS equations 4-7, and BMS equations 5-8.

Each writes some rows of `new`. Row k comes from the moth of rank k in `x`, whose extra last row is the
leader, x_best.
"""

import numpy as np

from kplib.kernels.draws import Rng, levys, normal_pairs, uniform, uniform_pairs, uniforms
from kplib.kernels.jit import inline, leaf
from kplib.kernels.reals import Positions, at, limit_of, put, put_within
from kplib.kernels.search import Options, Order
from kplib.kernels.simd import LANES, magnitude, select, splat, square_root, with_sign
from kplib.kernels.simd.vector import Vector

_AUTHOR_SCALE = 0.01 * 3.3285  # 0.01 sigma in the program of moth search's author
_DENSITY_SCALE = 0.19947114  # (beta - 1) Gamma(beta - 1) sin(pi (beta - 1) / 2) / pi at beta = 1.5
_TINY = 1e-30


@inline
def _levy_steps(rng: Rng, o: Options) -> Vector:
    if o.levy_mantegna:
        return levys(rng)
    if o.levy_author:
        first, second = normal_pairs(rng)
        return _AUTHOR_SCALE * first / (second * second)
    s = uniforms(rng)
    return _DENSITY_SCALE / (s * square_root(s))


@leaf
def levy_flight(rng: Rng, o: Options, x: Positions, order: Order, new: Positions, stop: int, t: int) -> None:
    """x + (Smax / t^2) L. HLMS equations 4-6, BMS equations 5-7."""
    scale, limit = np.float32(o.smax / (t * t)), limit_of(o)
    for k in range(stop):
        for j in range(0, x.shape[1], LANES):
            put_within(new, k, j, at(x, order[k], j) + scale * _levy_steps(rng, o), limit)


@leaf
def straight_flight(
    rng: Rng, o: Options, x: Positions, order: Order, new: Positions, first: int, stop: int
) -> None:
    """lambda (x + kappa (x_best - x)), with kappa = phi or 1 / phi by a coin. HLMS eq. 7, BMS eq. 8."""
    leader, limit, short, long = len(x) - 1, limit_of(o), np.float32(o.phi), np.float32(1 / o.phi)
    coin_varies, scale_varies = o.flight_coin_coordinate, o.flight_scale_coordinate
    for k in range(first, stop):
        moth = order[k]
        coin, scale = splat(np.float32(uniform(rng)), LANES), splat(np.float32(uniform(rng)), LANES)
        for j in range(0, x.shape[1], LANES):
            if coin_varies or scale_varies:
                coins, scales = uniform_pairs(rng)
                coin, scale = coins if coin_varies else coin, scales if scale_varies else scale
            own = at(x, moth, j)
            moved = scale * (own + select(coin > 0.5, short, long) * (at(x, leader, j) - own))
            # Repeated scaleing would underflow to zero and lose the sign, which is the solution.
            size = magnitude(moved)
            size = select(size > _TINY, size, _TINY)
            put(new, k, j, with_sign(select(size < limit, size, limit), moved))
