"""The columns and rows of a table of items, sorted by what they mean."""

import re
from collections.abc import Callable, Iterable
from itertools import chain, pairwise
from typing import Any

from numpy.typing import NDArray

from kplib.problems.layouts import numbers, rows
from kplib.problems.layouts.columns import NO_CHOICES, Choices, Role, position, roles, unit_in
from kplib.problems.layouts.rows import BLANKS, Row, capacity_label, numbers_in
from kplib.problems.layouts.text import PlacedError


class SortedTable:
    """`place` words a row's number for a message; `usual_marks` is as in `numbers.decimal_mark`."""

    def __init__(
        self,
        rows: list[Row],
        header: int,
        place: Callable[[Any], str],
        usual_marks: str,
        choices: Choices = NO_CHOICES,
    ) -> None:
        self.place, self.usual_marks, self.choices = place, usual_marks, choices
        self.by_commas = usual_marks == ".,"  # whether commas part the cells
        self.titles, self.header, self._body = rows[:header], rows[header], rows[header + 1 :]
        self.headings = [" ".join(str(cell).split()) for cell in self.header.cells]
        while self.headings and not self.headings[-1]:
            self.headings.pop()
        self.seen = f"The headings are {', '.join(map(repr, filter(None, self.headings[:40])))}."

    def sort(self, named: Iterable[str], mark: str | None) -> None:
        """Settle the columns' roles, the rows' kinds and the decimal mark. The `named` have a capacity."""
        self.doubts, self._values = list[str](), dict[int, NDArray[Any]]()
        self.bounded = [position(name, self.headings) for name in named]
        self._sort_columns()
        self._sort_rows()
        self._settle_mark(mark)

    def _sort_columns(self) -> None:
        self.said = self.choices.by_role(self.headings)
        self.roles = roles(self.headings, self.said, self.bounded)
        self.weights = self.columns(Role.WEIGHT)
        # Columns such as "hours" are constraints only if they are given a capacity.
        self.optional = [column for column in self.columns(Role.OTHER) if self._is_numeric(column)]
        left = [column for column in self.optional if column not in self.bounded]
        if not self.columns(Role.PROFIT) and (self.bounded or Role.WEIGHT in self.said) and len(left) == 1:
            self.roles[left[0]] = Role.PROFIT  # the user has named the weights, and no other numbers remain
            self.optional.remove(left[0])
        if (profit := self._only(Role.PROFIT)) is None:
            advice = "Say which is which with --profit COL --weight COL."
            raise self.error(self.header, f"the table needs a profit (or value) column. {self.seen} {advice}")
        self.profit = profit
        self.resources = [self.headings[column] for column in self.weights + self.optional]
        unused = sorted(self.columns(Role.OTHER) + self.columns(Role.INDEX))
        textual = [at for at in unused if any(self._first_cells(at)) and not self._is_numeric(at)]
        self.name = next(iter(self.columns(Role.NAME) or textual), None)

    def _sort_rows(self) -> None:
        self.items, self.skipped, self.capacity_rows = list[Row](), list[Row](), list[Row]()
        width, notes = len(self.headings), list(self.titles)
        for above, row in pairwise([self.header, *self._body]):
            # There may be notes beside the table, after a gap or under no heading.
            beside = row.cells[width:]
            if beside and (beside[0] == "" or len(row.cells) <= len(self.header.cells)):
                notes += [Row(row.number, [""] * width + beside)] if any(beside) else []
                row = Row(row.number, row.cells[:width])
            if len(row.cells) == width and rows.is_plain_item(row.cells, self.profit):
                self.items.append(row)
            elif row.cells == self.header.cells[:width] and self.items and not numbers_in(above.cells):
                raise self.error(row, "a second table starts here. Give each a file or a sheet of its own.")
            elif rows.is_decoration(row, above, self.header):
                self.skipped.append(row)
            elif len(row.cells) > width:
                cause = f"there are more than {width} cells. Does a name or a number lack its quotes?"
                raise self.error(row, cause)
            else:
                row.cells.extend([""] * (width - len(row.cells)))
                self._list_for(row).append(row)
        if not self.items:
            raise self.error(self.header, "there are no items below the header.")
        stating = [row for row in notes if self.stated_in(row)]
        self.capacity_rows[:0] = stating
        others = [row for row in notes + self.skipped if row not in stating]
        self.skipped = [row for row in others if rows.text_of(row).strip("-=:, ")]

    def _list_for(self, row: Row) -> list[Row]:
        """An item may be called "Max" or "Budget", but it has a profit."""
        labels, profit = [capacity_label(cell, self.resources) for cell in row.cells], row.cells[self.profit]
        is_stated = self.stated_in(row) and (profit in BLANKS or rows.stated_in(row.cells[:1]))
        if labels[self.profit] or is_stated:
            return self.capacity_rows
        if ["capacity"] in labels or ["capacities"] in labels:
            if profit in (*BLANKS, 0, "0") or len(numbers_in(row.cells)) <= max(len(self.weights), 1):
                return self.capacity_rows
            raise self.error(row, "a row named capacity cannot have a profit. Clear it, or rename the item.")
        is_heading = any(labels) and not numbers_in(row.cells)
        if profit in ("", numbers.UNSAVED_FORMULA) and (rows.is_total(row.cells) or is_heading):
            return self.skipped
        if profit == "":
            advice = "Write 'capacity' here if the row holds it; there are no lower limits."
            raise self.error(row, f"the value is missing. {advice}", self.profit)
        return self.items

    def _settle_mark(self, mark: str | None) -> None:
        numeric = [self.profit, *self.weights, *self.optional, *self.columns(Role.CAPACITY)]
        cells = chain(*map(self.cells, numeric), *(numbers_in(row.cells) for row in self.capacity_rows))
        texts = {cell for cell in cells if isinstance(cell, str) and not cell.isdigit()}
        self._units = {cell: numbers.split_unit(cell) for cell in texts if re.search(r"[^\d.]", cell)}
        bare = [self._units.get(cell, [cell])[0] for cell in texts]
        self.mark = mark or numbers.decimal_mark(bare, self.usual_marks)
        self.is_mark_open = self.usual_marks == "." and not (mark or numbers.decimal_mark(bare, ""))
        self.has_decimal_commas = self.mark == "," and any("," in cell for cell in bare)

    def columns(self, role: Role) -> list[int]:
        return self.said.get(role) or [column for column, each in enumerate(self.roles) if each is role]

    def cells(self, column: int) -> list[Any]:
        return [row.cells[column] for row in self.items]

    def values(self, column: int) -> NDArray[Any]:
        """The column's numbers. A unit must be the same in every cell; only a currency may be left out."""
        if column not in self._values:
            cells = self.cells(column)
            units = sorted({self._units[cell][1] for cell in self._units.keys() & cells} - {""})
            if len(units) > 1:
                cause = f"{self.quoted([column])} mixes {' and '.join(units)}. Use one unit."
                raise self.error(self.header, cause)
            is_bare = (numbers.is_number(cell) and cell not in (0, "0") for cell in cells)
            if self._units and (not units or units[0] in numbers.CURRENCY or not any(is_bare)):
                cells = [self._units.get(cell, [cell])[0] for cell in cells]
            self._values[column] = self._parse(cells, column)
        return self._values[column]

    def unit(self, column: int) -> str:
        return numbers.split_unit(self.items[0].cells[column])[1] or unit_in(self.headings[column])

    def stated_in(self, row: Row) -> list[tuple[str, list[Any]]]:
        return rows.stated_in(row.cells, self.resources, self.by_commas)

    def quoted(self, columns: Iterable[int]) -> str:
        return ", ".join(repr(self.headings[column]) for column in columns)

    def where(self, row: Row, column: int | None = None) -> str:
        return self.place(row.number) + ("" if column is None else f", column {self.quoted([column])}")

    def error(self, row: Row, cause: str, column: int | None = None) -> PlacedError:
        return PlacedError(f"{self.where(row, column)}: {cause}")

    def _only(self, role: Role) -> int | None:
        columns, flag = self.columns(role), role.name.lower()
        if len(columns) > 1:
            headings = " and ".join(repr(self.headings[column]) for column in columns)
            raise self.error(self.header, f"{headings} could each be the {flag}. Choose with --{flag} COL.")
        return columns[0] if columns else None

    def _first_cells(self, column: int) -> list[Any]:
        return [cell for row in self._body[:8] for cell in row.cells[column : column + 1] if cell != ""]

    def _is_numeric(self, column: int) -> bool:
        """Whether it has numbers, and not merely a name such as "7up" among others."""
        return 2 * len(numbers_in(cells := self._first_cells(column))) >= max(len(cells), 1)

    def _parse(self, cells: list[Any], column: int) -> NDArray[Any]:
        is_signed = column == self.profit
        return numbers.parse(cells, self.mark, lambda at: self.where(self.items[at], column), is_signed)
