"""The greedy algorithm and random search, which show what the repair achieves by itself."""

import numpy as np

from kplib.kernels.bits import random_bits
from kplib.kernels.draws import Rng
from kplib.kernels.evaluation.state import Search
from kplib.kernels.jit import kernel
from kplib.kernels.search import Options, evaluate, next_generation
from kplib.kernels.simd.memory import zeros


@kernel
def greedy(search: Search, rng: Rng, o: Options) -> None:
    """Repair the empty knapsack, which packs each item that still fits in the order of the ranking."""
    evaluate(search, zeros((1, search.words), np.int64), np.int64(1), zeros((1,), np.float64))


@kernel
def random_search(search: Search, rng: Rng, o: Options) -> None:
    """Evaluate solutions in which each item is chosen by a fair coin."""
    size = o.population
    x, fitness = zeros((size, search.words), np.int64), zeros((size,), np.float64)
    while True:
        random_bits(rng, x, np.int64(0), size)
        evaluate(search, x, size, fitness)
        if not next_generation(search):
            break
