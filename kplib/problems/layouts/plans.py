"""The layouts that are nothing but numbers. The words that describe one to the user also define it."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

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
    "lists": "n, capacity; profits; weights",
    "pairs": "n; profit and weight of each item; capacity",
    "weight-first": "n, capacity; weight and profit of each item",
    "kreher-profit-first": "n; profits; weights; capacity",
    "lists-weight-first": "n, capacity; weights; profits",
    "pairs-weight-first": "n; weight and profit of each item; capacity",
}
# The same numbers with profit and weight exchanged. Nothing in a file's shape tells the two apart.
SWAPPED = {"kp": "weight-first", "kreher": "kreher-profit-first"}
SWAPPED |= {"lists": "lists-weight-first", "pairs": "pairs-weight-first"}


class NumberLayout(NamedTuple):
    """Costs no more memory than the file, whatever size its header claims."""

    n: int
    m: int
    length: int  # how many numbers the header calls for
    breaks: list[int]  # where a writer would start a new line; the first ends the header
    build: Callable[[], list[Instance]]
    record: int = 0  # numbers to an item, if the file goes item by item


def _plan(order: str, tokens: Tokens, start: int = 0) -> NumberLayout | None:
    """Where the header at `start` puts the other parts of `order`. None if it is no such header."""
    header, *parts = order.replace("capacities", "capacity").split("; ")
    values, end = tokens.values, start + len(header.split(", "))
    counts = {word: tokens.count(position) for position, word in enumerate(header.split(", "), start)}
    n, m = counts["n"], counts.get("m", 1)
    if not n or not m:
        return None
    found: dict[str, Any] = {word: values[at : at + 1] for at, word in enumerate(counts, start)}
    breaks, fields, record = [], [], 0
    for part in parts:
        breaks.append(end)
        if part.endswith("of each item"):
            fields = re.findall("index|profit|weight", part)
            record = len(fields) - 1 + m
            breaks += range(end + record, min(end + n * record, len(tokens)) + 1, record)
        size = {"profits": n, "weights": n * m, "capacity": m, "optimum": 1}.get(part, n * record)
        found["items" if part.endswith("of each item") else part] = values[end : end + size]
        end += size
    if "index" in fields and len(indices := found["items"][::record]) > 1 and not indices[0] < indices[1]:
        return None
    solution = values[end:] if order == ORDERS["kp"] else values[:0]  # as Pisinger's files end
    has_solution = len(solution) > 0 and bool(np.isin(solution, (0, 1)).all())

    def build() -> list[Instance]:
        if record:
            columns = found["items"].reshape(n, record).T
            found["profits"] = columns[fields.index("profit")]
            found["weights"] = columns[fields.index("weight") :][:m]
        instance = Instance(found["profits"], found["weights"].reshape(m, n), found["capacity"])
        is_solved = has_solution and instance.is_feasible(solution)
        known = instance.value(solution) if is_solved else plain(found.get("optimum", [0])[0])
        return [instance.renamed(instance.name, known or None)]

    return NumberLayout(n, m, end + n * has_solution, breaks, build, record)


def orlib(tokens: Tokens) -> NumberLayout | None:
    count, end, parts = tokens.count(0), 1, list[NumberLayout]()
    while len(parts) < count and (part := _plan(ORDERS["gk"], tokens, end)):
        parts.append(part)
        end = part.length
    if not parts:
        return None
    largest = max(parts, key=lambda part: part.n * part.m)
    breaks = [1] + [position for part in parts for position in (*part.breaks, part.length)]
    length = end + (count - len(parts)) * (parts[-1].length - parts[-1].breaks[0] + 3)  # if they are alike
    return NumberLayout(largest.n, largest.m, length, breaks, lambda: [part.build()[0] for part in parts])


PLANS: dict[str, Callable[[Tokens], NumberLayout | None]] = {
    name: orlib if name == "orlib" else partial(_plan, order) for name, order in ORDERS.items()
}
kp, kreher, jooken, _, gk, mknap2, itemwise, rowwise, *_others = PLANS.values()
Plan = NumberLayout  # the released name
