"""Reconstructions of four binary particle swarms.

All have the velocity v = w v + c1 r1 (q - x) + c2 r2 (g - x), for the personal best q and a social best g.

    MBPSO (Bansal and Deep, 2012)      a bit is 1 with probability (x + v + vmax) / (1 + 2 vmax)
    CBPSOTVAC (Chih et al., 2014)      r1 and r2 come from the logistic map, and w, c1 and c2 vary linearly
    BHTPSO (Beheshti et al., 2015)     g is the best neighbour, and stagnation makes bits flip more often
    BHTPSO-QI                          also tries a child made by quadratic interpolation

The formulas and values of the last three could not be checked against their papers. Chosen here: BHTPSO's
neighbourhood is a ring of three, its time constant is 1200 generations, and its interpolation is the real
formula read on bits.
"""

from typing import NamedTuple

import numpy as np

from kplib.kernels.bits import Bits, blend, copy_bits, random_bits
from kplib.kernels.draws import Rng, three_others, uniform_pairs, uniforms
from kplib.kernels.evaluation.state import Search
from kplib.kernels.jit import inline, kernel, leaf
from kplib.kernels.reals import Positions, at, put, random_positions
from kplib.kernels.search import Fitness, Options, evaluate, fittest, next_generation, progress
from kplib.kernels.simd import LANES, load_mask, select, store_mask
from kplib.kernels.simd.maths import sin_pi
from kplib.kernels.simd.memory import zeros
from kplib.kernels.simd.vector import Vector
from kplib.kernels.transfer import below_sigmoid, below_tanh, clamped


class _Swarm(NamedTuple):
    x: Bits
    velocity: Positions
    own: Bits  # each particle's personal best
    own_fitness: Fitness


@inline
def _numbers(bits: Bits, j: int) -> Vector:
    return select(load_mask(bits, j), 1.0, 0.0)


@inline
def scheduled(first: float, last: float, tau: float) -> np.float32:
    return np.float32(first + (last - first) * tau)


@inline
def new_velocity(
    kept: Vector, x: Vector, q: Vector, g: Vector, r1: Vector, r2: Vector, vmax: float
) -> Vector:
    """w v + r1 (q - x) + r2 (g - x) within +-vmax, for the own best q and the social best g."""
    return clamped(kept + r1 * (q - x) + r2 * (g - x), vmax)


@inline
def modified_bit(u: Vector, x: Vector, v: Vector, vmax: float) -> Vector:
    """MBPSO: a 1 with chance (x + v + vmax) / (1 + 2 vmax)."""
    return u * (1 + 2 * vmax) < x + v + vmax


@inline
def logistic_map(chaos: Vector, restart: Vector) -> Vector:
    """4 c (1 - c). Rounding can trap the map at 0, and then it starts again."""
    following = 4 * chaos * (1 - chaos)
    return select(following > 0, following, restart)


@inline
def erf(x: float) -> float:
    """For x >= 0, to 3e-7 (Abramowitz and Stegun, 7.1.28), and unlike the system's the same everywhere."""
    tail = 0.0001520143 + x * (0.0002765672 + x * 0.0000430638)
    power = 1 + x * (0.0705230784 + x * (0.0422820123 + x * (0.0092705272 + x * tail)))
    for _ in range(4):
        power *= power
    return 1 - 1 / power


@inline
def hybrid_flip(u: Vector, acceleration: Vector, flip_floor: float) -> Vector:
    """BHTPSO: a flip with chance E + (1 - E) |tanh a|."""
    return (u < flip_floor) | below_tanh((u - flip_floor) * (1 / (1 - flip_floor)), acceleration)


@inline
def interpolated(g: int, a: int, b: int, coins: int) -> int:
    """On bits the vertex of the parabola through three points is 1/2, a coin, unless all three agree."""
    return blend((g ^ a) | (g ^ b), coins, g)


@inline
def ring_best(fitness: Fitness, i: int) -> int:
    before, after = i - 1 if i > 0 else len(fitness) - 1, i + 1 if i + 1 < len(fitness) else 0
    neighbour = before if fitness[before] >= fitness[after] else after
    return neighbour if fitness[neighbour] > fitness[i] else i


@leaf
def _fly_modified(rng: Rng, o: Options, swarm: _Swarm, best: int) -> None:
    x, velocity, own, _ = swarm
    social, c1, c2, vmax = own[best], np.float32(o.c1), np.float32(o.c2), np.float32(o.vmax)
    for i in range(len(x)):
        row, memory = x[i], own[i]
        for j in range(0, velocity.shape[1], LANES):
            u1, u2 = uniform_pairs(rng)
            bits, q, g = _numbers(row, j), _numbers(memory, j), _numbers(social, j)
            v = new_velocity(at(velocity, i, j), bits, q, g, c1 * u1, c2 * u2, vmax)
            put(velocity, i, j, v)
            store_mask(row, j, modified_bit(uniforms(rng), bits, v, vmax))


@leaf
def _fly_chaotic(rng: Rng, o: Options, swarm: _Swarm, best: int, tau: float) -> None:
    """Each lane follows its own logistic map, which starts in the map's stationary distribution."""
    x, velocity, own, _ = swarm
    social, w, vmax = own[best], scheduled(o.inertia_max, o.inertia_min, tau), np.float32(o.vmax)
    c1, c2, linear = scheduled(o.c1, o.c1_last, tau), scheduled(o.c2, o.c2_last, tau), o.bit_chance_linear
    for i in range(len(x)):
        row, memory = x[i], own[i]
        chaos = start = 0.5 + 0.4999 * sin_pi(uniforms(rng) - 0.5)
        for j in range(0, velocity.shape[1], LANES):
            bits, q, g = _numbers(row, j), _numbers(memory, j), _numbers(social, j)
            v = new_velocity(w * at(velocity, i, j), bits, q, g, c1 * chaos, c2 * (1 - chaos), vmax)
            put(velocity, i, j, v)
            u, chaos = uniforms(rng), logistic_map(chaos, start)
            store_mask(row, j, u * (2 * vmax) < v + vmax if linear else below_sigmoid(u, v))


@leaf
def _fly_hybrid(rng: Rng, o: Options, swarm: _Swarm, tau: float, stale: int) -> None:
    """The velocity follows the neighbourhood; the swarm's best only adds to the acceleration."""
    x, velocity, own, own_fitness = swarm
    social, vmax = own[fittest(own_fitness, 0, len(x))], np.float32(o.vmax)
    w, c1 = scheduled(o.inertia_max, o.inertia_min, tau), scheduled(o.c1, o.c1_last, tau)
    c2, c3 = scheduled(o.c2, o.c2_last, tau), scheduled(o.c3, o.c3_last, tau)
    flip_floor = np.float32(erf(min(stale / o.stagnation_time, 3.0)))
    for i in range(len(x)):
        row, memory, local = x[i], own[i], own[ring_best(own_fitness, i)]
        for j in range(0, velocity.shape[1], LANES):
            u1, u2 = uniform_pairs(rng)
            u3, u = uniform_pairs(rng)
            bits, q, near = _numbers(row, j), _numbers(memory, j), _numbers(local, j)
            v = new_velocity(w * at(velocity, i, j), bits, q, near, c1 * u1, c2 * u2, vmax)
            put(velocity, i, j, v)
            flips = hybrid_flip(u, v + c3 * u3 * (_numbers(social, j) - bits), flip_floor)
            store_mask(row, j, load_mask(row, j) ^ flips)


@kernel
def particle_swarm(search: Search, rng: Rng, o: Options) -> None:
    size, start, one = o.population, np.int64(0), np.int64(1)
    x, fitness = zeros((size, search.words), np.int64), zeros((size,), np.float64)
    own, own_fitness = zeros((size, search.words), np.int64), zeros((size,), np.float64)
    child, child_fitness = zeros((1, search.words), np.int64), zeros((1,), np.float64)
    velocity = zeros((size, search.width), np.float32)
    random_bits(rng, x, start, size)
    random_positions(rng, velocity, start, size, o.vmax)
    swarm, record, improved_in = _Swarm(x, velocity, own, own_fitness), -np.inf, start

    while True:
        evaluate(search, x, size, fitness)
        for i in range(size):
            if search.generation == 0 or fitness[i] > own_fitness[i]:
                copy_bits(own, i, x, i)
                own_fitness[i] = fitness[i]
        best = fittest(own_fitness, start, size)
        if o.interpolation and search.generation > 0:
            a, b, _ = three_others(rng, size, best)
            random_bits(rng, child, start, one)
            for word in range(search.words):
                child[0, word] = interpolated(own[best, word], x[a, word], x[b, word], child[0, word])
            evaluate(search, child, one, child_fitness)
            if child_fitness[0] > own_fitness[best]:
                copy_bits(own, best, child, start)
                own_fitness[best] = child_fitness[0]
        if own_fitness[best] > record:
            record, improved_in = own_fitness[best], search.generation
        stale = search.generation - improved_in
        if not next_generation(search):
            break
        if o.particles_modified:
            _fly_modified(rng, o, swarm, best)
        elif o.particles_chaotic:
            _fly_chaotic(rng, o, swarm, best, progress(search))
        else:
            _fly_hybrid(rng, o, swarm, progress(search), stale)
