"""Notebooks side by side, and the one line of progress that they share."""

import threading
from itertools import pairwise
from types import SimpleNamespace

import pytest

from kplib.experiments import pace
from kplib.experiments.progress import Status
from kplib.workbook import forecast
from kplib.workbook.console import Console
from kplib.workbook.forecast import Forecast, Workload


def test_tasks_overlap_and_keep_their_order():
    both = threading.Barrier(2, timeout=60)
    assert Console().run([lambda: (both.wait(), "A")[1], lambda: (both.wait(), "B")[1]], 2) == ["A", "B"]


def test_an_error_stops_the_other_task():
    stopped, console = [], Console()

    def fail():
        raise OSError("disk full")

    with pytest.raises(OSError, match="disk full"):
        console.run([lambda: stopped.append(console.stopping.wait(60)), fail], 2)
    assert stopped == [True]


def test_one_line_counts_the_runs_of_all_notebooks_whether_started_or_not():
    shared = Forecast({name: Workload([1.0] * 4, 1, 0) for name in "ABC"}, 2)
    shared.report("A", Status("A", 1, 4, 30))
    shared.report("B", Status("B", 2, 4, 50, compiling=True))
    assert str(shared.status()).startswith("3 of 12 runs, about 5 s left (compiling")
    shared.end("B")
    shared.report("B", Status("B", 0, 9, None))  # a later cell's own experiment
    assert shared.status()[1:3] == (5, 12)
    shared.report("mine", own := Status("mine", 1, 7, 20))
    assert shared.status() == own


@pytest.mark.parametrize("speed", [0.7, 1, 1.5])
def test_the_time_left_is_steady_through_stalls_and_bursts(monkeypatch, speed):
    clock = SimpleNamespace(now=0.0, monotonic=lambda: clock.now)
    monkeypatch.setattr(forecast, "time", clock)
    monkeypatch.setattr(pace, "time", clock)
    shared, left, end = Forecast({"A": Workload([1.0] * 600, 1, 0)}, 2), [], round(300 / speed)
    for clock.now in range(end):
        shared.report("A", Status("A", round(2 * speed * (clock.now - clock.now % 15)), 600, None))
        left.append(shared.status().seconds_left)
    assert all(abs(after - before) < before / 20 for before, after in pairwise(left) if before > 60)
    assert left[end // 2] == pytest.approx(end / 2, rel=0.35) and left[-1] < 20
