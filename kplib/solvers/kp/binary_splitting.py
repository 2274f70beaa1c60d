"""Binary splitting of identical items (Martello and Toth, 1990, chapter 3).

They are tied into bundles of 1, 2, 4, ... and the rest, from which every count can still be made.
"""

from typing import NamedTuple

import numpy as np

from kplib.solvers.knapsack import Integers, Knapsack


class Bundles(NamedTuple):
    problem: Knapsack  # its items are the bundles
    of_item: Integers


def binary_split(problem: Knapsack) -> Bundles | None:
    """For one constraint and no groups. None unless it at least halves the number of items."""
    order = np.lexsort((problem.profits, problem.weights[0]))
    profits, weights = problem.profits[order], problem.weights[0, order]
    positions = np.arange(problem.n)
    is_first = (np.diff(profits, prepend=-1) != 0) | (np.diff(weights, prepend=-1) != 0)
    copy = positions - np.maximum.accumulate(positions * is_first) + 1
    opens_bundle = copy & (copy - 1) == 0
    starts = np.flatnonzero(opens_bundle)
    if 2 * len(starts) > problem.n:
        return None
    of_item = np.empty(problem.n, dtype=np.int64)
    of_item[order] = opens_bundle.cumsum() - 1
    profits, weights = np.add.reduceat(profits, starts), np.add.reduceat(weights, starts)
    numbers = np.arange(len(starts))
    return Bundles(Knapsack(profits, weights[None], problem.capacities, numbers, numbers), of_item)
