"""The seconds of a run, under a processor clock that ticks as coarsely as that of Windows."""

import math
from types import SimpleNamespace

import pytest

from kplib.metaheuristics import running

TICK = 1 / 64


def measured(monkeypatch, start, working, waiting):
    now = SimpleNamespace(wall=start, processor=start)
    coarse = SimpleNamespace(
        perf_counter=lambda: now.wall, thread_time=lambda: math.floor(now.processor / TICK) * TICK
    )
    monkeypatch.setattr(running, "time", coarse)
    monkeypatch.setattr(running, "_PROCESSOR_TICK", TICK)
    elapsed = running.stopwatch()
    now.wall += working + waiting
    now.processor += working
    return elapsed()


@pytest.mark.parametrize("start", [0.0, TICK - 0.001], ids=["within a tick", "across a tick"])
def test_a_run_shorter_than_a_tick_is_timed(monkeypatch, start):
    assert measured(monkeypatch, start, working=0.002, waiting=0) == pytest.approx(0.002)


def test_waiting_for_a_core_is_not_counted(monkeypatch):
    assert measured(monkeypatch, 0.004, working=1, waiting=3) == pytest.approx(1, abs=2 * TICK)
