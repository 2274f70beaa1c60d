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
    """

    value: float
    x: NDArray[np.bool_] = field(repr=False)
    bound: float
    optimal: bool
    method: str
    counts: NDArray[np.int64] | None = field(default=None, repr=False)
    read_as: dict[str, Any] | None = field(default=None, repr=False)


def checked_solution(instance: Instance, x: NDArray[Any], bound: int, method: str) -> Solution:
    """`x` (flags or counts) as a Solution, re-checked in whole numbers, in whose units `bound` is."""
    value = instance.totals(x)[0]
    if not instance.is_feasible(x) or value > bound:
        raise RuntimeError(f"{method} gave an invalid answer for {instance.name}. This is a bug in kplib.")
    answer = instance.unscale(value), x.astype(bool), instance.unscale(bound), value == bound, method
    return Solution(*answer, x.astype(np.int64), instance.read_as)
