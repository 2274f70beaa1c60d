"""Monarch butterfly optimisation, MBO (Wang, Deb and Cui, Neural Computing and Applications, 2019), and GMBO.

The numbers are those of the GMBO paper (Feng, Yu and Wang, Mathematics 7(11), 1056, 2019), whose algorithm 6
is the main loop. The best share p of the population is land 1, and the rest is land 2.

    migration (algorithm 1)        x_j comes from land 1 if r peri <= p, and else from land 2
    adjusting (algorithm 2)        x_j comes from the best if r <= p, and else from land 2; then, with
                                   probability 1 - BAR, it moves by (Smax / t^2) (dx_j - 0.5)
    global update (algorithm 3)    x_j = x_best,j +- r |x_best,j - x_worst,j|, or random with probability pm

Each r is a fresh uniform draw, and dx is a random walk. Only GMBO has the global update.
"""

import numpy as np

from kplib.kernels.draws import Rng, cauchys, exponential, indices, levys, uniform, uniform_pairs
from kplib.kernels.evaluation.state import Search
from kplib.kernels.jit import helper, kernel, leaf
from kplib.kernels.reals import (
    Positions,
    at,
    copy_column,
    donors,
    evaluate_positions,
    keep_better,
    keep_elites,
    limit_of,
    new_population,
    put,
    put_within,
    random_positions,
    scaled_to_box,
)
from kplib.kernels.search import Fitness, Options, Order, fittest, least_fit, next_generation, rank
from kplib.kernels.simd import LANES, gather, magnitude, select
from kplib.kernels.simd.memory import pointer, zeros


@leaf
def _first_item(search: Search) -> int:
    """Where the input's first item stands among the sorted ones."""
    positions, item = pointer(search.input_position, np.int32), 0
    while positions[item]:
        item += 1
    return item


@helper
def _migrate_and_adjust(
    search: Search, rng: Rng, o: Options, x: Positions, lands: Order, best: int, new: Positions
) -> None:
    """The migration operator (algorithm 1) on land 1, and the adjusting operator (algorithm 2) on land 2."""
    size, t, limit = len(lands), search.generation, limit_of(o)
    land1 = min(max(int(np.ceil(o.p * size - 1e-9)), 1), size - 1)
    land2, weight = size - land1, np.float32(o.smax / (t * t))
    column, step_sizes = zeros((size, LANES), np.float32), zeros((size,), np.float32)
    # MaxGen, which a budget of evaluations or seconds only implies
    by_evaluations = search.evaluation_limit / (2 * size if o.global_update_if_better else size)
    last_generation = min(search.generation_limit, by_evaluations, t / max(search.time_spent, 1e-9))
    firsts, first_item = zeros((land2,), np.float32), _first_item(search) if o.donor_coordinate_first else 0
    for k in range(land1, size):
        step_sizes[k] = np.ceil(2 * (o.max_gen or last_generation) * exponential(rng))  # equation 2
        firsts[k - land1] = x[lands[k], first_item]
    copied = 1 - o.p if o.best_copied_above else o.p
    for j in range(0, x.shape[1], LANES):
        copy_column(x, lands, j, column)
        for k in range(land1):
            r, who = uniform_pairs(rng)
            ranks = select(r * o.peri <= o.p, indices(who, land1), indices(who, land2) + land1)
            put(new, k, j, donors(column, ranks))
        for k in range(land1, size):
            r, who = uniform_pairs(rng)
            # A sum of K Cauchy draws is distributed as K times one.
            dx = step_sizes[k] * cauchys(rng) if o.walk_cauchy else levys(rng)
            ranks = indices(who, land2)
            moved = gather(firsts, ranks) if o.donor_coordinate_first else donors(column, ranks + land1)
            moved = select(r > copied + (1 - copied) * o.bar, moved + weight * (dx - 0.5), moved)
            put_within(new, k, j, select(r <= copied, at(x, best, j), moved), limit)


@leaf
def _global_update(rng: Rng, o: Options, x: Positions, fitness: Fitness, new: Positions) -> None:
    """Algorithm 3: x_best +- r |x_best - x_worst|, then a mutation."""
    size, limit = len(x), limit_of(o)
    best, worst = fittest(fitness, np.int64(0), size), least_fit(fitness, size)
    for k in range(size):
        rate = np.float32(o.pm)
        if o.mutation_individual:
            rate = np.float32(uniform(rng) < o.pm)
        for j in range(0, x.shape[1], LANES):
            mutation, r = uniform_pairs(rng)
            x_best = at(x, best, j)
            moved = x_best + (2 * r - 1) * magnitude(x_best - at(x, worst, j))
            put_within(new, k, j, select(mutation < rate, scaled_to_box(r, o.bound), moved), limit)


@kernel
def butterfly_search(search: Search, rng: Rng, o: Options) -> None:
    size, start = o.population, np.int64(0)
    x, fitness = new_population(search, size)
    new, new_fitness = new_population(search, size)
    bits = zeros((size, search.words), np.int64)
    order, lands = zeros((size,), np.int64), zeros((size,), np.int64)
    random_positions(rng, x, start, size, o.bound)
    evaluate_positions(search, x, size, bits, fitness)

    while next_generation(search):
        rank(fitness, size, order)
        for k in range(size):  # between regroupings a butterfly stays in its land
            lands[k] = order[k] if (search.generation - 1) % o.regroup_every == 0 else k
        if o.global_update_overwrite:
            # The global update reads only the best and the worst, so the other two would be lost work.
            _global_update(rng, o, x, fitness, new)
        else:
            _migrate_and_adjust(search, rng, o, x, lands, order[0], new)
        evaluate_positions(search, new, size, bits, new_fitness)
        keep_elites(new, new_fitness, x, fitness, order, o.elites)
        x, fitness, new, new_fitness = new, new_fitness, x, fitness
        if o.global_update_if_better:
            _global_update(rng, o, x, fitness, new)
            evaluate_positions(search, new, size, bits, new_fitness)
            keep_better(x, fitness, new, new_fitness, size)
