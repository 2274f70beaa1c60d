"""A complete algorithm of your own. Try: kplib compare -a examples/sampler.py:sampler,dehlo2 -i kp1"""

import numpy as np


def sampler(problem, rng, size=50, elite=5, rate=0.2):
    """Learn each item's chance of being packed from the best of every sample."""
    chances = np.full(problem.n, 0.5)
    while True:  # evaluate ends the run when the budget is spent
        solutions, profits = problem.evaluate(rng.random((size, problem.n)) < chances)
        best = solutions[np.argsort(-profits, kind="stable")[:elite]]
        chances += rate * (best.mean(axis=0) - chances)
        chances = chances.clip(1 / problem.n, 1 - 1 / problem.n)
