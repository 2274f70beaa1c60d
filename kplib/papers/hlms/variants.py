"""An exploratory version of HLMS in plain NumPy, whose repair can take the items in other orders.

It is the as-printed reading. It repairs its moths itself, so run it with constraints="penalty", under which
kplib leaves a selection as it is. Equations and algorithms are numbered as in the paper.
"""

import itertools
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

SIZE, BOUND, PHI, HMCR, LEARNING_RATE = 50, 5, 0.618, 0.9, 0.5

Array = NDArray[Any]


def item_order(instance: Any, order: str) -> Array:
    """The items, with the one first that the repair drops last and adds first."""
    shares = instance.weights if order == "unscaled" else instance.weights / instance.capacities[:, None]
    ranked = np.argsort(shares.sum(axis=0) / instance.profits, kind="stable")  # equation 13
    # Section 3.3 renumbers the items by rank, and algorithm 3 looks them up by rank once more.
    others = {"ascending": ranked[::-1], "file": np.arange(instance.n), "twice": ranked[ranked]}
    return others.get(order, ranked)


def repair(selections: Array, order: Array, weights: Array, capacities: Array, fill: bool) -> Array:
    """Algorithm 3 on each row of `selections`, in place. `weights` has a row for each item."""

    def fits(load: Array, item: int, added: int) -> bool:
        for i in range(len(load)):  # noqa: SIM110, since Numba compiles no generator expression
            if load[i] + added * weights[item, i] > capacities[i]:
                return False
        return True

    for y in selections:
        load = np.zeros_like(capacities)
        for item in np.flatnonzero(y):
            load += weights[item]
        for item in order[::-1]:  # step 3
            if y[item] and not fits(load, item, 0):
                y[item] = False
                load -= weights[item]
        for item in order:  # step 4
            if fill and not y[item] and fits(load, item, 1):
                y[item] = True
                load += weights[item]
    return selections


@cache
def _compiled_repair() -> Callable[..., Array]:
    import numba

    return numba.njit(repair, nogil=True)


def other_repair(problem: Any, rng: np.random.Generator, order: str = "ratio", fill: bool = True) -> None:
    """Algorithm 4, with the repair in this `order`. Unless `fill`, the repair only drops items."""
    instance, items, half = problem.instance, np.arange(problem.n), SIZE // 2
    rule = item_order(instance, order), np.array(instance.weights.T, order="C"), np.array(instance.capacities)

    def score(x: Array) -> Array:
        return np.asarray(problem.evaluate(_compiled_repair()(x > 0, *rule, fill))[1])

    def keep_if_better(trial: Array) -> None:
        trial_fitness = score(trial)
        better = trial_fitness > fitness
        x[better], fitness[better] = trial[better], trial_fitness[better]

    x = rng.uniform(-BOUND, BOUND, (SIZE, problem.n))
    fitness = score(x)
    for generation in itertools.count(1):
        x = x[np.argsort(-fitness, kind="stable")]
        near, far, best = x[:half], x[half:], x[0]
        levy = 0.6966 * rng.normal(size=near.shape) / np.cbrt(rng.normal(size=near.shape) ** 2)
        reach = np.where(rng.random((half, 1)) > 0.5, PHI, 1 / PHI)
        far = rng.random((half, 1)) * (far + reach * (best - far))  # equation 7
        x = np.vstack([near + levy / generation**2, far]).clip(-BOUND, BOUND)  # equations 4 to 6
        fitness = score(x)

        if rng.random() <= LEARNING_RATE:  # algorithm 2
            remembered = x[rng.integers(SIZE, size=x.shape), items]
            from_best = x[fitness.argmax(), rng.integers(problem.n, size=x.shape)]
            copied = np.where(rng.random(x.shape) <= 0.01 + 0.98 * problem.progress, from_best, remembered)
            keep_if_better(np.where(rng.random(x.shape) <= HMCR, copied, rng.uniform(-BOUND, BOUND, x.shape)))
        if rng.random() <= LEARNING_RATE:  # equation 8
            r1, r2, r3 = (rng.random((SIZE, SIZE)) + np.eye(SIZE)).argsort()[:, :3].T
            c = 0.5 * rng.standard_cauchy((SIZE, 1))
            keep_if_better((x[r1] + c * (x[r2] - x[r3])).clip(-BOUND, BOUND))
