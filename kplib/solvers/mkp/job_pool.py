"""A pool of threads for short jobs, whose results are taken in the order of their issue.

Which job comes next depends only on the results taken so far, never on the clock or on which thread was
faster. So a longer search repeats a shorter one, and then goes on.
"""

from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, NamedTuple

from kplib.solvers.knapsack import Flags

JOB_SECONDS = 0.008  # so that the time limit and Ctrl-C are noticed soon


class PoolJob(NamedTuple):
    run: Callable[[], Flags | None]  # on any thread; it may give a feasible selection
    seconds: float  # estimated from the work, not measured
    kernels: tuple[Any, ...] = ()
    finish: Callable[[], None] = lambda: None  # on the calling thread, when the result is taken


class JobPool:
    def __init__(self, workers: int) -> None:
        self._pool = ThreadPoolExecutor(workers, "kplib-solve") if workers > 1 else None
        self._window = workers + workers // 2  # the spare jobs cover for one that is slow
        self._issued: deque[tuple[PoolJob, Future[Flags | None]]] = deque()

    def __enter__(self) -> "JobPool":
        return self

    def __exit__(self, *_: object) -> None:
        if self._pool is not None:
            self._pool.shutdown(cancel_futures=True)

    @property
    def full(self) -> bool:
        return len(self._issued) >= self._window

    def issue(self, job: PoolJob) -> None:
        """Compiling stays on this thread, where Ctrl-C reaches it and the clock can be stopped."""
        if self._pool is not None and all(kernel.overloads for kernel in job.kernels):
            future = self._pool.submit(job.run)
        else:
            future = Future()
            future.set_result(job.run())
        self._issued.append((job, future))

    def take(self) -> Flags | None:
        job, future = self._issued.popleft()
        found = future.result()
        job.finish()
        return found

    def rest(self) -> Iterator[Flags | None]:
        """The results of the jobs that have begun."""
        while self._issued and self._issued[-1][1].cancel():
            self._issued.pop()
        while self._issued:
            yield self.take()
