"""Branch and bound on the items that reduced-cost fixing leaves free, shared out among the workers.

The relaxation is much tighter once the number of items is prescribed, Σ x_j = k (Vimont, Boussier and
Vasquez, 2008). So the proof takes one cardinality k after another.
"""

import copy

import numpy as np

from kplib.solvers.knapsack import Flags, Knapsack, completed
from kplib.solvers.limits import Limits
from kplib.solvers.mkp import root_lp
from kplib.solvers.mkp.branch_and_bound import cardinality, cuts, tree
from kplib.solvers.mkp.branch_and_bound.tree import Tree
from kplib.solvers.mkp.job_pool import JOB_SECONDS, PoolJob

SECONDS_PER_WORK, SECONDS_PER_ROW = 3e-9, 2e-10  # more rows take more pivots
TREE_WORK = 2 * 10**6  # of one job, at most
PROVABLE_ITEMS = 110  # with more free items than this, a proof is unlikely
RESTART_NODES = 10  # what the first relaxation of a tree costs


class _Subtree:
    """A share of the proof: the rest of one tree, and the counts of items that have not been begun."""

    def __init__(self, counted: cardinality.CountedProblem, core: Knapsack, counts: list[int]) -> None:
        self._counted, self._core, self._counts = counted, core, counts
        self._tree = Tree(counted.problem, optimum_only=True, urgent=counted.fillers)
        self._begin_next()

    @property
    def exhausted(self) -> bool:
        return self._tree.exhausted and not self._counts

    def _begin_next(self) -> None:
        self._count = self._counts.pop(0)
        self._tree.restart(np.append(self._counted.problem.capacities[:-1], self._count))

    def search(self, incumbent: int, limits: Limits) -> Flags | None:
        m, n, found = *self._counted.problem.weights.shape, None
        work = min(TREE_WORK, int(JOB_SECONDS / (SECONDS_PER_WORK + SECONDS_PER_ROW * m)))
        while work > 0 and not self.exhausted:
            if self._tree.exhausted:
                self._begin_next()
            x = self._tree.search(self._counted.goal(incumbent, self._count), work, limits)
            work = self._tree.work_left - RESTART_NODES * (m + 8) * (m + 8 + n)
            if x is not None:
                found = x[: self._core.n]
                incumbent = self._core.value(found)
        return found

    def split(self) -> "_Subtree | None":
        other = copy.copy(self)
        if self._counts:
            other._tree, other._counts, self._counts = copy.deepcopy(self._tree), self._counts, []
            other._begin_next()
        elif half := self._tree.split():
            other._tree, other._counts = half, []
        else:
            return None
        return other


class BranchAndBound:
    """Once `complete`, no selection is worth more than the last incumbent that it was given or found."""

    def __init__(self, problem: Knapsack, limits: Limits, with_cuts: bool = False) -> None:
        """`with_cuts` adds cuts and counts each kind of item. If neither applies, nothing is tried."""
        self._problem, self._limits, self._with_cuts = problem, limits, with_cuts
        self._idle: list[_Subtree] = []
        self._parts = self._most_parts = 0  # idle or at work
        self.free_count, self.jobs = problem.n, 0

    @property
    def complete(self) -> bool:
        return self._parts == 0 < self._most_parts

    def narrow(self, root: root_lp.PricedItems, incumbent: int) -> None:
        """Plant the tree as soon as few enough items are free."""
        items = root_lp.free_items(self._problem, root, incumbent)
        self.free_count = len(items)
        if self._most_parts or len(items) > Tree.MAX_ITEMS or self._problem.m > Tree.MAX_ROWS:
            return
        core, others = self._problem.remainder(items, root.preferred)
        kinds = np.zeros((0, core.n), dtype=bool)
        if self._with_cuts:
            kinds = cardinality.kinds(core)
            core = cuts.tightened(core, incumbent - self._problem.value(others), self._limits)
            if core.m == self._problem.m and not len(kinds):
                return
        # In a large sparse problem many counts are about as good, so one tree takes them all.
        by_count = core.n <= PROVABLE_ITEMS or 2 * int(np.count_nonzero(core.weights)) > core.weights.size
        counted = cardinality.counted(core, kinds, by_count)
        self._most_parts = Tree.room_for(counted.problem, self._limits.bytes // 8)
        if self._most_parts:
            likeliest = int(root.start.sum() - others.sum())
            counts = sorted(range(core.n + 1), key=lambda count: abs(count - likeliest))
            self._items, self._others = items, others
            self._idle, self._parts = [_Subtree(counted, core, counts if by_count else [core.n])], 1

    def job(self, incumbent: int, workers: int) -> PoolJob | None:
        if not self._idle:
            return None
        part, self.jobs = self._idle.pop(0), self.jobs + 1
        wanted = not self._idle and self._parts < min(2 * workers - 1, self._most_parts)
        if wanted and (other := part.split()):
            self._idle.append(other)
            self._parts += 1

        def run() -> Flags | None:
            found = part.search(incumbent - self._problem.value(self._others), self._limits)
            return completed(self._others, self._items, found)

        def finish() -> None:
            self._limits.note("branch and bound")
            if part.exhausted:
                self._parts -= 1
            else:
                self._idle.append(part)

        return PoolJob(run, JOB_SECONDS, tree.KERNELS, finish)
