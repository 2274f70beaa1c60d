"""Pick the method that suits an instance."""

from typing import Any

import numpy as np

from kplib.errors import InputError, whole_number
from kplib.problems.formats import as_instances
from kplib.problems.instance import Instance
from kplib.solvers import reformulation
from kplib.solvers.knapsack import Flags, presolved
from kplib.solvers.kp.pipeline import solve_kp
from kplib.solvers.limits import Limits
from kplib.solvers.solution import Solution


def solve(
    source: Any,
    time_limit: float = 10,
    *,
    memory_limit: float = 1024,
    seed: int = 0,
    workers: int | None = None,
    format: str | None = None,
    capacity: Any = None,
    **columns: Any,
) -> Solution:
    """Find the best selection of items within the limits, and an upper bound on the optimum.

    Parameters
    ----------
    source : Instance, str, path, DataFrame or array
        An instance, a catalogue name, a file with one instance, or a table with a row for each item.
    time_limit : float
        Seconds on the wall clock. Reading and compiling do not count.
    memory_limit : float
        Megabytes for the search, on top of the instance.
    seed : int
        Of the random search. It matters only with several constraints.
    workers : int, optional
        Threads to use with several constraints; by default one for each core.
    format, capacity, **columns
        How to read a file or a table, as for `kplib.read`.

    Returns
    -------
    Solution
        A feasible selection, which is proved optimal unless a limit stopped the search.

    Raises
    ------
    InputError
        If the source cannot be read, holds several instances, or a limit is not a positive number.

    Examples
    --------
    >>> import kplib
    >>> solution = kplib.solve(kplib.Instance([90, 40, 55, 25], [4.5, 1.2, 0.8, 2.5], 6))
    >>> solution.value, solution.optimal, solution.x.tolist()
    (145, True, [True, False, True, False])
    """
    limits, seed = Limits(time_limit, memory_limit, workers), whole_number("seed", seed, 0)
    instance = source
    if not isinstance(source, Instance) or format is not None or capacity is not None or columns:
        with limits.paused():
            instance = _only_instance(source, format, capacity, columns)
    return reformulation.solved(instance, lambda plain: _solve_plain(plain, limits, seed), limits)


def _solve_plain(instance: Instance, limits: Limits, seed: int) -> tuple[Flags, int, str]:
    problem = presolved(instance)
    if problem.n == 0:
        return np.zeros(instance.n, dtype=bool), 0, "inspection"
    if problem.m == 1:
        answer = solve_kp(problem, limits)
    else:
        with limits.paused():  # SciPy is slow to import, and one constraint needs none of it
            from kplib.solvers.mkp.portfolio import solve_mkp
        answer = solve_mkp(problem, limits, seed)
    method = ", ".join(limits.methods) or "greedy"  # the portfolio's start, if it needed or had no more
    return problem.selection(answer.x, instance.n), answer.bound * problem.profit_unit, method


def quick_bound(instance: Instance, time_limit: float, memory_limit: float) -> int:
    """A bound on the integer form to judge another method by, in a tenth of that method's time limit."""
    limits, problem = Limits(time_limit, memory_limit), presolved(instance)
    limits.seconds /= 10
    if problem.n == 0:
        return 0
    if problem.m == 1:
        return solve_kp(problem, limits).bound * problem.profit_unit
    with limits.paused():
        from kplib.solvers.bounds import lagrangian_bound
        from kplib.solvers.mkp.root_lp import root_relaxation
    return int(lagrangian_bound(problem, root_relaxation(problem, limits).prices)) * problem.profit_unit


def _only_instance(source: Any, format: str | None, capacity: Any, columns: dict[str, Any]) -> Instance:
    instances = as_instances(source, format=format, capacity=capacity, **columns)
    if len(instances) != 1:
        raise InputError(
            f"{source} holds {len(instances)} instances, and solve takes one. "
            "Loop over kplib.read(path), or run `kplib solve` on the file."
        )
    return instances[0]
