"""The order in which the methods for one constraint are tried. The first proof ends it."""

import numpy as np

from kplib.problems.scaling import INT64_MAX
from kplib.solvers.knapsack import Answer, Knapsack
from kplib.solvers.kp.binary_splitting import binary_split
from kplib.solvers.kp.expanding_core.search import solve_by_core
from kplib.solvers.kp.parallel_lines import common_slope, lines_bound
from kplib.solvers.kp.reduced_cost.cardinality import solve_by_reduced_costs
from kplib.solvers.limits import Limits


def solve_kp(problem: Knapsack, limits: Limits) -> Answer:
    if problem.has_groups:
        return solve_by_core(problem, limits, Answer(np.zeros(problem.n, dtype=bool), INT64_MAX))
    first, is_proved = solve_by_reduced_costs(problem, limits, INT64_MAX)
    if is_proved:
        return first
    if slope := common_slope(problem):
        limits.note("bound from parallel lines")
        first = Answer(first.x, min(first.bound, lines_bound(problem, slope, limits)))
        if problem.value(first.x) == first.bound:
            return first
    if limits.remaining <= 0 or (bundles := binary_split(problem)) is None:
        return solve_by_core(problem, limits, first)
    second, is_proved = solve_by_reduced_costs(bundles.problem, limits, first.bound)
    if not is_proved:
        second = solve_by_core(bundles.problem, limits, second, of_bundles=True)
    return Answer(max(first.x, second.x[bundles.of_item], key=problem.value), second.bound)
