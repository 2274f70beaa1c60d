"""Warnings about how an input was read. They change nothing in the reading.

Where several readings are valid and give different problems, `guess` says which was taken.
"""

import re
import shlex
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

from kplib.problems.instance import Instance
from kplib.problems.layouts.columns import FALLBACKS, PROFIT_WORDS, Role, is_ratio, phrase, words
from kplib.problems.layouts.numbers import EITHER_WAY, decimal_mark, split_unit
from kplib.problems.layouts.rows import BLANKS, text_of
from kplib.problems.layouts.sorted_table import SortedTable

YES_OR_NO = dict.fromkeys(("yes", "y", "true", "x", "✓"), 1) | dict.fromkeys(("no", "n", "false", *BLANKS), 0)
_COPIES = re.compile(
    r"\b(qty|quantit|amount|copies|count\b|stock|limit|max|availab|pieces|units\b|supply|bound)"
)
_REQUIRED = re.compile(r"\b(requir|must|mandator|min\b|minimum|essential|compulsor|forced)")
_LIMIT = re.compile(r"(?i)\b(capacit|limit|budget|max|minimum|at most|up to).*\b(?!20\d\d\b)\d")
_RELATION = re.compile(r"\b(alternativ|conflict|exclu|depend|incompatib|prerequi)")
_MAYBE_PROFIT = PROFIT_WORDS | {*FALLBACKS[Role.PROFIT], "return", "income", "earning", "point"}


def guess(taken: str, other: str, *flags: str) -> str:
    """One line that names the reading taken, and the flags that make the other."""
    return f"Read {taken}. For {other} instead, use {' '.join(flags)}"


def about_decimals(cells: Iterable[Any]) -> Iterator[str]:
    """Commas and semicolons between the cells go with one decimal mark, but tabs and spaces with either."""
    bare = [split_unit(cell)[0] for cell in set(cells) if isinstance(cell, str) and not cell.isdigit()]
    if not decimal_mark(bare, "") and (number := min(filter(EITHER_WAY.fullmatch, bare), default="")):
        yield guess(f"{number} as a decimal", "thousands", "--format decimal-comma")


def about(
    table: SortedTable, instance: Instance, limits: dict[int, Any], ignored: list[int]
) -> Iterator[str]:
    for column in ignored:
        yield from _about_rule(table, column, set(instance.item_names or ()))
    # A capacity in the table may be tied to its column, so another weight has to be given it anew.
    own = [f"--capacity {limit.value}" for limit in limits.values() if not limit.source.startswith("--")][:1]
    if others := _other_weights(table, limits, ignored):
        weight = _flag("weight", table.headings[others[0]])
        yield guess(f"{table.quoted(limits)} as the weight", table.quoted(others), weight, *own)
    profit = table.quoted([table.profit])
    if others := _other_profits(table, limits, ignored):
        swap = [_flag("weight", table.headings[table.profit]), *own] if others[0] in limits else []
        flags = [_flag("profit", table.headings[others[0]]), *swap]
        yield guess(f"{profit} as the profit", table.quoted(others), *flags)
    elif is_ratio(profit) and Role.PROFIT not in table.said:
        yield f"The profit is {profit}, though it looks like a ratio. Confirm with --profit {profit}."
    if table.is_mark_open:
        stated = [cell for row in table.capacity_rows for cell in row.cells]
        yield from about_decimals(chain(stated, *map(table.cells, (table.profit, *limits))))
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
            yield f"The text {text!r:.60} in {table.where(row)} may state a limit, but is skipped."
    if 0 < sum(name[:1] == "#" and name[1:2].isalpha() for name in instance.item_names or ()) < instance.n:
        yield "A row that starts with # is read as an item, unless a space follows the #."


def _about_rule(table: SortedTable, column: int, names: set[str]) -> Iterator[str]:
    """An ignored column may state a rule, by its heading or its cells."""
    said, name = " ".join(words(heading := table.headings[column])), table.quoted([column])
    cells = [str(cell).removesuffix(".0") for cell in table.cells(column)[:1000]]
    if not any(cells) or column in table.weights or set(said.split()) & {"weight", "cost", "capacity"}:
        return
    counts = [str(YES_OR_NO.get(cell.lower(), cell)) for cell in cells]
    if _RELATION.search(said) or (set(cells) - names == {""} and column not in table.optional):
        role, doubt = Role.GROUP, f"{name} is ignored. The only rule between items is --group: one of each."
    elif _COPIES.search(said) or (said in ("number", "no", "nr") and len(set(cells)) < len(cells)):
        mend = "" if all(map(str.isdigit, cells)) else " and write a whole number in each row"
        role, doubt = Role.COPIES, guess("one of each item", name, _flag("copies", heading) + mend)
    elif _REQUIRED.search(said) or set(counts) <= {"0", "1"}:
        mend = "" if all(map(str.isdigit, counts)) else " and write yes or no in each row"
        role, doubt = Role.REQUIRED, guess("no item as required", name, _flag("required", heading) + mend)
    else:
        return
    # One copy of each item, or none required, is the same problem.
    if role not in table.said and set(counts) != {"1" if role is Role.COPIES else "0"}:
        yield doubt


def _other_weights(table: SortedTable, limits: dict[int, Any], ignored: list[int]) -> list[int]:
    """Another column of numbers may be the weight, if this one has a vague heading or rules nothing out."""
    if table.bounded or Role.WEIGHT in table.said:
        return []
    is_vague = not {"weight", "cost", "w", "wt", "mass"} & set(words(table.quoted(limits)))
    is_idle = all(table.values(column).sum() <= limit.value for column, limit in limits.items())
    numeric = table.optional if (is_vague or is_idle) and not table.capacity_rows else []
    return [at for at in ignored if at in table.weights] or [at for at in ignored if at in numeric]


def _other_profits(table: SortedTable, limits: dict[int, Any], ignored: list[int]) -> list[int]:
    """A column that is headed like a profit may be it. A price may be paid, so beside it any may."""
    if Role.PROFIT in table.said:
        return []
    said = set(phrase(table.headings[table.profit]))
    others = [at for at in ignored if at in table.optional and table.cells(at) != table.cells(table.profit)]
    if said != {"price"}:
        others = [at for at in others if _MAYBE_PROFIT & set(phrase(table.headings[at]))]
        return [at for at in others if not (is_ratio(table.headings[at]) and said & PROFIT_WORDS)]
    is_paid = "budget" in str(table.capacity_rows).lower() and "cost" not in str(table.resources).lower()
    is_sure = table.bounded or Role.WEIGHT in table.said or len(limits) > 1
    return others + [at for at in limits if not is_sure and (is_paid or at not in table.weights)]


def _flag(name: str, heading: str) -> str:
    return f"--{name} {shlex.quote(heading)}"
