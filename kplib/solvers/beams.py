"""Which beam searches are run, and how wide.

Each may do about as much work as all before it, until memory is full, and each has a temperature and an
order of its own. Where hardly any selection fits, later ones aim to leave more room; where many do, less.
"""

from collections import deque
from collections.abc import Generator

import numpy as np

from kplib.solvers import beam, levels, odds
from kplib.solvers.crew import JOB_SECONDS, Job
from kplib.solvers.guides import Guide
from kplib.solvers.limits import Limits
from kplib.solvers.odds import Odds
from kplib.solvers.problem import Flags, Problem

MAX_ITEMS, LEAST_BYTES = 2000, 2**21
WARMTH = 1.0, 1.4  # times the temperature of the optimum
LOOSENESS, FITTING_WANTED = (1.2, 12.0), 1000
FIRST_WORK = 500_000  # partial selections


class _Search:
    def __init__(
        self,
        problem: Problem,
        coldest: Odds,
        looseness: float,
        work: float,
        memory: int,
        rng: np.random.Generator,
        limits: Limits,
    ) -> None:
        self.looseness, self.work = looseness, work
        self.outcome: beam.Outcome | None = None

        def steps() -> Generator[float, None, beam.Outcome]:
            warm = odds.at(problem, coldest.temperature * rng.uniform(*WARMTH), coldest.prices, looseness)
            arranged = levels.arranged(problem, warm, rng, limits)
            yield 1e-3 + 1e-7 * problem.n * problem.m
            kept = beam.widths(arranged, problem.m, work, memory)
            return (yield from beam.search(problem, arranged, kept, limits))

        self._steps = steps()

    def advance(self) -> None:
        seconds = 0.0
        try:
            while seconds < JOB_SECONDS:
                seconds += next(self._steps)
        except StopIteration as end:
            self.outcome = end.value


class Beams:
    def __init__(
        self, problem: Problem, root: Guide, workers: int, rng: np.random.Generator, limits: Limits
    ) -> None:
        self._workers, self._rng, self._limits = workers, rng, limits
        self._items = np.sort(np.argsort(root.regrets, kind="stable")[:MAX_ITEMS])
        self._core, self._others = problem.remainder(self._items, root.leaders)
        self._packed = problem.value(self._others)
        suits = odds.suit(problem) and self._core.capacities.min() >= 0
        memory = limits.bytes * 3 // 4  # the rest is for the proof
        self._seats = min(workers + workers // 2, memory // LEAST_BYTES) if suits else 0
        self._bytes = memory // max(self._seats, 1)
        self._coldest: Odds | None = None
        self._cooling = False
        self._paused: deque[_Search] = deque()
        self._looseness, self._work_done = LOOSENESS[0], 0.0
        self.best = 0  # of what the beams have found

    def job(self) -> Job | None:
        if self._seats == 0 or self._cooling:
            return None
        if self._coldest is None:
            return self._cool()
        search = self._paused.popleft() if self._paused else self._next(self._coldest)
        self._seats -= 1

        def run() -> Flags | None:
            search.advance()
            if search.outcome is None or search.outcome.x is None:
                return None
            whole = self._others.copy()
            whole[self._items] = search.outcome.x
            return whole

        return Job(run, JOB_SECONDS, levels.KERNELS + beam.KERNELS, lambda: self._finish(search))

    def _cool(self) -> Job:
        self._cooling = True
        cooled: list[Odds] = []

        def finish() -> None:
            self._cooling, self._coldest = False, cooled[0]

        return Job(lambda: cooled.append(odds.coldest(self._core, self._limits)), JOB_SECONDS, finish=finish)

    def _next(self, coldest: Odds) -> _Search:
        work = FIRST_WORK + self._work_done * 2 / (self._workers + 1)
        rng = np.random.default_rng(self._rng.integers(2**63))
        return _Search(self._core, coldest, self._looseness, work, self._bytes, rng, self._limits)

    def _finish(self, search: _Search) -> None:
        self._seats += 1
        if search.outcome is None:
            self._paused.append(search)
            return
        x, fitting = search.outcome
        if x is not None:
            self.best = max(self.best, self._packed + self._core.value(x))
        self._work_done += search.work if fitting else search.work / 8
        factor = (FITTING_WANTED / (fitting + 1)) ** 0.05
        self._looseness = float(np.clip(search.looseness * factor, *LOOSENESS))
