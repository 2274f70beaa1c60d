"""Runs in a pool of processes, for algorithms in plain Python: they hold the GIL, so threads do not help."""

import logging
import os
import sys
from collections import deque
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, wait
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

from kplib.errors import InputError
from kplib.experiments.cluster import PROCESSES, THREADS, next_task, on_cluster
from kplib.experiments.pace import Pace
from kplib.experiments.plan import Run, Series
from kplib.experiments.records import Finished, origin
from kplib.experiments.threads import POLL_SECONDS, on_threads
from kplib.metaheuristics import parcels
from kplib.metaheuristics.custom import CustomAlgorithm

Source = Generator[list[Finished], None, None]

_TASK_SECONDS = 0.05  # long enough to hide the sending, short enough for all workers to end together
_IDLE_SECONDS = 30  # after which a worker exits

_idle: list[tuple[Any, Any]] = []  # the last pool, and what it suits
_log = logging.getLogger("kplib")


class _Failed(Exception):
    """A run could not be sent to a worker, or raised an error there."""


def scheduled(runs: Sequence[Run], workers: int, scheduler: Any, pace: Pace) -> Source:
    """Yield what has finished, wherever `scheduler` has it computed. Closing the generator stops the runs."""
    if scheduler not in (None, THREADS, PROCESSES):
        yield from on_cluster(runs, scheduler, pace)
        return
    apart = {series for series in {run.series for run in runs} if _wants_process(series, scheduler)}
    if scheduler is None and min(workers, sum(run.series in apart for run in runs)) < 2:
        apart = set()
    yield from on_threads([run for run in runs if run.series not in apart], workers)
    left = dict.fromkeys(run for run in runs if run.series in apart)
    while left:
        try:
            yield from _on_processes(left, workers, pace)
            return
        except _Failed as failure:
            failed, reason = failure.args
        # Here an error has its own traceback, and can be debugged.
        yield from on_threads([failed], 1)
        _log.warning("%s runs on threads, since it failed in another process: %s", failed.series.name, reason)
        alike = [run for run in left if run.series.setup.behaviour == failed.series.setup.behaviour]
        yield from on_threads([run for run in alike if run != failed], workers)
        for run in alike:
            del left[run]


def _wants_process(series: Series, scheduler: Any) -> bool:
    algorithm, given = series.setup.description, series.batch.algorithm
    if type(algorithm) is not CustomAlgorithm or algorithm.is_compiled:  # its subclasses wrap kplib's solvers
        return False
    is_file = isinstance(given, str) and given.rpartition(":")[0].endswith(".py")
    return scheduler == PROCESSES or (scheduler is None and is_file)


def _on_processes(left: dict[Run, None], workers: int, pace: Pace) -> Source:
    """Takes each run out of `left` as it finishes."""
    waiting, packed, here = deque(left), cache(lambda series: parcels.packed(series.setup)), origin()
    flying: dict[Any, list[Run]] = {}
    with _pool(min(workers, len(left)), {run.series.setup.behaviour for run in left}) as pool:
        while waiting or flying:
            with _explained(next(iter(left))):
                while waiting and len(flying) < 2 * workers:
                    task = next_task(waiting, pace, _TASK_SECONDS)
                    series, seeds = task[0].series, [run.key.seed for run in task]
                    try:
                        parcel = packed(series)
                    except Exception as error:
                        raise _Failed(task[0], error) from None
                    flying[pool.submit(parcels.attempt_all, parcel, series.subject.data, seeds)] = task
                done = [
                    (flying.pop(each), each.result())
                    for each in wait(flying, POLL_SECONDS, FIRST_COMPLETED).done
                ]
            finished = [
                Finished(run, result, here)
                for task, (results, _) in done
                for run, result in zip(task, results, strict=False)
            ]
            for each in finished:
                del left[each.run]
            yield finished
            for task, (results, reason) in done:
                if reason:
                    raise _Failed(task[len(results)], reason)


@contextmanager
def _explained(oldest: Run) -> Iterator[None]:
    try:
        yield
    except BrokenExecutor:
        raise InputError(
            f"A worker process died in or after {oldest}. It may have run out of memory. "
            "With a store, asking again resumes."
        ) from None


@contextmanager
def _pool(workers: int, behaviours: set[str]) -> Iterator[Any]:
    """A worker takes a second to start, so a pool that ends well is kept for the next experiment like it."""
    from loky import ProcessPoolExecutor

    # Workers inherit the surroundings, and keep the modules that an algorithm has imported.
    suits, pool = (workers, behaviours, Path.cwd(), [*sys.path], {**os.environ}), None
    with suppress(IndexError):
        suited, pool = _idle.pop()
        if suited != suits or not _is_alive(pool):
            pool = pool.shutdown(kill_workers=True)
    pool = pool or ProcessPoolExecutor(
        workers, timeout=_IDLE_SECONDS, initializer=parcels.serve, initargs=(os.getpid(),)
    )
    try:
        yield pool
    except BaseException:
        pool.shutdown(kill_workers=True)
        raise
    _idle.append((suits, pool))


def _is_alive(pool: Any) -> bool:
    try:
        pool.submit(int)
    except BrokenExecutor:
        return False
    return True
