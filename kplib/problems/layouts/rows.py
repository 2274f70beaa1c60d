"""What the rows of a table are: the header, a capacity, decoration, or an item."""

import re
from collections.abc import Iterable
from typing import Any, NamedTuple

from kplib.problems.layouts.columns import is_header, words
from kplib.problems.layouts.numbers import is_number

HEADER_WITHIN = 100  # rows
BLANKS = ("", "-", "–", "—")
_CAPACITY_WORDS = {"capacity", "capacities", "limit", "limits", "budget", "max", "maximum"}
_QUALIFIERS = {"total", "knapsack", "weight", "cost"}


class Row(NamedTuple):
    number: Any  # a line's number, or a DataFrame's index
    cells: list[Any]  # trimmed text or numbers; "" where blank


def header_position(rows: Iterable[Row]) -> int | None:
    """A title may mention values and weights too, so the header is the last such row above the numbers."""
    found = None
    for position, row in zip(range(HEADER_WITHIN), rows, strict=False):
        count = sum(map(is_number, row.cells[:50]))
        if found is not None and count >= 2:
            break
        if count < 2 and is_header(row.cells):
            found = position
    return found


def is_plain_item(cells: list[Any], profit: int) -> bool:
    """A quick test that spares most rows of a long table the slower ones."""
    cell = cells[profit]
    has_profit = cell[:1].isdigit() if isinstance(cell, str) else True
    return has_profit and "capacit" not in "".join(map(str, cells)).lower()


def capacity_label(cell: Any) -> list[str]:
    """The words of a cell such as "Budget" or "Capacity (kg): 50", but not "Budget hotel" or "Max 2"."""
    if not isinstance(cell, str):
        return []
    label = re.sub(r"(?i)\(.*?\)|\[.*?\]|[:=].*|(?<=capacity) +\d.*", "", cell)
    said = words(label)
    fits = set(said) & _CAPACITY_WORDS and set(said) <= _CAPACITY_WORDS | _QUALIFIERS
    return said if fits and not re.search(r"\d", label) else []


def numbers_in(cells: list[Any]) -> list[Any]:
    """The numbers in a capacity's row, be it "capacity,,50" or "Capacity: 50"."""
    cells = [re.sub(r"^\D*[:= ]", "", cell) if capacity_label(cell) else cell for cell in cells]
    return [cell for cell in cells if is_number(cell)]


def is_total(cells: list[Any]) -> bool:
    return [word for cell in cells for word in words(cell)] in (
        ["total"],
        ["totals"],
        ["sum"],
        ["grand", "total"],
    )


def is_decoration(row: Row, above: Row, header: Row) -> bool:
    """A blank row, a rule, a repeated header, a row of units, a comment, or a remark after a blank row.

    Any other row without numbers is an item that lacks them.
    """
    filled = [str(cell) for cell in row.cells if cell != ""]
    if row.cells == header.cells or all(re.fullmatch(r":?[-=–—]+:?", cell) for cell in filled):
        return True
    if any(map(is_number, row.cells)):
        return False
    is_units = above is header and (row.cells[0] in BLANKS or words(filled[0]) in (["unit"], ["units"]))
    is_remark = len(filled) == 1 and all(cell == "" for cell in above.cells)
    return is_units or is_remark or re.match("#(?![A-Z/0-9]+[!?]?$)", filled[0]) is not None  # but not #N/A
