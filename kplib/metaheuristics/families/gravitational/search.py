"""Binary gravitational search, BGSA (Rashedi, Nezamabadi-pour and Saryazdi, Natural Computing, 2010).

The acceleration of bit j is a_j = G sum_k U M_k (k_j - x_j) / (R_k + 1 / n), over the heaviest members k.
M_k is a member's mass, R_k its Hamming distance over n, and each U a uniform draw. Then v_j = U v_j + a_j,
and the bit flips with probability |tanh v_j|. The constant G falls linearly to zero.

This is a reconstruction. Chosen here: one draw U weighs each pair of members, and a member always moves.
"""

import numpy as np

from kplib.kernels.bits import Bits, distance, random_bits
from kplib.kernels.draws import Rng, uniform, uniform_pairs
from kplib.kernels.evaluation.state import Search
from kplib.kernels.jit import inline, kernel, leaf
from kplib.kernels.reals import Positions, at, put
from kplib.kernels.search import Fitness, Options, Order, evaluate, next_generation, progress, rank
from kplib.kernels.simd import LANES, load_mask, select, splat, store, store_mask, to_mask
from kplib.kernels.simd.memory import zeros
from kplib.kernels.transfer import below_tanh, clamped


@leaf
def weigh(fitness: Fitness, order: Order, masses: Fitness) -> None:
    """Masses by rank: f - f_worst, scaled to add up to 1. Equal fitness gives equal masses."""
    worst, whole = fitness[order[-1]], 0.0
    for place in range(len(order)):
        whole += fitness[order[place]] - worst
    for place in range(len(order)):
        masses[place] = (fitness[order[place]] - worst) / whole if whole > 0 else 1 / len(order)


@inline
def attractors(size: int, last_share: float, tau: float) -> int:
    """How many of the heaviest members pull: all at first, `last_share` of them at the end."""
    return max(int(size * (1 - (1 - last_share) * tau) + 0.5), 1)


@inline
def attraction(mass: float, differing: int, n: int) -> float:
    """M / (R + 1 / n), where R is the share of the bits that differ."""
    return mass * n / (differing + 1)


@leaf
def add_pulls(x: Bits, i: int, order: Order, pulls: Fitness, count: int, force: Positions) -> None:
    """For each bit of member i, the sum of the pulls of the attractors that have the other bit.

    The exclusive or of two words masks 64 additions at once, which tames the NP^2 n of the method.
    """
    for word in range(force.shape[1] >> 6):
        own, summed = x[i, word], splat(np.float32(0), 64)
        for place in range(count):
            summed = select(to_mask(own ^ x[order[place], word], 64), summed + pulls[place], summed)
        store(force, 64 * word, summed)


@kernel
def gravitational_search(search: Search, rng: Rng, o: Options) -> None:
    size, n, vmax = o.population, search.n, np.float32(o.vmax)
    x, moved = zeros((size, search.words), np.int64), zeros((size, search.words), np.int64)
    fitness, masses = zeros((size,), np.float64), zeros((size,), np.float64)
    order, pulls = zeros((size,), np.int64), zeros((size,), np.float32)
    velocity, force = zeros((size, search.width), np.float32), zeros((1, (n + 63) & -64), np.float32)
    random_bits(rng, x, np.int64(0), size)
    evaluate(search, x, size, fitness)

    while next_generation(search):
        rank(fitness, size, order)
        weigh(fitness, order, masses)
        tau = progress(search)
        gravity, count = o.gravity * (1 - tau), attractors(size, o.last_attractors, tau)
        for i in range(size):
            for place in range(count):
                differing = distance(x, i, x, order[place], n)
                pulls[place] = gravity * uniform(rng) * attraction(masses[place], differing, n)
            add_pulls(x, i, order, pulls, count, force)
            row, new_row = x[i], moved[i]
            for j in range(0, search.width, LANES):
                friction, u = uniform_pairs(rng)
                bits, pull = load_mask(row, j), at(force, 0, j)
                v = clamped(friction * at(velocity, i, j) + select(bits, -pull, pull), vmax)
                put(velocity, i, j, v)
                store_mask(new_row, j, bits ^ below_tanh(u, v))
        x, moved = moved, x
        evaluate(search, x, size, fitness)
