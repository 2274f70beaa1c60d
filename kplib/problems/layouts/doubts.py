"""Warnings about how an input was read. They change nothing in the reading.

Where several readings are valid and give different problems, `guess` says which was taken.
"""

import re
import shlex
from collections.abc import Collection, Iterator
from typing import Any

from kplib.problems.instance import Instance
from kplib.problems.layouts.columns import PROFIT_WORDS, Role, is_ratio, phrase, words
from kplib.problems.layouts.rows import BLANKS, text_of
from kplib.problems.layouts.sorted_table import SortedTable

YES_OR_NO = dict.fromkeys(("yes", "y", "true", "x", "✓"), 1) | dict.fromkeys(("no", "n", "false", *BLANKS), 0)
_COPIES = re.compile(
    r"\b(qty|quantit|amount|copies|count\b|stock|limit|max|availab|pieces|units\b|supply|bound)"
)
_REQUIRED = re.compile(r"\b(requir|must|mandator|min\b|minimum|essential|compulsor|forced)")
_LIMIT = re.compile(r"(?i)\b(capacit|limit|budget|max|minimum|at most|up to).*\b(?!20\d\d\b)\d")
_RELATION = re.compile(r"\b(alternativ|conflict|exclu|depend|incompatib|prerequi)")
_MAYBE_PROFIT = PROFIT_WORDS | {"npv", "score", "worth", "price", "return", "income", "earning", "point"}


def guess(taken: str, other: str, *flags: str) -> str:
    """One line that names the reading taken, and the flags that make the other."""
    return f"Read {taken}. For {other} instead, use {' '.join(flags)}"


def flag(name: str, table: SortedTable, column: int) -> str:
    return f"--{name} {shlex.quote(table.headings[column])}"


def about(
    table: SortedTable, instance: Instance, limits: dict[int, Any], ignored: list[int]
) -> Iterator[str]:
    for column in ignored:
        yield from _about_rule(table, column, set(instance.item_names or ()))
    if not table.bounded and Role.WEIGHT not in table.said:
        yield from _about_weights(table, instance, limits, ignored)
    if Role.PROFIT not in table.said:
        yield from _about_profit(table, limits, ignored)
    if table.open_number:
        yield guess(f"{table.open_number} as a decimal", "thousands", "--format decimal-comma")
    for column, limit in limits.items():
        unit, is_vast = table.unit(column), limit.value > 10 * table.values(column).sum()
        if unit != limit.unit and ((unit and limit.unit) or is_vast or limit.unit == "%"):
            units = f"{unit or 'no stated unit'}, and its capacity in {limit.unit or 'no stated unit'}"
            yield f"{table.quoted([column])} is in {units}. Neither is converted."
    if instance.groups is not None:
        name = table.quoted(columns := table.columns(Role.GROUP))
        if Role.GROUP not in table.said and set(phrase(name)) - {"group", "id", "name", "no", "number"}:
            yield guess(f"{name} as groups, with at most one item of each", "mere labels", "--group none")
        if instance.groups.max() + 1 == instance.n and "" in table.cells(columns[0]):
            yield f"No two items share a label in {name}. A blank is no group, not the group above."
    for row in table.skipped:
        if _LIMIT.search(text := text_of(row)) and row not in table.capacity_rows:
            yield f"The text {text!r:.60} in {table.place(row.number)} may state a limit, but is skipped."
    if 0 < sum(name[:1] == "#" and name[1:2].isalpha() for name in instance.item_names or ()) < instance.n:
        yield "A row that starts with # is read as an item, unless a space follows the #."


def _about_rule(table: SortedTable, column: int, names: set[str]) -> Iterator[str]:
    """An ignored column may state a rule, by its heading or its cells."""
    heading, cells = " ".join(words(table.headings[column])), table.cells(column)[:1000]
    filled, name = {str(cell).removesuffix(".0") for cell in cells} - {""}, table.quoted([column])
    if not filled or column in table.weights or set(heading.split()) & {"weight", "cost", "capacity"}:
        return
    if _RELATION.search(heading) or ("" in cells and filled <= names and column not in table.optional):
        role, doubt = Role.GROUP, f"{name} is ignored. The only rule between items is --group: one of each."
    elif _COPIES.search(heading) or (heading in ("number", "no", "nr") and len(filled) < len(cells)):
        role, doubt = Role.COPIES, guess("one of each item", name, flag("copies", table, column))
    elif _REQUIRED.search(heading) or {cell.lower() for cell in filled} <= {*YES_OR_NO, "0", "1"}:
        role, doubt = Role.REQUIRED, guess("no item as required", name, flag("required", table, column))
    else:
        return
    if role not in table.said:
        yield doubt


def _about_weights(
    table: SortedTable, instance: Instance, used: Collection[int], ignored: list[int]
) -> Iterator[str]:
    """Another column of numbers may be the weight, if this one has a vague heading or rules nothing out."""
    others = [column for column in ignored if column in table.weights]
    is_vague = not {"weight", "cost", "w", "wt", "mass"} & set(words(table.quoted(used)))
    is_idle = (instance.weights.sum(axis=1) <= instance.capacities).all()
    if not others and (is_vague or is_idle) and not table.capacity_rows:
        others = [column for column in ignored if column in table.optional]
    if others:
        yield guess(
            f"{table.quoted(used)} as the weight", table.quoted(others), flag("weight", table, others[0])
        )


def _about_profit(table: SortedTable, used: Collection[int], ignored: list[int]) -> Iterator[str]:
    """A column that is headed like a profit may be it. A price may be paid, so beside it any may."""
    name, said = table.quoted([table.profit]), set(phrase(table.headings[table.profit]))
    others = [at for at in ignored if at in table.optional and table.cells(at) != table.cells(table.profit)]
    if said == {"price"}:
        has_budget = (
            "budget" in str(table.capacity_rows).lower() and "cost" not in str(table.resources).lower()
        )
        is_sure = table.bounded or Role.WEIGHT in table.said or len(used) > 1
        others += [at for at in used if not is_sure and (has_budget or at not in table.weights)]
    else:
        others = [at for at in others if _MAYBE_PROFIT & set(phrase(table.headings[at]))]
        others = [at for at in others if not (is_ratio(table.headings[at]) and said & PROFIT_WORDS)]
    if others:
        swap = [flag("weight", table, table.profit)] if others[0] in used else []
        yield guess(f"{name} as the profit", table.quoted(others), flag("profit", table, others[0]), *swap)
    elif is_ratio(name):
        yield f"The profit is {name}, though it looks like a ratio. Confirm with --profit {name}."
