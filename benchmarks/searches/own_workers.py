"""A user's own algorithm on two workers against one. This is wall time, so it needs an idle machine."""

import time
from typing import Any

import kplib
from benchmarks.searches.measuring import table
from benchmarks.searches.own_algorithms import climber
from kplib.problems.catalogue import load_or_stand_in

INSTANCE, RUNS = "cb-5.250-00", 10
CASES = [  # with the evaluations of a run
    ("Plain, on threads", climber, "threads", 20_000),
    ("Plain, on processes", climber, "processes", 600_000),
    ("Compiled, on threads", kplib.compiled(climber), "threads", 600_000),
]


def wall_seconds(algorithm: Any, **settings: Any) -> float:
    instance, started = load_or_stand_in(INSTANCE), time.perf_counter()
    kplib.experiment(algorithm, instance, runs=RUNS, progress=False, **settings)
    return time.perf_counter() - started


def report(tiny: bool) -> str:
    """One worker is always a thread. The first experiment on processes also has to start them."""
    rows = []
    for name, algorithm, scheduler, evaluations in CASES:
        wall_seconds(algorithm, evaluations=30)
        budget = 30 if tiny else evaluations
        one = wall_seconds(algorithm, evaluations=budget, workers=1)
        two = [wall_seconds(algorithm, evaluations=budget, workers=2, scheduler=scheduler) for _ in range(2)]
        rows.append([name, budget, *(f"{each:.2f}" for each in (one, *two, one / two[0], one / two[1]))])
    header = ["Algorithm", "Evaluations a run", "One worker, s", "Two, s", "Two again, s", "Ratio", "Again"]
    return table(f"{RUNS} runs of your own algorithm, on two workers against one", header, rows)
