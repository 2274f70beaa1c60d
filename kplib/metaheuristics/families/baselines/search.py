"""What the repair achieves without any algorithm."""

import numpy as np

from kplib.kernels.bits import random_bits
from kplib.kernels.draws import Rng
from kplib.kernels.evaluation.state import Search
from kplib.kernels.jit import kernel
from kplib.kernels.search import Options, evaluate, next_generation
from kplib.kernels.simd.memory import zeros


@kernel
def greedy(search: Search, rng: Rng, o: Options) -> None:
    """The repair of the empty knapsack."""
    evaluate(search, zeros((1, search.words), np.int64), np.int64(1), zeros((1,), np.float64))


@kernel
def random_search(search: Search, rng: Rng, o: Options) -> None:
    size = o.population
    x, fitness = zeros((size, search.words), np.int64), zeros((size,), np.float64)
    while True:
        random_bits(rng, x, np.int64(0), size)
        evaluate(search, x, size, fitness)
        if not next_generation(search):
            break
