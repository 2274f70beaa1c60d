"""What a solver returns."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kplib.problems.instance import Instance


@dataclass(frozen=True, eq=False)
class Solution:
    """A feasible selection `x` worth `value`. No selection is worth more than `bound`.

    `counts` says how many copies of each item are packed. `read_as` is that of the instance.
    `stopped_by` is None after a proof, and otherwise "time_limit", "memory_limit" or, for the command's
    metaheuristics, "budget".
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
