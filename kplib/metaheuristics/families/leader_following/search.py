"""Reconstructions of five real-coded algorithms whose members move round the best position so far.

    BIWOA    whale optimisation (Abdel-Basset, El-Shahat and Sangaiah, 2019)
    MMVO     multi-verse optimisation (Abdel-Basset, El-Shahat, Faris and Mirjalili, 2019)
    BSCA     the sine cosine algorithm (Mirjalili, 2016)
    BSSA     the salp swarm algorithm (Mirjalili et al., 2017)
    BHHA     Harris hawks optimisation (Heidari et al., 2019)

Each is its continuous original with a transfer function, and `moves` and `hawks` have the formulas. Chosen
here: the transfer function of the last three, and MMVO's costs, roulette and restart period. BIWOA's local
search and Levy walks are left out, as no definition of them was found.
"""

import numpy as np

from kplib.kernels.bits import Bits
from kplib.kernels.draws import Rng, uniforms
from kplib.kernels.evaluation.state import Search
from kplib.kernels.jit import inline, kernel, leaf
from kplib.kernels.reals import Positions, at, copy_position, new_population, put, random_positions, replace
from kplib.kernels.search import (
    UNEVALUATED,
    Fitness,
    Options,
    evaluate_rows,
    fittest,
    next_generation,
    progress,
    rank,
    starts_among,
)
from kplib.kernels.simd import LANES, load_mask, magnitude, select, splat, store_mask, with_sign
from kplib.kernels.simd.memory import zeros
from kplib.kernels.simd.vector import Vector
from kplib.kernels.transfer import below_sigmoid, below_tanh
from kplib.metaheuristics.families.leader_following.hawks import DIVE, dive_again, hunt
from kplib.metaheuristics.families.leader_following.moves import (
    move_salps,
    move_sine_cosine,
    move_universes,
    move_whales,
)


@inline
def written_back(x: Vector, packed: Vector, by_tanh: bool, bound: float) -> Vector:
    """A position that stands for the solution: its signs, or under |tanh| the edge and centre of the box."""
    if by_tanh:
        return with_sign(select(packed, bound, 0.0), x)
    return select(packed, magnitude(x), -magnitude(x))


@leaf
def _score(
    search: Search, rng: Rng, o: Options, x: Positions, count: int, bits: Bits, fitness: Fitness
) -> None:
    by_tanh, bound, starts = o.transfer_tanh, o.bound, starts_among(search, count)
    for member in range(count):
        row = bits[member]
        for j in range(0, x.shape[1], LANES):
            u, position = uniforms(rng), at(x, member, j)
            store_mask(row, j, below_tanh(u, position) if by_tanh else below_sigmoid(u, position))
    evaluate_rows(search, bits, count, fitness, True)
    for member in range(count if search.write_back and search.rewrites else starts):
        row = bits[member]
        for j in range(0, x.shape[1], LANES):
            position = at(x, member, j)
            if member < starts:  # at the edge of the box, the transfer function changes the fewest bits
                position = with_sign(splat(np.float32(bound), LANES), position)
            put(x, member, j, written_back(position, load_mask(row, j), by_tanh, bound))


@kernel
def follow_the_leader(search: Search, rng: Rng, o: Options) -> None:
    size, start, bound = o.population, np.int64(0), o.bound
    x, fitness = new_population(search, size + 1)  # the last row is the leader
    trials, scores = new_population(search, size + 1 if o.moves_hawk else 1)
    bits, column = zeros((size, search.words), np.int64), zeros((size, LANES), np.float32)
    order, kinds = zeros((size,), np.int64), zeros((size,), np.int64)
    random_positions(rng, x, start, size, bound)
    _score(search, rng, o, x, size, bits, fitness)
    fitness[size] = UNEVALUATED

    while next_generation(search):
        best, tau = fittest(fitness, start, size), progress(search)
        if fitness[best] > fitness[size]:
            replace(x, fitness, size, x, fitness, best)

        if o.moves_hawk:
            hunt(rng, x, trials, kinds, tau, bound)
            _score(search, rng, o, trials, size, bits, scores)
            failed = start
            for i in range(size):
                if kinds[i] != DIVE or scores[i] > fitness[i]:
                    replace(x, fitness, i, trials, scores, i)
                else:
                    dive_again(rng, trials, failed, i, bound)
                    order[failed] = i
                    failed += 1
            _score(search, rng, o, trials, failed, bits, scores)
            for k in range(failed):
                if scores[k] > fitness[order[k]]:
                    replace(x, fitness, order[k], trials, scores, k)
            continue

        if o.moves_whale:
            move_whales(rng, x, tau, bound)
        elif o.moves_sine_cosine:
            move_sine_cosine(rng, x, tau, bound)
        elif o.moves_salp:
            move_salps(rng, x, tau, bound)
        elif search.generation % o.restart_every:
            rank(fitness, size, order)
            move_universes(rng, x, fitness, order, column, tau, bound)
        else:
            random_positions(rng, x, start, size, bound)
            copy_position(x, start, x, size)
        _score(search, rng, o, x, size, bits, fitness)
