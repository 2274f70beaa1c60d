"""What a solver returns."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kplib.problems.instance import Instance


@dataclass(frozen=True, eq=False)
class Solution:
    """What `kplib.solve` returns: a feasible selection, and how far from optimal it can be.

    Attributes
    ----------
    value : float
        The selection's total profit.
    x : ndarray of bool
        Which items are packed, in the input's order.
    bound : float
        No selection is worth more.
    optimal : bool
        Whether `value` reaches `bound`.
    method : str
        The methods that ran, in the order in which they began.
    counts : ndarray of int
        How many copies of each item are packed.
    read_as : dict or None
        How the instance's file or table was read.
    stopped_by : str or None
        None after a proof. Otherwise "time_limit", "memory_limit" or, for a metaheuristic, "budget".

    Examples
    --------
    >>> import kplib
    >>> solution = kplib.solve(kplib.Instance([90, 40, 55], [5, 2, 1], 12, copies=[1, 3, 4]))
    >>> solution.counts.tolist(), solution.value, solution.bound, solution.stopped_by
    ([1, 1, 4], 350, 350, None)
    """

    value: float
    x: NDArray[np.bool_] = field(repr=False)
    bound: float
    optimal: bool
    method: str
    counts: NDArray[np.int64] | None = field(default=None, repr=False)
    read_as: dict[str, Any] | None = field(default=None, repr=False)
    stopped_by: str | None = None


def checked_solution(
    instance: Instance, x: NDArray[Any], bound: int, method: str, limit: str | None = None
) -> Solution:
    """`x` (flags or counts) as a Solution, re-checked in whole numbers, in whose units `bound` is.

    `limit` is what stopped the method, should the bound prove nothing.
    """
    counts = x.astype(np.int64)
    if instance.kind == "kp" and instance.is_plain and x.dtype == bool:  # the same checks, in far less time
        value = int(counts.dot(instance.stated.profits))
        is_feasible = counts.dot(instance.stated.weights[0]) <= instance.room[0]
    else:
        value, is_feasible = instance.totals(x)[0], instance.is_feasible(x)
    if not is_feasible or value > bound:
        raise RuntimeError(f"{method} gave an invalid answer for {instance.name}. This is a bug in kplib.")
    answer = instance.unscale(value), x.astype(bool), instance.unscale(bound), value == bound, method
    return Solution(*answer, counts, instance.read_as, None if value == bound else limit)
