"""What the rows of a table are: the header, a capacity, decoration, a total, or an item."""

import re
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import Any, NamedTuple

from kplib.problems.layouts.columns import BRACKETS, YEAR, is_header, words
from kplib.problems.layouts.numbers import is_amount, split_unit
from kplib.problems.layouts.text import clean

HEADER_WITHIN = 100  # rows
BLANKS = ("", "-", "–", "—")
CAPACITY_WORDS = {"capacity", "capacities", "limit", "limits", "budget", "max", "maximum"}
CAPACITY_WORDS |= {"available", "constraint"}
TOTAL_WORDS = re.compile(r"(?i)\b(?:(?:sub-?|grand )?totals?|sum|average|mean)\b")
_STATEMENT = re.compile(r"(.{1,80}?)((?: of| is)?[:=,;≤ ]+)([-+']?[$€£¥₹]? ?\.?\d[^:=()]*?)[).]*")
_CLAUSES = re.compile(r"[,;:] ?(?=[A-Za-z])| [-–] (?=[A-Za-z])")
_QUALIFIERS = {"total", "knapsack", "weight", "cost", "volume"}
_NO_LIMIT = {"used", "unused", "remaining", "spare", "min", "minimum"}  # as in "Remaining capacity"


class Row(NamedTuple):
    number: Any  # a line's number, or a DataFrame's index
    cells: list[Any]  # trimmed text or numbers; "" where blank


def header_position(rows: Iterable[Row], by_words: bool = True, wanted: Any = None) -> int | None:
    """A title may look like a header too, so the header is the last such row above the numbers.

    It is known `by_words` such as "value" or the `wanted` heading. Otherwise any row of texts will do.
    """
    found = None
    for position, row in enumerate(islice(rows, HEADER_WITHIN)):
        filled = [str(cell).lower() for cell in row.cells[:50] if str(cell).strip("-=:")]
        amounts = numbers_in(filled)
        if found is not None and len(amounts) >= 2:
            break
        values = [cell for cell in amounts if not YEAR.fullmatch(cell)]  # years may head columns
        if by_words:
            is_wanted = wanted is not None and len(filled) > 1 and str(wanted).lower() in filled
            fits = len(values) < 2 and len(row.cells) > 1 and (is_wanted or is_header(row.cells))
        else:  # but not a row of units below it
            fits = len(filled) > len(amounts) + 1 and not values and (found is None or row.cells[0] != "")
        found = position if fits else found
    return found


def is_plain_item(cells: list[Any], profit: int) -> bool:
    """A quick test that spares most rows of a long table the slower ones."""
    cell, text = cells[profit], "".join(map(str, cells))
    has_profit = cell[:1].isdigit() if isinstance(cell, str) else True
    return has_profit and "capacit" not in text.lower() and not text.startswith("#")


def capacity_label(cell: Any, headings: Sequence[str] = ()) -> list[str]:
    """The words of a cell such as "Budget" or "Max weight (kg): 50", but not "Budget hotel" or "Max 2"."""
    if not isinstance(cell, str):
        return []
    label = re.sub(r"(?i)[:=].*|(?<=capacity) +\d.*", "", BRACKETS.sub("", cell))
    said = words(label)
    others = set(said) - CAPACITY_WORDS - _QUALIFIERS - set(words(" ".join(headings)))
    fits = set(said) & CAPACITY_WORDS and (not others or said[-1] in ("capacity", "budget"))
    is_numbered = set(re.findall(r"\d+", YEAR.sub("", label))) - set(re.findall(r"\d+", " ".join(headings)))
    return said if fits and not is_numbered and not others & _NO_LIMIT else []


def stated_in(
    cells: list[Any], headings: Sequence[str] = (), by_commas: bool = False
) -> list[tuple[str, list[Any]]]:
    """The label and amounts of each capacity in a line such as "Max weight: 8 kg" or "Trip (budget $40)".

    If the line was cut into cells `by_commas`, they are put back: it may have said "Budget: $8,500".
    """
    found, filled = [], [str(cell) for cell in cells if cell not in BLANKS]
    filled = filled[::-1] if len(filled) == 2 and is_amount(filled[0]) else filled
    clauses = _CLAUSES.split(("," if by_commas else ";").join(filled))
    for statement in filter(None, map(_STATEMENT.fullmatch, clauses)):
        label, link, amounts = re.sub(r".*\((?!.*\))", "", statement[1]), statement[2].strip(), statement[3]
        unit = split_unit(amounts)[1]
        # After a mere space a number may be a year or a count, as in "Budget 2025" or "max 3 players".
        is_measure = len(unit) < 4 or unit in words(" ".join(headings))
        is_year = re.match(r"20\d\d\b(?! ?\w)", amounts) and not label.lower().endswith("capacity")
        is_clear = unit != "items" if link else is_measure and not is_year
        if is_clear and (capacity_label(label, headings) or (label in ("W", "C") and link == "=")):
            found.append((label, amounts.split(";")))
    return found


def as_cell(value: Any) -> Any:
    return "" if value is None else clean(value).strip() if isinstance(value, str) else value


def text_of(row: Row) -> str:
    return ", ".join(str(cell) for cell in row.cells if str(cell).strip())


def numbers_in(cells: list[Any]) -> list[Any]:
    return [cell for cell in cells if is_amount(cell)]


def is_total(cells: list[Any]) -> bool:
    """Whether the row's first text is a word such as "Total", and nothing else."""
    return bool(TOTAL_WORDS.fullmatch(" ".join(next(filter(None, map(words, cells)), []))))


def is_decoration(row: Row, above: Row, header: Row) -> bool:
    """A blank row, a rule, a repeated header, a row of units, a comment, or a remark after a blank row.

    Any other row without numbers is an item that lacks them.
    """
    filled = [str(cell) for cell in row.cells if cell != ""]
    if text_of(row) == text_of(header) or all(re.fullmatch(r":?[-=–—]+:?", cell) for cell in filled):
        return True
    if numbers_in(row.cells):
        return re.match(r"# \D", filled[0]) is not None
    is_units = above is header and (row.cells[0] in BLANKS or words(filled[0]) in (["unit"], ["units"]))
    is_remark = len(filled) == 1 and all(cell == "" for cell in above.cells)
    return is_units or is_remark or re.match("#(?![A-Z/0-9]+[!?]?$)", filled[0]) is not None  # but not #N/A
