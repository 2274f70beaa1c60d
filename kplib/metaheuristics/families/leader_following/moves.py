"""The moves of whales, universes, the sine cosine algorithm and salps.

Each moves the population in place. The extra last row of `x` is the leader g, the best position so far, and
tau is the share of the budget that is spent. The box is symmetric, so a fair sign before a uniform
coordinate changes nothing and is not drawn.
"""

import numpy as np

from kplib.kernels.draws import Rng, below, indices, uniform, uniform_pairs, uniforms
from kplib.kernels.jit import inline, leaf
from kplib.kernels.reals import Positions, at, copy_column, donors, put, scaled_to_box
from kplib.kernels.search import Fitness, Order
from kplib.kernels.simd import LANES, lane, magnitude, select, splat, square_root
from kplib.kernels.simd.maths import cos_pi, exp, log, sin_pi
from kplib.kernels.simd.vector import Vector
from kplib.kernels.transfer import clamped


@inline
def _lanes(number: float) -> Vector:
    return splat(np.float32(number), LANES)


@inline
def spiral(s: float) -> Vector:
    """e^s cos(2 pi s), for -2 <= s <= 1."""
    turn = s + 2.5 - int(s + 2.5)  # s + 1/2, modulo 1
    return exp(_lanes(s)) * cos_pi(_lanes(2 * turn - 1))


@inline
def encircle(x: Vector, target: Vector, a: Vector, h: float) -> Vector:
    """r - A |H r - x|, for the target r."""
    return target - a * magnitude(h * target - x)


@leaf
def move_whales(rng: Rng, x: Positions, tau: float, bound: float) -> None:
    """Half of the whales spiral round g. The others encircle g, or a random whale while |A| >= 1."""
    leader = len(x) - 1
    for i in range(leader):
        if uniform(rng) < 0.5:
            target, a, h = leader, -spiral(1 - (2 + tau) * uniform(rng)), 1.0
        else:
            drawn, h = 2 * (1 - tau) * (2 * uniform(rng) - 1), 2 * uniform(rng)
            target, a = leader if abs(drawn) < 1 else below(rng, leader), _lanes(drawn)
        for j in range(0, x.shape[1], LANES):
            put(x, i, j, clamped(encircle(at(x, i, j), at(x, target, j), a, h), bound))


@inline
def oscillate(x: Vector, g: Vector, u1: Vector, u2: Vector, tau: float) -> Vector:
    """x + 2 (1 - tau) h |2 U g - x|. The sine and the cosine h of a uniform angle are distributed alike."""
    return x + 2 * (1 - tau) * sin_pi(u1 - 0.5) * magnitude(2 * u2 * g - x)


@leaf
def move_sine_cosine(rng: Rng, x: Positions, tau: float, bound: float) -> None:
    leader = len(x) - 1
    for i in range(leader):
        for j in range(0, x.shape[1], LANES):
            u1, u2 = uniform_pairs(rng)
            put(x, i, j, clamped(oscillate(at(x, i, j), at(x, leader, j), u1, u2, tau), bound))


@inline
def salp_reach(tau: float) -> Vector:
    """c1 = 2 exp(-(4 tau)^2)"""
    return 2 * exp(_lanes(-16 * tau * tau))


@leaf
def move_salps(rng: Rng, x: Positions, tau: float, bound: float) -> None:
    """The first half scatter round g. Each later salp goes half-way to the one before, which has moved."""
    leader, reach = len(x) - 1, salp_reach(tau)
    for i in range(leader // 2):
        for j in range(0, x.shape[1], LANES):
            put(x, i, j, clamped(at(x, leader, j) + reach * scaled_to_box(uniforms(rng), bound), bound))
    for i in range(leader // 2, leader):
        for j in range(0, x.shape[1], LANES):
            put(x, i, j, clamped(0.5 * (at(x, i, j) + at(x, i - 1, j)), bound))


@inline
def wormhole_reach(tau: float) -> Vector:
    """The travelling distance rate, 1 - tau^(1/6)."""
    return 1 - exp(log(_lanes(max(tau, 1e-30))) * (1 / 6))


@inline
def favoured_ranks(u: Vector, size: int) -> Vector:
    """A roulette whose weights fall linearly with the rank."""
    return indices(1 - square_root(u), size)


@leaf
def move_universes(
    rng: Rng, x: Positions, fitness: Fitness, order: Order, column: Positions, tau: float, bound: float
) -> None:
    """All but the fittest take coordinates from others, and jump to near g with chance 0.2 + 0.8 tau.

    The chance of taking one is the member's cost, its distance from the top fitness, in a unit vector.
    """
    leader, top, squares = len(x) - 1, fitness[order[0]], 0.0
    for i in range(leader):
        squares += (top - fitness[i]) * (top - fitness[i])
    scale = 1 / lane(square_root(splat(squares, 2)), 0) if squares > 0 else 0.0
    reach, wormholes = wormhole_reach(tau), np.float32(0.2 + 0.8 * tau)
    for j in range(0, x.shape[1], LANES):
        copy_column(x, order, j, column)
        for place in range(1, leader):
            i = order[place]
            # A jump overwrites what was taken, so one draw decides between the two and one serves either.
            fate, u = uniform_pairs(rng)
            taking = wormholes + (1 - wormholes) * (top - fitness[i]) * scale
            mixed = select(fate < taking, donors(column, favoured_ranks(u, leader)), at(x, i, j))
            near = at(x, leader, j) + reach * scaled_to_box(u, bound)
            put(x, i, j, clamped(select(fate < wormholes, near, mixed), bound))
