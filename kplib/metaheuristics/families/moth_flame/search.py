"""Moth-flame optimisation, MFO (Mirjalili, Knowledge-Based Systems, 2015), as its equations describe it.

The flames are the best positions so far. Each moth flies to F + |F - x| e^s cos(2 pi s) round its flame F,
with s uniform on (-1 - tau, 1). Here tau is the share of the budget that is spent. The number of flames in
use falls linearly to one.
"""

import numpy as np

from kplib.kernels.draws import Rng, uniforms
from kplib.kernels.evaluation.state import Search
from kplib.kernels.jit import kernel
from kplib.kernels.reals import (
    at,
    evaluate_positions,
    limit_of,
    new_population,
    put_within,
    random_positions,
    replace,
)
from kplib.kernels.search import UNEVALUATED, Options, next_generation, progress, rank
from kplib.kernels.simd import LANES, convert, magnitude
from kplib.kernels.simd.maths import cos_pi, exp
from kplib.kernels.simd.memory import zeros


@kernel
def moth_flame(search: Search, rng: Rng, o: Options) -> None:
    size, limit = o.population, limit_of(o)
    x, fitness = new_population(search, 2 * size)  # the moths, then the flames
    flames, flame_fitness = new_population(search, size)
    bits, order = zeros((size, search.words), np.int64), zeros((2 * size,), np.int64)
    random_positions(rng, x, np.int64(0), size, o.bound)
    evaluate_positions(search, x, size, bits, fitness)
    for k in range(size):
        fitness[size + k] = UNEVALUATED

    while next_generation(search):
        rank(fitness, 2 * size, order)
        for k in range(size):
            replace(flames, flame_fitness, k, x, fitness, order[k])
        tau = progress(search)
        flame_count = int(size - tau * (size - 1) + 0.5)
        for moth in range(size):
            replace(x, fitness, size + moth, flames, flame_fitness, moth)
            flame = min(moth, flame_count - 1)
            for j in range(0, search.width, LANES):
                s = 1 - (2 + tau) * uniforms(rng)
                turn = s + 2.5 - convert(convert(s + 2.5, np.int32), np.float32)  # s + 1/2, modulo 1
                centre = at(flames, flame, j)
                spiral = magnitude(centre - at(x, moth, j)) * exp(s) * cos_pi(2 * turn - 1)
                put_within(x, moth, j, centre + spiral, limit)
        evaluate_positions(search, x, size, bits, fitness)
