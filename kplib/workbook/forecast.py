"""The progress of a whole `kplib reproduce`, and the time that it has left."""

import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from kplib.experiments.pace import Countdown
from kplib.experiments.progress import Status

# The expected pace counts like this much finished work, so that a slow start cannot mislead.
_PRIOR_SECONDS, _PRIOR_SHARE = 60, 0.2  # whichever is less


@dataclass
class Workload:
    """A notebook's expected processor seconds, and how far it has come."""

    run_seconds: Sequence[float]  # of each run that is not stored, in the order in which they are made
    cells: int
    cell_seconds: float  # of all cells together, apart from the runs
    runs_done: int = 0
    cells_done: int = 0

    @property
    def seconds(self) -> float:
        return sum(self.run_seconds) + self.cell_seconds

    @property
    def seconds_done(self) -> float:
        return sum(self.run_seconds[: self.runs_done]) + self.cell_seconds * self.cells_done / self.cells


class Forecast:
    """Counts the notebooks that have not started too, so the total never changes."""

    def __init__(self, workloads: Mapping[str, Workload], cores: int) -> None:
        self._workloads, self._cores = workloads, cores
        self._latest: dict[str, Status | None] = dict.fromkeys(workloads)
        self._started, self._countdown = time.monotonic(), Countdown()

    def report(self, notebook: str, status: Status | None) -> None:
        """What a notebook says of its runs; None when they have ended."""
        self._latest[notebook] = status
        if workload := self._workloads.get(notebook):
            share = status.done / status.total if status else 1
            workload.runs_done = max(workload.runs_done, round(share * len(workload.run_seconds)))

    def end_cell(self, notebook: str) -> None:
        if workload := self._workloads.get(notebook):
            workload.cells_done = min(workload.cells_done + 1, workload.cells)

    def end(self, notebook: str) -> None:
        self.report(notebook, None)
        if workload := self._workloads.get(notebook):
            workload.cells_done = workload.cells

    def status(self) -> Status | None:
        latest = {name: status for name, status in self._latest.copy().items() if status}
        unforeseen = [status for name, status in latest.items() if name not in self._workloads]
        workloads = self._workloads.values()
        if unforeseen or not workloads:
            return next(iter(unforeseen), None)
        done, total = sum(each.seconds_done for each in workloads), sum(each.seconds for each in workloads)
        prior = min(_PRIOR_SECONDS, _PRIOR_SHARE * total)
        pace = (time.monotonic() - self._started + prior / self._cores) / (done + prior)
        return Status(
            "",
            sum(each.runs_done for each in workloads),
            sum(len(each.run_seconds) for each in workloads),
            self._countdown.towards((total - done) * pace),
            any(status.compiling for status in latest.values()),
        )
