"""Notebooks side by side: while one compiles or draws on one core, the runs of another use the rest."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from typing import TextIO, TypeVar

from kplib.experiments import progress

T = TypeVar("T")
_POLL_SECONDS = 0.2  # on Windows, Ctrl-C cannot end a wait that has no limit


class Board:
    """What the notebooks share: the signal to stop, and one line of progress for all of them."""

    def __init__(self) -> None:
        self.stopping = threading.Event()
        self._lock = threading.Lock()
        self._display = progress.on_stderr()
        self._statuses: dict[int, progress.Status] = {}

    def show(self, status: progress.Status | None) -> None:
        """The progress of the calling thread's notebook, or None when it has no runs under way."""
        with self._lock:
            if status:
                self._statuses[threading.get_ident()] = status
            else:
                self._statuses.pop(threading.get_ident(), None)
            if self._statuses:
                self._display.show(progress.together(list(self._statuses.values())))
            else:
                self._display.clear()

    def say(self, text: str, file: TextIO | None = None, end: str = "\n") -> None:
        with self._lock:
            self._display.clear()
            print(text, file=file, end=end, flush=True)


def side_by_side(tasks: Sequence[Callable[[Board], T]], lanes: int) -> list[T]:
    """Start the tasks in order, so many at a time. An error or Ctrl-C stops them all."""
    board = Board()
    with ThreadPoolExecutor(lanes) as pool:
        try:
            waiting = set(futures := [pool.submit(task, board) for task in tasks])
            while waiting:
                done, waiting = wait(waiting, _POLL_SECONDS, FIRST_EXCEPTION)
                for future in done:
                    future.result()
        except BaseException:
            pool.shutdown(wait=False, cancel_futures=True)
            board.stopping.set()
            raise
    return [future.result() for future in futures]
