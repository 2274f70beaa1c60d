"""Runs on a Dask cluster. Instances and algorithms travel with the tasks, and results come back here."""

import pickle
import queue
import time
import uuid
from collections import deque
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from functools import cache
from typing import Any

from kplib.errors import InputError
from kplib.experiments.pace import Pace
from kplib.experiments.plan import Run
from kplib.experiments.records import Finished, Origin, origin
from kplib.experiments.threads import POLL_SECONDS
from kplib.kernels.cache.digests import run_digest
from kplib.metaheuristics import Result, execute, remote
from kplib.problems.instance import Instance

THREADS, PROCESSES = "threads", "processes"  # the schedulers that need no cluster

_CONNECT_SECONDS = 10
_TASK_SECONDS = 0.5  # long enough to hide Dask's overhead, short enough to lose little and stop soon
_MOST_RUNS_A_TASK = 500
_TASKS_A_THREAD = 4
_RECOUNT_SECONDS = 2.0


def on_cluster(runs: Sequence[Run], scheduler: Any, pace: Pace) -> Generator[list[Finished], None, None]:
    """Yield what has finished, several times a second. Closing the generator cancels the rest."""
    waiting = deque(runs)
    flying: dict[Any, list[Run]] = {}
    landed: queue.SimpleQueue[Any] = queue.SimpleQueue()
    instances: dict[str, Any] = {}
    packed = cache(lambda series: remote.pickle_setup(series.setup))
    threads, recount_at = 0, 0.0
    with connected(scheduler) as client:
        try:
            while waiting or flying:
                if client.status != "running":
                    raise ConnectionError(f"the client is {client.status}")
                if time.monotonic() >= recount_at:  # workers come and go
                    threads, recount_at = sum(client.nthreads().values()), time.monotonic() + _RECOUNT_SECONDS
                while waiting and len(flying) < _TASKS_A_THREAD * max(1, threads):
                    task = next_task(waiting, pace, _TASK_SECONDS)
                    future = _submit(client, task, packed(task[0].series), instances)
                    flying[future] = task
                    future.add_done_callback(landed.put)
                try:
                    future = landed.get(timeout=POLL_SECONDS)
                except queue.Empty:
                    yield []
                else:
                    yield _results(future, flying.pop(future))
        except Exception as error:
            if client.status == "running" and not _is_lost_connection(error):
                raise
            raise ConnectionError(
                f"Lost the Dask scheduler ({error}). With a store, asking again resumes."
            ) from None
        finally:
            for future in [*flying, *instances.values()]:
                future.release()


@contextmanager
def connected(scheduler: Any) -> Iterator[Any]:
    """A Client for an address or a cluster, closed afterwards; or the caller's own Client, left open."""
    if scheduler in (THREADS, PROCESSES):
        yield None
        return
    try:
        from distributed import Client
    except ImportError:
        raise InputError('A scheduler needs Dask: pip install "dask[distributed]"') from None
    if isinstance(scheduler, Client):
        if scheduler.status != "running":
            raise InputError(f"The Dask Client is {scheduler.status}.")
        yield scheduler
        return
    try:
        client = Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, TypeError, ValueError) as error:
        raise InputError(f"Cannot reach a Dask scheduler at {scheduler!r}: {error}") from None
    try:
        yield client
    finally:
        with suppress(OSError):
            client.close(timeout=1)


def _is_lost_connection(error: Exception) -> bool:
    from distributed.comm import CommClosedError

    return isinstance(error, CommClosedError | CancelledError)


def next_task(waiting: deque[Run], pace: Pace, task_seconds: float) -> list[Run]:
    """The next runs of one series that together take about so long."""
    task = [waiting.popleft()]
    seconds = pace.seconds_a_run(task[0].series)
    size = 1 if seconds is None else task_seconds / max(seconds, task_seconds / _MOST_RUNS_A_TASK)
    while waiting and len(task) + 1 <= size and waiting[0].series is task[0].series:
        task.append(waiting.popleft())
    return task


def _submit(client: Any, task: list[Run], pickled: bytes, instances: dict[str, Any]) -> Any:
    subject = task[0].series.subject
    if subject.fingerprint not in instances:
        # A task, not scattered data, so that the scheduler can make it again when a worker dies.
        instances[subject.fingerprint] = client.submit(
            _hold, subject.data, key=f"instance-{uuid.uuid4().hex}"
        )
    seeds = [run.key.seed for run in task]
    instance = instances[subject.fingerprint]
    return client.submit(_execute_all, pickled, instance, seeds, _code(), key=f"kplib-{uuid.uuid4().hex}")


def _results(future: Any, task: list[Run]) -> list[Finished]:
    try:
        results, made_by = future.result()
    except Exception as error:
        error.add_note(f"This happened on a Dask worker, in or after {task[0]}.")
        raise
    return [Finished(run, result, made_by) for run, result in zip(task, results, strict=True)]


def _hold(instance: Instance) -> Instance:
    return instance


def _execute_all(
    packed: bytes, instance: Instance, seeds: list[int], code: str
) -> tuple[list[Result], Origin]:
    if code != _code():
        raise InputError("A Dask worker has other algorithm code than this process. Install the same kplib.")
    setup = pickle.loads(packed)
    return [execute(setup, instance, seed) for seed in seeds], origin()


@cache
def _code() -> str:
    """Identifies the built-in algorithms, which a worker takes from its own installation."""
    return run_digest("kplib.kernels", "kplib.metaheuristics")
