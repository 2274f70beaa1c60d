import io
from types import SimpleNamespace

import numba
import pytest

from kplib.experiments import Batch, pace, plan, progress
from kplib.experiments.records import Finished


@pytest.fixture
def clock(monkeypatch):
    clock = SimpleNamespace(now=0.0)
    clock.monotonic = lambda: clock.now
    monkeypatch.setattr(pace, "time", clock)
    monkeypatch.setattr(progress, "time", clock)
    monkeypatch.setattr(pace.compiler, "_ended", -1.0)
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

    pace.compiler.on_start(None)
    clock.now += 30
    estimate.record([])
    pace.compiler.on_end(None)
    assert estimate.seconds_left() == pytest.approx(4 * 10 / 2)


def test_no_estimate_rests_on_a_few_tiny_runs(clock):
    batches = [Batch("random", "kp1", 5, evaluations=10), Batch("random", "kp5", 5, evaluations=10**6)]
    runs = [run for series in plan.resolve(batches, 0) for run in series.runs()]
    estimate = pace.Pace(runs)
    for run in runs[:5]:
        clock.now += 0.1
        estimate.record([Finished(run, SimpleNamespace(seconds=0.1), None)])
    assert estimate.seconds_left() is None


def test_a_wait_for_the_compiler_is_noticed_and_named_at_once(clock, capsys):
    assert not pace.compiler.is_busy
    numba.njit(lambda: 1)()
    progress.on_stderr().show(progress.Status("hlms", 0, 9, None, pace.compiler.is_busy))
    assert capsys.readouterr().err == "hlms: 0 of 9 runs (compiling an algorithm for its first use)\n"
    clock.now += 1
    assert not pace.compiler.is_busy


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
