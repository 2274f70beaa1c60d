"""Moth search, MS (Wang, Memetic Computing, 2018), and the variants of two papers.

In each generation the better half of the moths makes a Levy flight, and the worse half flies straight
towards the best. `flights` has both formulas.

- HLMS (Feng, Wang, Cai, Li and Li, Mathematics 11(8), 1811, 2023; its algorithm 4) then adds the two steps
  of `learning`.
- BMS (Feng and Wang, IEEE Access 6, 10708-10719, 2018; its figure 3) replaces the Levy flight by one of the
  nine operators of `mutation`.
"""

import numpy as np

from kplib.kernels.bits import Bits
from kplib.kernels.draws import Rng, uniform
from kplib.kernels.evaluation.state import Search
from kplib.kernels.jit import helper, inline, kernel, leaf
from kplib.kernels.reals import (
    Positions,
    copy_position,
    evaluate_positions,
    keep_elites,
    new_population,
    random_positions,
    replace,
)
from kplib.kernels.search import (
    UNEVALUATED,
    Fitness,
    Options,
    Order,
    fittest,
    next_generation,
    rank,
)
from kplib.kernels.simd.memory import zeros
from kplib.metaheuristics.families.moth.flights import levy_flight, straight_flight
from kplib.metaheuristics.families.moth.learning import baldwin_trials, harmony_trials
from kplib.metaheuristics.families.moth.mutation import harmony_mutation


@leaf
def _choose_learners(rng: Rng, o: Options, rate: float, learners: Order) -> int:
    count, everyone = 0, uniform(rng) < rate
    for moth in range(len(learners)):
        learners[count] = moth
        count += uniform(rng) < rate if o.trigger_individual else everyone
    return count


@inline
def _update_leader(o: Options, x: Positions, fitness: Fitness, old: Positions, old_fitness: Fitness) -> None:
    size = len(x) - 1
    best = fittest(fitness, 0, size)
    if not o.leader_ever or fitness[best] >= old_fitness[size]:
        replace(x, fitness, size, x, fitness, best)
    else:
        replace(x, fitness, size, old, old_fitness, size)


@helper
def _learn(
    search: Search, rng: Rng, o: Options, x: Positions, fitness: Fitness, trials: Positions, bits: Bits
) -> None:
    """HLMS's steps 3.4 and 3.5: a moth keeps its trial if that is better."""
    size = o.population
    learners, order, scores = zeros((size,), np.int64), zeros((size,), np.int64), zeros((size,), np.float64)
    for baldwinian in range(2):
        rate = o.baldwin_rate if baldwinian else o.harmony_rate
        count = _choose_learners(rng, o, rate, learners) if rate > 0 else 0
        if count == 0:
            continue
        if baldwinian:
            baldwin_trials(rng, o, x, learners, trials, count)
        else:
            rank(fitness, size, order)
            harmony_trials(search, rng, o, x, order, trials, count)
        evaluate_positions(search, trials, count, bits, scores)
        for k in range(count):
            if scores[k] > fitness[learners[k]]:
                replace(x, fitness, learners[k], trials, scores, k)
        if o.evaluation_after_flights:
            _update_leader(o, x, fitness, x, fitness)


@kernel
def moth_search(search: Search, rng: Rng, o: Options) -> None:
    size, learns = o.population, o.harmony_rate > 0 or o.baldwin_rate > 0
    x, fitness = new_population(search, size + 1)  # the last row is the leader
    new, new_fitness = new_population(search, size + 1)
    spare, _ = new_population(search, size if o.evaluation_last else 0)
    bits, order = zeros((size, search.words), np.int64), zeros((size,), np.int64)
    start, split = np.int64(0), 0 if o.flights_straight else size if o.flights_levy else size // 2
    random_positions(rng, x, start, size, o.bound)
    evaluate_positions(search, x, size, bits, fitness)
    fitness[size] = UNEVALUATED
    _update_leader(o, x, fitness, x, fitness)

    while next_generation(search):
        rank(fitness, size, order)
        if o.flights_mutation:
            harmony_mutation(rng, o, x, order, new, split)
        else:
            levy_flight(rng, o, x, order, new, split, search.generation)
        if o.leader_moved and split:
            copy_position(x, size, new, start)
        straight_flight(rng, o, x, order, new, split, size)
        if learns and o.evaluation_last:  # a trial meets the fitness that its moth had before the flight
            copy_position(new, size, x, size)
            for k in range(size):
                new_fitness[k] = fitness[order[k]]
            _learn(search, rng, o, new, new_fitness, spare, bits)
        evaluate_positions(search, new, size, bits, new_fitness)
        if o.acceptance_better:
            for k in range(size):
                if new_fitness[k] <= fitness[order[k]]:
                    replace(new, new_fitness, k, x, fitness, order[k])
        else:
            keep_elites(new, new_fitness, x, fitness, order, o.elites)
        _update_leader(o, new, new_fitness, x, fitness)
        x, fitness, new, new_fitness = new, new_fitness, x, fitness
        if learns and o.evaluation_after_flights:
            _learn(search, rng, o, x, fitness, new, bits)
