"""The layouts that are nothing but numbers. Each is a plan: where its header puts the other parts."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from kplib.problems.instance import Instance
from kplib.problems.layouts.numbers import plain
from kplib.problems.layouts.tokens import Tokens

ORDERS = {
    "kp": "n, capacity; profit and weight of each item",
    "kreher": "n; weights; profits; capacity",
    "jooken": "n; index, profit and weight of each item; capacity",
    "orlib": "a count; then each instance as n, m, optimum; profits; weights; capacities",
    "gk": "n, m, optimum; profits; weights; capacities",
    "mknap2": "m, n; profits; capacities; weights; optimum",
    "itemwise": "n, m; profit and m weights of each item; capacities",
    "rowwise": "n, m; profits; weights; capacities",
}


@dataclass(frozen=True)
class Plan:
    """Costs no more memory than the file, whatever size its header claims."""

    n: int
    m: int
    length: int  # how many numbers the header calls for
    breaks: list[int]  # where a writer would start a new line; the first ends the header
    build: Callable[[], list[Instance]]
    record: int = 0  # numbers to an item, if the file goes item by item


def _one(profits: Any, weights: Any, capacities: Any, optimum: Any = 0) -> list[Instance]:
    return [Instance(profits, weights, capacities, best_known=plain(optimum) or None)]


def _records(tokens: Tokens, start: int, count: int, width: int) -> list[int]:
    return [start, *range(start + width, min(start + count * width, len(tokens)) + 1, width)]


def kp(tokens: Tokens) -> Plan | None:
    n, values = tokens.count(0), tokens.values
    end = 2 + 2 * n
    vector = values[end:]  # Pisinger's files end with an optimal solution
    has_vector = len(vector) > 0 and bool(np.isin(vector, (0, 1)).all())

    def build() -> list[Instance]:
        instance = Instance(values[2:end:2], values[3:end:2], values[1:2])
        known = instance.value(vector) if has_vector and instance.is_feasible(vector) else None
        return [instance.renamed(instance.name, known)]

    return Plan(n, 1, end + n * has_vector, _records(tokens, 2, n, 2), build, record=2) if n else None


def kreher(tokens: Tokens) -> Plan | None:
    n, values = tokens.count(0), tokens.values

    def build() -> list[Instance]:
        return _one(values[1 + n : -1], values[1 : 1 + n], values[-1:])

    return Plan(n, 1, 2 + 2 * n, [1, 1 + n, 1 + 2 * n], build) if n else None


def jooken(tokens: Tokens) -> Plan | None:
    n, values = tokens.count(0), tokens.values
    indices = values[1 : 1 + 3 * n : 3]
    if not n or (len(indices) > 1 and not indices[0] < indices[1]):
        return None

    def build() -> list[Instance]:
        return _one(values[2:-1:3], values[3:-1:3], values[-1:])

    return Plan(n, 1, 2 + 3 * n, _records(tokens, 1, n, 3), build, record=3)


def gk(tokens: Tokens, start: int = 0, header: int = 3) -> Plan | None:
    n, m, values = tokens.count(start), tokens.count(start + 1), tokens.values
    profits = start + header
    weights, capacities = profits + n, profits + n + n * m

    def build() -> list[Instance]:
        rows, limits = values[weights:capacities].reshape(m, n), values[capacities : capacities + m]
        return _one(values[profits:weights], rows, limits, values[start + 2] if header == 3 else 0)

    return Plan(n, m, capacities + m, [profits, weights, capacities], build) if n and m else None


def rowwise(tokens: Tokens) -> Plan | None:
    return gk(tokens, header=2)


def orlib(tokens: Tokens) -> Plan | None:
    count, end, parts = tokens.count(0), 1, list[Plan]()
    while len(parts) < count and (part := gk(tokens, end)):
        parts.append(part)
        end = part.length
    if not parts:
        return None
    largest = max(parts, key=lambda part: part.n * part.m)
    breaks = [1] + [position for part in parts for position in (*part.breaks, part.length)]
    length = end + (count - len(parts)) * (parts[-1].length - parts[-1].breaks[0] + 3)  # if they are alike
    return Plan(largest.n, largest.m, length, breaks, lambda: [part.build()[0] for part in parts])


def mknap2(tokens: Tokens) -> Plan | None:
    m, n, values = tokens.count(0), tokens.count(1), tokens.values
    capacities, weights, optimum = 2 + n, 2 + n + m, 2 + n + m + n * m

    def build() -> list[Instance]:
        rows = values[weights:optimum].reshape(m, n)
        return _one(values[2:capacities], rows, values[capacities:weights], values[optimum])

    return Plan(n, m, optimum + 1, [2, capacities, weights, optimum], build) if n and m else None


def itemwise(tokens: Tokens) -> Plan | None:
    n, m, values = tokens.count(0), tokens.count(1), tokens.values
    end = 2 + n * (m + 1)

    def build() -> list[Instance]:
        items = values[2:end].reshape(n, m + 1)
        return _one(items[:, 0], items[:, 1:].T, values[end:])

    return Plan(n, m, end + m, _records(tokens, 2, n, m + 1), build, record=m + 1) if n and m else None


PLANS: dict[str, Callable[[Tokens], Plan | None]] = {
    planner.__name__: planner for planner in (kp, kreher, jooken, orlib, gk, mknap2, itemwise, rowwise)
}
