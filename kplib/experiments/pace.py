"""How long runs will take, learnt from those that have finished."""

import time
from collections import defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path

import pyarrow.parquet as pq
from numba.core import event

from kplib.experiments.plan import Run, Series
from kplib.experiments.records import Finished

_TYPICAL_POPULATION = 50
_TYPICAL_ITEMS_A_SECOND = 10**9
_ITEMS_OF_OVERHEAD = 100  # an evaluation of no items costs about as much as so many items add
_TELLING_SHARE, _TELLING_SECONDS = 0.05, 20  # an estimate waits for either, as the first runs mislead
_SMOOTHING = 0.15  # the time constant of a `Countdown`, as a share of the time left
_PAUSE_SECONDS = 0.5  # the longest pause between the steps of one compilation


class _Compiler(event.Listener):
    """Notes when Numba is at work. Loading code from the cache does not count."""

    def __init__(self) -> None:
        self._steps, self._ended = 0, -_PAUSE_SECONDS

    def on_start(self, step: event.Event) -> None:
        self._steps += 1

    def on_end(self, step: event.Event) -> None:
        self._steps, self._ended = self._steps - 1, time.monotonic()

    @property
    def is_busy(self) -> bool:
        return self._steps > 0 or time.monotonic() < self._ended + _PAUSE_SECONDS


compiler = _Compiler()
event.register("numba:run_pass", compiler)


class Pace:
    """A run's work is its evaluations times its items, and each algorithm has its own speed."""

    def __init__(self, runs: Iterable[Run]) -> None:
        self._work_left: dict[str, float] = defaultdict(float)
        self._work_done: dict[str, float] = defaultdict(float)
        self._seconds: dict[str, float] = defaultdict(float)
        self._looked = time.monotonic()
        self._waited = self._computed = 0.0  # by the wall's clock and by the runs', apart from compiling
        for run in runs:
            self._work_left[run.series.name] += _work(run.series)

    def record(self, finished: Iterable[Finished]) -> None:
        """Call this several times a second, also when nothing has finished."""
        counts = bool(self._seconds) and not compiler.is_busy  # a cluster compiles before its first run
        before, self._looked = self._looked, time.monotonic()
        self._waited += counts * (self._looked - before)
        for run, result, _ in finished:
            name, work = run.series.name, _work(run.series)
            self._work_left[name] -= work
            self._work_done[name] += work
            self._seconds[name] += result.seconds
            self._computed += counts * result.seconds

    def seconds_a_run(self, series: Series) -> float | None:
        """None until the algorithm has finished a run."""
        return _work(series) * self._cost(series.name) if series.name in self._seconds else None

    def seconds_left(self) -> float | None:
        done, left = sum(self._work_done.values()), sum(self._work_left.values())
        is_telling = done >= _TELLING_SHARE * (done + left) or self._waited >= _TELLING_SECONDS
        if not (is_telling and self._computed):
            return None
        ahead = sum(work * self._cost(name) for name, work in self._work_left.items())
        return max(0.0, ahead * self._waited / self._computed)

    def _cost(self, name: str) -> float:
        known = [name] if name in self._seconds else list(self._seconds)
        return sum(self._seconds[each] for each in known) / sum(self._work_done[each] for each in known)


class Countdown:
    """A steady time left. It falls with the clock, and moves only gradually towards each new estimate."""

    def __init__(self) -> None:
        self._end: float | None = None
        self._updated = time.monotonic()

    def towards(self, estimate: float | None) -> float | None:
        before, now = self._updated, time.monotonic()
        self._updated = now
        if estimate is None:
            return None
        left = estimate if self._end is None else self._end - now
        # Exponential smoothing. Its time constant shrinks with the time left, so the two meet at the end.
        weight = min(1.0, (now - before) / max(1.0, _SMOOTHING * min(left, estimate)))
        self._end = now + max(0.0, left + weight * (estimate - left))
        return self._end - now


def expected_seconds(runs: Sequence[Run], recorded: Path) -> list[float]:
    """For each run, what runs like it took in the export `recorded`, or else what its work suggests."""
    known: dict[tuple[str, str], float] = {}
    if runs and recorded.is_file():
        table = pq.read_table(recorded, columns=["fingerprint", "setting", "seconds"])
        known = table.to_pandas().groupby(["fingerprint", "setting"])["seconds"].mean().to_dict()
    return [known.get(run.key[:2]) or _work(run.series) / _TYPICAL_ITEMS_A_SECOND for run in runs]


def _work(series: Series) -> float:
    budget, n = series.setup.budget, series.subject.n + _ITEMS_OF_OVERHEAD
    limits = [
        (budget.evaluations or 0) * n,
        (budget.generations or 0) * _TYPICAL_POPULATION * n,
        (budget.seconds or 0) * _TYPICAL_ITEMS_A_SECOND,
    ]
    return min(filter(None, limits), default=n)
