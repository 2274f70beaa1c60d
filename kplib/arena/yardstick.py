"""`kplib.solve` dressed as an algorithm, so that its results are stored and exported like any run."""

from concurrent.futures import ThreadPoolExecutor
from functools import lru_cache

import numpy as np

from kplib.metaheuristics import Problem
from kplib.metaheuristics.custom import CustomAlgorithm
from kplib.metaheuristics.running import stopwatch
from kplib.problems.instance import Instance
from kplib.solvers import solve
from kplib.solvers.limits import timed_by

_WARM_UP_SECONDS = 0.05


def _solve(problem: Problem, rng: np.random.Generator, seconds: float) -> None:
    _warm_up(problem.instance)
    # One core, like every other algorithm. The limit is in processor time, so other work takes nothing away.
    with timed_by(stopwatch()):
        solution = solve(problem.instance, seconds, seed=int(rng.integers(2**32)), workers=1)
    problem.evaluate(solution.x)


@lru_cache(16)
def _warm_up(instance: Instance) -> None:
    """A run's seconds are those of its own thread, so another one does the importing and compiling."""
    with ThreadPoolExecutor(1) as pool:
        pool.submit(solve, instance, _WARM_UP_SECONDS, workers=1).result()


SOLVE = CustomAlgorithm(
    "solve",
    "kplib.solve",
    "hlms",
    "",
    implementation=_solve,
    parameters=(("seconds", 1.0),),
    modules=(__name__, "kplib.solvers"),
)
