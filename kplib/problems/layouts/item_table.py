"""A table of items, one to a row, whether it came from a text file, a workbook or a DataFrame."""

import unicodedata
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kplib.problems.instance import Instance
from kplib.problems.layouts import capacities, doubts, numbers, rows, totals
from kplib.problems.layouts.capacities import Capacities, Limits
from kplib.problems.layouts.columns import Role
from kplib.problems.layouts.sorted_table import SortedTable
from kplib.problems.layouts.text import check_size

__all__ = ["ItemTable", "Limits", "Table"]
_NO_GROUP = (*rows.BLANKS, "n/a", "#n/a", "n.a", "na", "nan", "none", "null")


class ItemTable(SortedTable):
    def instance(self, capacity: Capacities | None, mark: str | None, unseen: int = 0) -> Instance:
        """Drop the totals, find the capacities, and note what was understood.

        If the rows are only a sample, the `unseen` items count towards the size limit.
        """
        self.sort(capacity if isinstance(capacity, dict) else (), mark)
        likely_weights = self.weights or self.bounded or (self.optional if len(self.optional) == 1 else [])
        if dropped := totals.find(self, likely_weights, is_sample=unseen > 0):
            self.skipped += [self.items[at] for at in sorted(dropped)]
            self.items = [row for at, row in enumerate(self.items) if at not in dropped]
            self._values.clear()
        n, has_capacity = len(self.items) + unseen, capacity or self.capacity_rows
        check_size(n, 1 if has_capacity else max(len(self.weights), 1), self.where(self.header))
        limits = capacities.limits(self, capacity)
        check_size(n, len(limits), self.where(self.header))
        group, copies, required = map(self._only, (Role.GROUP, Role.COPIES, Role.REQUIRED))
        if group is not None and numbers.UNSAVED_FORMULA in self.cells(group):
            raise self.error(self.header, f"in {self.quoted([group])}, {numbers.NEVER_CALCULATED}")
        groups = [] if group is None else list(map(cache(_group_key), self.cells(group)))
        names = None if self.name is None else enumerate(self.cells(self.name))
        instance = Instance(
            self.values(self.profit),
            [self.values(column) for column in limits],
            [limit.value for limit in limits.values()],
            groups=groups if any(groups) else None,
            copies=None if copies is None else self._counts(copies, {}),
            required=None if required is None else self._counts(required, doubts.YES_OR_NO),
            item_names=None if names is None else [str(name) or f"item {at}" for at, name in names],
            constraint_names=[self.headings[column] for column in limits],
        )
        chosen = {"profit": self.profit, "group": group, "copies": copies, "required": required}
        used = {*chosen.values(), *limits, self.name, *(() if capacity else self.columns(Role.CAPACITY))}
        ignored = [column for column, heading in enumerate(self.headings) if heading and column not in used]
        return instance.noted(
            layout="table",
            **{key: None if column is None else self.headings[column] for key, column in chosen.items()},
            weights=[self.headings[column] for column in limits],
            capacities=[limit.source for limit in limits.values()],
            skipped_rows=[f"{self.where(row)} ({rows.text_of(row):.40})" for row in self.skipped],
            ignored_columns=[self.headings[column] for column in ignored],
        ).doubted(*self.doubts, *doubts.about(self, instance, limits, ignored))

    def _counts(self, column: int, spelt: dict[str, int]) -> NDArray[Any]:
        cells = [spelt.get(str(cell).lower(), cell) for cell in self.cells(column)]
        odd = [at for at, cell in enumerate(cells) if not str(cell).isdigit() and not numbers.is_number(cell)]
        for at in (odd or np.flatnonzero((counts := self._parse(cells, column)) % 1).tolist())[:1]:
            wanted = "yes, no or a whole number" if spelt else "a whole number"
            raise self.error(self.items[at], f"this must be {wanted}, not {cells[at]!r:.40}.", column)
        return counts


def _group_key(cell: Any) -> str | None:
    """One label however it was typed: "Food", "food " and "food." are a single group, as are 1 and 1.0."""
    label = " ".join(unicodedata.normalize("NFKC", str(cell)).casefold().split())
    label = label.removesuffix(".0").rstrip(".") or label
    return None if label in _NO_GROUP else label


Table = ItemTable  # the released name
