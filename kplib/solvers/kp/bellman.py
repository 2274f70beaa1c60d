"""Bellman's recursion over every capacity (Bellman, 1957): slow, plain, and a check on the fast solvers.

The best profit of the first g groups within capacity c is
f_g(c) = max(f_(g-1)(c), max over the items j of group g of f_(g-1)(c - w_j) + p_j).
"""

from itertools import pairwise

import numpy as np

from kplib.errors import InputError
from kplib.kernels.jit import kernel
from kplib.problems.instance import Instance
from kplib.solvers.knapsack import Flags, Integers, as_given
from kplib.solvers.solution import Solution, checked_solution

MAX_TABLE_BYTES = 2**31


def solve_by_table(instance: Instance) -> Solution:
    """The optimum of an instance with one constraint, in time proportional to items x capacity."""
    if instance.m != 1:
        raise InputError(f"The table handles one constraint, and {instance.name} has {instance.m}.")
    problem = as_given(instance)
    profits, weights = problem.profits.tolist(), problem.weights[0].tolist()
    capacity = min(int(problem.capacities[0]), sum(weights))
    if capacity * (problem.n / 8 + 17) > MAX_TABLE_BYTES:
        raise InputError(f"The table for {instance.name} would exceed 2 GiB. Use kplib.solve instead.")

    groups = [range(*ends) for ends in pairwise(problem.starts.tolist())]
    best, before = np.zeros((2, capacity + 1), dtype=np.int64)
    improved = np.empty(capacity + 1, dtype=bool)
    decisions = []  # a bit for each item and capacity
    for group in groups:
        before[:] = best
        for item in group:
            _offer(profits[item], weights[item], before, best, improved)
            decisions.append(np.packbits(improved, bitorder="little"))

    x = np.zeros(problem.n, dtype=bool)
    room = capacity
    for group in reversed(groups):
        for item in reversed(group):
            if decisions[item][room // 8] >> room % 8 & 1:
                x[item] = True
                room -= weights[item]
                break
    return checked_solution(instance, problem.selection(x, instance.n), int(best[-1]), "Bellman's recursion")


@kernel
def _offer(profit: int, weight: int, before: Integers, best: Integers, improved: Flags) -> None:
    """best[c] = max(best[c], before[c - weight] + profit), noting where the item won."""
    improved[:weight] = False
    best, improved = best[weight:], improved[weight:]
    for room in range(len(best)):
        packed = before[room] + profit
        improved[room] = packed > best[room]
        best[room] = max(best[room], packed)
