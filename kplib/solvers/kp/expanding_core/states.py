"""The compiled loops of the expanding core: lists of undominated states, and how they grow.

A state is a row (weight, profit, trail): the break solution, changed in some groups. A list rises in both
weight and profit. The trail has a digit for each group decided so far: 0 keeps the break solution's choice,
and d switches to the group's d-th item, or to nothing if that item was the choice.
"""

from typing import Any, NamedTuple

import numpy as np

from kplib.kernels.jit import inline, kernel, leaf
from kplib.solvers.knapsack import Flags, Integers
from kplib.solvers.kp.int128 import covers

WEIGHT, PROFIT, TRAIL = range(3)
PAUSED, PROVED, LIST_FULL, TRAIL_FULL = range(4)
MAX_TRAIL = 2**63 - 1

CURSOR = np.dtype(
    [
        (name, np.int64)
        for name in (
            "ahead",  # the nearest increments after and before the break item whose groups are still open
            "behind",
            "decided",  # how many groups have a digit in the trail
            "span",  # every trail is below this
            "place",  # what a digit of the current group is worth
            "item",  # the next item of the current group to try, and where that group ends
            "end",
            "source",  # the list from before the current group, and its length
            "sources",
            "merged",  # the same with the items tried so far
            "mergeds",
            "best",
            "best_trail",  # -1 unless `best` has risen since it was last read
            "work",
            "is_cramped",  # the lists cannot grow, so a merge is tried even if its result may not fit
        )
    ]
)


class Core(NamedTuple):
    groups: Integers
    starts: Integers
    weight_changes: Integers  # of switching to each item
    profit_changes: Integers
    step_groups: Integers  # of the increments of the Dantzig bound, by falling efficiency
    step_profits: Integers
    step_weights: Integers
    break_item: int
    profit: int  # of the break solution
    room: int  # that it leaves
    capacity: int
    closed: Flags  # groups that are decided, or that no better solution changes
    decided: Integers  # the groups of the trail's digits, lowest first


@kernel
def expand(core: Core, lists: Integers, cursor: Any, bound: int, pause: int) -> int:
    """Decide groups outwards from the break item, until `cursor.work` reaches `pause` or Python is needed."""
    while cursor.best < bound:
        if cursor.item == cursor.end:
            cursor.source, cursor.sources = cursor.merged, cursor.mergeds
            _skip_closed(core, cursor)
            any_ahead = cursor.ahead < len(core.step_groups)
            if cursor.sources == 0 or not (any_ahead or cursor.behind >= 0):
                break
            if cursor.work >= pause:
                return PAUSED
            forwards = any_ahead and (cursor.behind < 0 or cursor.decided % 2 == 0)
            group = core.step_groups[cursor.ahead if forwards else cursor.behind]
            radix = core.starts[group + 1] - core.starts[group] + 1
            if cursor.span > MAX_TRAIL // radix:
                return TRAIL_FULL
            cursor.item, cursor.end = core.starts[group], core.starts[group + 1]
            cursor.place, cursor.span = cursor.span, cursor.span * radix
            core.closed[group] = True
            core.decided[cursor.decided] = group
            cursor.decided += 1
            _skip_closed(core, cursor)
        elif cursor.work >= pause + 8 * cursor.sources:  # only a large group is paused half-way
            return PAUSED
        if _may_improve(core, cursor.item, cursor.best) and not _try_item(core, lists, cursor):
            return LIST_FULL
        cursor.item += 1
    return PROVED


@inline
def _may_improve(core: Core, item: int, best: int) -> bool:
    """Whether the relaxation still exceeds `best` after a switch to `item`."""
    lead = core.profit + core.profit_changes[item] - best - 1
    excess = core.weight_changes[item] - core.room
    return covers(lead, core.step_weights[core.break_item], excess, core.step_profits[core.break_item])


@leaf
def _stays_open(core: Core, group: int, best: int) -> bool:
    if not core.closed[group]:
        for item in range(core.starts[group], core.starts[group + 1]):
            if _may_improve(core, item, best):
                return True
        core.closed[group] = True
    return False


@leaf
def _skip_closed(core: Core, cursor: Any) -> None:
    groups = core.step_groups
    while cursor.ahead < len(groups) and not _stays_open(core, groups[cursor.ahead], cursor.best):
        cursor.ahead += 1
    while cursor.behind >= 0 and not _stays_open(core, groups[cursor.behind], cursor.best):
        cursor.behind -= 1


@leaf
def _try_item(core: Core, lists: Integers, cursor: Any) -> bool:
    """Merge in the source states, switched to `cursor.item`. False if the lists are too short.

    The open groups can fill room at no better than the efficiency ahead, and shed an excess at no less
    than the efficiency behind.
    """
    if cursor.mergeds + cursor.sources > lists.shape[1] and not cursor.is_cramped:
        return False
    fill_profit, fill_weight, shed_profit, shed_weight = 0, 1, 1, 0
    if cursor.ahead < len(core.step_groups):
        fill_profit, fill_weight = core.step_profits[cursor.ahead], core.step_weights[cursor.ahead]
    if cursor.behind >= 0:
        shed_profit, shed_weight = core.step_profits[cursor.behind], core.step_weights[cursor.behind]
    digit = cursor.item - core.starts[core.groups[cursor.item]] + 1
    target = 0
    while target == cursor.source or target == cursor.merged:
        target += 1
    cursor.work += cursor.mergeds + cursor.sources
    count, best, trail = merge(
        lists[cursor.merged][: cursor.mergeds],
        lists[cursor.source][: cursor.sources],
        lists[target],
        (core.weight_changes[cursor.item], core.profit_changes[cursor.item], digit * cursor.place),
        (fill_profit, fill_weight, shed_profit, shed_weight),
        core.capacity,
        cursor.best,
    )
    if count < 0:
        return False
    cursor.merged, cursor.mergeds = target, count
    if best > cursor.best:
        cursor.best, cursor.best_trail = best, trail
    return True


@kernel
def merge(
    old: Integers,
    source: Integers,
    new: Integers,
    change: tuple[int, int, int],
    slopes: tuple[int, int, int, int],
    capacity: int,
    best: int,
) -> tuple[int, int, int]:
    """Write to `new` the states of `old` and `source + change` that are undominated and may yet win.

    Returns their number, the best profit that fits, and its trail if it beats `best`.
    The number is -1 if `new` is too short.
    """
    fill_profit, fill_weight, shed_profit, shed_weight = slopes
    i, j, count, top, best_trail = 0, 0, 0, -1, -1
    while i < len(old) or j < len(source):
        if j == len(source) or (i < len(old) and old[i, WEIGHT] <= source[j, WEIGHT] + change[0]):
            weight, profit, trail = old[i, WEIGHT], old[i, PROFIT], old[i, TRAIL]
            i += 1
        else:
            weight, profit = source[j, WEIGHT] + change[0], source[j, PROFIT] + change[1]
            trail = source[j, TRAIL] + change[2]
            j += 1
        if profit <= top:
            continue
        top = profit
        if weight <= capacity:
            if profit > best:
                best, best_trail = profit, trail
            hopeful = covers(profit - best - 1, fill_weight, weight - capacity, fill_profit)
        else:
            hopeful = covers(profit - best - 1, shed_weight, weight - capacity, shed_profit)
        if hopeful:
            if count and new[count - 1, WEIGHT] == weight:
                count -= 1
            if count == len(new):
                return -1, best, best_trail
            new[count, WEIGHT], new[count, PROFIT], new[count, TRAIL] = weight, profit, trail
            count += 1
    return count, best, best_trail


@kernel
def best_pair(
    states: Integers, weight_changes: Integers, profit_changes: Integers, capacity: int
) -> tuple[int, int, int]:
    """The profit, state and change of the best state with one change applied that fits; profit -1 if none."""
    best, best_state, best_change = -1, 0, 0
    for change in range(len(weight_changes)):
        more = weight_changes[change]
        if states[0, WEIGHT] + more > capacity or states[-1, PROFIT] + profit_changes[change] <= best:
            continue
        state, width = 0, len(states)
        while width > 1:
            half = width >> 1
            state += half * (states[state + half, WEIGHT] + more <= capacity)
            width -= half
        if states[state, PROFIT] + profit_changes[change] > best:
            best, best_state, best_change = states[state, PROFIT] + profit_changes[change], state, change
    return best, best_state, best_change
