"""Every algorithm's time for an evaluation."""

from benchmarks.searches.measuring import nanoseconds, table, tuned
from kplib.metaheuristics import configure
from kplib.metaheuristics.builtin import BUILT_IN
from kplib.problems.catalogue import load_or_stand_in

PROBLEMS = [
    ("cb-5.250-00", "penalty"),
    ("cb-5.250-00", "drop-add"),
    ("kp5", "two-stage"),
    ("udkp5", "two-stage"),
]
COORDINATES = 5_000_000  # evaluations times items, in one run


def report(tiny: bool) -> str:
    problems = [(load_or_stand_in(name), constraints) for name, constraints in PROBLEMS]
    names = ["random", "shlo"] if tiny else [name for name in BUILT_IN if name != "greedy"]
    rows = []
    for name in names:
        works = [
            tuned(configure(name, each.n, evaluations=COORDINATES // each.n, constraints=constraints), each)
            for each, constraints in problems
        ]
        rows.append([name, *nanoseconds(*works, tiny=tiny, rounds=2, least=0.01)])
    columns = [f"{instance.name}, {constraints}" for instance, constraints in problems]
    return table("Every algorithm, ns for one evaluation", ["Algorithm", *columns], rows)
