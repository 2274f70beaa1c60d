"""An instance as the solvers see it: whole numbers, and only the items and constraints that matter."""

import math
from dataclasses import dataclass
from functools import cached_property
from types import EllipsisType
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kplib.problems.instance import Instance

Integers = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]


class Answer(NamedTuple):
    """A feasible selection of a Knapsack's items, and an upper bound in that Knapsack's units."""

    x: Flags
    bound: int


@dataclass(frozen=True)
class Knapsack:
    """Maximise profits @ x subject to weights @ x <= capacities, with at most one item of each group.

    A group is a multiple-choice constraint. Items are sorted by group, and a group may have one item.
    """

    profits: Integers
    weights: Integers
    capacities: Integers
    groups: Integers  # 0, 1, 2, ... without gaps
    items: Integers  # where each item stands in the instance
    profit_unit: int = 1  # what a profit of 1 is worth in the instance's integer form
    in_order: bool = False  # whether it has all the instance's items, and in their order

    @property
    def n(self) -> int:
        return len(self.profits)

    @property
    def m(self) -> int:
        return len(self.capacities)

    @property
    def has_groups(self) -> bool:
        """Whether any group has several items."""
        return self.n > 0 and int(self.groups[-1]) + 1 < self.n

    @cached_property
    def starts(self) -> Integers:
        """Group g holds the items from starts[g] up to starts[g + 1]."""
        if not self.has_groups:
            return np.arange(self.n + 1)
        return np.flatnonzero(np.diff(self.groups, prepend=-1, append=-1))

    def value(self, x: Flags) -> int:
        return int(self.profits @ x)

    def restricted(self, kept: Integers, capacities: Integers) -> "Knapsack":
        """The problem of packing the items at the ascending positions `kept` into `capacities`."""
        groups = _renumbered(self.groups[kept]) if self.has_groups else np.arange(len(kept))
        weights = self.weights.take(kept, axis=1)
        return Knapsack(self.profits[kept], weights, capacities, groups, self.items[kept], self.profit_unit)

    def remainder(self, kept: Integers, x: Flags) -> tuple["Knapsack", Flags]:
        """The problem of the items at `kept` when all others are as in `x`, and those others."""
        others = x.copy()
        others[kept] = False
        return self.restricted(kept, self.capacities - self.weights @ others), others

    def selection(self, x: Flags, n: int) -> Flags:
        """`x` in the order of the instance, which has `n` items."""
        if self.in_order:
            return x
        chosen = np.zeros(n, dtype=bool)
        chosen[self.items] = x
        return chosen


def completed(others: Flags, kept: Integers, x: Flags | None) -> Flags | None:
    """A selection `x` of a `Knapsack.remainder`, as a selection of the whole problem."""
    if x is None:
        return None
    whole = others.copy()
    whole[kept] = x
    return whole


def as_given(instance: Instance, rows: Flags | EllipsisType = ...) -> Knapsack:
    """Every item, and the constraints in `rows`. Within a group, items rise in their first weight."""
    form = instance.integers
    weights, capacities = form.weights[rows], instance.room[rows].copy()
    if instance.groups is None:
        items = np.arange(instance.n)
        # Copies, because Numba would compile everything a second time for read-only arrays.
        return Knapsack(form.profits.copy(), weights.copy(), capacities, items, items)
    items = np.lexsort((weights[0], instance.groups))
    return Knapsack(
        form.profits[items], weights.take(items, axis=1), capacities, instance.groups[items], items
    )


def presolved(instance: Instance) -> Knapsack:
    """Without useless items, constraints that cannot bind (one always stays), and common divisors."""
    form = instance.integers
    if instance.kind == "kp":
        return presolved_kp(form.profits, form.weights[0], int(instance.room[0]))
    useful = (form.profits > 0) & instance.fitting
    binds = np.ones(1, dtype=bool) if instance.m == 1 else form.weights @ useful > instance.room
    binds[0] |= not binds.any()
    problem = as_given(instance, binds)
    if not useful.all():
        problem = problem.restricted(np.flatnonzero(useful[problem.items]), problem.capacities)
    weights, capacities = problem.weights, problem.capacities
    profit_unit = _common_divisor(problem.profits)
    units = np.array([_common_divisor(row) for row in weights])
    if units.max() > 1:
        weights, capacities = weights // units[:, None], capacities // units
    profits = problem.profits // profit_unit if profit_unit > 1 else problem.profits
    return Knapsack(profits, weights, capacities, problem.groups, problem.items, profit_unit)


def presolved_kp(profits: Integers, weights: Integers, capacity: int) -> Knapsack:
    """The same for one constraint without groups, in few calls: they are most of a small solve's time."""
    items = numbers = np.arange(len(profits))
    in_order = bool(profits[profits.argmin()] > 0 and weights[weights.argmax()] <= capacity)
    if not in_order:
        items = ((profits > 0) & (weights <= capacity)).nonzero()[0]
        profits, weights, numbers = profits[items], weights[items], numbers[: len(items)]
    profit_unit, unit = _common_divisor(profits), _common_divisor(weights)
    # Copies in any case, because Numba would compile everything a second time for read-only arrays.
    profits = profits // profit_unit if profit_unit > 1 else profits.copy()
    weights = weights // unit if unit > 1 else weights.copy()
    capacities = np.array([capacity // unit], dtype=np.int64)
    return Knapsack(profits, weights[None], capacities, numbers, items, profit_unit, in_order)


def _common_divisor(numbers: Integers) -> int:
    if math.gcd(*numbers[:16].tolist()) == 1:  # nearly always, and much cheaper than reading them all
        return 1
    return max(1, int(np.gcd.reduce(numbers)))


def _renumbered(groups: Integers) -> Integers:
    return np.cumsum(np.diff(groups, prepend=groups[:1]) > 0)
