"""The artificial bee colony, ABC (Karaboga and Basturk, Journal of Global Optimization, 2007).

A bee moves one coordinate j of a food source x to x_j + r (x_j - y_j), for another source y and a uniform r
on (-1, 1). The move is kept if it is better. Employed bees visit every source, and onlookers choose theirs by
roulette. A scout then redraws the source that has failed most often, if that is above the limit.

Chosen here: the bees of one phase move together.
"""

import numpy as np

from kplib.kernels.draws import Rng, below, other_than, uniform
from kplib.kernels.evaluation.state import Search
from kplib.kernels.jit import kernel
from kplib.kernels.reals import (
    copy_position,
    evaluate_positions,
    limit_of,
    new_population,
    random_positions,
    replace,
)
from kplib.kernels.search import Options, fittest, next_generation, roulette
from kplib.kernels.simd.memory import zeros


@kernel
def bee_colony(search: Search, rng: Rng, o: Options) -> None:
    sources, start, one, limit = o.population // 2, np.int64(0), np.int64(1), limit_of(o)
    x, fitness = new_population(search, sources)
    trials, scores = new_population(search, sources)
    bits, visited = zeros((sources, search.words), np.int64), zeros((sources,), np.int64)
    failure_counts, draws = zeros((sources,), np.float64), zeros((sources,), np.float64)
    random_positions(rng, x, start, sources, o.bound)
    evaluate_positions(search, x, sources, bits, fitness)

    while next_generation(search):
        for onlookers in range(2):
            for bee in range(sources):
                visited[bee], draws[bee] = bee, uniform(rng)
            if onlookers:
                roulette(fitness, sources, draws, visited)
            for bee in range(sources):
                source, j = visited[bee], below(rng, search.n)
                copy_position(trials, bee, x, source)
                step = (2 * uniform(rng) - 1) * (x[source, j] - x[other_than(rng, sources, source), j])
                trials[bee, j] = min(max(x[source, j] + step, -limit), limit)
            evaluate_positions(search, trials, sources, bits, scores)
            for bee in range(sources):
                source = visited[bee]
                failure_counts[source] += 1
                if scores[bee] > fitness[source]:
                    replace(x, fitness, source, trials, scores, bee)
                    failure_counts[source] = 0

        exhausted = fittest(failure_counts, start, sources)
        if failure_counts[exhausted] > o.abandon_after:
            random_positions(rng, trials, start, one, o.bound)
            evaluate_positions(search, trials, one, bits, scores)
            replace(x, fitness, exhausted, trials, scores, start)
            failure_counts[exhausted] = 0
