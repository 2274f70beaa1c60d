"""A bound for profits that lie on a few parallel lines in the weight, p_j = s w_j + d_j.

The multiple strongly correlated instances of Pisinger (2005) are of this kind. For any slope s >= 0,

    max Σ p_j x_j <= s c + max Σ d_j x_j,

where both maxima are over the selections that fit. The second is a knapsack problem of its own, and an easy
one, since the offsets d_j take few values. The bound is reached whenever exchanges of items within the lines
can fill the capacity exactly. It is valid for any slope, so a sample of the items may choose that.
"""

from fractions import Fraction

import numpy as np

from kplib.problems.scaling import INT64_MAX
from kplib.solvers.knapsack import Knapsack, presolved_kp
from kplib.solvers.kp.reduced_cost.cardinality import solve_by_reduced_costs
from kplib.solvers.limits import Limits

SAMPLE, MAX_LINES = 32, 6


def common_slope(problem: Knapsack) -> Fraction | None:
    """The positive slope of the few lines on which a sample of the items lies, if there is one."""
    stride = 1 + problem.n // SAMPLE
    profits, weights = problem.profits[::stride], problem.weights[0, ::stride]
    if 4 * len(set(weights.tolist())) < 3 * len(weights):  # so many repeats are left to binary splitting
        return None
    rises, runs = profits[:, None] - profits, weights[:, None] - weights
    rising = (rises > 0) & (runs > 0)
    if not rising.any():
        return None
    rises, runs = rises[rising], runs[rising]
    _, firsts, counts = np.unique(rises / runs, return_index=True, return_counts=True)
    pair = firsts[counts.argmax()]
    rise, run = Fraction(int(rises[pair]), int(runs[pair])).as_integer_ratio()
    lines = {run * p - rise * w for p, w in zip(profits.tolist(), weights.tolist(), strict=True)}
    return Fraction(rise, run) if len(lines) <= MAX_LINES else None


def lines_bound(problem: Knapsack, slope: Fraction, limits: Limits) -> int:
    """For one constraint without groups. It is INT64_MAX where the offsets could overflow."""
    (rise, run), weights, capacity = slope.as_integer_ratio(), problem.weights[0], int(problem.capacities[0])
    if run * int(problem.profits.sum()) + rise * int(weights.sum()) > INT64_MAX:
        return INT64_MAX
    offsets = presolved_kp(run * problem.profits - rise * weights, weights, capacity)
    most = solve_by_reduced_costs(offsets, limits, INT64_MAX)[0].bound if offsets.n else 0
    return (rise * capacity + most * offsets.profit_unit) // run
