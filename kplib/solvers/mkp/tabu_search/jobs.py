"""Where the tabu search walks.

Good selections differ from the linear relaxation in few items, and pack nearly as many. So there is one
relaxation with Σ x_j = k for each promising cardinality k (Vasquez and Hao, 2001). Each walk is confined to a
core of items with small losses under its relaxation, drawn afresh every time.
"""

import numpy as np

from kplib.solvers.bounds import relax
from kplib.solvers.knapsack import Flags, Knapsack, completed
from kplib.solvers.limits import Limits
from kplib.solvers.mkp import root_lp
from kplib.solvers.mkp.job_pool import PoolJob
from kplib.solvers.mkp.root_lp import PricedItems
from kplib.solvers.mkp.tabu_search import walk

CORE_EXTRA, MAX_CORE = (20, 45), 256  # a core has one item for each constraint, and this many more
CORE_NOISE = 0.4  # of the logarithm of each loss
WALK_STEPS, WALK_WORK = 10_000, 5 * 10**8
SHARE_FROM_BEST, SHARE_FROM_ROOT = 0.3, 0.05  # of the walks; the others start at a given cardinality
COUNT_OFFSETS, COUNTED_ENTRIES = (0, -1, 1, -2, 2, -3, 3, -4, 4), 100_000
# Rough costs, which only divide the time between the methods.
SECONDS_PER_STEP, SECONDS_PER_WORK, SECONDS_PER_ENTRY = 4e-7, 1.5e-11, 1e-6


class TabuSearches:
    def __init__(
        self, problem: Knapsack, root: PricedItems, rng: np.random.Generator, limits: Limits
    ) -> None:
        self._problem, self.root, self._rng, self._limits = problem, root, rng, limits
        self._counted: list[PricedItems] = []
        self._entries = root_lp.entries(problem)
        is_small = self._entries <= COUNTED_ENTRIES and root_lp.is_small(problem, limits)
        self._offsets = list(COUNT_OFFSETS) if is_small else []
        self._credit = 0.0  # seconds of walking that no relaxation has matched yet

    def job(self, x: Flags, incumbent: int) -> PoolJob:
        relaxing = self._entries * SECONDS_PER_ENTRY
        if self._offsets and self._credit >= relaxing:
            self._credit -= relaxing
            return self._counting(self._offsets.pop(0), incumbent, relaxing)
        problem, rng = self._problem, np.random.default_rng(self._rng.integers(2**63))
        lp, start = self._start(x, incumbent)
        size = min(problem.n, MAX_CORE, problem.m + int(rng.integers(*CORE_EXTRA)))
        steps = min(WALK_STEPS, 10 * size**2, 1 + WALK_WORK // (size**2 * problem.m))
        seconds = steps * (SECONDS_PER_STEP + SECONDS_PER_WORK * size**2 * problem.m)
        self._credit += seconds
        return PoolJob(lambda: self._walk(lp, start, size, steps, incumbent, rng), seconds, walk.KERNELS)

    def _counting(self, offset: int, incumbent: int, seconds: float) -> PoolJob:
        """Relax with the number of items prescribed, outwards from the root's, while that may pay."""
        count, solved = int(self.root.start.sum()) + offset, []

        def run() -> None:
            if relaxation := relax(self._problem, self._limits.remaining, count):
                solved.append(root_lp.priced(self._problem, relaxation))

        def finish() -> None:
            if solved and solved[0].value > incumbent:
                self._counted += solved
            else:
                self._offsets = [each for each in self._offsets if each * offset <= 0]

        return PoolJob(run, seconds, finish=finish)

    def _start(self, x: Flags, incumbent: int) -> tuple[PricedItems, Flags]:
        draw = self._rng.random()
        if draw < SHARE_FROM_BEST:
            return next((each for each in self._counted if each.start.sum() == x.sum()), self.root), x
        leads = np.array([max(each.value - incumbent, 0.0) for each in self._counted]) ** 6
        if draw < SHARE_FROM_BEST + SHARE_FROM_ROOT or not leads.any():
            return self.root, self.root.start
        lp = self._counted[self._rng.choice(len(leads), p=leads / leads.sum())]
        return lp, lp.start

    def _walk(
        self, lp: PricedItems, start: Flags, size: int, steps: int, incumbent: int, rng: np.random.Generator
    ) -> Flags | None:
        problem = self._problem
        certainty = lp.losses * (start == lp.preferred) + 1e-9 * problem.profits.mean()
        items = np.sort((certainty * rng.lognormal(0, CORE_NOISE, problem.n)).argpartition(size - 1)[:size])
        if problem.has_groups:
            items = np.union1d(items, np.flatnonzero(start & np.isin(problem.groups, problem.groups[items])))
        core, x = problem.remainder(items, start)

        # An overload counts by its price, but no constraint is ignored.
        typical = np.maximum(core.weights.mean(axis=1), 1.0)
        importance = lp.prices * typical
        scales = (importance / (importance.mean() or 1.0) + 0.3) / typical
        found = walk.improve(
            core, start[items], incumbent - problem.value(x), scales, steps, rng, self._limits
        )
        return completed(x, items, found)
