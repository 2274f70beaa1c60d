"""Dynamic programming for one constraint without groups, in the order of the items' reduced costs.

Under the multipliers of `lagrangian`, item j has the reduced cost r_j = p_j - λw_j - μ. The search starts
from the items with r_j > 0. Changing item j lowers the Lagrangian bound by its loss |r_j|, so a selection
that beats the incumbent z has a total loss of at most bound - z - 1. Items are decided from the lowest loss
up, in lists of undominated states (Nemhauser and Ullmann, 1969), until no further loss is affordable.

Take an optimum of least weight: no part of it is ever dominated. If it obeys the cardinality constraint, its
loss is affordable too, so the search finds it or its equal.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kplib.kernels.jit import kernel, leaf
from kplib.problems.scaling import INT64_MAX
from kplib.solvers.knapsack import Flags, Integers
from kplib.solvers.kp.reduced_cost.lagrangian import Items

# A list of states rises in weight and profit. An origin is an entry of the log, which holds the item
# changed last and the entry before. Entry 0 is the start.
STATE = np.dtype([(name, np.int64) for name in ("weight", "profit", "loss", "origin")])
States = NDArray[Any]

_whole: Any = np.int64  # Numba would compile a function once more for each literal that it is given
NEVER = 2**61  # a loss that nothing affords; losses are whole numbers, rounded down
ROUNDING = 2.0**-50  # twice what floats can be out by, for each unit of the terms of a reduced cost
WIDE_GAP = 100  # a gap of this many times the next loss is not about to close


class Branch(NamedTuple):
    """The selections with at most `cardinality` items if μ > 0, at least as many if μ < 0, or else all."""

    bound: int
    lam: float
    mu: float
    cardinality: int


class Workspace(NamedTuple):
    x: Flags  # the incumbent's items
    start: Flags
    tree: Integers  # half its length is a power of two, n or more
    lists: States  # three rows
    log: Integers


@kernel
def search(
    items: Items, branch_fields: Any, incumbent: int, patience: int, work: int, space_fields: Any
) -> tuple[int, float, float]:
    """Look for a selection that beats `incumbent`, and write it to the workspace's `x`.

    It stops after about `work` states, or after `patience` states if the items decided weigh much the same
    and leave a wide gap: their number is then what matters.
    Returns the new incumbent, how far the bound is above that plus 1 (negative once the search is complete),
    and the next loss. The `Branch` and the `Workspace` come as plain tuples, which Numba accepts faster.
    """
    branch, space = Branch(*branch_fields), Workspace(*space_fields)
    (profits, weights, capacity), (x, start, tree, lists, log) = items, space
    n, lam, mu = len(profits), branch.lam, branch.mu
    profit, weight, packed, doubt = _pack(items, lam, mu, start)
    origin, last = -1, -1  # of the best selection: its entry in the log, and one more item to change
    if weight <= capacity and profit > incumbent:
        incumbent, origin = profit, 0
    for_room, for_count = lam * (capacity - weight), mu * (branch.cardinality - packed)
    magnitude = abs(for_room) + abs(for_count) + doubt + abs(profit - incumbent) + 1
    lift = for_room + for_count + doubt + 8 * ROUNDING * magnitude  # from the start's profit to the bound
    spare = profit - incumbent - 1 + lift
    scale = NEVER / 2 / (abs(spare) + 1)
    if spare >= 0:
        _rank(items, lam, mu, scale, tree)

    states, changed, merged = lists[0], lists[1], lists[2]
    states[0].weight, states[0].profit, states[0].loss, states[0].origin = weight, profit, 0, 0
    size, logged, done, end, next_pairing = _whole(1), 1, 0, _whole(0), 2000 + n
    lightest, heaviest = INT64_MAX, 0
    while spare >= 0:
        loss, allowed = tree[1], _whole(spare * scale) + 1
        if size == 0 or loss > allowed:
            spare = -1.0
            break
        if done >= work or 2 * size >= len(states) or logged + size > len(log):
            break
        if done >= patience and loss < allowed // WIDE_GAP and heaviest // 2 < lightest:
            break
        if done >= next_pairing:
            next_pairing = 4 * done
            found, entry, item = _pair(items, space, allowed, states, size, profit + lift - 1)
        else:
            item, end = _pop(tree, end), 1 - end
            lightest, heaviest = min(lightest, weights[item]), max(heaviest, weights[item])
            sign, affordable = 1 - 2 * start[item], _whole(0)
            more_weight, more_profit = sign * weights[item], sign * profits[item]
            for row in range(size):
                old, new = states[row], changed[affordable]
                new.weight, new.profit = old.weight + more_weight, old.profit + more_profit
                new.loss, new.origin = old.loss + loss, logged + affordable
                log[logged + affordable] = old.origin * n + item
                affordable += old.loss + loss <= allowed
            (found, entry), item = _best_within(changed, affordable, capacity), -1
            logged, done = logged + affordable, done + 8 + size + affordable
            size = _merge(states, size, changed, affordable, merged, allowed - tree[1])
            states, merged = merged, states
        if found > incumbent:
            incumbent, origin, last = found, entry, item
            spare = profit - incumbent - 1 + lift

    if origin >= 0:
        for item in range(n):
            x[item] = start[item] != (item == last)
        while origin:
            origin, item = log[origin] // n, log[origin] % n
            x[item] = not x[item]
    return incumbent, spare, tree[1] / scale


@leaf
def _reduced_cost(profit: int, weight: int, lam: float, mu: float) -> tuple[float, float]:
    """An item's reduced cost, and a margin for its rounding."""
    return profit - mu - lam * weight, ROUNDING * (profit + abs(mu) + lam * weight)


@leaf
def _pack(items: Items, lam: float, mu: float, start: Flags) -> tuple[int, int, int, float]:
    """The start's profit, weight and number of items, and all that its undecidable items might yet add."""
    profits, weights, capacity = items
    profit, weight, packed, doubt = 0, 0, 0, 0.0
    for item in range(len(profits)):
        reduced_cost, margin = _reduced_cost(profits[item], weights[item], lam, mu)
        start[item] = pays = reduced_cost > margin
        profit, weight, packed = profit + pays * profits[item], weight + pays * weights[item], packed + pays
    for item in range(len(profits)):
        reduced_cost, margin = _reduced_cost(profits[item], weights[item], lam, mu)
        if abs(reduced_cost) <= margin:
            doubt += abs(reduced_cost) + margin
            if weight + weights[item] <= capacity:
                start[item] = True
                profit, weight, packed = profit + profits[item], weight + weights[item], packed + 1
    return profit, weight, packed, doubt


@leaf
def _rank(items: Items, lam: float, mu: float, scale: float, tree: Integers) -> None:
    """A tournament: the second half holds the losses, and node i the lower of nodes 2i and 2i + 1."""
    (profits, weights, _), width = items, len(tree) // 2
    level = tree[width:]
    for item in range(len(profits)):
        reduced_cost, margin = _reduced_cost(profits[item], weights[item], lam, mu)
        level[item] = _whole(min(max(abs(reduced_cost) - margin, 0.0) * scale, NEVER))
    for item in range(len(profits), width):
        level[item] = NEVER
    while width > 1:
        width //= 2
        below, level = level, tree[width:]
        for node in range(width):
            level[node] = min(below[2 * node], below[2 * node + 1])


@leaf
def _pop(tree: Integers, end: int) -> int:
    """Take out the item of lowest loss. Of ties, the packed ones come first, so the `end` alternates."""
    node = 1
    while 2 * node < len(tree):
        node = 2 * node + (end ^ (tree[2 * node + end] != tree[node]))
    item, tree[node] = node - len(tree) // 2, NEVER
    while node > 1:
        node //= 2
        tree[node] = min(tree[2 * node], tree[2 * node + 1])
    return item


@leaf
def _pair(
    items: Items, space: Workspace, allowed: int, states: States, size: int, enough: float
) -> tuple[int, int, int]:
    """The best state with one open item changed: its profit (-1 if none fits), its origin and that item."""
    (profits, weights, capacity), start, losses = items, space.start, space.tree[len(space.tree) // 2 :]
    best, origin, last = -1, 0, 0
    for item in range(len(profits)):
        if losses[item] <= allowed:
            sign = 1 - 2 * start[item]
            room = capacity - max(sign * weights[item], capacity - INT64_MAX)
            profit, entry = _best_within(states, size, room)
            if profit >= 0 and profit + sign * profits[item] > best:
                best, origin, last = profit + sign * profits[item], entry, item
                if best > enough:
                    break
    return best, origin, last


@leaf
def _best_within(states: States, size: int, room: int) -> tuple[int, int]:
    """The profit and origin of the last of `size` states that fits `room`. The profit is -1 if none does."""
    if size == 0 or states[0].weight > room:
        return -1, 0
    row = 0
    while size > 1:
        half = size >> 1
        row += half * (states[row + half].weight <= room)
        size -= half
    return states[row].profit, states[row].origin


@leaf
def _merge(left: States, lefts: int, right: States, rights: int, merged: States, allowed: int) -> int:
    """Keep the undominated states of two lists whose loss is allowed, and count them.

    Of two that are equal, the one with less loss is kept. Unsigned indices spare a test for negative ones.
    """
    left[lefts].weight = right[rights].weight = INT64_MAX  # with this profit, an end that is never taken
    left[lefts].profit = right[rights].profit = -1
    i, size, top = 0, 0, -1
    for step in range(lefts + rights):
        state, other = right[np.uint64(step - i)], left[np.uint64(i)]
        if other.weight < state.weight or (
            other.weight == state.weight and (other.profit, state.loss) >= (state.profit, other.loss)
        ):
            state, i = other, i + 1
        if state.profit > top:
            top = state.profit
            merged[np.uint64(size)] = state
            size += state.loss <= allowed
    return size
