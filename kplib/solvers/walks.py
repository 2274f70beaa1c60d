"""Where the tabu search walks.

Good solutions differ from the relaxation in few items, and pack nearly as many. So there is one
relaxation for each promising number of items, and each walk is confined to items that its relaxation
is least sure of, drawn afresh every time.
"""

import numpy as np

from kplib.solvers import guides, tabu
from kplib.solvers.bounds import relax
from kplib.solvers.crew import Job
from kplib.solvers.guides import Guide
from kplib.solvers.limits import Limits
from kplib.solvers.problem import Flags, Problem

CORE_EXTRA, MAX_CORE = (20, 45), 256  # a core has one item for each constraint, and this many more
CORE_NOISE = 0.4  # of the logarithm of each regret
WALK_STEPS, WALK_WORK = 10_000, 5 * 10**8
SHARE_FROM_BEST, SHARE_FROM_ROOT = 0.3, 0.05  # of the walks; the others start from a counted relaxation
COUNT_OFFSETS, COUNTED_ENTRIES = (0, -1, 1, -2, 2, -3, 3, -4, 4), 100_000
# Rough costs, which only divide the time between the methods.
SECONDS_PER_STEP, SECONDS_PER_WORK, SECONDS_PER_ENTRY = 4e-7, 1.5e-11, 1e-6


class Walks:
    def __init__(self, problem: Problem, root: Guide, rng: np.random.Generator, limits: Limits) -> None:
        self._problem, self.root, self._rng, self._limits = problem, root, rng, limits
        self._counted: list[Guide] = []
        self._entries = guides.entries(problem)
        self._offsets = (
            list(COUNT_OFFSETS) if self._entries <= min(COUNTED_ENTRIES, guides.most_entries(limits)) else []
        )
        self._credit = 0.0  # seconds of walking that no relaxation has matched yet

    def job(self, x: Flags, best: int) -> Job:
        relaxing = self._entries * SECONDS_PER_ENTRY
        if self._offsets and self._credit >= relaxing:
            self._credit -= relaxing
            return self._counting(self._offsets.pop(0), best, relaxing)
        problem, rng = self._problem, np.random.default_rng(self._rng.integers(2**63))
        guide, start = self._start(x, best)
        size = min(problem.n, MAX_CORE, problem.m + int(rng.integers(*CORE_EXTRA)))
        steps = min(WALK_STEPS, 10 * size**2, 1 + WALK_WORK // (size**2 * problem.m))
        seconds = steps * (SECONDS_PER_STEP + SECONDS_PER_WORK * size**2 * problem.m)
        self._credit += seconds
        return Job(lambda: self._walk(guide, start, size, steps, best, rng), seconds, tabu.KERNELS)

    def _counting(self, offset: int, best: int, seconds: float) -> Job:
        """Relax with the number of items prescribed, outwards from the root's, while that may pay."""
        count, solved = int(self.root.start.sum()) + offset, []

        def run() -> None:
            if relaxation := relax(self._problem, self._limits.remaining, count):
                solved.append(guides.guide(self._problem, relaxation))

        def finish() -> None:
            if solved and solved[0].value > best:
                self._counted += solved
            else:
                self._offsets = [each for each in self._offsets if each * offset <= 0]

        return Job(run, seconds, finish=finish)

    def _start(self, x: Flags, best: int) -> tuple[Guide, Flags]:
        draw = self._rng.random()
        if draw < SHARE_FROM_BEST:
            return next((each for each in self._counted if each.start.sum() == x.sum()), self.root), x
        leads = np.array([max(each.value - best, 0.0) for each in self._counted]) ** 6
        if draw < SHARE_FROM_BEST + SHARE_FROM_ROOT or not leads.any():
            return self.root, self.root.start
        guide = self._counted[self._rng.choice(len(leads), p=leads / leads.sum())]
        return guide, guide.start

    def _walk(
        self, guide: Guide, start: Flags, size: int, steps: int, best: int, rng: np.random.Generator
    ) -> Flags | None:
        problem = self._problem
        certainty = guide.regrets * (start == guide.leaders) + 1e-9 * problem.profits.mean()
        items = np.sort((certainty * rng.lognormal(0, CORE_NOISE, problem.n)).argpartition(size - 1)[:size])
        if problem.has_rivals:
            items = np.union1d(items, np.flatnonzero(start & np.isin(problem.groups, problem.groups[items])))
        core, x = problem.remainder(items, start)

        # An overload counts by its price, but no constraint is ignored.
        typical = np.maximum(core.weights.mean(axis=1), 1.0)
        importance = guide.prices * typical
        scales = (importance / (importance.mean() or 1.0) + 0.3) / typical
        found = tabu.improve(core, start[items], best - problem.value(x), scales, steps, rng, self._limits)
        if found is None:
            return None
        x[items] = found
        return x
