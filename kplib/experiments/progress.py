"""Progress with the time remaining: a bar on a terminal or in Jupyter, occasional lines in a log."""

import html
import sys
import time
import uuid
from math import ceil
from typing import Any, NamedTuple, Protocol

from tqdm import tqdm

# Marks a notebook output as progress, so that `kplib reproduce` can show it on the terminal instead.
METADATA_KEY = "kplib_progress"
_QUIET_SECONDS = 1.0
_REDRAW_SECONDS = 0.5
_LOG_SECONDS = 30.0


class Status(NamedTuple):
    title: str
    done: int
    total: int
    seconds_left: float | None
    compiling: bool = False

    def __str__(self) -> str:
        seconds = self.seconds_left
        left = "" if seconds is None else f", about {duration(5 * ceil(seconds / 5 - 1e-6) or 5)} left"
        wait = " (compiling an algorithm for its first use)" * self.compiling
        runs = f"{self.done:,} of {self.total:,} runs" if self.total else "Drawing"
        return f"{self.title}{': ' if self.title else ''}{runs}{left}{wait}"


class Display(Protocol):
    def show(self, status: Status) -> None: ...
    def clear(self) -> None: ...


def duration(seconds: float) -> str:
    if seconds < 100:
        return f"{max(1, round(seconds))} s"
    hours, minutes = divmod(round(seconds / 60), 60)
    return f"{hours} h {minutes} min" if hours else f"{minutes} min"


def on_stderr() -> Display:
    return _Bar() if sys.stderr.isatty() else _Log()


class Progress:
    """Shows nothing for short work, and leaves no bar behind."""

    def __init__(self) -> None:
        shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
        self._display = _Jupyter() if hasattr(shell, "kernel") else on_stderr()
        self._due = time.monotonic() + _QUIET_SECONDS

    def show(self, status: Status) -> None:
        if time.monotonic() >= self._due:
            self._display.show(status)
            self._due = time.monotonic() + _REDRAW_SECONDS

    def clear(self) -> None:
        self._display.clear()


class _Bar:
    def __init__(self) -> None:
        self._bar: Any = None

    def show(self, status: Status) -> None:
        if self._bar is None:
            self._bar = tqdm(
                total=status.total, bar_format="|{bar:20}| {desc}", leave=False, dynamic_ncols=True
            )
        self._bar.n, self._bar.total = status.done, status.total
        self._bar.set_description_str(str(status))

    def clear(self) -> None:
        if self._bar is not None:
            self._bar.close()
            self._bar = None


class _Log:
    def __init__(self) -> None:
        self._due = time.monotonic() + _LOG_SECONDS / 3
        self._explained = False

    def show(self, status: Status) -> None:
        if time.monotonic() >= self._due or (status.compiling and not self._explained):
            self._explained |= status.compiling
            print(status, file=sys.stderr, flush=True)
            self._due = time.monotonic() + _LOG_SECONDS

    def clear(self) -> None:
        """Lines in a log stay."""


class _Jupyter:
    def __init__(self) -> None:
        self._id: str | None = None

    def show(self, status: Status) -> None:
        bar = f'<progress value="{status.done}" max="{status.total}"></progress> {html.escape(str(status))}'
        self._publish({"text/html": bar, "text/plain": str(status)}, status._asdict())

    def clear(self) -> None:
        if self._id is not None:
            self._publish({"text/plain": ""}, {})

    def _publish(self, bundle: dict[str, str], status: dict[str, Any]) -> None:
        from IPython.display import display

        update = self._id is not None
        self._id = self._id or uuid.uuid4().hex
        display(bundle, raw=True, metadata={METADATA_KEY: status}, display_id=self._id, update=update)
