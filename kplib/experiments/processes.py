"""Runs in a pool of processes, for algorithms in plain Python: they hold the GIL, so threads do not help."""

import logging
import os
import signal
import sys
import warnings
from collections import deque
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, wait
from contextlib import closing, contextmanager, suppress
from functools import cache
from multiprocessing import resource_tracker
from pathlib import Path
from typing import Any

from kplib.errors import InputError
from kplib.experiments.cluster import PROCESSES, THREADS, next_task, on_cluster
from kplib.experiments.pace import Pace
from kplib.experiments.plan import Run, Series
from kplib.experiments.records import Finished, origin
from kplib.experiments.threads import POLL_SECONDS, on_threads
from kplib.metaheuristics import remote
from kplib.metaheuristics.custom import CustomAlgorithm

Source = Generator[list[Finished], None, None]
Failure = tuple[Run, str] | None

_TASK_SECONDS = 0.05  # long enough to hide the sending, short enough for all workers to end together
_IDLE_SECONDS = 30  # after which a worker exits

_idle: list[tuple[Any, Any]] = []  # the last pool, and what it suits
_log = logging.getLogger("kplib")
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_idle.clear)  # a pool's threads do not survive a fork


def scheduled(runs: Sequence[Run], workers: int, scheduler: Any, pace: Pace) -> Source:
    """Yield what has finished, wherever `scheduler` has it computed. Closing the generator stops the runs."""
    issued = set()
    with closing(_computed(runs, workers, scheduler, pace)) as source:
        for finished in source:
            yield finished  # first, so that the runs are kept even if a warning is made an error
            for warning in (warning for each in finished for warning in each.result.warnings):
                if str(warning) not in issued:
                    issued.add(str(warning))
                    warnings.warn(warning, stacklevel=1)


def _computed(runs: Sequence[Run], workers: int, scheduler: Any, pace: Pace) -> Source:
    if scheduler not in (None, THREADS, PROCESSES):
        yield from on_cluster(runs, scheduler, pace)
        return
    apart = {series for series in {run.series for run in runs} if _wants_process(series, scheduler)}
    if scheduler is None and min(workers, sum(run.series in apart for run in runs)) < 2:
        apart = set()
    yield from on_threads([run for run in runs if run.series not in apart], workers)
    left = dict.fromkeys(run for run in runs if run.series in apart)
    while left and (failure := (yield from _on_processes(left, workers, pace))):
        failed, reason = failure
        # Here an error has its own traceback, and can be debugged.
        yield from on_threads([failed], 1)
        _log.warning(
            "%s runs on threads, since another process could not run it: %s", failed.series.name, reason
        )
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


def _on_processes(
    left: dict[Run, None], workers: int, pace: Pace
) -> Generator[list[Finished], None, Failure]:
    """Take each run out of `left` as it finishes, up to the first that fails."""
    waiting, packed, here = deque(left), cache(lambda series: remote.pickle_setup(series.setup)), origin()
    flying: dict[Any, list[Run]] = {}
    task = [waiting[0]]
    try:
        with _pool(min(workers, len(left)), {run.series.setup.behaviour for run in left}) as pool:
            while waiting or flying:
                while waiting and len(flying) < 2 * workers:
                    task = next_task(waiting, pace, _TASK_SECONDS)
                    series, seeds = task[0].series, [run.key.seed for run in task]
                    with _interrupts_held():
                        sent = pool.submit(remote.execute_all, packed(series), series.subject.data, seeds)
                    flying[sent] = task
                yield []
                for future in wait(flying, POLL_SECONDS, FIRST_COMPLETED).done:
                    task, (results, reason) = flying.pop(future), future.result()
                    finished = [Finished(run, each, here) for run, each in zip(task, results, strict=False)]
                    for _ in finished:
                        del left[task.pop(0)]
                    yield finished
                    if reason:
                        raise RuntimeError(reason)
    except BrokenExecutor:
        raise InputError(
            f"A worker process died in or after {next(iter(left))}. It may have run out of memory. "
            "With a store, asking again resumes."
        ) from None
    except Exception as error:  # the run's own, or it cannot be sent, or this process may start no others
        return task[0], str(error)
    return None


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
    pool = pool or ProcessPoolExecutor(workers, timeout=_IDLE_SECONDS, initializer=remote.start_worker)
    try:
        yield pool
    except BaseException:
        pool.shutdown(kill_workers=True)
        raise
    _idle.append((suits, pool))


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """A worker that starts meanwhile inherits this, so Ctrl-C cannot break its imports with a traceback."""
    if sys.platform == "win32":
        yield
        return
    resource_tracker.ensure_running()  # its own start would let the signal through again
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _is_alive(pool: Any) -> bool:
    try:
        with _interrupts_held():
            pool.submit(int)
    except BrokenExecutor:
        return False
    return True
