"""The terminal that concurrent notebooks share, and the threads that execute them."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from typing import TextIO, TypeVar

from kplib.experiments import progress
from kplib.workbook.forecast import Forecast

T = TypeVar("T")
_POLL_SECONDS = 0.25  # on Windows, Ctrl-C cannot end a wait that has no limit


class Console:
    """Messages, one line of progress below them, and the signal to stop."""

    def __init__(self, forecast: Forecast | None = None) -> None:
        self.forecast = forecast or Forecast({}, 1)
        self.stopping = threading.Event()
        self._lock = threading.Lock()
        self._display = progress.on_stderr()

    def say(self, text: str, file: TextIO | None = None, end: str = "\n") -> None:
        with self._lock:
            self._display.clear()
            print(text, file=file, end=end, flush=True)

    def run(self, tasks: Sequence[Callable[[], T]], at_once: int) -> list[T]:
        """Start the tasks in order, and show their progress. An error or Ctrl-C stops them all."""
        with ThreadPoolExecutor(at_once) as pool:
            try:
                waiting = set(futures := [pool.submit(task) for task in tasks])
                while waiting:
                    self._show(self.forecast.status())
                    done, waiting = wait(waiting, _POLL_SECONDS, FIRST_EXCEPTION)
                    for future in done:
                        future.result()
            except BaseException:
                pool.shutdown(wait=False, cancel_futures=True)
                self.stopping.set()
                raise
            finally:
                self._show(None)
        return [future.result() for future in futures]

    def _show(self, status: progress.Status | None) -> None:
        with self._lock:
            if status:
                self._display.show(status)
            else:
                self._display.clear()
