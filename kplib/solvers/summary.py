"""A solution in the user's terms: items by name, and the use of each capacity."""

import textwrap
from decimal import ROUND_UP, Context, Decimal
from typing import Any

import numpy as np

from kplib.problems.instance import Instance
from kplib.solvers.solution import Solution

_STOPS = {
    "time_limit": "The search was stopped by the time limit, which --time-limit raises.",
    "memory_limit": "The search was stopped by the memory limit, which --memory-limit raises.",
    "budget": "The algorithm ran to the end of its budget.",
}


def as_record(instance: Instance, solution: Solution) -> dict[str, Any]:
    """Plain values, ready for JSON."""
    items = np.flatnonzero(solution.x).tolist()
    names = instance.item_names
    return {
        "name": instance.name,
        "value": solution.value,
        "bound": solution.bound,
        "optimal": solution.optimal,
        **({"stopped_by": solution.stopped_by} if solution.stopped_by else {}),
        "items": items,
        "item_names": None if names is None else [names[item] for item in items],
        "counts": _counts(solution)[items].tolist(),
        "constraints": [
            {"name": name, "used": _number(used), "capacity": _number(capacity)}
            for name, used, capacity in _uses(instance, solution)
        ],
        "method": solution.method,
        "read_as": instance.read_as,
    }


def as_text(instance: Instance, solution: Solution) -> str:
    form, items = instance.stated, np.flatnonzero(solution.x).tolist()
    counts = _counts(solution)
    value = _exact(instance.totals(counts)[0], form.profit_scale)
    if solution.optimal:
        verdict = "proved optimal"
    else:
        bound = Decimal(str(solution.bound))
        gap = Context(prec=2, rounding=ROUND_UP).divide(100 * (bound - value), abs(bound) or abs(value))
        verdict = f"within {gap:f}% of the upper bound {bound:f}"
    lines = [
        f"{_shown(instance.name)}: value {value:f}, {verdict} ({solution.method})",
        *([_STOPS[solution.stopped_by]] if solution.stopped_by else []),
        "",
        *_reading(instance),
    ]

    uses = [
        (_shown(name), f"{used:f}", f"{capacity:f}", f"{used / capacity:.1%}" if capacity else "-")
        for name, used, capacity in _uses(instance, solution)
    ]
    lines += [*_table([("capacity", "used", "of", "share"), *uses]), ""]

    packed = f"{len(items)} of {instance.n} items packed"
    if not items:
        lines.append(f"{packed}.")
    elif instance.item_names is None and instance.copies is None:
        lines += [f"{packed}, counting from 0:", *textwrap.wrap(" ".join(map(str, items)), 100)]
    else:
        columns = [(form.profits, form.profit_scale), *zip(form.weights, form.weight_scales, strict=True)]
        rows = [
            (
                _shown(instance.item_names[item]) if instance.item_names else str(item),
                *([] if instance.copies is None else [str(counts[item])]),
                *(f"{_exact(int(each[item]) * int(counts[item]), scale):f}" for each, scale in columns),
            )
            for item in items
        ]
        headings = (
            "item",
            *([] if instance.copies is None else ["count"]),
            "value",
            *(use[0] for use in uses),
        )
        lines += [f"{packed}:", *_table([headings, *rows])]
    return "\n".join(lines)


def _reading(instance: Instance) -> list[str]:
    """What was understood of the input, in a few lines."""
    if not (read := instance.read_as):
        return []
    sources = read["capacities"]
    weights = [
        f"{name!r}, capacity from {source}"
        for name, source in zip(read["weights"] or (), sources, strict=False)
    ]
    facts = {
        "read as": read["layout"] + (f" ({read['order']})" if read["order"] else ""),
        "profit": read["profit"] and repr(read["profit"]),
        "weight": _some(weights),
        "capacity": not weights and f"from {sources[0]}",
        "groups": instance.groups is not None
        and f"at most one item of each {repr(read['group']) if read['group'] else 'triple'}",
        "copies": read["copies"] and f"up to {read['copies']!r} of each item",
        "required": read["required"] and repr(read["required"]),
        "skipped": _some(read["skipped_rows"]),
        "ignored": _some(list(map(repr, read["ignored_columns"]))),
    }
    return [*(f"  {name:10}{_shown(fact)}" for name, fact in facts.items() if fact), ""]


def _some(phrases: list[str]) -> str:
    return "; ".join(phrases[:6]) + (f"; and {len(phrases) - 6} more" if len(phrases) > 6 else "")


def _counts(solution: Solution) -> Any:
    return solution.x.astype(int) if solution.counts is None else solution.counts


def _uses(instance: Instance, solution: Solution) -> list[tuple[str, Decimal, Decimal]]:
    form = instance.stated
    numbered = ["weight"] if instance.m == 1 else [f"weight {row}" for row in range(instance.m)]
    return [
        (name, _exact(used, scale), _exact(capacity, scale))
        for name, used, capacity, scale in zip(
            instance.constraint_names or numbered,
            instance.totals(_counts(solution))[1],
            form.capacities,
            form.weight_scales,
            strict=True,
        )
    ]


def _exact(integer: Any, scale: int) -> Decimal:
    return Decimal(int(integer)) / scale


def _number(exact: Decimal) -> float:
    return int(exact) if exact == int(exact) else float(exact)


def _shown(name: str) -> str:
    """Line breaks and terminal escapes in a name are spelt out, so that it stays text."""
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in name)


def _table(rows: list[tuple[str, ...]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        "  ".join(["", name.ljust(widths[0]), *map(str.rjust, numbers, widths[1:])])
        for name, *numbers in rows
    ]
