"""A table of items, one to a row, whether it came from a text file, a workbook or a DataFrame."""

import math
import unicodedata
from collections.abc import Callable, Sequence
from itertools import chain, pairwise
from typing import Any

from numpy.typing import NDArray

from kplib.problems.instance import Instance
from kplib.problems.layouts import capacities, numbers
from kplib.problems.layouts.capacities import Capacities
from kplib.problems.layouts.columns import Role, roles
from kplib.problems.layouts.rows import (
    BLANKS,
    Row,
    capacity_label,
    is_decoration,
    is_plain_item,
    is_total,
    numbers_in,
)
from kplib.problems.layouts.text import PlacedError, check_size

Limits = dict[int, Any]  # the capacity of each column that is a constraint


class Table:
    """`place` words a row's number for a message; `usual_marks` is as in `numbers.decimal_mark`."""

    def __init__(self, rows: list[Row], header: int, place: Callable[[Any], str], usual_marks: str) -> None:
        self.place, self.usual_marks = place, usual_marks
        self.header = rows[header]
        self.headings = [" ".join(str(cell).split()) for cell in self.header.cells]
        self.roles = roles(self.headings)
        self.profit = self._only(Role.PROFIT)
        self.weights = self._columns(Role.WEIGHT)
        self.mark: str | None = None
        self.items: list[Row] = []
        self.capacity_rows = [
            row for row in rows[:header] if any(map(capacity_label, row.cells)) and numbers_in(row.cells)
        ]
        self._sort_rows(rows[header:])
        if not self.items:
            raise self._error(self.header, "there are no items below the header.")
        # Columns such as "hours" are constraints only if they are given a capacity.
        self.optional = [column for column in self._columns(Role.OTHER) if self._is_numeric(column)]

    def instance(self, capacity: Capacities | None, mark: str | None) -> Instance:
        numeric = [self.profit, *self.weights, *self.optional, *self._columns(Role.CAPACITY)]
        cells = chain(*map(self._cells, numeric), *(numbers_in(row.cells) for row in self.capacity_rows))
        self.mark = mark or numbers.decimal_mark(cells, self.usual_marks)
        self._drop_total()
        values = {column: self._parse(self.items, column) for column in (self.profit, *self.weights)}
        limits = self._own_limits() if capacity is None else self._given_limits(capacity)
        check_size(len(self.items), len(limits), self.place(self.header.number))
        return Instance(
            values[self.profit],
            [values[column] if column in values else self._parse(self.items, column) for column in limits],
            list(limits.values()),
            groups=self._groups(),
            item_names=self._item_names(),
            constraint_names=[self.headings[column] for column in limits],
        )

    def _sort_rows(self, rows: list[Row]) -> None:
        width = len(self.headings)
        for above, row in pairwise(rows):
            if len(row.cells) == width and is_plain_item(row.cells, self.profit):
                self.items.append(row)
            elif not is_decoration(row, above, self.header):
                if any(cell != "" for cell in row.cells[width:]):
                    cause = f"there are more than {width} cells. Does a name or a number lack its quotes?"
                    raise self._error(row, cause)
                row.cells.extend([""] * (width - len(row.cells)))
                (self.capacity_rows if self._is_capacity_row(row) else self.items).append(row)

    def _is_capacity_row(self, row: Row) -> bool:
        """An item may be called "Max" or "Budget", but it has a profit."""
        label, profit = next(filter(None, map(capacity_label, row.cells)), []), row.cells[self.profit]
        if label and (profit in BLANKS or capacity_label(profit)):
            return True
        if label not in (["capacity"], ["capacities"]):
            return False
        if profit not in (0, "0") and len(numbers_in(row.cells)) > max(len(self.weights), 1):
            raise self._error(row, "a row named capacity cannot have a profit. Clear it, or rename the item.")
        return True

    def _drop_total(self) -> None:
        """A last row of sums is no item."""
        last = self.items[-1]
        is_named = is_total(last.cells)
        is_unnamed = any(last.cells[column] == "" for column in self._columns(Role.NAME))
        if len(self.items) < 2 or not (is_named or (is_unnamed and len(self.items) > 3)):
            return
        filled = [column for column in (self.profit, *self.weights) if last.cells[column] != ""]
        columns = [self._parse(self.items, column) for column in filled]
        sums = [math.isclose(column[:-1].sum(), column[-1], rel_tol=1e-6) for column in columns]
        if sums and (any(sums) if is_named else all(sums)):
            self.items.pop()
        elif is_named:
            raise self._error(last, "this total is not the sum of the rows above. Remove or rename it.")

    def _own_limits(self) -> Limits:
        stated = [self._limits_in_row(row) for row in self.capacity_rows]
        if columns := self._columns(Role.CAPACITY):
            stated.append(self._in_order(list(map(self._limit_in_column, columns)), self.header))
        if not stated:
            raise self._error(
                self.header, "there is no capacity. Add a row of that name, or give --capacity."
            )
        if any(limits != stated[0] for limits in stated):
            raise self._error(self.capacity_rows[-1], "the capacity is stated twice, with different values.")
        return stated[0]

    def _limits_in_row(self, row: Row) -> Limits:
        """By column if the numbers stand under the weights, as they usually do; else in their order."""
        cells = ["" if capacity_label(cell) else cell for cell in row.cells] + [""] * len(self.headings)
        under = [column for column in (*self.weights, *self.optional) if cells[column] not in BLANKS]
        if under and cells[self.profit] in (*BLANKS, 0, "0"):
            columns = sorted({*self.weights, *under})
            return {column: self._parse([Row(row.number, cells)], column)[0] for column in columns}
        values = numbers.parse(numbers_in(row.cells), self.mark, lambda _: self.place(row.number))
        return self._in_order(values.tolist(), row)

    def _limit_in_column(self, column: int) -> Any:
        rows = [row for row in self.items if row.cells[column] != ""] or self.items[:1]
        values = self._parse(rows, column)
        for row, value in zip(rows, values, strict=True):
            if value != values[0]:
                raise self._error(row, f"the column {self.headings[column]!r} must hold one capacity.")
        return values[0]

    def _given_limits(self, capacity: Capacities) -> Limits:
        """The caller's capacities. The table's own still say which columns are constraints."""
        named = capacities.by_position(capacity, self.headings) if isinstance(capacity, dict) else {}
        is_complete = set(named) >= set(self.weights) if named else len(capacity) == len(self.weights)
        needs_own = self.capacity_rows and (self.optional or not is_complete)
        own = self._own_limits() if needs_own else {}
        if isinstance(capacity, dict):
            return dict(sorted((own | named).items()))
        return self._in_order(capacity, None, list(own))

    def _in_order(self, values: Sequence[Any], row: Row | None, known: Sequence[int] = ()) -> Limits:
        for columns in [known] if known else [self.weights, sorted(self.weights + self.optional)]:
            if values and len(columns) == len(values):
                return dict(zip(columns, values, strict=True))
        headings = ", ".join(self.headings[column] for column in known or self.weights or self.optional)
        cause = f"has {len(values)} capacity value(s), but the weight columns are: {headings or 'none'}."
        raise self._error(row or self.header, f"{'this row' if row else '--capacity'} {cause}")

    def _groups(self) -> list[str | None] | None:
        if Role.GROUP not in self.roles:
            return None
        cells = self._cells(self._only(Role.GROUP))
        keys = {cell: _group_key(cell) for cell in set(cells)}
        return [keys[cell] for cell in cells] if any(keys.values()) else None

    def _item_names(self) -> list[str] | None:
        unused = sorted(self._columns(Role.OTHER) + self._columns(Role.INDEX))
        textual = [
            column for column in unused if self.items[0].cells[column] and not self._is_numeric(column)
        ]
        for column in self._columns(Role.NAME) or textual:
            return [str(name) or f"item {position}" for position, name in enumerate(self._cells(column))]
        return None

    def _is_numeric(self, column: int) -> bool:
        return any(numbers.is_number(row.cells[column]) for row in self.items[:3])

    def _columns(self, role: Role) -> list[int]:
        return [column for column, each in enumerate(self.roles) if each is role]

    def _only(self, role: Role) -> int:
        columns = self._columns(role)
        if len(columns) > 1:
            headings = " and ".join(repr(self.headings[column]) for column in columns)
            raise self._error(self.header, f"{headings} could each be the {role.name.lower()}. Rename one.")
        return columns[0]

    def _cells(self, column: int) -> list[Any]:
        return [row.cells[column] for row in self.items]

    def _parse(self, rows: list[Row], column: int) -> NDArray[Any]:
        return numbers.parse(
            [row.cells[column] for row in rows],
            self.mark,
            lambda position: f"{self.place(rows[position].number)}, column {self.headings[column]!r}",
        )

    def _error(self, row: Row, cause: str) -> PlacedError:
        return PlacedError(f"{self.place(row.number)}: {cause}")


def _group_key(cell: Any) -> str | None:
    """One label however it was typed: "Food", "food " and "food." are a single group, as are 1 and 1.0."""
    if cell in BLANKS:
        return None
    label = " ".join(unicodedata.normalize("NFKC", str(cell)).casefold().split())
    return label.removesuffix(".0").rstrip(".") or label
