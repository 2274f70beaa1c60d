"""Runs on this machine's cores. The kernels release the GIL, so threads are enough."""

import threading
import time
from collections import deque
from collections.abc import Generator, Sequence

from kplib.cores import available_cores as available_cores  # a released name
from kplib.experiments.plan import Run
from kplib.experiments.records import Finished, origin
from kplib.metaheuristics import Stop, Stopped, execute

POLL_SECONDS = 0.1
_GRACE_SECONDS = 0.5  # a thread that is compiling cannot be stopped, and is not waited for


def on_threads(runs: Sequence[Run], workers: int) -> Generator[list[Finished], None, None]:
    """Yield what has finished, several times a second. Closing the generator stops the runs."""
    waiting = deque(runs)
    finished: deque[Finished] = deque()
    failures: list[BaseException] = []
    stop, here = Stop(), origin()

    def halt() -> None:
        waiting.clear()
        stop.set()

    def work(done: threading.Event) -> None:
        while run := _next(waiting):
            try:
                assert run.series.subject.data is not None
                result = execute(run.series.setup, run.series.subject.data, run.key.seed, stop)
                finished.append(Finished(run, result, here))
            except Stopped:
                break
            except BaseException as error:
                error.add_note(f"This happened in {run} (seed {run.key.seed}).")
                failures.append(error)
                halt()
        done.set()

    # Events, because Ctrl-C during Thread.join marks a live thread as finished before Python 3.13.
    working = [threading.Event() for _ in range(min(workers, len(runs)))]
    try:
        for done in working:
            threading.Thread(target=work, args=(done,), name="kplib-worker", daemon=True).start()
        while working:
            working[0].wait(POLL_SECONDS)
            working = [done for done in working if not done.is_set()]
            yield [finished.popleft() for _ in range(len(finished))]
        if failures:
            raise failures[0]
    finally:
        halt()
        deadline = time.monotonic() + _GRACE_SECONDS
        for done in working:
            done.wait(max(0, deadline - time.monotonic()))


def _next(waiting: deque[Run]) -> Run | None:
    try:
        return waiting.popleft()
    except IndexError:
        return None
