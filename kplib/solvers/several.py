"""The solver for several constraints: tabu search on small cores, taking turns with branch and bound.

Good solutions differ from the relaxation in few items, and pack nearly as many. So there is one
relaxation for each promising number of items, and each walk is confined to items that its relaxation
is least sure of, drawn afresh every time.
"""

import numpy as np

from kplib.solvers import guides, tabu
from kplib.solvers.bounds import priced_bound, relax
from kplib.solvers.guides import Guide
from kplib.solvers.limits import Limits
from kplib.solvers.problem import Answer, Flags, Integers, Problem
from kplib.solvers.tree import Tree

CORE_EXTRA, MAX_CORE = (20, 45), 256  # a core has one item for each constraint, and this many more
CORE_NOISE = 0.4  # of the logarithm of each regret
WALK_STEPS, WALK_WORK = 10_000, 10**9
SHARE_FROM_BEST, SHARE_FROM_ROOT = 0.3, 0.05  # of the walks; the others start from a counted relaxation
TREE_WORK = 2 * 10**6
PROVABLE_ITEMS = 110  # with no more open items than this, the tree gets most of the time


def solve_by_search(problem: Problem, limits: Limits, seed: int) -> Answer:
    return _Search(problem, limits, np.random.default_rng(seed)).run()


class _Search:
    def __init__(self, problem: Problem, limits: Limits, rng: np.random.Generator) -> None:
        self.problem, self.limits, self.rng = problem, limits, rng
        self.root = guides.root_guide(problem, limits)
        self.bound = min(int(priced_bound(problem, self.root.prices)), int(problem.profits.sum()))
        self.x = guides.greedy(problem, self.root, limits)
        self.best = problem.value(self.x)
        self.counted: list[Guide] = []
        self.tree: tuple[Tree, Integers, Flags] | None = None  # with its items, and the others
        self.tree_share = 0.0

    @property
    def running(self) -> bool:
        return self.best < self.bound and self.limits.remaining > 0

    def run(self) -> Answer:
        walks, tree_seconds = 0, 0.0
        while self.running:
            if walks == 2:  # easy problems are over by now
                self._relax_by_count()
            self._walk()
            walks += 1
            self._plant()
            while self.running and tree_seconds < self.tree_share * self.limits.elapsed:
                before = self.limits.elapsed
                self._branch()
                tree_seconds += self.limits.elapsed - before
        return Answer(self.x, self.bound)

    def _accept(self, items: Integers, found: Flags | None, others: Flags) -> None:
        if found is not None:
            self.x = others.copy()
            self.x[items] = found
            self.best = self.problem.value(self.x)

    def _relax_by_count(self) -> None:
        """Relax with the number of items prescribed, outwards from the root's, while that may pay."""
        if not guides.is_small(self.problem, self.limits):
            return
        middle = int(self.root.start.sum())
        spare_seconds = 0.8 * self.limits.remaining
        directions = {-1, 0, 1}
        for offset in (0, -1, 1, -2, 2, -3, 3, -4, 4):
            direction, seconds = int(np.sign(offset)), self.limits.remaining - spare_seconds
            if direction in directions and seconds > 0:
                relaxation = relax(self.problem, seconds, middle + offset)
                if relaxation and (guide := guides.guide(self.problem, relaxation)).value > self.best:
                    self.counted.append(guide)
                else:
                    directions.remove(direction)

    def _start(self) -> tuple[Guide, Flags]:
        draw = self.rng.random()
        if draw < SHARE_FROM_BEST:
            count = self.x.sum()
            return next((each for each in self.counted if each.start.sum() == count), self.root), self.x
        leads = np.array([max(each.value - self.best, 0.0) for each in self.counted]) ** 6
        if draw < SHARE_FROM_BEST + SHARE_FROM_ROOT or not leads.any():
            return self.root, self.root.start
        guide = self.counted[self.rng.choice(len(leads), p=leads / leads.sum())]
        return guide, guide.start

    def _walk(self) -> None:
        problem, rng = self.problem, self.rng
        guide, start = self._start()
        size = min(problem.n, MAX_CORE, problem.m + int(rng.integers(*CORE_EXTRA)))
        certainty = guide.regrets * (start == guide.leaders) + 1e-9 * problem.profits.mean()
        items = np.sort((certainty * rng.lognormal(0, CORE_NOISE, problem.n)).argpartition(size - 1)[:size])
        if problem.has_rivals:
            items = np.union1d(items, np.flatnonzero(start & np.isin(problem.groups, problem.groups[items])))
        core, others = problem.remainder(items, start)

        # An overload counts by its price, but no constraint is ignored.
        typical = np.maximum(core.weights.mean(axis=1), 1.0)
        importance = guide.prices * typical
        scales = (importance / (importance.mean() or 1.0) + 0.3) / typical
        steps = min(WALK_STEPS, 10 * core.n**2, 1 + WALK_WORK // (core.n**2 * core.m))
        to_beat = self.best - problem.value(others)
        self._accept(
            items, tabu.improve(core, start[items], to_beat, scales, steps, rng, self.limits), others
        )

    def _plant(self) -> None:
        """Start the tree once few enough items are open, and set its share of the time."""
        items = guides.open_items(self.problem, self.root, self.best)
        if self.tree is None and len(items) <= Tree.MAX_ITEMS:
            core, others = self.problem.remainder(items, self.root.leaders)
            if Tree.can_hold(core, self.limits.bytes):
                self.tree = Tree(core), items, others
        if self.tree is not None:
            self.tree_share = 0.7 if len(items) <= PROVABLE_ITEMS else 0.1

    def _branch(self) -> None:
        assert self.tree is not None
        tree, items, others = self.tree
        self._accept(
            items, tree.search(self.best - self.problem.value(others), TREE_WORK, self.limits), others
        )
        if tree.exhausted:
            self.bound = self.best
