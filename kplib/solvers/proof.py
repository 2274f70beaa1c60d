"""Branch and bound on the items that are still open, shared out among the workers."""

from kplib.solvers import guides, tree
from kplib.solvers.crew import JOB_SECONDS, Job
from kplib.solvers.guides import Guide
from kplib.solvers.limits import Limits
from kplib.solvers.problem import Flags, Problem
from kplib.solvers.tree import Tree

SECONDS_PER_WORK, SECONDS_PER_ROW = 3e-9, 2e-10  # more rows take more pivots


class Proof:
    """Once `complete`, no selection is worth more than the best that it was told of or gave."""

    def __init__(self, problem: Problem, limits: Limits) -> None:
        self._problem, self._limits = problem, limits
        self._idle: list[Tree] = []
        self._trees = 0  # idle or at work
        self._planted = False
        self.open_count = problem.n

    @property
    def complete(self) -> bool:
        return self._planted and self._trees == 0

    def narrow(self, root: Guide, best: int) -> None:
        """Plant the tree as soon as few enough items are open."""
        items = guides.open_items(self._problem, root, best)
        self.open_count = len(items)
        if not self._planted and len(items) <= Tree.MAX_ITEMS:
            self._items, (self._core, self._others) = items, self._problem.remainder(items, root.leaders)
            if Tree.can_hold(self._core, self._limits.bytes):
                self._idle, self._trees, self._planted = [Tree(self._core, optimum_only=True)], 1, True

    def job(self, x: Flags, best: int, workers: int) -> Job | None:
        if not self._idle:
            return None
        part = self._idle.pop(0)
        spare_bytes = self._limits.bytes // 4 // (self._trees + 1)
        wanted = not self._idle and self._trees < 2 * workers - 1
        if wanted and Tree.can_hold(self._core, spare_bytes) and (other := part.split()):
            self._idle.append(other)
            self._trees += 1

        def run() -> Flags | None:
            to_beat = best - self._problem.value(self._others)
            work = int(JOB_SECONDS / (SECONDS_PER_WORK + SECONDS_PER_ROW * self._core.m))
            found = part.search(to_beat, work, self._limits)
            if found is None:
                return None
            whole = self._others.copy()
            whole[self._items] = found
            return whole

        def finish() -> None:
            if part.exhausted:
                self._trees -= 1
            else:
                self._idle.append(part)

        return Job(run, JOB_SECONDS, tree.KERNELS, finish)
