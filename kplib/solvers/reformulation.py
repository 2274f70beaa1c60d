"""Copies, required items and negative profits, turned into a plain 0-1 problem that any method can solve.

What is required is packed beforehand. The other copies go through binary splitting (Martello and Toth,
1990, chapter 3): they are tied into bundles of 1, 2, 4, ... and the rest, from which every count can be
made. So a million copies cost twenty items.
"""

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from kplib.errors import InputError
from kplib.problems.instance import Instance
from kplib.problems.scaling import INT64_MAX
from kplib.solvers.compiling import notice
from kplib.solvers.knapsack import Flags, Integers
from kplib.solvers.limits import Limits
from kplib.solvers.solution import Solution, checked_solution

# Gives a selection, a bound in whole numbers, and its own name.
Method = Callable[[Instance], tuple[Flags, int, str]]


def solved(instance: Instance, method: Method, limits: Limits | None = None) -> Solution:
    """The answer of a `method` that knows plain problems only. Without `limits`, it has its own budget."""
    with notice:
        x, bound, name = method(instance) if instance.is_plain else _through_bundles(instance, method)
    return checked_solution(instance, x, bound, name, "budget" if limits is None else limits.reached)


def _through_bundles(instance: Instance, method: Method) -> tuple[Integers, int, str]:
    form, (least, most) = instance.stated, _ranges(instance)
    room = _room_left(instance, least)
    spare = np.where(form.profits > 0, most - least, 0)
    for weights, capacity in zip(form.weights, room, strict=True):
        spare = np.minimum(spare, np.where(weights > 0, capacity // np.maximum(weights, 1), spare))
    if instance.m == 1 and instance.groups is None and spare.max() > 2 * int(form.weights.max()):
        sure, spare = _near_greedy(form.profits.tolist(), form.weights[0].tolist(), spare.tolist(), room[0])
        room = _room_left(instance, least := least + sure)
    packed, (items, sizes) = instance.totals(least)[0], _bundles(spare)
    if not len(items):
        return least, packed, "inspection"
    if max(np.vstack([form.profits, form.weights]).astype(object) @ spare) > INT64_MAX:
        raise InputError("The copies that fit are worth, or weigh, 2**63 or more in all. Use other units.")
    groups = None if instance.groups is None else _groups(instance, items, spare)
    plain = Instance(form.profits[items] * sizes, form.weights[:, items] * sizes, room, groups=groups)
    x, bound, name = method(plain)
    np.add.at(least, items[x], sizes[x])
    return least, packed + bound, name


def _ranges(instance: Instance) -> tuple[Integers, Integers]:
    """The least and the most of each item. A required item excludes the rest of its group."""
    least = np.zeros(instance.n, dtype=np.int64) if instance.required is None else instance.required.copy()
    most = np.ones(instance.n, dtype=np.int64) if instance.copies is None else instance.copies
    for item in np.flatnonzero(least > most)[:1]:
        raise InputError(
            f"{least[item]} of {_named(instance, [item])} are required, but there are only {most[item]}."
        )
    if instance.groups is None:
        return least, most
    taken = np.bincount(instance.groups, least > 0)[instance.groups]
    for item in np.flatnonzero(taken > 1)[:1]:
        members = np.flatnonzero((instance.groups == instance.groups[item]) & (least > 0)).tolist()
        raise InputError(
            f"{_named(instance, members)} are required, but at most one item of their group may be packed."
        )
    return least, np.where((taken > 0) & (least == 0), 0, most)


def _room_left(instance: Instance, least: Integers) -> list[int]:
    used = instance.totals(least)[1]
    for row, scale in enumerate(instance.stated.weight_scales):
        if used[row] > instance.room[row]:
            name = instance.constraint_names[row] if instance.constraint_names else "weight"
            need, capacity = (
                Decimal(int(each)) / scale for each in (used[row], instance.stated.capacities[row])
            )
            raise InputError(
                f"The required items do not fit: they need {need:f} of {name!r}, but there is {capacity:f}."
            )
    return [int(capacity) - each for capacity, each in zip(instance.room, used, strict=True)]


def _near_greedy(
    profits: list[int], weights: list[int], copies: list[int], room: int
) -> tuple[Integers, Integers]:
    """The copies that are surely packed, and those left to decide, under one constraint.

    Pack by falling profit per weight until a copy does not fit. Some optimum differs from that in at
    most twice as many copies as the greatest weight: more would hold two sets of equal weight to exchange.
    """
    reach, greedy = 2 * max(weights), [0] * len(copies)
    for item in sorted(range(len(copies)), key=lambda item: Fraction(weights[item], max(profits[item], 1))):
        greedy[item] = min(copies[item], room // weights[item]) if weights[item] else copies[item]
        room -= greedy[item] * weights[item]
        if greedy[item] < copies[item]:
            break
    sure = np.array([max(count - reach, 0) for count in greedy], dtype=np.int64)
    ceilings = [min(count + reach, most) for count, most in zip(greedy, copies, strict=True)]
    return sure, np.array(ceilings) - sure


def _bundles(copies: Integers) -> tuple[Integers, Integers]:
    """The item in each bundle, and how many copies of it."""
    items, sizes, left = [], [], copies.copy()
    for power in range(max(1, int(copies.max()).bit_length())):
        items.append(np.flatnonzero(left))
        sizes.append(np.minimum(left[items[-1]], 1 << power))
        left[items[-1]] -= sizes[-1]
    return np.concatenate(items), np.concatenate(sizes)


def _groups(instance: Instance, items: Integers, spare: Integers) -> NDArray[np.object_]:
    """Bundles of one item may be packed together, so they cannot be in a group with other items."""
    assert instance.groups is not None
    is_grouped = np.bincount(instance.groups, spare > 0)[instance.groups] > 1
    for item in np.flatnonzero(is_grouped & (spare > 1))[:1]:
        raise InputError(
            f"{_named(instance, [item])} has several copies and shares a group, which cannot be combined. "
            "Use --group none, or give each count of it a row of its own."
        )
    return np.where(is_grouped[items], instance.groups[items].astype(object), "")


def _named(instance: Instance, items: list[int]) -> str:
    return " and ".join(
        repr(instance.item_names[item]) if instance.item_names else f"item {item}" for item in items[:5]
    )
