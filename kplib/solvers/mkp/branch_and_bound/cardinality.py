"""Cardinality constraints for the tree: on all items, and on each kind of item with nearly equal weights.

The simplex knows only rows of the form <=. So Σ x_j = k is written as Σ x_j <= k, each item earns a bonus M,
and the goal is the incumbent plus Mk. A selection that beats the goal beats the incumbent without its bonuses
too, and none is missed that packs exactly k items.
"""

from typing import NamedTuple

import numpy as np

from kplib.problems.scaling import INT64_MAX
from kplib.solvers.knapsack import Flags, Knapsack

BONUS = 64  # times the greatest profit
ALIKE = 0.1  # the difference in weights, as a share of their sum
LEAST_ALIKE, MAX_KINDS = 3, 16


class CountedProblem(NamedTuple):
    """The last constraint counts the real items. Fillers follow them, one for each left out of a kind."""

    problem: Knapsack
    bonus: int
    fillers: int

    def goal(self, incumbent: int, count: int) -> int:
        return incumbent + self.bonus * (count + self.fillers)


def kinds(problem: Knapsack) -> Flags:
    """A row for each set of items with nearly the same weights."""
    weights = problem.weights / np.maximum(problem.weights.max(axis=1, initial=0), 1)[:, None]
    distances = np.abs(weights[:, :, None] - weights[:, None]).sum(axis=0)
    found: list[Flags] = []
    sums, left = weights.sum(axis=0), np.ones(problem.n, dtype=bool)
    for item in range(problem.n):
        alike = left & (distances[item] <= ALIKE * (sums + sums[item]))
        if left[item] and LEAST_ALIKE <= alike.sum() < problem.n and len(found) < MAX_KINDS:
            found.append(alike)
            left &= ~alike
    return np.array(found, dtype=bool).reshape(len(found), problem.n)


def counted(problem: Knapsack, kinds: Flags, rewarded: bool) -> CountedProblem:
    """Unless the items are `rewarded`, a count allows any smaller one too."""
    sizes = kinds.sum(axis=1)
    fillers, owners = int(sizes.sum()), np.repeat(np.arange(len(kinds)), sizes)
    spare = (INT64_MAX - int(problem.profits.sum())) // (4 * problem.n + 1)
    bonus = min(BONUS * int(problem.profits.max(initial=0)), spare) * rewarded
    weights = np.zeros((problem.m + len(kinds) + 1, problem.n + fillers), dtype=np.int64)
    weights[:, : problem.n] = np.vstack([problem.weights, kinds, np.ones(problem.n, dtype=np.int64)])
    weights[problem.m + owners, problem.n + np.arange(fillers)] = 1
    extended = Knapsack(
        np.append(problem.profits + bonus * (1 + kinds.sum(axis=0)), np.full(fillers, bonus)),
        weights,
        np.concatenate([problem.capacities, sizes, [0]]),
        np.append(problem.groups, len(problem.starts) - 1 + np.arange(fillers)),
        np.arange(problem.n + fillers),
    )
    return CountedProblem(extended, bonus, fillers)
