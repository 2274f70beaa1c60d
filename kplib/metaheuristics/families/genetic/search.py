"""Genetic algorithms on bit strings: a generational one, and the steady-state one of Chu and Beasley.

The GMBO paper does not name its GA's operators, so those of `genetic_algorithm` are chosen here.
"""

import numpy as np

from kplib.kernels.bits import (
    BLOCK,
    Bits,
    blend,
    block,
    copy_bits,
    distance,
    flip_bit,
    put_block,
    random_bits,
    random_mask,
)
from kplib.kernels.draws import Rng, below, uniform
from kplib.kernels.evaluation.state import Search
from kplib.kernels.jit import inline, kernel, leaf
from kplib.kernels.search import Fitness, Options, evaluate, fittest, least_fit, next_generation, roulette
from kplib.kernels.simd import load, to_bits
from kplib.kernels.simd.memory import pointer, zeros


@leaf
def _one_point_crossover(
    search: Search, x: Bits, mother: int, father: int, cut: int, new: Bits, k: int
) -> None:
    """Rows k and k + 1 of `new`. The cut is in the input's item order, not the greedy order."""
    position = pointer(search.input_position, np.int32)
    for word in range(search.words):
        head = to_bits(load(position, 64 * word, 64) < cut)
        new[k, word] = blend(head, x[mother, word], x[father, word])
        new[k + 1, word] = blend(head, x[father, word], x[mother, word])


@kernel
def genetic_algorithm(search: Search, rng: Rng, o: Options) -> None:
    """Roulette selection, one-point crossover, bit mutation and one elite."""
    size, start, even = o.population, np.int64(0), o.population + o.population % 2
    x, new = zeros((even, search.words), np.int64), zeros((even, search.words), np.int64)
    fitness, new_fitness = zeros((size,), np.float64), zeros((size,), np.float64)
    mutations = zeros((size, search.words), np.int64)
    draws, parents = zeros((even,), np.float64), zeros((even,), np.int64)
    random_bits(rng, x, start, size)
    evaluate(search, x, size, fitness)

    while next_generation(search):
        for k in range(even):
            draws[k] = uniform(rng)
        roulette(fitness, size, draws, parents)
        for k in range(0, size, 2):
            cut = 1 + below(rng, search.n - 1) if uniform(rng) < o.cr else search.n
            _one_point_crossover(search, x, parents[k], parents[k + 1], cut, new, k)
        random_mask(rng, mutations, start, size, o.pm)
        for k in range(size):
            for w in range(0, search.words, BLOCK):
                put_block(new, k, w, block(new, k, w) ^ block(mutations, k, w))
        evaluate(search, new, size, new_fitness)
        elite, worst = fittest(fitness, start, size), least_fit(new_fitness, size)
        copy_bits(new, worst, x, elite)
        new_fitness[worst] = fitness[elite]
        x, fitness, new, new_fitness = new, new_fitness, x, fitness


@inline
def _tournament(rng: Rng, fitness: Fitness) -> int:
    first, second = below(rng, len(fitness)), below(rng, len(fitness))
    return first if fitness[first] >= fitness[second] else second


@leaf
def _is_new(x: Bits, fitness: Fitness, child: Bits, score: float, n: int) -> bool:
    for member in range(len(x)):
        if fitness[member] == score and distance(x, member, child, np.int64(0), n) == 0:
            return False
    return True


@kernel
def chu_beasley(search: Search, rng: Rng, o: Options) -> None:
    """Chu and Beasley, "A genetic algorithm for the multidimensional knapsack problem" (1998).

    Two binary tournaments choose the parents of one child, which is made by uniform crossover and a few bit
    flips. A child that differs from all members replaces the worst. Unlike in the original, a duplicate
    counts towards the budget, and the first members are repaired random bits.
    """
    size, only, one = o.population, np.int64(0), np.int64(1)
    x, fitness = zeros((size, search.words), np.int64), zeros((size,), np.float64)
    child, score = zeros((1, search.words), np.int64), zeros((1,), np.float64)
    random_bits(rng, x, only, size)
    evaluate(search, x, size, fitness)
    worst = least_fit(fitness, size)

    while next_generation(search):
        for _ in range(size):
            mother, father = _tournament(rng, fitness), _tournament(rng, fitness)
            random_bits(rng, child, only, one)
            for w in range(0, search.words, BLOCK):
                put_block(
                    child, only, w, blend(block(child, only, w), block(x, mother, w), block(x, father, w))
                )
            for _ in range(o.mutated_bits):
                flip_bit(child, only, below(rng, search.n))
            evaluate(search, child, one, score)
            if _is_new(x, fitness, child, score[0], search.n):
                copy_bits(x, worst, child, only)
                fitness[worst] = score[0]
                worst = least_fit(fitness, size)
