"""The capacity that a caller gives: a number, a list, a mapping, or text such as "weight=10,volume=4"."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from kplib.errors import InputError, unknown
from kplib.problems.instance import Instance
from kplib.problems.layouts import numbers

Capacities = list[Any] | dict[str, Any]


def parse(capacity: Any) -> Capacities:
    """Numbers in the order of the constraints, or by the constraints' names."""
    if hasattr(capacity, "keys") and all(isinstance(key, str) for key in dict(capacity)):
        return dict(zip(dict(capacity), _numbers(list(dict(capacity).values())), strict=True))
    parts: list[Any] = []
    for each in np.ravel(np.asarray(capacity, dtype=object)).tolist():
        if isinstance(each, str):
            parts += re.split(r"\s*[,;]\s*" if "=" in each else r"\s*[,;\s]\s*", each.strip())
        else:
            parts.append(each)
    if parts and all(isinstance(part, str) and "=" in part for part in parts):
        return parse({part.rpartition("=")[0].strip(): part.rpartition("=")[2].strip() for part in parts})
    if any(isinstance(part, str) and re.match(r"0\d", part) for part in parts[1:]):
        raise InputError(f"Write the capacity {capacity!r} without thousands separators: commas part a list.")
    return _numbers(parts)


def by_position(named: dict[str, Any], names: Sequence[str]) -> dict[int, Any]:
    positions = {name.lower(): position for position, name in enumerate(names) if name}
    for name in named:
        if name.lower() not in positions:
            raise unknown("column in the capacity", name, filter(None, names))
    return {positions[name.lower()]: value for name, value in named.items()}


def replaced(instance: Instance, capacities: Capacities) -> Instance:
    """The same items under other capacities, for which no best value is known."""
    if isinstance(capacities, dict):
        given = by_position(capacities, instance.constraint_names or ())
        capacities = [given.get(row, own) for row, own in enumerate(instance.capacities.tolist())]
    if len(capacities) != instance.m:
        raise InputError(
            f"--capacity has {len(capacities)} number(s), but there are {instance.m} constraint(s)."
        )
    return Instance(
        instance.profits,
        instance.weights,
        capacities,
        groups=instance.groups,
        name=instance.name,
        item_names=instance.item_names,
        constraint_names=instance.constraint_names,
    )


def _numbers(cells: list[Any]) -> list[Any]:
    return numbers.parse(cells, ".", lambda position: "--capacity").tolist()
