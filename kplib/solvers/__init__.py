"""Exact and near-exact solvers: the yardstick for the metaheuristics, and the answer to a user's problem."""

from kplib.problems.instance import Instance
from kplib.solvers.dynamic import solve_by_table
from kplib.solvers.solution import Solution, checked_solution

__all__ = ["Solution", "solve"]


def solve(source: Instance, time_limit: float = 10) -> Solution:
    """The best selection found within `time_limit` seconds, with an upper bound."""
    if source.m == 1:
        return solve_by_table(source)
    from scipy import optimize

    from kplib.solvers.bounds import lp_bound

    profits, weights, capacities, scale, _ = source.integers
    rows = [optimize.LinearConstraint(weights, ub=capacities)]
    if source.groups is not None:
        rows.append(optimize.LinearConstraint([source.groups == g for g in set(source.groups)], ub=1))
    found = optimize.milp(
        -profits, constraints=rows, integrality=1, bounds=(0, 1), options={"time_limit": time_limit}
    )
    return checked_solution(source, found.x > 0.5, int(lp_bound(source) * scale + 1e-6), "HiGHS")
