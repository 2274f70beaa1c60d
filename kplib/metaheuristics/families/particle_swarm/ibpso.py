"""The core of IBPSO (Ji et al., IEEE Access, 2020): a binary particle swarm with a changing inertia.

The velocity is v = w v + c1 U (q - x) + c2 U (g - x), for the personal best q, the global best g and uniform
draws U. A bit is then 1 with probability sig(v). IBPSO's Levy and mutation steps are left out, since the
DEHLO paper gives no parameter for them.
"""

import numpy as np

from kplib.kernels.bits import Bits, copy_bits, random_bits
from kplib.kernels.draws import Rng, fraction, words
from kplib.kernels.evaluation.state import Search
from kplib.kernels.jit import kernel, leaf
from kplib.kernels.reals import Positions, at, put, random_positions
from kplib.kernels.search import Options, evaluate, fittest, next_generation, progress
from kplib.kernels.simd import LANES, load_mask, reinterpret, select, store_mask
from kplib.kernels.simd.maths import clip, rough_exp
from kplib.kernels.simd.memory import zeros


@leaf
def _fly(rng: Rng, o: Options, x: Bits, velocity: Positions, own: Bits, best: int, inertia: float) -> None:
    """v = w v + c1 U (own - x) + c2 U (best - x); then a bit is 1 with chance sig(v)."""
    social = own[best]
    c1, c2, limit, w = np.float32(o.c1), np.float32(o.c2), np.float32(o.vmax), np.float32(inertia)
    for i in range(len(x)):
        row, memory = x[i], own[i]
        for j in range(0, velocity.shape[1], LANES):
            # One draw of 32 bits serves all three: 8 for each pull, 16 for the new bit.
            draws, bits = reinterpret(words(rng), np.int32), load_mask(row, j)
            pull = select(bits ^ load_mask(memory, j), c1 * fraction(draws << 15, 8), 0)
            pull = select(bits ^ load_mask(social, j), pull + c2 * fraction(draws << 7, 8), pull)
            # The tiny addend keeps a dying velocity from turning denormal, and slow.
            v = w * at(velocity, i, j) + 2.0**-60
            v = clip(select(bits, v - pull, v + pull), -limit, limit)
            put(velocity, i, j, v)
            store_mask(row, j, fraction(draws >> 9, 16) * (1 + rough_exp(-v)) < 1)


@kernel
def binary_swarm(search: Search, rng: Rng, o: Options) -> None:
    size, start = o.population, np.int64(0)
    x, fitness = zeros((size, search.words), np.int64), zeros((size,), np.float64)
    own, own_fitness = zeros((size, search.words), np.int64), zeros((size,), np.float64)
    velocity = zeros((size, search.width), np.float32)
    random_bits(rng, x, start, size)
    random_positions(rng, velocity, start, size, o.vmax)

    while True:
        evaluate(search, x, size, fitness)
        for i in range(size):
            if search.generation == 0 or fitness[i] > own_fitness[i]:
                copy_bits(own, i, x, i)
                own_fitness[i] = fitness[i]
        if not next_generation(search):
            break
        share = progress(search) if o.inertia_rising else 1 - progress(search)
        inertia = o.inertia_min + (o.inertia_max - o.inertia_min) * share
        _fly(rng, o, x, velocity, own, fittest(own_fitness, start, size), inertia)
