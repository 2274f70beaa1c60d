"""The linear relaxation of one constraint, solved exactly by sorting.

A step leads from one choice in a group to the next on the group's upper convex hull; an item without
rivals is a single step from nothing. The relaxation takes the steepest steps until one does not fit.
"""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from kplib.kernels.jit import kernel
from kplib.solvers.limits import Limits
from kplib.solvers.problem import Integers, Problem
from kplib.solvers.wide import covers

MAX_TIES = 256  # on each side of the split, that are put in order


class Steps(NamedTuple):
    """Steepest first. The first `split` fit together, and come to `profit` and `weight`."""

    items: Integers  # the choice that each step arrives at
    profits: Integers
    weights: Integers
    split: int
    profit: int
    weight: int
    capacity: int

    @property
    def part(self) -> Fraction:
        """How much of the split step fits."""
        if self.split == len(self.items):
            return Fraction(0)
        return Fraction(self.capacity - self.weight, int(self.weights[self.split]))

    @property
    def bound(self) -> Fraction:
        part = self.part
        return self.profit + part * int(self.profits[self.split]) if part else Fraction(self.profit)


def steps_of(problem: Problem, limits: Limits) -> Steps:
    profits, weights, capacity = problem.profits, problem.weights[0], int(problem.capacities[0])
    if not problem.has_rivals:
        return _sorted_steps(profits, weights, capacity)
    hull = np.empty((3, problem.n), dtype=np.int64)
    items, profits, weights = hull[:, : limits.call(_trace_hulls, profits, weights, problem.starts, hull)]
    steps = _sorted_steps(profits, weights, capacity)
    return steps._replace(items=items[steps.items])


def _sorted_steps(profits: Integers, weights: Integers, capacity: int) -> Steps:
    order = _steepest_first(profits, weights)
    profits, weights = profits[order], weights[order]
    loads = weights.cumsum()
    split = int(loads.searchsorted(capacity, side="right"))
    weight = int(loads[split - 1]) if split else 0
    return Steps(order, profits, weights, split, int(profits[:split].sum()), weight, capacity)


def lightest_ties_nearest(steps: Steps) -> Steps:
    """Without rivals, steps as steep as the split may come in any order. This one suits bundles: their
    sums repeat, so that the lists stay short until the heavy ones come.
    """
    if steps.split == len(steps.items):
        return steps
    first = max(0, steps.split - MAX_TIES)
    profits, weights = (each[first : steps.split + MAX_TIES].tolist() for each in steps[1:3])
    rise, run = profits[steps.split - first], weights[steps.split - first]
    ties = [i for i, weight in enumerate(weights) if profits[i] * run == weight * rise]
    room = steps.capacity - steps.weight + sum(weights[ties[0] : steps.split - first])
    packed: list[int] = []
    left: list[int] = []
    for i in sorted(ties, key=weights.__getitem__, reverse=True):
        (packed if weights[i] <= room else left).append(first + i)
        room -= weights[i] * (weights[i] <= room)
    order, split = np.arange(len(steps.items)), first + ties[0] + len(packed)
    order[first + ties[0] :][: len(ties)] = packed + left[::-1]
    items, profits, weights = (each[order] for each in steps[:3])
    profit = int(profits[:split].sum())
    return Steps(items, profits, weights, split, profit, steps.capacity - room, steps.capacity)


def _steepest_first(profits: Integers, weights: Integers) -> Integers:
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
    """Fill the rows of `hull` with each step's item, profit and weight, and count the steps."""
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


def cardinality_bound(steps: Steps, best: int) -> int | None:
    """A bound for items without rivals, if the relaxation packs a number of items that cannot beat `best`.

    It charges a fee for each item and refunds it for that number. This closes the gap where profits
    follow weights closely (Martello and Toth, 1997).
    """
    count = steps.split
    if np.partition(steps.weights, count)[: count + 1].sum() > steps.capacity:
        farthest = int(steps.profits.max())  # no more than `count` items fit
    elif -np.partition(-steps.profits, count)[:count].sum() <= best:
        count += 1  # no fewer than this can do better, so the fee is a subsidy
        slope = Fraction(int(steps.profits[steps.split]), int(steps.weights[steps.split]))
        wanted = 4 * max(int(steps.profits.max()), int(slope * int(steps.weights.max())))
        farthest = -min(wanted, (2**63 - 1 - int(steps.profits.sum())) // len(steps.items))
    else:
        return None
    return max(best, int(_cheapest_fee(steps, count, farthest, best).bound))


class _Tangent(NamedTuple):
    """The bound as a convex function of the fee, at one fee."""

    fee: int
    bound: Fraction
    slope: Fraction


def _cheapest_fee(steps: Steps, count: int, farthest: int, best: int) -> _Tangent:
    def tangent(fee: int) -> _Tangent:
        charged = steps
        if fee:
            pays = steps.profits > fee
            charged = _sorted_steps(steps.profits[pays] - fee, steps.weights[pays], steps.capacity)
        return _Tangent(fee, charged.bound + fee * count, count - charged.split - charged.part)

    low, high = sorted([tangent(0), tangent(farthest)])
    for _ in range(16):
        if high.fee - low.fee < 2 or not low.slope < 0 < high.slope or min(low.bound, high.bound) < best + 1:
            break
        rise = high.bound - low.bound - high.slope * (high.fee - low.fee)
        crossing = low.fee + round(rise / (low.slope - high.slope))
        middle = tangent(min(max(crossing, low.fee + 1), high.fee - 1))
        low, high = (middle, high) if middle.slope < 0 else (low, middle)
    return min(low, high, key=lambda each: each.bound)
