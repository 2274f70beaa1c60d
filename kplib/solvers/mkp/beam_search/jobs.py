"""Which beam searches are run, and how wide.

Each may do about as much work as all before it, until memory is full, and each has a temperature and an
order of its own. Where hardly any selection fits, later ones aim to leave more room; where many do, less.

Beams of one width mostly find the same selections. So once memory is full, each is thinned: it follows
only every k-th partial selection, and k grows with their number.
"""

from collections import deque
from collections.abc import Generator
from dataclasses import dataclass

import numpy as np

from kplib.solvers.knapsack import Flags, Knapsack, completed
from kplib.solvers.limits import Limits
from kplib.solvers.mkp.beam_search import beam, levels, mean_field
from kplib.solvers.mkp.beam_search.mean_field import MeanField
from kplib.solvers.mkp.job_pool import JOB_SECONDS, PoolJob
from kplib.solvers.mkp.root_lp import PricedItems

MAX_ITEMS, LEAST_BYTES = 2000, 2**21
WARMTH = 1.0, 1.4  # times the temperature of the optimum
LOOSENESS, FITTING_WANTED = (1.2, 12.0), 1000
FIRST_WORK = 500_000  # partial selections
THINNING = 0.6  # k is this power of the work that is due, divided by the work that memory allows


@dataclass
class _PausedBeam:
    steps: Generator[float, None, beam.BeamResult]
    looseness: float
    work: float
    outcome: beam.BeamResult | None = None

    def advance(self) -> None:
        seconds = 0.0
        try:
            while seconds < JOB_SECONDS:
                seconds += next(self.steps)
        except StopIteration as end:
            self.outcome = end.value


class BeamSearches:
    def __init__(
        self, problem: Knapsack, root: PricedItems, workers: int, rng: np.random.Generator, limits: Limits
    ) -> None:
        self._workers, self._rng, self._limits = workers, rng, limits
        self._items = np.sort(np.argsort(root.losses, kind="stable")[:MAX_ITEMS])
        self._core, self._others = problem.remainder(self._items, root.preferred)
        self._packed = problem.value(self._others)
        suits = mean_field.suits(problem) and self._core.capacities.min() >= 0
        memory = limits.bytes * 3 // 4  # the rest is for the proof
        self._seats = min(workers + workers // 2, memory // LEAST_BYTES) if suits else 0
        self._bytes = memory // max(self._seats, 1)
        self._coldest: MeanField | None = None
        self._cooling = False
        self._paused: deque[_PausedBeam] = deque()
        self._looseness, self._work_done = LOOSENESS[0], 0.0
        self.best = 0  # of what the beams have found

    def job(self) -> PoolJob | None:
        if self._seats == 0 or self._cooling:
            return None
        if self._coldest is None:
            return self._cool()
        search = self._paused.popleft() if self._paused else self._next(self._coldest)
        self._seats -= 1

        def run() -> Flags | None:
            search.advance()
            return completed(self._others, self._items, search.outcome.x) if search.outcome else None

        return PoolJob(run, JOB_SECONDS, levels.KERNELS + beam.KERNELS, lambda: self._finish(search))

    def _cool(self) -> PoolJob:
        self._cooling, core, limits = True, self._core, self._limits
        cooled: list[MeanField] = []

        def finish() -> None:
            self._cooling, self._coldest = False, cooled[0]

        return PoolJob(lambda: cooled.append(mean_field.coldest(core, limits)), JOB_SECONDS, finish=finish)

    def _next(self, coldest: MeanField) -> _PausedBeam:
        core, looseness = self._core, self._looseness
        work = FIRST_WORK + self._work_done * 2 / (self._workers + 1)
        rng = np.random.default_rng(self._rng.integers(2**63))

        def steps() -> Generator[float, None, beam.BeamResult]:
            warm = mean_field.at(core, coldest.temperature * rng.uniform(*WARMTH), coldest.prices, looseness)
            arranged = levels.arranged(core, warm, rng, self._limits)
            yield 1e-3 + 1e-7 * core.n * core.m
            kept = beam.widths(arranged, core.m, work, self._bytes)
            search.work = min(work, float(kept.sum()))
            stride = round((work / search.work) ** THINNING)
            part = slice(int(rng.integers(stride)), None, stride)
            return (yield from beam.search(core, arranged, kept, self._limits, part))

        search = _PausedBeam(steps(), looseness, work)
        return search

    def _finish(self, search: _PausedBeam) -> None:
        self._limits.note("beam search")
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
