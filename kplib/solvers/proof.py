"""Branch and bound on the items that are still open, shared out among the workers.

The relaxation packs a fraction of an item, and is much tighter once the number of items is prescribed
(Vimont, Boussier and Vasquez, 2008). So a proof takes one number after another.
"""

import copy

import numpy as np

from kplib.solvers import cuts, guides, tallies, tree
from kplib.solvers.crew import JOB_SECONDS, Job
from kplib.solvers.guides import Guide
from kplib.solvers.limits import Limits
from kplib.solvers.problem import Flags, Problem
from kplib.solvers.tree import Tree

SECONDS_PER_WORK, SECONDS_PER_ROW = 3e-9, 2e-10  # more rows take more pivots
TREE_WORK = 2 * 10**6  # of one job, at most
PROVABLE_ITEMS = 110  # with more open items than this, a proof is unlikely
RESTART_NODES = 10  # what the first relaxation of a tree costs


class _Part:
    """A share of the proof: the rest of one tree, and the counts of items that have not been begun."""

    def __init__(self, tallied: tallies.Tallied, core: Problem, counts: list[int]) -> None:
        self._tallied, self._core, self._counts = tallied, core, counts
        self._tree = Tree(tallied.problem, optimum_only=True, urgent=tallied.fillers)
        self._begin_next()

    @property
    def exhausted(self) -> bool:
        return self._tree.exhausted and not self._counts

    def _begin_next(self) -> None:
        self._count = self._counts.pop(0)
        self._tree.restart(np.append(self._tallied.problem.capacities[:-1], self._count))

    def search(self, best: int, limits: Limits) -> Flags | None:
        m, n, found = *self._tallied.problem.weights.shape, None
        work = min(TREE_WORK, int(JOB_SECONDS / (SECONDS_PER_WORK + SECONDS_PER_ROW * m)))
        while work > 0 and not self.exhausted:
            if self._tree.exhausted:
                self._begin_next()
            x = self._tree.search(self._tallied.goal(best, self._count), work, limits)
            work = self._tree.work_left - RESTART_NODES * (m + 8) * (m + 8 + n)
            if x is not None:
                found = x[: self._core.n]
                best = self._core.value(found)
        return found

    def split(self) -> "_Part | None":
        other = copy.copy(self)
        if self._counts:
            other._tree, other._counts, self._counts = copy.deepcopy(self._tree), self._counts, []
            other._begin_next()
        elif half := self._tree.split():
            other._tree, other._counts = half, []
        else:
            return None
        return other


class Proof:
    """Once `complete`, no selection is worth more than the best that it was told of or gave."""

    def __init__(self, problem: Problem, limits: Limits, sharpened: bool = False) -> None:
        """A `sharpened` proof adds cuts and counts each kind of item, or is not tried if neither applies."""
        self._problem, self._limits, self._sharpened = problem, limits, sharpened
        self._idle: list[_Part] = []
        self._parts = self._most_parts = 0  # idle or at work
        self.open_count, self.jobs = problem.n, 0

    @property
    def complete(self) -> bool:
        return self._parts == 0 < self._most_parts

    def narrow(self, root: Guide, best: int) -> None:
        """Plant the tree as soon as few enough items are open."""
        items = guides.open_items(self._problem, root, best)
        self.open_count = len(items)
        if self._most_parts or len(items) > Tree.MAX_ITEMS or self._problem.m > Tree.MAX_ROWS:
            return
        core, others = self._problem.remainder(items, root.leaders)
        kinds = np.zeros((0, core.n), dtype=bool)
        if self._sharpened:
            kinds, core = (
                tallies.kinds(core),
                cuts.tightened(core, best - self._problem.value(others), self._limits),
            )
            if core.m == self._problem.m and not len(kinds):
                return
        # In a large sparse problem many counts are about as good, so one tree takes them all.
        by_count = core.n <= PROVABLE_ITEMS or 2 * int(np.count_nonzero(core.weights)) > core.weights.size
        tallied = tallies.tallied(core, kinds, by_count)
        self._most_parts = Tree.room_for(tallied.problem, self._limits.bytes // 8)
        if self._most_parts:
            likeliest = int(root.start.sum() - others.sum())
            counts = sorted(range(core.n + 1), key=lambda count: abs(count - likeliest))
            self._items, self._others = items, others
            self._idle, self._parts = [_Part(tallied, core, counts if by_count else [core.n])], 1

    def job(self, best: int, workers: int) -> Job | None:
        if not self._idle:
            return None
        part, self.jobs = self._idle.pop(0), self.jobs + 1
        wanted = not self._idle and self._parts < min(2 * workers - 1, self._most_parts)
        if wanted and (other := part.split()):
            self._idle.append(other)
            self._parts += 1

        def run() -> Flags | None:
            found = part.search(best - self._problem.value(self._others), self._limits)
            if found is None:
                return None
            whole = self._others.copy()
            whole[self._items] = found
            return whole

        def finish() -> None:
            if part.exhausted:
                self._parts -= 1
            else:
                self._idle.append(part)

        return Job(run, JOB_SECONDS, tree.KERNELS, finish)
