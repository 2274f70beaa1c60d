"""List every value that a feasible selection attains, from a given value up.

Near the optimum these values are sparse, so a reported best value may be one that no selection has.
The search is the solver's tree with another goal. At each node the bound less the lowest value not yet
met is all that can be spent, and an item whose reduced cost exceeds it is decided.
"""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from kplib.kernels.jit import kernel
from kplib.problems.instance import Instance
from kplib.solvers.knapsack import Integers, presolved
from kplib.solvers.limits import Limits
from kplib.solvers.mkp import root_lp
from kplib.solvers.mkp.branch_and_bound import tree
from kplib.solvers.mkp.branch_and_bound.simplex import Columns

WORK = 10**9  # multiplications, about
_MEGABYTES = 256

Value = float | Fraction


class Listing(NamedTuple):
    """Each of `values` is attained. Only a `complete` listing proves that no other in its range is."""

    values: tuple[float, ...]  # highest first
    complete: bool
    work: int  # how much was spent


def attained_values(
    instance: Instance, lowest: Value, highest: Value | None = None, *, work: int = WORK
) -> Listing:
    """The values from `lowest` to `highest` (by default the optimum), both included, within `work`.

    No clock is read, so a busy machine gives the same answer.
    """
    problem = presolved(instance)
    unit = Fraction(problem.profit_unit, instance.integers.profit_scale)
    total = int(problem.profits.sum())
    low = max(0, math.ceil(Fraction(str(lowest)) / unit))
    high = total if highest is None else min(total, math.floor(Fraction(str(highest)) / unit))
    if low > high or problem.n == 0:
        return Listing((0,) if low <= high else (), True, 0)
    limits = Limits(math.inf, _MEGABYTES)
    root = root_lp.root_relaxation(problem, limits)
    core, others = problem.remainder(root_lp.free_items(problem, root, low - 1), root.preferred)
    if core.n > tree.Tree.MAX_ITEMS or not tree.Tree.room_for(core, limits.bytes):
        return Listing((), False, 0)
    packed = problem.value(others)
    found, complete, left = _list(*tree.Tree(core).arrays, max(0, low - packed), high - packed, int(work))
    values = [instance.unscale((each + packed) * problem.profit_unit) for each in found.tolist()]
    return Listing(tuple(sorted(values, reverse=True)), complete, int(work) - left)


@kernel
def _list(
    data: tree.TreeData, columns: Columns, path: tree.NodeStack, low: int, high: int, work: int
) -> tuple[Integers, bool, int]:
    """`low` rises past the values that have been met, which saves most of the tree where they are dense."""
    met, top = {-1}, 0  # the -1 only gives the set its type
    while top >= 0 and low <= high and work > 0:
        work -= tree.node_work(path, top)
        if not tree.enter(data, columns, path, top, low - 1) or path.value[top] > high:
            top -= 1
            continue
        if path.value[top] >= low:
            met.add(path.value[top])
            while low in met:
                low += 1
        top = tree.advance(columns, path, top)
    return np.array([value for value in met if value >= 0]), top < 0 or low > high, work
