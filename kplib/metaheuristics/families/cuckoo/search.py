"""Cuckoo search, CS (Yang and Deb, "Cuckoo search via Levy flights", 2009).

Each generation has two passes, and each keeps a trial if it is better:

    flight       x_j + 0.01 L Z (x_j - x_best,j), for a Levy step L and a standard normal Z
    discovery    x_j + rho (a_j - b_j) with probability 1 - pa, for random nests a and b and a uniform rho

This is the form that the libraries EvoloPy and NiaPy have. The GMBO paper does not say which form it ran.
"""

import numpy as np

from kplib.kernels.draws import Rng, levys, normal_pairs, shuffle, uniform, uniforms
from kplib.kernels.evaluation.state import Search
from kplib.kernels.jit import kernel
from kplib.kernels.reals import (
    at,
    evaluate_positions,
    keep_better,
    limit_of,
    new_population,
    put_within,
    random_positions,
)
from kplib.kernels.search import Options, fittest, next_generation
from kplib.kernels.simd import LANES, select
from kplib.kernels.simd.memory import zeros


@kernel
def cuckoo_search(search: Search, rng: Rng, o: Options) -> None:
    size, start, limit = o.population, np.int64(0), limit_of(o)
    x, fitness = new_population(search, size)
    trials, scores = new_population(search, size)
    bits = zeros((size, search.words), np.int64)
    first, second = zeros((size,), np.int64), zeros((size,), np.int64)
    random_positions(rng, x, start, size, o.bound)
    evaluate_positions(search, x, size, bits, fitness)

    while next_generation(search):
        best = fittest(fitness, start, size)
        for nest in range(size):
            for j in range(0, search.width, LANES):
                own, flight = at(x, nest, j), 0.01 * levys(rng) * normal_pairs(rng)[0]
                put_within(trials, nest, j, own + flight * (own - at(x, best, j)), limit)
        evaluate_positions(search, trials, size, bits, scores)
        keep_better(x, fitness, trials, scores, size)

        shuffle(rng, first)
        shuffle(rng, second)
        rho = uniform(rng)
        for nest in range(size):
            for j in range(0, search.width, LANES):
                step = rho * (at(x, first[nest], j) - at(x, second[nest], j))
                put_within(trials, nest, j, at(x, nest, j) + select(uniforms(rng) > o.pa, step, 0), limit)
        evaluate_positions(search, trials, size, bits, scores)
        keep_better(x, fitness, trials, scores, size)
