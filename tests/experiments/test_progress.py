import io
from types import SimpleNamespace

import pytest

from kplib.experiments import Batch, pace, plan, progress
from kplib.experiments.records import Finished


@pytest.fixture
def clock(monkeypatch):
    clock = SimpleNamespace(now=0.0)
    clock.monotonic = lambda: clock.now
    monkeypatch.setattr(pace, "time", clock)
    monkeypatch.setattr(progress, "time", clock)
    return clock


def test_time_remaining_weighs_budgets_and_ignores_compilation(clock):
    batches = [Batch("random", "kp1", 5, evaluations=100), Batch("random", "kp1", 4, evaluations=1000)]
    runs = [run for series in plan.resolve(batches, 0) for run in series.runs()]
    estimate = pace.Pace(runs)
    assert estimate.seconds_left() is None
    clock.now = 60
    for run in runs[:5]:  # two workers, a second a run
        clock.now += 0.5
        estimate.record([Finished(run, SimpleNamespace(seconds=1.0), None)])
    assert estimate.seconds_left() == pytest.approx(4 * 10 / 2)


def two_minutes_of_progress(clock, monkeypatch, terminal):
    stream = io.StringIO()
    stream.isatty = lambda: terminal
    monkeypatch.setattr("sys.stderr", stream)
    shown = progress.Progress()
    for tenth in range(1200):
        clock.now = tenth / 10
        shown.show(progress.Status("hlms", tenth, 1200, 120 - clock.now))
    shown.clear()
    return stream.getvalue()


def test_a_log_gets_a_few_plain_lines(clock, monkeypatch):
    text = two_minutes_of_progress(clock, monkeypatch, terminal=False)
    assert len(text.splitlines()) == 4 and "\r" not in text
    assert text.splitlines()[1] == "hlms: 400 of 1,200 runs, about 80 s left"


def test_a_terminal_gets_a_bar_that_is_wiped(clock, monkeypatch):
    text = two_minutes_of_progress(clock, monkeypatch, terminal=True)
    assert "hlms: 400 of 1,200 runs, about 80 s left" in text
    assert "\n" not in text and not text.rstrip("\r").rpartition("\r")[2].strip()
