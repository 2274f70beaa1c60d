"""Reasons to doubt that a table was read as its author meant. They change nothing; they become warnings."""

import re
from collections.abc import Iterator

from kplib.problems.instance import Instance
from kplib.problems.layouts.capacities import Limits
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


def about(table: SortedTable, instance: Instance, limits: Limits, ignored: list[int]) -> Iterator[str]:
    for column in ignored:
        if advice := _rule_in(table, column, set(instance.item_names or ())):
            yield f"The column {table.quoted([column])} looks like a rule, but is ignored. {advice}"
    if not table.bounded and Role.WEIGHT not in table.said:
        yield from _about_weights(table, instance, limits, ignored)
    if Role.PROFIT not in table.said:
        yield from _about_profit(table, limits, ignored)
    for column, limit in limits.items():
        unit, is_vast = table.unit(column), limit.value > 10 * table.values(column).sum()
        if unit != limit.unit and ((unit and limit.unit) or is_vast or limit.unit == "%"):
            units = f"{unit or 'no stated unit'}, and its capacity in {limit.unit or 'no stated unit'}"
            yield f"{table.quoted([column])} is in {units}. Neither is converted."
    if instance.groups is not None:
        name = table.quoted(columns := table.columns(Role.GROUP))
        if Role.GROUP not in table.said and set(phrase(name)) - {"group", "id", "name", "no", "number"}:
            yield f"At most one item of each {name} is packed. Use --group none, or --group {name}."
        if instance.groups.max() + 1 == instance.n and "" in table.cells(columns[0]):
            yield f"No two items share a label in {name}. A blank is no group, not the group above."
    for row in table.skipped:
        if _LIMIT.search(text := text_of(row)) and row not in table.capacity_rows:
            yield f"The text {text!r:.60} in {table.place(row.number)} may state a limit, but is skipped."
    if 0 < sum(name[:1] == "#" and name[1:2].isalpha() for name in instance.item_names or ()) < instance.n:
        yield "A row that starts with # is read as an item, unless a space follows the #."


def _rule_in(table: SortedTable, column: int, names: set[str]) -> str:
    """Advice, if the heading or the cells suggest a rule about which the user has said nothing."""
    heading, cells = " ".join(words(table.headings[column])), table.cells(column)[:1000]
    filled = {str(cell).removesuffix(".0") for cell in cells} - {""}
    if not filled or column in table.weights or set(heading.split()) & {"weight", "cost", "capacity"}:
        return ""
    if _RELATION.search(heading) or ("" in cells and filled <= names and column not in table.optional):
        return "" if Role.GROUP in table.said else "The only rule between items is --group: one of each."
    if _COPIES.search(heading):
        role = Role.COPIES
    elif _REQUIRED.search(heading) or {cell.lower() for cell in filled} <= {*YES_OR_NO, "0", "1"}:
        role = Role.REQUIRED
    else:
        return ""
    flag = f"--{role.name.lower()}"
    return "" if role in table.said else f"Use {flag} {table.quoted([column])}, or {flag} none."


def _about_weights(
    table: SortedTable, instance: Instance, limits: Limits, ignored: list[int]
) -> Iterator[str]:
    """Another column of numbers may be the weight, if this one has a vague heading or rules nothing out."""
    rivals = [column for column in ignored if column in table.weights]
    is_vague = not {"weight", "cost", "w", "wt", "mass"} & set(words(table.quoted(limits)))
    is_idle = (instance.weights.sum(axis=1) <= instance.capacities).all()
    if not rivals and (is_vague or is_idle) and not table.capacity_rows:
        rivals = [column for column in ignored if column in table.optional]
    if rivals:
        advice = "Name the weights with --weight COL or --capacity COL=N."
        yield f"{table.quoted(limits)} has a capacity, and {table.quoted(rivals)} has none. {advice}"


def _about_profit(table: SortedTable, limits: Limits, ignored: list[int]) -> Iterator[str]:
    """A price is paid as often as it is earned, so any other column of numbers rivals it."""
    name, said = table.quoted([table.profit]), phrase(table.headings[table.profit])
    rivals = [column for column in ignored if column in table.optional and not PROFIT_WORDS & set(said)]
    rivals = [at for at in rivals if said == ["price"] or PROFIT_WORDS & set(phrase(table.headings[at]))]
    has_budget = "budget" in str(table.capacity_rows).lower() and "cost" not in str(table.resources).lower()
    if said == ["price"] and has_budget and table.profit not in limits:
        yield f"The budget bounds {table.quoted(limits)}, not {name}. Confirm with --profit {name}."
    if rivals or is_ratio(name):
        other = f"not {table.quoted(rivals)}" if rivals else "though it looks like a ratio"
        yield f"The profit is {name}, {other}. Say which it is with --profit COL."
