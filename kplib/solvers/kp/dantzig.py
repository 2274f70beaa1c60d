"""The Dantzig bound: the linear relaxation of one constraint, solved exactly by sorting (Dantzig, 1957).

Items are packed by falling efficiency p_j / w_j until the break item b does not fit. With P and W the profit
and weight of the items before it, the bound is P + (c - W) p_b / w_b.

A multiple-choice group enters as the increments from each item on its upper convex hull to the next (Sinha
and Zoltners, 1979). An item on its own is a single increment from nothing.
"""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from kplib.kernels.jit import kernel
from kplib.solvers.knapsack import Integers, Knapsack
from kplib.solvers.kp.int128 import covers
from kplib.solvers.limits import Limits

MAX_TIES = 256  # on each side of the break item, that are put in order


class Dantzig(NamedTuple):
    """The increments by falling efficiency. Those before `break_item` come to `profit` and `weight`."""

    items: Integers  # the item that each increment arrives at
    profits: Integers
    weights: Integers
    break_item: int
    profit: int
    weight: int
    capacity: int

    @property
    def part(self) -> Fraction:
        """How much of the break item fits."""
        if self.break_item == len(self.items):
            return Fraction(0)
        return Fraction(self.capacity - self.weight, int(self.weights[self.break_item]))

    @property
    def bound(self) -> Fraction:
        part = self.part
        return self.profit + part * int(self.profits[self.break_item]) if part else Fraction(self.profit)


def dantzig(problem: Knapsack, limits: Limits) -> Dantzig:
    profits, weights, capacity = problem.profits, problem.weights[0], int(problem.capacities[0])
    if not problem.has_groups:
        return sorted_relaxation(profits, weights, capacity)
    hull = np.empty((3, problem.n), dtype=np.int64)
    items, profits, weights = hull[:, : limits.call(_trace_hulls, profits, weights, problem.starts, hull)]
    lp = sorted_relaxation(profits, weights, capacity)
    return lp._replace(items=items[lp.items])


def sorted_relaxation(profits: Integers, weights: Integers, capacity: int) -> Dantzig:
    order = _by_efficiency(profits, weights)
    profits, weights = profits[order], weights[order]
    loads = weights.cumsum()
    break_item = int(loads.searchsorted(capacity, side="right"))
    weight = int(loads[break_item - 1]) if break_item else 0
    return Dantzig(order, profits, weights, break_item, int(profits[:break_item].sum()), weight, capacity)


def lightest_ties_nearest(lp: Dantzig) -> Dantzig:
    """Items as efficient as the break item may come in any order, if there are no groups.

    This order suits bundles: their sums repeat, so that the lists stay short until the heavy ones come.
    """
    if lp.break_item == len(lp.items):
        return lp
    first = max(0, lp.break_item - MAX_TIES)
    profits, weights = (each[first : lp.break_item + MAX_TIES].tolist() for each in lp[1:3])
    rise, run = profits[lp.break_item - first], weights[lp.break_item - first]
    ties = [i for i, weight in enumerate(weights) if profits[i] * run == weight * rise]
    room = lp.capacity - lp.weight + sum(weights[ties[0] : lp.break_item - first])
    packed: list[int] = []
    left: list[int] = []
    for i in sorted(ties, key=weights.__getitem__, reverse=True):
        (packed if weights[i] <= room else left).append(first + i)
        room -= weights[i] * (weights[i] <= room)
    order, break_item = np.arange(len(lp.items)), first + ties[0] + len(packed)
    order[first + ties[0] :][: len(ties)] = packed + left[::-1]
    items, profits, weights = (each[order] for each in lp[:3])
    profit = int(profits[:break_item].sum())
    return Dantzig(items, profits, weights, break_item, profit, lp.capacity - room, lp.capacity)


def _by_efficiency(profits: Integers, weights: Integers) -> Integers:
    """The exact order by falling profit / weight. Profits are positive."""
    flatness = weights / profits
    order = flatness.argsort()
    if len(order) and int(profits.max()) * int(weights.max()) >= 2**50:  # floats may confuse two ratios
        flatness = flatness[order]
        close = flatness[1:] <= flatness[:-1] * (1 + 2.0**-49)
        doubtful = np.append(close, False) | np.append(False, close)
        items = order[doubtful]
        exact = (weights[items].astype(object) << 128) // profits[items].astype(object)
        order[doubtful] = items[exact.argsort(kind="stable")]
    return order


@kernel
def _trace_hulls(profits: Integers, weights: Integers, starts: Integers, hull: Integers) -> int:
    """Fill the rows of `hull` with each increment's item, profit and weight, and count them."""
    count = 0
    for group in range(len(starts) - 1):
        first, top_profit, top_weight = count, 0, 0
        for item in range(starts[group], starts[group + 1]):
            gain, load = profits[item] - top_profit, weights[item] - top_weight
            if gain > 0:
                while count > first and covers(gain, hull[2, count - 1], hull[1, count - 1], load):
                    count -= 1
                    gain += hull[1, count]
                    load += hull[2, count]
                hull[0, count], hull[1, count], hull[2, count] = item, gain, load
                top_profit, top_weight = profits[item], weights[item]
                count += 1
    return count
