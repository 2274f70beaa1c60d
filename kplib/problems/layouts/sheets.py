"""The rows of a table, from delimited text, an xlsx workbook or a DataFrame."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from kplib.errors import InputError
from kplib.problems.layouts.columns import NO_CHOICES, NO_HEADER, Choices, is_header, listed
from kplib.problems.layouts.item_table import ItemTable
from kplib.problems.layouts.numbers import is_amount
from kplib.problems.layouts.rows import HEADER_WITHIN, Row, as_cell, header_position, numbers_in, stated_in
from kplib.problems.layouts.text import PlacedError, at_line
from kplib.problems.layouts.workbooks import workbook_rows

# With commas between cells, 1.234 is a decimal and "1,234" a thousand; semicolons go with decimal commas.
USUAL_MARKS = {",": ".,", ";": ",", "\t": ".", "|": ".", "  ": ".", " ": "."}
_ACROSS = "If the items run across the lines, transpose the table, so that each has a row."


def from_text(text: str, choices: Choices = NO_CHOICES, by_words: bool = True) -> ItemTable | None:
    """The table in `text`, or None if no delimiter reveals a header row. See `rows.header_position`."""
    start = "\n".join(text[:1_000_000].split("\n", HEADER_WITHIN)[:HEADER_WITHIN])
    if choices.columns is None and not re.search(r"[^\W\d]", start):
        return None
    found: list[tuple[int, int, str]] = []
    for delimiter in USUAL_MARKS:
        with suppress(PlacedError):
            rows, header = _headed(list(split_rows(start, delimiter, strict=False)), choices, by_words)
            if header is not None and (delimiter[0] != " " or (not found and _is_aligned(rows[header:]))):
                found.append((rows[header].number, len(rows[header].cells), delimiter))
    if not found:
        return None
    # The user's columns head the first row that suits them, where a real header is the last.
    first = min(found, key=lambda each: (each[0], each[2] == ","))
    *_, delimiter = first if choices.columns else max(found)
    rows, header = _headed(list(split_rows(text, delimiter, strict=True)), choices, by_words)
    return ItemTable(rows, header or 0, lambda number: f"line {number}", USUAL_MARKS[delimiter], choices)


def _headed(rows: list[Row], choices: Choices, by_words: bool) -> tuple[list[Row], int | None]:
    """The rows, and where their header is. The user's `columns` go above the first full row with numbers."""
    if choices.columns is not None:
        names = listed(choices.columns)
        for at, (number, cells) in enumerate(rows[:HEADER_WITHIN]):
            if len(cells) >= len(names) and len(numbers_in(cells)) > bool(stated_in(cells)):
                if all(map(is_amount, cells[: len(names) + 1])) and len(cells) > len(names):
                    raise InputError(f"line {number} has more numbers than --columns has names. {_ACROSS}")
                return [*rows[:at], Row(number, names), *rows[at:]], at
        return rows, None
    if not by_words and is_header([row.cells[0] for row in rows[:9] if len(numbers_in(row.cells)) > 1]):
        raise InputError(f"this table has a column for each item. {_ACROSS}")
    if (header := header_position(rows, by_words, choices.profit or choices.weight)) is None:
        return rows, None
    number, cells = rows[header]
    side = next((cells[at:] for at in range(2, len(cells)) if cells[at] == "" and stated_in(cells[at:])), [])
    cells = cells[: len(cells) - len(side)]
    parted = [Row(number, [""] * len(cells) + side), Row(number, cells)]  # a capacity may stand beside it
    return rows[:header] + parted + rows[header + 1 :], header + 1


def _is_aligned(rows: list[Row]) -> bool:
    """Split at spaces, any sentence about values and weights looks like a header; few fit the next row."""
    return len(rows) > 1 and len(rows[0].cells) == len(rows[1].cells)


def split_rows(text: str, delimiter: str, strict: bool) -> Iterator[Row]:
    if delimiter[0] == " ":
        text = re.sub(r"(?m)^ +| +$", "", text)
    if delimiter == "  ":  # columns aligned with spaces, whose names may hold single ones
        text, delimiter = re.sub("  +", "\t", text), "\t"
    elif delimiter == "\t" and (tabs := max(line.count("\t") for line in text[:100_000].split("\n"))):
        text = re.sub(r"(?m)^.*\d +\d.*", lambda line: _with_tabs(line[0], tabs), text)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            # An unclosed quote would swallow the following rows into one name.
            is_broken = strict and reader.line_num > line
            if is_broken and any(cell.count(delimiter) > 2 and "\n" in cell for cell in cells):
                raise at_line(line, "a quotation mark opens here and is not closed in the same row.")
            yield Row(line, [cell.strip() for cell in cells])
            line = reader.line_num + 1
    except csv.Error as error:
        raise at_line(line, f"this row cannot be split into cells ({error}).") from None


def _with_tabs(line: str, most: int) -> str:
    """Someone may have typed spaces for tabs, but not in a row that has all its cells, or in a capacity."""
    retyped = re.sub("  +" if "  " in line or "\t" in line else r" (?=\d)", "\t", line)
    return line if retyped.count("\t") > most or stated_in([line]) else retyped


def from_workbook(content: bytes, choices: Choices = NO_CHOICES) -> dict[str, ItemTable]:
    """The table on each sheet that has one with known headings; failing that, with any."""
    sheets = workbook_rows(content)
    for by_words in (True, False):
        headed = {title: _headed(rows, choices, by_words) for title, rows in sheets.items()}
        tables = {
            title: ItemTable(rows, header, f"sheet {title!r}, row ".__add__, ".", choices)
            for title, (rows, header) in headed.items()
            if header is not None
        }
        if tables:
            return tables
    raise InputError(f"on every sheet, {NO_HEADER}")


def from_frame(frame: Any, choices: Choices = NO_CHOICES) -> ItemTable:
    """The table in a DataFrame. An index of text holds the items' names."""
    if choices.columns is not None:
        if len(names := listed(choices.columns)) != frame.shape[1]:
            raise InputError(f"columns= has {len(names)} names for {frame.shape[1]} columns.")
        frame = frame.set_axis(names, axis=1)
    if not all(isinstance(label, int) for label in frame.index.tolist()) and frame.index.nlevels == 1:
        frame = frame.rename_axis(frame.index.name or "label").reset_index(allow_duplicates=True)
    columns = [column_cells(column) for _, column in frame.items()]
    rows = [Row(label, cells) for label, *cells in zip(frame.index.tolist(), *columns, strict=True)]
    header = Row("of headings", list(map(str, frame.columns)))
    return ItemTable([header, *rows], 0, "DataFrame, row {}".format, ".", choices)


def column_cells(column: Any) -> list[Any]:
    if str(column.dtype).lower() == "float32":
        column = column.astype(str).astype(float)  # widening would turn 0.1 into 0.10000000149
    pairs = zip(column.tolist(), column.isna().tolist(), strict=True)
    return ["" if is_missing else as_cell(value) for value, is_missing in pairs]
