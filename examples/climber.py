"""A hill climber, plain and compiled. Try: kplib compare -a examples/climber.py:fast_climber,cbga -i kp1"""

import numpy as np

import kplib


def climber(problem, rng, flips=3.0):
    """Flip a few items, and keep the result unless it is worse."""
    parent, profit = problem.evaluate(np.zeros(problem.n))
    while True:
        child, value = problem.evaluate(parent ^ (rng.random(problem.n) < flips / problem.n))
        if value >= profit:
            parent, profit = child, value


fast_climber = kplib.compiled(climber)  # or write @kplib.compiled above the function
