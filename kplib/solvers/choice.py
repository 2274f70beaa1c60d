"""Pick the method that suits an instance."""

from typing import Any

import numpy as np

from kplib.errors import InputError, whole_number
from kplib.problems.formats import as_instances
from kplib.problems.instance import Instance
from kplib.solvers import rules
from kplib.solvers.core import solve_by_core
from kplib.solvers.limits import Limits
from kplib.solvers.problem import Answer, Flags, presolved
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
    """The best selection found within `time_limit` seconds and `memory_limit` megabytes, with a bound.

    `source` is an Instance, a catalogue name, a file with one instance, a DataFrame or an array; `format`,
    `capacity` and the keywords that name columns are as for `kplib.read`.
    The `seed` and the number of `workers` (by default, one for each core) matter only with several
    constraints.
    """
    limits, seed = Limits(time_limit, memory_limit, workers), whole_number("seed", seed, 0)
    instance = source
    if not isinstance(source, Instance) or format is not None or capacity is not None or columns:
        with limits.paused():
            instance = _only_instance(source, format, capacity, columns)
    return rules.solved(instance, lambda plain: _solve_plain(plain, limits, seed), limits)


def _solve_plain(instance: Instance, limits: Limits, seed: int) -> tuple[Flags, int, str]:
    problem = presolved(instance)
    if problem.n == 0:
        answer, method = Answer(np.zeros(0, dtype=bool), 0), "inspection"
    elif problem.m == 1:
        answer, method = solve_by_core(problem, limits), "expanding core"
    else:
        with limits.paused():  # SciPy is slow to import, and one constraint needs none of it
            from kplib.solvers.several import solve_by_search
        answer, method = solve_by_search(problem, limits, seed), "tabu search with branch and bound"
    return problem.selection(answer.x, instance.n), answer.bound * problem.profit_unit, method


def quick_bound(instance: Instance, time_limit: float, memory_limit: float) -> int:
    """A bound on the integer form to judge another method by, in a tenth of that method's time limit."""
    limits, problem = Limits(time_limit, memory_limit), presolved(instance)
    limits.seconds /= 10
    if problem.n == 0:
        return 0
    if problem.m == 1:
        return solve_by_core(problem, limits).bound * problem.profit_unit
    with limits.paused():
        from kplib.solvers import bounds, guides
    return int(bounds.priced_bound(problem, guides.root_guide(problem, limits).prices)) * problem.profit_unit


def _only_instance(source: Any, format: str | None, capacity: Any, columns: dict[str, Any]) -> Instance:
    instances = as_instances(source, format=format, capacity=capacity, **columns)
    if len(instances) != 1:
        raise InputError(
            f"{source} holds {len(instances)} instances, and solve takes one. "
            "Loop over kplib.read(path), or run `kplib solve` on the file."
        )
    return instances[0]
