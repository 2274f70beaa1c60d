"""Constraints that every selection obeys but the relaxation breaks: Chvátal-Gomory cuts of single rows.

For any whole divisor d, Σ w_j x_j <= c implies Σ floor(w_j / d) x_j <= floor(c / d) (Chvátal, 1973).
A weight may be rounded up instead, if the capacity first grows by as much.
"""

from dataclasses import replace

import numpy as np

from kplib.solvers.bounds import relax
from kplib.solvers.knapsack import Floats, Integers, Knapsack
from kplib.solvers.limits import Limits

ROUNDS, CUTS_A_ROUND, MAX_CONSTRAINTS = 15, 4, 60
DIVISORS = np.append(np.arange(2, 33), [50, 100, 500, 1000])  # and the weights of fractional items
SMALL_REMAINDER = 0.05  # of the divisor, on average
LEAST_GAIN = 0.1  # of the gap, since each row slows the tree
MAX_LOAD = 2**60  # so that nothing overflows


def tightened(problem: Knapsack, incumbent: int, limits: Limits) -> Knapsack:
    """The same selections fit, under further constraints that bring the relaxation nearer to `incumbent`."""
    if not (problem.n and problem.m <= MAX_CONSTRAINTS and problem.capacities.min() >= 0):
        return problem
    if problem.weights.sum(axis=1).max() > MAX_LOAD // problem.n:
        return problem
    tighter = problem = _with(problem, unit_cuts(problem))
    values = []
    for _ in range(ROUNDS):
        if (relaxation := relax(tighter, limits.remaining)) is None:
            return problem
        values.append(problem.profits @ relaxation.x)
        kept = tighter.weights @ relaxation.x > tighter.capacities - 1e-6
        kept[: problem.m] = True
        binding = replace(problem, weights=tighter.weights[kept], capacities=tighter.capacities[kept])
        if not (cuts := broken_cuts(tighter, relaxation.x)[:CUTS_A_ROUND]):
            break
        tighter = _with(tighter, cuts)
    return binding if values[0] - values[-1] >= LEAST_GAIN * (values[0] - incumbent - 1) else problem


def unit_cuts(problem: Knapsack) -> list[Integers]:
    """For each row whose weights are nearly all multiples of a unit: cuts as weights, then capacity.

    The first cut counts whole units. The second says that a load with every whole unit has only the
    capacity's remainder left for its own. A unit is worth `excess` there, so a load with fewer has room
    for all remainders.
    """
    cuts = []
    for row, capacity in zip(problem.weights, problem.capacities, strict=True):
        remainders = (row % DIVISORS[:, None]).sum(axis=1)
        for unit in DIVISORS[remainders < SMALL_REMAINDER * DIVISORS * np.count_nonzero(row)][::-1]:
            if unit <= np.median(row[row > 0]):
                units, rests = np.divmod(np.append(row, capacity), unit)
                cuts.append(units)
                if 0 < (excess := rests[:-1].sum() - rests[-1]) < unit:
                    cuts.append(excess * units + rests)
                break
    return cuts


def broken_cuts(problem: Knapsack, x: Floats) -> list[Integers]:
    """For each row the cut that `x` breaks most, the deepest first."""
    found, fractional = [], (x > 1e-6) & (x < 1 - 1e-6)
    for row, capacity in zip(problem.weights, problem.capacities, strict=True):
        divisors = np.tile(np.union1d(DIVISORS, row[fractional & (row > 1)]), 2)[:, None]
        rounds_up = (x > 0.5) & (np.arange(len(divisors)) >= len(divisors) // 2)[:, None]
        added = -row % divisors * rounds_up
        cuts = np.column_stack([row + added, min(capacity, row.sum()) + added.sum(axis=1)]) // divisors
        depths = (cuts[:, :-1] @ x - cuts[:, -1]) / (np.linalg.norm(cuts[:, :-1], axis=1) + 1e-9)
        if depths.max() > 1e-4:
            found.append((depths.max(), cuts[depths.argmax()]))
    return [cut for _, cut in sorted(found, key=lambda each: -each[0])]


def _with(problem: Knapsack, cuts: list[Integers]) -> Knapsack:
    rows = np.vstack([np.column_stack([problem.weights, problem.capacities]), *cuts])
    return replace(problem, weights=rows[:, :-1].copy(), capacities=rows[:, -1].copy())
