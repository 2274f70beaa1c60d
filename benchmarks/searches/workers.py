"""An experiment on two workers against one. This alone is wall time, so it needs an idle machine."""

import time

from benchmarks.searches.measuring import ratio, table
from kplib.experiments import Batch, run_batches
from kplib.problems.catalogue import load_or_stand_in

CASES = [("dehlo2", "cb-5.250-00", 100), ("hlms", "cb-5.250-00", 30)]  # the papers' numbers of runs


def wall_seconds(batch: Batch, workers: int) -> float:
    started = time.perf_counter()
    run_batches([batch], workers=workers, progress=False)
    return time.perf_counter() - started


def report(tiny: bool) -> str:
    rows = []
    for algorithm, name, runs in CASES:
        instance = load_or_stand_in(name)
        wall_seconds(short := Batch(algorithm, instance, 2, evaluations=300), 1)
        batch = short if tiny else Batch(algorithm, instance, runs)
        rounds = [(wall_seconds(batch, 1), wall_seconds(batch, 2)) for _ in range(2)]
        one, two = map(min, zip(*rounds, strict=True))
        rows.append([algorithm, instance.name, batch.runs, f"{one:.2f}", f"{two:.2f}", ratio(one / two)])
    header = ["Algorithm", "Instance", "Runs", "One worker, s", "Two workers, s", "Ratio"]
    return table("Two workers against one", header, rows)
