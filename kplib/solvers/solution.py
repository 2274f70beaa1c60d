"""What a solver returns."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from kplib.problems.instance import Instance


@dataclass(frozen=True, eq=False)
class Solution:
    """A feasible selection `x` worth `value`. No selection is worth more than `bound`."""

    value: float
    x: NDArray[np.bool_] = field(repr=False)
    bound: float
    optimal: bool
    method: str


def checked_solution(instance: Instance, x: NDArray[np.bool_], bound: int, method: str) -> Solution:
    """`x` as a Solution, re-checked in whole numbers. `bound` is in the units of `instance.integers`."""
    value = int(instance.integers.profits[x].sum())
    if not instance.is_feasible(x) or value > bound:
        raise RuntimeError(f"{method} gave an invalid answer for {instance.name}. This is a bug in kplib.")
    return Solution(instance.unscale(value), x, instance.unscale(bound), value == bound, method)
