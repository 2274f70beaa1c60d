"""How long runs will take, learnt from those that have finished."""

import time
from collections import defaultdict
from collections.abc import Iterable

from kplib.experiments.plan import Run, Series
from kplib.experiments.records import Finished

_TYPICAL_POPULATION = 50
_TYPICAL_ITEMS_A_SECOND = 10**9


class Pace:
    """A run's work is its evaluations times its items, and each algorithm has its own speed."""

    def __init__(self, runs: Iterable[Run]) -> None:
        self._work_left: dict[str, float] = defaultdict(float)
        self._work_done: dict[str, float] = defaultdict(float)
        self._seconds: dict[str, float] = defaultdict(float)
        self._first: tuple[float, float] | None = None
        for run in runs:
            self._work_left[run.series.name] += _work(run.series)

    def record(self, finished: Iterable[Finished]) -> None:
        for run, result, _ in finished:
            name, work = run.series.name, _work(run.series)
            self._work_left[name] -= work
            self._work_done[name] += work
            self._seconds[name] += result.seconds
        if self._first is None and self._seconds:  # the wait for the first run is mostly compilation
            self._first = time.monotonic(), sum(self._seconds.values())

    def seconds_a_run(self, series: Series) -> float | None:
        """None until the algorithm has finished a run."""
        return _work(series) * self._cost(series.name) if series.name in self._seconds else None

    def seconds_left(self) -> float | None:
        if self._first is None or (spent := sum(self._seconds.values()) - self._first[1]) <= 0:
            return None
        ahead = sum(work * self._cost(name) for name, work in self._work_left.items())
        return max(0.0, ahead * (time.monotonic() - self._first[0]) / spent)

    def _cost(self, name: str) -> float:
        known = [name] if name in self._seconds else list(self._seconds)
        return sum(self._seconds[each] for each in known) / sum(self._work_done[each] for each in known)


def _work(series: Series) -> float:
    budget, n = series.setup.budget, series.subject.n
    limits = [
        (budget.evaluations or 0) * n,
        (budget.generations or 0) * _TYPICAL_POPULATION * n,
        (budget.seconds or 0) * _TYPICAL_ITEMS_A_SECOND,
    ]
    return min(filter(None, limits), default=n)
