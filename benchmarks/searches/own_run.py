"""The algorithms that `own.py` times."""

import numpy as np

import kplib
from kplib.problems.catalogue import load_or_stand_in

INSTANCE = "cb-5.250-00"


def climber(problem, rng, children=20, flips=3.0):
    """That of docs/your-algorithm.md."""
    parent, profit = problem.evaluate(np.zeros(problem.n))
    while True:
        changes = rng.random((children, problem.n)) < flips / problem.n
        solutions, profits = problem.evaluate(parent ^ changes)
        if profits.max() >= profit:
            parent, profit = solutions[profits.argmax()], profits.max()


def single(problem, rng, flips=3.0):
    parent, profit = problem.evaluate(np.zeros(problem.n))
    while True:
        child, value = problem.evaluate(parent ^ (rng.random(problem.n) < flips / problem.n))
        if value >= profit:
            parent, profit = child, value


def bare(problem, rng):
    solution, _ = problem.evaluate(np.zeros(problem.n))
    while True:
        problem.evaluate(solution)


CASES = {
    "The manual's climber, 20 children": (climber, {}),
    "The manual's climber, 1 child": (climber, {"children": 1}),
    "A climber on single solutions": (single, {}),
    "Only `evaluate`, on one solution": (bare, {}),
}


def nanoseconds(algorithm, evaluations, **options):
    """Processor time for one evaluation: the best of five runs."""
    instance = load_or_stand_in(INSTANCE)
    runs = [kplib.run(algorithm, instance, evaluations=evaluations, **options) for _ in range(5)]
    return 1e9 * min(run.seconds for run in runs) / evaluations
