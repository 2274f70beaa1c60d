"""The rows of a table, from delimited text, an xlsx workbook or a DataFrame."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from kplib.errors import InputError
from kplib.problems.layouts.columns import NO_HEADER, is_header
from kplib.problems.layouts.item_table import Table
from kplib.problems.layouts.rows import HEADER_WITHIN, Row, header_position
from kplib.problems.layouts.text import MAX_BYTES, PlacedError, at_line, clean

# With commas between cells, 1.234 is a decimal and "1,234" a thousand; semicolons go with decimal commas.
_USUAL_MARKS = {",": ".,", ";": ",", "\t": ".", "|": ".", " ": "."}


def from_text(text: str) -> Table | None:
    """The table in `text`, or None if no delimiter reveals a header row."""
    start = "\n".join(text[:1_000_000].split("\n", HEADER_WITHIN)[:HEADER_WITHIN])
    if not re.search(r"(?i)[a-z]", start):
        return None
    found: list[tuple[int, int, str, int]] = []
    for delimiter in _USUAL_MARKS:
        try:
            rows = list(_rows(start, delimiter, strict=False))
        except PlacedError:
            continue
        header = header_position(rows)
        if header is not None and not (delimiter == " " and (found or not _is_aligned(rows[header:]))):
            found.append((rows[header].number, len(rows[header].cells), delimiter, header))
    if not found:
        return None
    *_, delimiter, header = max(found)
    rows = list(_rows(text, delimiter, strict=True))
    return Table(rows, header, lambda number: f"line {number}", _USUAL_MARKS[delimiter])


def _is_aligned(rows: list[Row]) -> bool:
    """Split at spaces, any sentence about values and weights looks like a header; few fit the next row."""
    return len(rows) > 1 and len(rows[0].cells) == len(rows[1].cells)


def _rows(text: str, delimiter: str, strict: bool) -> Iterator[Row]:
    if delimiter == " ":
        text = re.sub(r"(?m)^ +| +$", "", text)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            # An unclosed quote would swallow the following rows into one name.
            if (
                strict
                and reader.line_num > line
                and any(cell.count(delimiter) > 2 and "\n" in cell for cell in cells)
            ):
                raise at_line(line, "a quotation mark opens here and is not closed in the same row.")
            yield Row(line, [cell.strip() for cell in cells])
            line = reader.line_num + 1
    except csv.Error as error:
        raise at_line(line, f"this row cannot be split into cells ({error}).") from None


def from_workbook(content: bytes) -> dict[str, Table]:
    """The table on each sheet that has one."""
    tables = {}
    for title, rows in _sheets(content).items():
        if (header := header_position(rows)) is not None:
            tables[title] = Table(rows, header, f"sheet {title!r}, row ".__add__, usual_marks=".")
    if not tables:
        raise InputError(f"on every sheet, {NO_HEADER}")
    return tables


def _sheets(content: bytes) -> dict[str, list[Row]]:
    import openpyxl

    try:
        if sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(content)).infolist()) > MAX_BYTES:
            raise InputError(f"unpacked, the workbook exceeds the size limit of {MAX_BYTES >> 20} MB.")
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions that we do not read
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            sheets = {}
            for sheet in book.worksheets:
                sheet.reset_dimensions()  # some writers state a wrong extent, which would cut rows off
                rows = enumerate(sheet.iter_rows(values_only=True), start=1)
                sheets[sheet.title] = [Row(str(number), list(map(_cell, row))) for number, row in rows]
        return sheets
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML readers raise
        raise InputError(f"this is not an xlsx workbook, or it is damaged or truncated ({error}).") from None


def from_frame(frame: Any) -> Table:
    """The table in a DataFrame. An index of text holds the items' names."""
    if not all(isinstance(label, int) for label in frame.index.tolist()) and frame.index.nlevels == 1:
        frame = frame.rename_axis(frame.index.name or "label").reset_index(allow_duplicates=True)
    headings = [str(heading) for heading in frame.columns]
    if not is_header([*headings, "name"]):
        raise InputError(
            f"The table needs a profit (or value) and a weight (or cost) column; it has {headings}."
        )
    columns = [_frame_column(column) for _, column in frame.items()]
    rows = [Row(label, cells) for label, *cells in zip(frame.index.tolist(), *columns, strict=True)]
    return Table([Row(None, headings), *rows], 0, _frame_place, usual_marks=".")


def _frame_column(column: Any) -> list[Any]:
    if str(column.dtype).lower() == "float32":
        column = column.astype(str).astype(float)  # widening would turn 0.1 into 0.10000000149
    pairs = zip(column.tolist(), column.isna().tolist(), strict=True)
    return ["" if is_missing else _cell(value) for value, is_missing in pairs]


def _frame_place(label: Any) -> str:
    return "DataFrame" if label is None else f"DataFrame, row {label}"


def _cell(value: Any) -> Any:
    return "" if value is None else clean(value).strip() if isinstance(value, str) else value
