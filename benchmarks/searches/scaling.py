"""Time and memory at the papers' largest sizes, and at ten times those."""

import tracemalloc
from collections.abc import Callable

from benchmarks.searches.measuring import nanoseconds, table, tuned
from kplib import Instance
from kplib.metaheuristics import configure, execute
from kplib.problems import generators

Recipe = Callable[[int, int], Instance]  # from a size and a seed

CASES: list[tuple[str, int, int, Recipe]] = [
    ("gmbo", 2000, 2000, lambda n, seed: generators.gmbo("uncorrelated", n, seed)),
    ("hlms", 1500, 3000, lambda n, seed: generators.chu_beasley(n, 50, 0.5, seed)),
    ("dehlo2", 500, 100_000, lambda n, seed: generators.chu_beasley(n, 10, 0.25, seed)),
    ("ms1", 3000, 3000, lambda n, seed: generators.discounted("uncorrelated", n // 3, seed)),
]


def peak_megabytes(algorithm: str, instance: Instance) -> float:
    """Of a run on an instance not met before, so with its tables. Numba's arrays are traced too."""
    setup = configure(algorithm, instance.n, generations=5)
    tracemalloc.start()
    execute(setup, instance, 0)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def report(tiny: bool) -> str:
    rows = []
    for algorithm, largest, evaluations, recipe in CASES[:1] if tiny else CASES:
        instances = [recipe(n, 0) for n in (largest, 10 * largest)]
        works = [tuned(configure(algorithm, each.n, evaluations=evaluations), each) for each in instances]
        times = nanoseconds(*works, tiny=tiny)
        peaks = [peak_megabytes(algorithm, recipe(each.n, 1)) for each in instances]
        problem = f"{instances[0].kind.upper()}, m = {instances[0].m}"
        growth = f"{times[1] / times[0]:.1f}", *(f"{mb:.1f}" for mb in (*peaks, peaks[1] / peaks[0]))
        rows.append([algorithm, problem, largest, *times, *growth])
    header = [
        "Algorithm",
        "Problem",
        "n",
        "ns at n",
        "ns at 10 n",
        "Growth",
        "MB at n",
        "MB at 10 n",
        "Growth",
    ]
    return table("Ten times the papers' largest size", header, rows)
