"""The root relaxation: its reduced costs, the items that they fix, and the greedy selection they suggest.

Under dual prices u, item j has the reduced cost p_j - u·w_j. The Lagrangian relaxation packs each group's
item of highest reduced cost, if that is positive: its preferred item. An item's loss is how far the bound
falls if the item takes its other value. Reduced-cost fixing then rules out every change whose loss exceeds
the gap to the incumbent.
"""

from typing import NamedTuple

import numpy as np

from kplib.kernels.jit import kernel
from kplib.solvers.bounds import Relaxation, relax
from kplib.solvers.knapsack import Flags, Floats, Integers, Knapsack
from kplib.solvers.limits import Limits

# The size of a relaxation, in entries of its matrix. HiGHS cannot be interrupted, so none takes long.
MIN_ENTRIES, MAX_ENTRIES = 20_000, 300_000
ENTRIES_PER_SECOND, BYTES_PER_ENTRY = 100_000, 400


class PricedItems(NamedTuple):
    """What a set of dual prices says about each item."""

    prices: Floats
    preferred: Flags
    losses: Floats  # what the bound loses if a preferred item is left out, or another item is packed
    value: float  # the bound, up to rounding
    start: Flags  # the relaxation, rounded; it need not fit


def priced(problem: Knapsack, relaxation: Relaxation) -> PricedItems:
    reduced = problem.profits - relaxation.prices @ problem.weights - relaxation.cardinality_price
    top, preferred = _largest_in_group(problem, reduced)
    runner_up, _ = _largest_in_group(problem, np.where(preferred, 0.0, reduced))
    losses = np.where(preferred, reduced - runner_up[problem.groups], top[problem.groups] - reduced)
    start = preferred
    if len(relaxation.x) == problem.n:
        candidates = np.flatnonzero(_largest_in_group(problem, relaxation.x)[1])
        start = np.zeros(problem.n, dtype=bool)
        start[candidates[np.argsort(-relaxation.x[candidates])[: round(relaxation.x.sum())]]] = True
    for_count = relaxation.cardinality_price * round(relaxation.x.sum())
    value = relaxation.prices @ problem.capacities + top.sum() + for_count
    return PricedItems(relaxation.prices, preferred, losses, value, start)


def _largest_in_group(problem: Knapsack, scores: Floats) -> tuple[Floats, Flags]:
    """Each group's largest score or 0, and the first item that has it if it is positive."""
    top = np.maximum.reduceat(np.maximum(scores, 0.0), problem.starts[:-1])
    tied = np.flatnonzero((scores == top[problem.groups]) & (scores > 0))
    first = np.zeros(problem.n, dtype=bool)
    first[tied[np.diff(problem.groups[tied], prepend=-1) > 0]] = True
    return top, first


def free_items(problem: Knapsack, root: PricedItems, incumbent: int) -> Integers:
    """The items in which a solution worth more than `incumbent` may differ from the preferred ones."""
    magnitude = problem.profits.sum() + root.prices @ problem.weights.sum(axis=1) + root.value
    rounding = (problem.n + problem.m + 8) * 2.0**-50 * magnitude
    return np.flatnonzero(root.losses <= root.value - (incumbent + 1) + rounding)


def entries(problem: Knapsack) -> int:
    return int(np.count_nonzero(problem.weights)) + 4 * problem.n


def most_entries(limits: Limits) -> int:
    """How much HiGHS can relax quickly, and within the memory limit."""
    return max(MIN_ENTRIES, min(MAX_ENTRIES, limits.bytes // BYTES_PER_ENTRY))


def is_small(problem: Knapsack, limits: Limits) -> bool:
    return entries(problem) <= most_entries(limits)


def root_relaxation(problem: Knapsack, limits: Limits, size: float | None = None) -> PricedItems:
    """From a relaxation of at most `size` entries; by default, of as many as the limits allow.

    A larger one is solved on a sample, then on the groups most in doubt.
    """
    if size is None:
        size = max(MIN_ENTRIES, min(most_entries(limits), limits.seconds * ENTRIES_PER_SECOND))
    if entries(problem) <= size:
        return priced(problem, relax(problem, max(limits.remaining, 0.05)) or _uniform_prices(problem))
    groups = len(problem.starts) - 1
    count = max(1, int(groups * size / entries(problem)))
    sampled = np.flatnonzero((np.random.default_rng(0).permutation(groups) < count)[problem.groups])
    shares = problem.weights[:, sampled].sum(axis=1) / np.maximum(problem.weights.sum(axis=1), 1)
    sample = problem.restricted(sampled, (problem.capacities * np.minimum(shares, 0.999)).astype(np.int64))
    estimate = relax(sample, limits.remaining) or _uniform_prices(problem)
    root = priced(problem, estimate._replace(x=np.zeros(0)))
    for _ in range(3):
        if limits.remaining <= 0:
            break
        doubtful = np.minimum.reduceat(root.losses, problem.starts[:-1]).argpartition(count - 1)[:count]
        kept = np.flatnonzero(np.isin(problem.groups, doubtful))
        core, others = problem.remainder(kept, root.preferred)
        if (relaxation := relax(core, limits.remaining)) is None:
            break
        x = others.astype(float)
        x[kept] = relaxation.x
        refined = priced(problem, relaxation._replace(x=x))
        if refined.value >= root.value:
            break
        root = refined
        if root.value < problem.profits @ x + 1:
            break
    return root


def _uniform_prices(problem: Knapsack) -> Relaxation:
    """The fallback when HiGHS runs out of time: every capacity costs the same in total."""
    prices = 1 / np.maximum(problem.capacities, 1)
    costs = prices @ problem.weights
    order = np.argsort(costs / problem.profits)
    break_item = order[min(int(costs[order].cumsum().searchsorted(problem.m)), problem.n - 1)]
    return Relaxation(np.zeros(0), prices * problem.profits[break_item] / (costs[break_item] or 1.0), 0.0)


def greedy(problem: Knapsack, root: PricedItems, limits: Limits) -> Flags:
    """Pack what fits: the preferred items, surest first, then the others, least loss first."""
    relative = root.losses / problem.profits
    order = np.argsort(np.where(root.preferred, -relative, relative))
    x, taken = np.zeros((2, problem.n), dtype=bool)
    limits.call(_pack, order, problem.weights, problem.groups, problem.capacities.copy(), taken, x)
    return x


@kernel
def _pack(
    order: Integers, weights: Integers, groups: Integers, room: Integers, taken: Flags, x: Flags
) -> None:
    for item in order:
        fits = not taken[groups[item]]
        for row in range(len(room)):
            fits = fits and weights[row, item] <= room[row]
        if fits:
            x[item] = taken[groups[item]] = True
            for row in range(len(room)):
                room[row] -= weights[row, item]
