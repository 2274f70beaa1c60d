"""Prices for one constraint without rivals: a price on each unit of weight, and a fee on each item.

The relaxation packs a fractional number of items, but a selection packs a whole number, on one side of it
or the other. A fee for each item, refunded for the number allowed, bounds one side (Martello and Toth, 1997).
These floats are only proposals. `losses.search` draws valid conclusions from any price and fee.
"""

from kplib.kernels.jit import kernel, leaf
from kplib.solvers.problem import Floats, Integers

AT_MOST, AT_LEAST = 1, -1  # the sides, as the sign of their fee


@kernel
def relaxed(
    profits: Integers, weights: Integers, capacity: int, fee: float, keys: Floats, loads: Integers
) -> tuple[float, float]:
    """The relaxation's price and its number of items, without sorting. `keys` and `loads` are scratch."""
    for item in range(len(profits)):
        keys[item] = (profits[item] - fee) / (weights[item] + 1e-200)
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
def _bound(
    profits: Integers, weights: Integers, capacity: int, count: int, price: float, fee: float
) -> float:
    total = price * capacity + fee * count
    for item in range(len(profits)):
        total += max(profits[item] - fee - price * weights[item], 0.0)
    return total


@kernel
def priced_side(
    profits: Integers,
    weights: Integers,
    capacity: int,
    count: int,
    side: int,
    plain_price: float,
    best: int,
    keys: Floats,
    scratch: Integers,
) -> tuple[float, float, float]:
    """The lowest bound on selections with at most, or at least, `count` items, with its price and fee.

    Items far from the plain relaxation's split seldom change sides, so it first tries without them.
    """
    n, loads = len(profits), scratch[0]
    samples = n // 16
    for i in range(samples):
        keys[i], loads[i] = 1 / (abs(profits[16 * i] - plain_price * weights[16 * i]) + 1e-200), 1
    reach = 1 / _threshold(keys, loads, samples, 16 + samples // 16)[0]
    while True:
        near, packed, room, places = 0, 0, capacity, count
        for item in range(n):
            profit, weight = profits[item], weights[item]
            gain = profit - plain_price * weight
            scratch[1, near], scratch[2, near] = profit, weight
            near += abs(gain) <= reach
            packed += profit * (gain > reach)
            room -= weight * (gain > reach)
            places -= gain > reach
        bound, price, fee = _cheapest_fee(
            scratch[1][:near], scratch[2][:near], max(room, 0), places, side, best - packed, keys, loads
        )
        whole = _bound(profits, weights, capacity, count, price, fee)
        if near == n or whole < max(best + 0.9, (packed + bound) * (1 + 1e-12) + 0.01):
            return whole, price, fee
        reach = 1e300


@leaf
def _cheapest_fee(
    profits: Integers,
    weights: Integers,
    capacity: int,
    count: int,
    side: int,
    best: int,
    keys: Floats,
    loads: Integers,
) -> tuple[float, float, float]:
    """The bound is convex in the size of the fee, so the next size to try is where two tangents cross."""
    size = low = low_bound = low_slope = low_price = high = high_bound = high_slope = 0.0
    for _ in range(40):
        price, packed = relaxed(profits, weights, capacity, side * size, keys, loads)
        bound, slope = _bound(profits, weights, capacity, count, price, side * size), side * (count - packed)
        if bound < best + 0.9 or (size == 0 and slope >= 0):
            return bound, price, side * size
        if slope < 0:
            low, low_bound, low_slope, low_price = size, bound, slope, price
        else:
            high, high_bound, high_slope = size, bound, slope
        if high == 0:
            size = 4 * size if size else 1 + bound / (8 * (packed + 1))
            continue
        # It stops just short of the best fee, at which all items may tie and lose their order.
        short = 0.01 + 1e-12 * high
        size = low + (high_bound - low_bound - high_slope * (high - low)) / (low_slope - high_slope) - short
        if not low + short < size < high:
            break
    return low_bound, low_price, side * low
