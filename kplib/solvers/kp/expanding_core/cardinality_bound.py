"""The Lagrangian bound with a cardinality constraint (Martello and Toth, 1997), in exact fractions.

If every selection that beats the incumbent has at most k items, any multiplier μ >= 0 gives the bound μk plus
the Dantzig bound of the profits p_j - μ. For at least k items the same holds with μ <= 0. This closes the gap
where profits follow weights closely.
"""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from kplib.solvers.kp.dantzig import Dantzig, sorted_relaxation


def cardinality_bound(lp: Dantzig, incumbent: int) -> int | None:
    """For items without groups. None unless the number of items that `lp` packs cannot beat `incumbent`."""
    count = lp.break_item
    if np.partition(lp.weights, count)[: count + 1].sum() > lp.capacity:
        farthest = int(lp.profits.max())  # no more than `count` items fit
    elif -np.partition(-lp.profits, count)[:count].sum() <= incumbent:
        count += 1  # no fewer than this can do better, so μ is negative
        slope = Fraction(int(lp.profits[lp.break_item]), int(lp.weights[lp.break_item]))
        wanted = 4 * max(int(lp.profits.max()), int(slope * int(lp.weights.max())))
        farthest = -min(wanted, (2**63 - 1 - int(lp.profits.sum())) // len(lp.items))
    else:
        return None
    return max(incumbent, int(_lowest_tangent(lp, count, farthest, incumbent).bound))


class _Tangent(NamedTuple):
    """The bound as a convex function of the multiplier μ, at one μ."""

    mu: int
    bound: Fraction
    slope: Fraction


def _lowest_tangent(lp: Dantzig, count: int, farthest: int, incumbent: int) -> _Tangent:
    def tangent(mu: int) -> _Tangent:
        charged = lp
        if mu:
            pays = lp.profits > mu
            charged = sorted_relaxation(lp.profits[pays] - mu, lp.weights[pays], lp.capacity)
        return _Tangent(mu, charged.bound + mu * count, count - charged.break_item - charged.part)

    low, high = sorted([tangent(0), tangent(farthest)])
    for _ in range(16):
        is_settled = min(low.bound, high.bound) < incumbent + 1
        if is_settled or high.mu - low.mu < 2 or not low.slope < 0 < high.slope:
            break
        rise = high.bound - low.bound - high.slope * (high.mu - low.mu)
        crossing = low.mu + round(rise / (low.slope - high.slope))
        middle = tangent(min(max(crossing, low.mu + 1), high.mu - 1))
        low, high = (middle, high) if middle.slope < 0 else (low, middle)
    return min(low, high, key=lambda each: each.bound)
