"""The tuned algorithms against the plain scalar Numba versions that the tests compare them with."""

from benchmarks.searches import scalar
from benchmarks.searches.measuring import Work, nanoseconds, ratio, table, tuned, whole_run
from kplib import Instance
from kplib.metaheuristics import Setup
from kplib.problems.catalogue import load_or_stand_in

CASES = [
    *((algorithm, "cb-5.250-00") for algorithm in ("shlo", "mbde", "dehlo1", "dehlo2")),
    *((algorithm, name) for name in ("cb-5.250-00", "gk07") for algorithm in ("ms", "hlms")),
    ("ms1", "udkp5"),
    ("gmbo", "kp5"),
]


def one_at_a_time(setup: Setup, instance: Instance) -> Work:
    scalar.prepare(whole_run(setup.algorithm, instance, tiny=True), instance)(0)  # compiles it
    history = scalar.prepare(setup, instance)
    return lambda seed: len(history(seed)) - 1


def report(tiny: bool) -> str:
    rows = []
    for algorithm, name in CASES:
        instance = load_or_stand_in(name)
        setup = whole_run(algorithm, instance, tiny)
        ours, theirs = nanoseconds(
            tuned(setup, instance), one_at_a_time(setup, instance), tiny=tiny, rounds=2
        )
        rows.append([algorithm, instance.name, ours, theirs, ratio(theirs / ours)])
    header = ["Algorithm", "Instance", "kplib, ns", "Plain, ns", "Ratio"]
    return table("One evaluation, against plain scalar Numba", header, rows)
