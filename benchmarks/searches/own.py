"""A user's own algorithms, plain and compiled, beside the built-in CBGA."""

from statistics import median
from typing import Any

import kplib
from benchmarks.searches import own_algorithms as own
from benchmarks.searches.measuring import ratio, table
from kplib.problems.catalogue import load_or_stand_in

INSTANCES = "cb-5.250-00", "kp5"
CASES = {
    "Harmony search, a loop over items": own.harmony,
    "Annealing, one solution a step": own.annealing,
    "Hill climbing, one solution a step": own.climber,
    "Genetic algorithm, a loop over members": own.genetic,
    "Differential evolution, a loop over members": own.differential,
    "Estimation of distribution, whole arrays": own.distribution,
    "Particle swarm, whole arrays": own.swarm,
    "Sine cosine, whole arrays": own.sine_cosine,
}
SECONDS = 0.1  # of a plain run


def nanoseconds(algorithms: list[Any], instance: kplib.Instance, tiny: bool) -> list[float]:
    """Each one's processor time for an evaluation: the best of three rounds, with the same budget for all."""
    pilot = kplib.run(algorithms[0], instance, evaluations=100)
    budget = 100 if tiny else max(100, round(100 * SECONDS / pilot.seconds))
    rounds = [
        [kplib.run(each, instance, evaluations=budget).seconds for each in algorithms]
        for _ in range(1 if tiny else 3)
    ]
    return [1e9 * min(seconds) / budget for seconds in zip(*rounds, strict=True)]


def report(tiny: bool) -> str:
    small, large = map(load_or_stand_in, INSTANCES)
    rows, gains = [], []
    for name, algorithm in CASES.items():
        both = [algorithm, kplib.compiled(algorithm)]
        (plain, fast), (large_plain, large_fast) = (nanoseconds(both, each, tiny) for each in (small, large))
        gains.append((plain / fast, large_plain / large_fast))
        rows.append([name, plain, fast, *map(ratio, gains[-1])])
    rows.append(["Median", "", "", *(ratio(median(column)) for column in zip(*gains, strict=True))])
    (cbga,) = nanoseconds(["cbga"], small, tiny)
    header = ["Algorithm", "Plain, ns", "Compiled, ns", "Gain", f"Gain on {large.name}"]
    return table(f"One evaluation on {small.name}, where CBGA's takes {cbga:,.0f} ns", header, rows)
