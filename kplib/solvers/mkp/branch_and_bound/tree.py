"""Depth-first branch and bound on the linear relaxation (Land and Doig, 1960), which can be paused.

A node is pruned if its bound is below the incumbent plus 1. An item is fixed if its reduced cost exceeds the
difference of the two. It proves what it finds in whole numbers and safe bounds, where a MIP solver works to a
tolerance.
"""

import copy
from typing import NamedTuple

import numpy as np

from kplib.kernels.jit import inline, kernel
from kplib.solvers.knapsack import Flags, Floats, Integers, Knapsack
from kplib.solvers.limits import Limits
from kplib.solvers.mkp.branch_and_bound.simplex import Columns, surplus

MAX_COMPARISONS = 2 * 10**7


class NodeStack(NamedTuple):
    """The nodes from the root to the current one, each as its last unexplored child will start."""

    free: Integers  # how many columns are undecided
    value: Integers
    room: Integers
    basis: Integers
    inverse: Floats
    branch: Integers  # the item that the child decides (-1 at the root), and how
    packs: Flags


class TreeData(NamedTuple):
    profits: Integers
    weights: Integers  # a row for each item
    scales: Floats
    scaled_room: Floats
    best_x: Flags
    dominates: Flags  # [better item, worse item], or empty


class Tree:
    MAX_ITEMS, MAX_ROWS = 2000, 160  # beyond these a single node takes too long; one more row counts items

    def __init__(self, problem: Knapsack, optimum_only: bool = False, urgent: int = 0) -> None:
        """With `optimum_only` it skips selections that an exchange of two items shows to be no better.

        It branches on the last `urgent` items before any other.
        """
        shared = np.flatnonzero(np.diff(problem.starts) > 1)
        weights = np.vstack([problem.weights, problem.groups == shared[:, None]])
        m, n = weights.shape
        scales = 1 / np.maximum(weights.max(axis=1, initial=0), 1)
        dominates = _dominance(problem) if optimum_only else np.zeros((0, 0), dtype=bool)
        best_x = np.zeros(n, dtype=bool)
        self._data = TreeData(problem.profits, weights.T.copy(), scales, np.zeros(m), best_x, dominates)
        self._columns = Columns(
            np.arange(n),
            np.arange(n),
            problem.profits.astype(float),
            np.ascontiguousarray(weights * scales[:, None]),
            np.zeros(n, dtype=bool),
            np.zeros(n + m, dtype=bool),
            np.where(np.arange(n) < n - urgent, 1.0, 1e6),
            *(np.zeros(length) for length in (n, n, n, m, m, m)),
        )
        free, value, branch = np.zeros((3, n + 2), dtype=np.int64)
        room, basis = np.zeros((2, n + 2, m), dtype=np.int64)
        self._path = NodeStack(
            free, value, room, basis, np.zeros((n + 2, m, m)), branch, np.zeros(n + 2, bool)
        )
        self.work_left = 0
        self.restart(problem.capacities)

    def restart(self, capacities: Integers) -> None:
        path, (n, m) = self._path, self._data.weights.shape
        path.free[0], path.value[0], path.branch[0] = n, 0, -1
        path.room[0, : len(capacities)], path.room[0, len(capacities) :] = capacities, 1
        path.basis[0], path.inverse[0] = n + np.arange(m), np.eye(m)
        self._floor = self._top = 0  # the depths whose nodes are still to be searched

    @classmethod
    def room_for(cls, problem: Knapsack, memory: int) -> int:
        """How many trees of this problem fit into `memory` bytes."""
        rows = problem.m + int((np.diff(problem.starts) > 1).sum())
        return memory // (8 * (problem.n + 2) * (rows + 4) ** 2) if rows <= cls.MAX_ROWS + 1 else 0

    @property
    def arrays(self) -> tuple[TreeData, Columns, NodeStack]:
        """For another kernel that walks this tree from its root."""
        return self._data, self._columns, self._path

    @property
    def exhausted(self) -> bool:
        return self._top < self._floor

    def split(self) -> "Tree | None":
        """Hand the waiting node that is nearest the root to a new tree, unless it is the only one."""
        if self._top <= self._floor:
            return None
        other = copy.deepcopy(self)
        other._top = self._floor
        self._floor += 1
        return other

    def search(self, incumbent: int, work: int, limits: Limits) -> Flags | None:
        """Go on for about `work` multiplications. Returns any selection met that beats `incumbent`."""
        arguments = *self.arrays, self._floor, self._top, incumbent, work
        self._top, found, self.work_left = limits.call(_search, *arguments)
        return self._data.best_x.copy() if found > incumbent else None


@kernel
def _search(
    data: TreeData, columns: Columns, path: NodeStack, floor: int, top: int, incumbent: int, work: int
) -> tuple[int, int, int]:
    while top >= floor and work > 0:
        work -= node_work(path, top)
        if not enter(data, columns, path, top, incumbent):
            top -= 1
            continue
        if path.value[top] > incumbent:
            incumbent = path.value[top]
            for item in range(len(data.best_x)):
                data.best_x[item] = columns.packed[item] and columns.places[item] >= path.free[top]
        top = advance(columns, path, top)
    return top, incumbent, work


@inline
def node_work(path: NodeStack, top: int) -> int:
    m = path.room.shape[1]
    return (m + 8) * (m + 8 + path.free[top])


@inline
def enter(data: TreeData, columns: Columns, path: NodeStack, top: int, incumbent: int) -> bool:
    """Take the node's branch. False if it does not fit, or nothing below it can beat `incumbent`."""
    item, packs = path.branch[top], path.packs[top]
    if item >= 0:
        _decide(data, columns, path, top, item, packs)
        for other in range(len(data.dominates)):
            follows = data.dominates[other, item] if packs else data.dominates[item, other]
            if follows and columns.places[other] < path.free[top]:
                _decide(data, columns, path, top, other, packs)
    return _tighten(data, columns, path, top, incumbent)


@inline
def advance(columns: Columns, path: NodeStack, top: int) -> int:
    """The depth of the next node: the first child, or from a leaf the nearest unexplored sibling."""
    if path.free[top] == 0:
        return top - 1
    item, packs = _branching(columns, path, top)
    path.branch[top], path.packs[top] = item, not packs
    top += 1
    path.branch[top], path.packs[top] = item, packs
    path.free[top], path.value[top] = path.free[top - 1], path.value[top - 1]
    m = path.room.shape[1]
    for i in range(m):
        path.room[top, i], path.basis[top, i] = path.room[top - 1, i], path.basis[top - 1, i]
        for k in range(m):
            path.inverse[top, i, k] = path.inverse[top - 1, i, k]
    return top


@inline
def _tighten(data: TreeData, columns: Columns, path: NodeStack, top: int, incumbent: int) -> bool:
    """Decide every item whose other value costs more than the bound can spare. False if the node is lost."""
    if not _fits(path, top):
        return False
    for i in range(len(data.scales)):
        data.scaled_room[i] = path.room[top, i] * data.scales[i]
    needed = float(incumbent - path.value[top]) + 1.0
    spare = surplus(columns, path.free[top], data.scaled_room, path.basis[top], path.inverse[top], needed)
    if spare < 0:
        return False
    for column in range(path.free[top] - 1, -1, -1):
        if abs(columns.gains[column]) > spare:
            _decide(data, columns, path, top, columns.items[column], columns.gains[column] > 0)
    return _fits(path, top)


@inline
def _fits(path: NodeStack, top: int) -> bool:
    least = 0
    for i in range(path.room.shape[1]):
        least = min(least, path.room[top, i])
    return least == 0


@inline
def _decide(data: TreeData, columns: Columns, path: NodeStack, top: int, item: int, packs: bool) -> None:
    """Swap the item's column to just behind the undecided ones, where backtracking will find it again."""
    path.free[top] -= 1
    here, last = columns.places[item], path.free[top]
    other = columns.items[last]
    columns.items[here], columns.items[last] = other, item
    columns.places[other], columns.places[item] = here, last
    columns.profits[here], columns.profits[last] = columns.profits[last], columns.profits[here]
    columns.gains[here] = columns.gains[last]
    weights = columns.weights
    for i in range(len(weights)):
        weights[i, here], weights[i, last] = weights[i, last], weights[i, here]
    columns.packed[item] = packs
    if packs:
        path.value[top] += data.profits[item]
        for i in range(len(weights)):
            path.room[top, i] -= data.weights[item, i]


@inline
def _branching(columns: Columns, path: NodeStack, top: int) -> tuple[int, bool]:
    """The fractional item that is hardest to round, and whether to pack it first."""
    item, packs, hardest = columns.items[0], columns.gains[0] > 0, 0.0
    for row, variable in enumerate(path.basis[top]):
        if variable < len(columns.items) and columns.places[variable] < path.free[top]:
            level, norm = columns.levels[row], 0.0
            for i in range(path.room.shape[1]):
                norm += path.inverse[top, row, i] ** 2
            doubt = level * (1 - level) * columns.urgency[variable]
            if doubt > hardest * norm:
                item, packs, hardest = variable, level > 0.5, doubt / norm
    return item, packs


def _dominance(problem: Knapsack) -> Flags:
    """[j, k] is set if j is worth as much as k and weighs no more, and is alone or in k's group.

    Of equal items the earlier one dominates. Some optimum packs no item without those that dominate it,
    because exchanging the two loses nothing.
    """
    if problem.n**2 * problem.m > MAX_COMPARISONS:
        return np.zeros((0, 0), dtype=bool)
    alone = (np.diff(problem.starts) == 1)[problem.groups]
    exchangeable = alone[:, None] | (problem.groups[:, None] == problem.groups)
    as_good = (problem.profits[:, None] >= problem.profits) & exchangeable
    for row in problem.weights:
        as_good &= row[:, None] <= row
    dominates = as_good & ~np.tril(as_good.T)
    return dominates if dominates.any() else np.zeros((0, 0), dtype=bool)


KERNELS = (_search,)
