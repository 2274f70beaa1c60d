"""Two exploratory versions of GMBO in plain NumPy, for ideas that the kernel has no option for.

They have the paper's parameters. Equations and algorithms are numbered as in the paper.
"""

import itertools
from typing import Any

import numpy as np
from numpy.typing import NDArray

SIZE, BOUND, P, PERI, BAR, PM, REGROUP_EVERY = 50, 5, 3 / 12, 1.4, 1 / 12, 0.25, 50

Array = NDArray[Any]


def _global_update(rng: np.random.Generator, x: Array, fitness: Array) -> Array:
    """Algorithm 3. A coordinate is either moved or mutated, so one draw serves both."""
    best, worst, r = x[fitness.argmax()], x[fitness.argmin()], rng.uniform(-1, 1, x.shape)
    return np.where(rng.random(x.shape) <= PM, BOUND * r, best + r * np.abs(best - worst)).clip(-BOUND, BOUND)


def _migrate_and_adjust(rng: np.random.Generator, x: Array, best: Array, generation: int) -> Array:
    """Algorithms 1 and 2 as in the closest reading: Mantegna's step, and the best copied above p."""
    items, land1 = np.arange(x.shape[1]), int(np.ceil(P * SIZE))
    first = (land1, len(items))
    stays = rng.random(first) * PERI <= P
    migrants = x[np.where(stays, rng.integers(0, land1, first), rng.integers(land1, SIZE, first)), items]

    adjusted = np.tile(best, (SIZE - land1, 1))
    rows, columns = np.nonzero(rng.random(adjusted.shape) <= P)
    count = len(rows)
    levy = 0.6966 * rng.normal(size=count) / np.cbrt(rng.normal(size=count) ** 2)
    walk = (rng.random(count) > BAR) * (levy - 0.5) / generation**2
    adjusted[rows, columns] = x[rng.integers(land1, SIZE, count), columns] + walk
    return np.vstack([migrants, adjusted]).clip(-BOUND, BOUND)


def keep_best(problem: Any, rng: np.random.Generator, pooled: bool = False) -> None:
    """Algorithm 6 as printed, with "Keep best solutions" read as a selection among old and new positions.

    Each butterfly keeps the better of its two positions. If `pooled`, the better half of all of them survive.
    Algorithms 1 and 2 are left out, since algorithm 3 overwrites their work before it is evaluated.
    """
    x = rng.uniform(-BOUND, BOUND, (SIZE, problem.n))
    _, fitness = problem.evaluate(x)
    while True:
        new = _global_update(rng, x, fitness)
        _, new_fitness = problem.evaluate(new)
        both = np.concatenate([fitness, new_fitness])
        own = np.arange(SIZE) + SIZE * (new_fitness > fitness)
        kept = np.argsort(-both, kind="stable")[:SIZE] if pooled else own
        x, fitness = np.vstack([x, new])[kept], both[kept]


def late_start(problem: Any, rng: np.random.Generator, delay: float = 0.0, overwrite: bool = False) -> None:
    """MBO under the closest reading, and GMBO once the share `delay` of the budget is spent.

    The global update then overwrites the butterflies, as printed, or else is kept only where it is better.
    """
    x = rng.uniform(-BOUND, BOUND, (SIZE, problem.n))
    _, fitness = problem.evaluate(x)
    for generation in itertools.count(1):
        if generation % REGROUP_EVERY == 1:
            order = np.argsort(-fitness, kind="stable")
            x, fitness = x[order], fitness[order]
        best, record, started = x[fitness.argmax()], fitness.max(), problem.progress >= delay
        if started and overwrite:
            x = _global_update(rng, x, fitness)
        else:
            x = _migrate_and_adjust(rng, x, best, generation)
        _, fitness = problem.evaluate(x)
        x[fitness.argmin()], fitness[fitness.argmin()] = best, record  # one elite
        if started and not overwrite:
            trial = _global_update(rng, x, fitness)
            _, trial_fitness = problem.evaluate(trial)
            better = trial_fitness > fitness
            x[better], fitness[better] = trial[better], trial_fitness[better]
