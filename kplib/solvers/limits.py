"""The time and memory that one solve may use."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from numbers import Real
from typing import Any

from kplib.errors import InputError, whole_number

clock = time.perf_counter
_other_clock: ContextVar[Callable[[], float] | None] = ContextVar("clock", default=None)
_NUMBERS = int | float | Real  # the first two only save time


class Limits:
    """A running clock and a budget of bytes for the search, on top of the instance itself."""

    def __init__(self, seconds: float, megabytes: float, workers: int | None = None) -> None:
        self.seconds = _positive("The time limit", seconds, "seconds")
        self.bytes = int(min(_positive("The memory limit", megabytes, "megabytes"), 2**40) * 2**20)
        self.workers = None if workers is None else whole_number("workers", workers)  # None: every core
        self.reached = "time_limit"  # the limit that ends a search without proof, unless the search says so
        self.methods: list[str] = []  # those that have had some of the time
        self._clock = _other_clock.get() or clock
        self._start = self._clock()

    @property
    def elapsed(self) -> float:
        return self._clock() - self._start

    @property
    def remaining(self) -> float:
        return self.seconds - self.elapsed

    def note(self, method: str) -> None:
        if method not in self.methods:
            self.methods.append(method)

    def call(self, kernel: Any, *arguments: Any) -> Any:
        """Call a kernel. The clock stands still during its first call, which compiles or loads it."""
        if kernel.overloads:
            return kernel(*arguments)
        with self.paused():
            return kernel(*arguments)

    @contextmanager
    def paused(self) -> Iterator[None]:
        before = self._clock()
        yield
        self._start += self._clock() - before


@contextmanager
def timed_by(other: Callable[[], float]) -> Iterator[None]:
    """Within this block, the time limits of this thread go by another clock than the wall's."""
    token = _other_clock.set(other)
    try:
        yield
    finally:
        _other_clock.reset(token)


def _positive(what: str, number: Any, unit: str) -> float:
    if isinstance(number, bool) or not isinstance(number, _NUMBERS) or not float(number) > 0:
        raise InputError(f"{what} must be a positive number of {unit}, not {number!r}.")
    return float(number)
