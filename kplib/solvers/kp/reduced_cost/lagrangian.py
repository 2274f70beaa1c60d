"""The Lagrangian bound for one constraint with a cardinality constraint (Martello and Toth, 1997).

With the multiplier λ >= 0 for the capacity c, and μ for the number of items k, the bound is
λc + μk + Σ max(0, p_j - λw_j - μ). It holds for selections of at most k items if μ >= 0, and of at least k
items if μ <= 0. The best λ is the efficiency of the break item, which is found by selection, without sorting
(Balas and Zemel, 1980).

These floats are only proposals. `recursion.search` draws valid conclusions from any multipliers.
"""

from kplib.kernels.jit import kernel, leaf
from kplib.solvers.knapsack import Floats, Integers

AT_MOST, AT_LEAST = 1, -1  # the two kinds of cardinality constraint, as the sign of μ
# Profits, weights and capacity. Numba takes microseconds longer to accept a named tuple, which shows here.
Items = tuple[Integers, Integers, int]


@kernel
def relaxed(items: Items, mu: float, keys: Floats, loads: Integers) -> tuple[float, float]:
    """The best λ for this μ, and how many items that relaxation packs. `keys` and `loads` are scratch."""
    profits, weights, capacity = items
    for item in range(len(profits)):
        keys[item] = (profits[item] - mu) / (weights[item] + 1e-200)
        loads[item] = weights[item]
    return _threshold(keys, loads, len(profits), capacity)


@leaf
def _threshold(keys: Floats, loads: Integers, size: int, room: int) -> tuple[float, float]:
    """Take positive keys, highest first, until their loads fill `room`: the last key, and how many fit."""
    taken, pivot, draw = 0, 0.0, size
    while True:
        above, tied, load_above, load_tied = 0, 0, 0, 0
        for i in range(size):
            above += keys[i] > pivot
            tied += keys[i] == pivot
            load_above += loads[i] * (keys[i] > pivot)
            load_tied += loads[i] * (keys[i] == pivot)
        sign = 1.0
        if load_above <= room:
            if pivot == 0:
                return 0.0, float(taken + above)
            if load_above + load_tied > room:
                return pivot, taken + above + tied * ((room - load_above) / load_tied)
            taken, room, sign = taken + above + tied, room - load_above - load_tied, -1.0
        if sign < 0 or above < size:
            kept = 0
            for i in range(size):  # without a branch, which would be a coin toss
                key = keys[i]
                keys[kept], loads[kept] = key, loads[i]
                kept += sign * key > sign * pivot
            size = kept
        if size == 0:
            return 0.0, float(taken)
        draw = draw * 48271 % 2147483647
        first, second, third = keys[draw % size], keys[size // 2], keys[(draw >> 5) % size]
        pivot = max(min(first, second), min(max(first, second), third))


@leaf
def _bound(items: Items, count: int, lam: float, mu: float) -> float:
    profits, weights, capacity = items
    total = lam * capacity + mu * count
    for item in range(len(profits)):
        total += max(profits[item] - mu - lam * weights[item], 0.0)
    return total


@kernel
def lowest_bound(
    items: Items, count: int, sign: int, root_lam: float, incumbent: int, keys: Floats, scratch: Integers
) -> tuple[float, float, float]:
    """The lowest bound on selections with at most, or at least, `count` items, and its λ and μ.

    `root_lam` is the λ without that constraint. Items with a large reduced cost under it seldom change their
    value, so the search first tries without them.
    """
    profits, weights, capacity = items
    n, samples, loads = len(profits), len(profits) // 16, scratch[0]
    for i in range(samples):
        keys[i], loads[i] = 1 / (abs(profits[16 * i] - root_lam * weights[16 * i]) + 1e-200), 1
    reach = 1 / _threshold(keys, loads, samples, 16 + samples // 16)[0]
    while True:
        near, packed, room, places = 0, 0, capacity, count
        for item in range(n):
            profit, weight = profits[item], weights[item]
            reduced_cost = profit - root_lam * weight
            scratch[1, near], scratch[2, near] = profit, weight
            near += abs(reduced_cost) <= reach
            packed += profit * (reduced_cost > reach)
            room -= weight * (reduced_cost > reach)
            places -= reduced_cost > reach
        core = scratch[1][:near], scratch[2][:near], max(room, 0)
        bound, lam, mu = _minimised(core, places, sign, incumbent - packed, keys, loads)
        whole = _bound(items, count, lam, mu)
        if near == n or whole < max(incumbent + 0.9, (packed + bound) * (1 + 1e-12) + 0.01):
            return whole, lam, mu
        reach = 1e300


@leaf
def _minimised(
    items: Items, count: int, sign: int, incumbent: int, keys: Floats, loads: Integers
) -> tuple[float, float, float]:
    """The bound is convex in the size of μ, so the next size to try is where two tangents cross."""
    size = low = low_bound = low_slope = low_lam = high = high_bound = high_slope = 0.0
    for _ in range(40):
        lam, packed = relaxed(items, sign * size, keys, loads)
        bound, slope = _bound(items, count, lam, sign * size), sign * (count - packed)
        if bound < incumbent + 0.9 or (size == 0 and slope >= 0):
            return bound, lam, sign * size
        if slope < 0:
            low, low_bound, low_slope, low_lam = size, bound, slope, lam
        else:
            high, high_bound, high_slope = size, bound, slope
        if high == 0:
            size = 4 * size if size else 1 + bound / (8 * (packed + 1))
            continue
        # It stops just short of the best μ, at which all items may tie and lose their order.
        short = 0.01 + 1e-12 * high
        size = low + (high_bound - low_bound - high_slope * (high - low)) / (low_slope - high_slope) - short
        if not low + short < size < high:
            break
    return low_bound, low_lam, sign * low
