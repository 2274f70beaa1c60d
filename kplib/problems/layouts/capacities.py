"""Capacities, as a caller gives them or a table states them, and the column that each one bounds."""

import re
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np

from kplib.errors import InputError
from kplib.problems.instance import Instance
from kplib.problems.layouts import numbers
from kplib.problems.layouts.columns import Role, phrase, position, unit_in
from kplib.problems.layouts.doubts import guess
from kplib.problems.layouts.rows import BLANKS, CAPACITY_WORDS, Row, capacity_label, stated_in, text_of
from kplib.problems.layouts.sorted_table import SortedTable
from kplib.problems.layouts.text import PlacedError

Capacities = list[Any] | dict[str, Any]
FLAG = "--capacity"
_MAYBE_YEAR = re.compile(r"(?i)capacity +20\d\d\W*$")
_APART = re.compile(r"\s*(?:;|,(?!0\d)|\s(?=[1-9.]|0\b))\s*")
_GRAMS = {"mg": -3, "g": 0, "kg": 3, "t": 6}  # powers of ten


class Statement(NamedTuple):
    """One capacity or a list of them, as written. `column` is None until it is known."""

    source: str
    amounts: list[Any]
    column: int | None = None
    label: str = ""


class Limit(NamedTuple):
    value: Any
    source: str
    unit: str  # of the value, if it has one


Limits = dict[int, Limit]  # the capacity of each column that is a constraint


def parse(capacity: Any) -> Capacities:
    """Amounts in the order of the constraints, or by their names. What "8,500" means depends on the table."""
    if hasattr(capacity, "keys") and all(isinstance(key, str) for key in dict(capacity)):
        return dict(capacity)
    cells = np.ravel(np.asarray(capacity, dtype=object)).tolist()
    pairs = [part.rpartition("=") for cell in cells for part in re.split("[,;](?=[^=,;]*=)", str(cell))]
    is_named = pairs and all(sign for _, sign, _ in pairs)
    return {name.strip(): amount.strip() for name, _, amount in pairs} if is_named else cells


def as_numbers(amounts: list[Any]) -> Any:
    return numbers.parse(amounts, ".", lambda _: FLAG)


def by_position(named: dict[str, Any], names: Sequence[str]) -> dict[int, Any]:
    return {position(name, names): value for name, value in named.items()}


def replaced(instance: Instance, capacities: Capacities) -> Instance:
    """The same items under other capacities, for which no best value is known."""
    if isinstance(capacities, dict):
        given = by_position(capacities, instance.constraint_names or ())
        capacities = [given.get(row, own) for row, own in enumerate(instance.capacities.tolist())]
    if len(amounts := split(capacities)) != instance.m:
        raise InputError(f"{FLAG} has {len(amounts)} number(s), but there are {instance.m} constraint(s).")
    other = instance.with_capacities(as_numbers(amounts))
    return other.noted(capacities=[FLAG] * other.m) if other.read_as else other


def limits(table: SortedTable, given: Capacities | None) -> Limits:
    """The capacity of each column that is a constraint: the caller's, and failing that the table's own."""
    try:
        found = _stated(table)
    except InputError:
        if not given or len(given if isinstance(given, dict) else split(given)) < len(table.weights):
            raise
        found = {}  # the caller replaces them all
        table.skipped += table.capacity_rows
    if isinstance(given, dict):
        for column, amount in by_position(given, table.headings).items():
            found |= _assigned(table, Statement(FLAG, [amount], column))
    elif given is not None:
        found |= _assigned(table, Statement(FLAG, given), sorted(found))
    is_said = Role.WEIGHT in table.said
    if not found or (is_said and set(table.weights) - set(found)):
        example = ",".join(f"{table.headings[column]}=N" for column in table.weights) or "COL=N"
        cause = f"there is no capacity. Add a row of that name, or give {FLAG} {example!r}."
        for title in [text for text in map(text_of, table.titles) if re.search(r"\d", text)][-1:]:
            cause += f" {title!r:.60} does not clearly state one."
        raise table.error(table.header, cause)
    for row in (row for row in table.capacity_rows if _MAYBE_YEAR.search(text_of(row))):
        for column in (column for column in found if found[column].source == table.where(row)):
            if found[column].value >= table.values(column).sum():
                raise table.error(row, f"{text_of(row)!r} may name a year, as everything fits. Give {FLAG}.")
            table.doubts.append(guess(f"{text_of(row)!r} as a capacity", "a year", FLAG, "N"))
    return {column: found[column] for column in (table.weights + table.bounded if is_said else sorted(found))}


def _stated(table: SortedTable) -> Limits:
    """The table's own capacities. A title such as "Budget 500" gives way to one that is stated plainly."""
    titles = [row for row in table.capacity_rows if row in table.titles]
    vague = [row for row in titles if "capacit" not in _MAYBE_YEAR.sub("", text_of(row)).lower()]
    plain = [each for row in table.capacity_rows if row not in vague for each in _in_row(table, row)]
    found = _merged(table, {}, plain := [*plain, *_in_columns(table)])
    for row in vague:
        try:
            found = _merged(table, found, _in_row(table, row))
        except InputError:
            if not plain:
                raise
            table.capacity_rows.remove(row)
            table.skipped.append(row)
    return found


def _merged(table: SortedTable, found: Limits, statements: Iterable[Statement]) -> Limits:
    found = dict(found)
    for each in statements:
        for column, limit in _assigned(table, each).items():
            if found.setdefault(column, limit).value != limit.value:
                raise PlacedError(f"{each.source}: the capacity is stated twice, with different values.")
    return found


def _in_row(table: SortedTable, row: Row) -> Iterator[Statement]:
    """By column if the numbers stand under the weights, as they usually do; else by what the row says."""
    label = next((cell for cell in row.cells if capacity_label(cell, table.resources)), "")
    cells = ["" if cell == label else cell for cell in row.cells] + [""] * len(table.headings)
    under = [column for column in (*table.weights, *table.optional) if cells[column] not in BLANKS]
    is_aligned = label and under and cells[table.profit] in (*BLANKS, 0, "0") and not stated_in([label])
    if is_aligned and (len(under) > 1 or _meant(table, label, "", by_money=row in table.titles) is None):
        for column in sorted({*table.weights, *under}):
            yield Statement(table.where(row, column), [cells[column]], column, label)
    else:
        for label, amounts in table.stated_in(row):
            yield Statement(table.where(row), amounts, _meant(table, label, amounts[0]), label)


def _in_columns(table: SortedTable) -> Iterator[Statement]:
    """Columns of capacities that name no weight are taken together, as a list."""
    found = []
    for column in table.columns(Role.CAPACITY):
        name, cells = table.headings[column], set(table.cells(column)) - {""}
        amounts = list({re.sub(r"\.00?$", "", str(cell)) for cell in cells})
        if len(amounts) != 1:
            raise table.error(table.header, f"the column {name!r} must hold one capacity. Or use --copies.")
        found.append(Statement(f"column {name!r}", [cells.pop()], _meant(table, name, amounts[0]), name))
    yield from (each for each in found if each.column is not None)
    if unnamed := [each for each in found if each.column is None]:
        yield unnamed[0]._replace(amounts=[each.amounts[0] for each in unnamed])


def _meant(table: SortedTable, label: str, amount: Any, by_money: bool = True) -> int | None:
    """The one column that a capacity names: by its heading, by its unit, or as a sum of money."""
    said = {at: set(phrase(table.headings[at], digits=True)) for at in table.weights + table.optional}
    named, unit = set(phrase(label, digits=True)), numbers.split_unit(amount)[1] or unit_in(label)
    shared = {column: len(said[column] & named - CAPACITY_WORDS) for column in said}
    is_money = by_money and ("budget" in named or unit in set(numbers.CURRENCY))
    paid = table.said.get(Role.WEIGHT, said)
    for found in (
        [column for column in said if shared[column] == max(shared.values()) > 0],
        [column for column in said if unit and table.unit(column) == unit],
        [column for column in paid if is_money and said[column] & {"cost", "price", "budget"}],
    ):
        if len(found) == 1:
            return found[0]
    return None


def _assigned(table: SortedTable, statement: Statement, known: Sequence[int] = ()) -> Limits:
    """Capacities without a column go to the weights in turn, or else to all columns of numbers."""
    source, whole, column, _ = statement
    parts = split(whole) if source == FLAG or table.by_commas else whole
    # A comma is part of one number if it parts thousands, or starts decimals as it does in the table.
    is_one = len(whole) == 1 and (table.has_decimal_commas or not re.search(r",(?!\d{3}\b)", str(whole[0])))
    weights, every = table.weights, sorted(table.weights + table.optional)

    def paired(columns: Sequence[int], amounts: list[Any]) -> Limits:
        pairs = zip(columns, amounts, strict=True) if len(columns) == len(amounts) else ()
        return {column: _limit(table, column, amount, statement) for column, amount in pairs}

    if column is not None and (is_one or len(parts) == 1):
        return paired([column], whole)
    if column is None or source != FLAG:
        if found := paired(weights, parts) or paired(known, parts):
            return found
        found, names = paired(every, parts), table.quoted(every)
        fits = np.all([table.values(column) <= limit.value for column, limit in found.items()], axis=0)
        # Commas that leave no item fitting part thousands or knapsacks, if the weights are known.
        if found and (fits.any() or len(parts) == len(whole) or not weights):
            if weights:
                table.doubts.append(guess(f"the capacities for {names} in turn", "others", f"{FLAG} COL=N"))
            return found
        if is_one and (found := paired(weights or every, whole)):
            return found
    cause = f"there are {len(parts)} capacity value(s) for the weight column(s) {table.quoted(weights)}."
    cause = cause if weights else "it is not clear which column is the weight."
    advice = f"Name them with --weight COL or {FLAG} COL=N,COL=N, without thousands separators."
    advice += " Several knapsacks cannot be solved." * (len(parts) > len(weights) > 0)
    raise PlacedError(f"{source}: {cause} {table.seen} {advice}")


def split(cells: list[Any]) -> list[Any]:
    """The amounts in a list. None of them starts with a zero, so "8,000" is one."""
    parted = (_APART.split(cell.strip()) if isinstance(cell, str) else [cell] for cell in cells)
    return [part for parts in parted for part in parts]


def _limit(table: SortedTable, column: int, amount: Any, statement: Statement) -> Limit:
    """The amount in the column's own unit."""
    (number, unit), source, wanted = numbers.split_unit(amount), statement.source, table.unit(column)
    mark = table.mark if source != FLAG or (table.has_decimal_commas and "," in str(number)) else "."
    value = numbers.plain(numbers.parse([number], mark, lambda _: source)[0])
    unit = unit or unit_in(statement.label)
    is_vague = statement.label.lower() == "max" or source.lower() == "column 'limit'"
    if is_vague and value < table.values(column).max():
        cause = f"{statement.label!r} is less than an item weighs, so it may be an item's own limit."
        raise PlacedError(f"{source}: {cause} Give {FLAG}, and --copies for a column of counts.")
    if unit != wanted and unit in _GRAMS and wanted in _GRAMS:
        converted = numbers.plain(Decimal(str(value)).scaleb(_GRAMS[unit] - _GRAMS[wanted]))
        return Limit(converted, f"{source}, converted from {value} {unit}", wanted)
    return Limit(value, source, unit)
