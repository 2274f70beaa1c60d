"""The rows of a file or a DataFrame, by the same decoding and splitting as a table of items."""

import os
import re
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from kplib.errors import InputError
from kplib.problems import layouts
from kplib.problems.layouts import numbers, sheets, text
from kplib.problems.layouts.rows import HEADER_WITHIN

_MARKUP = re.compile(r"</?(?:b|i|u|em|strong)>|\*\*|\\(?:textbf|mathbf|bf)\b")


class GridRow(NamedTuple):
    place: str
    cells: list[Any]  # trimmed text or numbers; "" where blank


class Grid(NamedTuple):
    title: str
    rows: list[GridRow]
    usual_marks: str = "."  # see `numbers.decimal_mark`
    keeps_blanks: bool = True  # cells parted by spaces do not


def read(source: Any) -> list[Grid]:
    if isinstance(source, dict | list):
        try:
            source = pd.DataFrame(source)
        except ValueError as error:
            raise InputError(f"this is not a table with a column for each heading: {error}.") from None
    if isinstance(source, pd.DataFrame):
        return [_from_frame(source)]
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"expected a file's path or a DataFrame, not {type(source).__name__}.")
    content = layouts.file_content(Path(os.path.expanduser(source)))  # noqa: PTH111 (Path raises on an unknown user)
    if content.startswith(b"PK\x03\x04"):
        return [
            Grid(title, [_row(f"sheet {title!r}, row {row.number}", row.cells) for row in rows])
            for title, rows in sheets.workbook_rows(content).items()
        ]
    if not (decoded := text.decode(content)):
        raise InputError("the file is empty.")
    return [_from_text(decoded)]


def read_text(path: str | os.PathLike[str]) -> str:
    try:
        return text.decode(layouts.file_content(Path(path)))
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _from_text(decoded: str) -> Grid:
    """The separator is the one that parts most lines, a space being the last resort."""
    start = "\n".join(decoded.split("\n", HEADER_WITHIN)[:HEADER_WITHIN])
    scores = {}
    for delimiter in sheets.USUAL_MARKS:
        with suppress(text.PlacedError):
            rows = [
                row.cells for row in sheets.split_rows(start, delimiter, strict=False) if len(row.cells) > 1
            ]
            # Commas inside numbers part the lines of values, but no line of headings.
            has_headings = any(not any(map(numbers.is_number, cells)) for cells in rows)
            has_numbers = any(any(map(numbers.is_number, cells)) for cells in rows)
            is_apt = has_headings and has_numbers
            scores[delimiter] = is_apt, delimiter == "\t" and bool(rows), delimiter[0] != " ", len(rows)
    delimiter = max(scores, key=scores.__getitem__, default=",")
    if delimiter == " ":
        decoded = re.sub(" *± *", "±", decoded)
    found = [
        _row(f"line {row.number}", row.cells) for row in sheets.split_rows(decoded, delimiter, strict=True)
    ]
    return Grid("", found, sheets.USUAL_MARKS[delimiter], keeps_blanks=delimiter[0] != " ")


def _from_frame(frame: pd.DataFrame) -> Grid:
    labels = frame.index.tolist()
    if frame.index.nlevels > 1 or frame.index.name or not all(isinstance(label, int) for label in labels):
        unnamed = [name or f"Unnamed: {level}" for level, name in enumerate(frame.index.names)]
        frame = frame.rename_axis(unnamed).reset_index(allow_duplicates=True)
    header = []
    for level in range(frame.columns.nlevels):
        names = [str(name) for name in frame.columns.get_level_values(level)]
        # pandas renames blank and repeated headings.
        first = [re.sub(r"\.\d+$", "", name) for name in names]
        names = [own if own in names else name for own, name in zip(first, names, strict=True)]
        header.append(_row("header", [re.sub("^Unnamed: .*", "", name) for name in names]))
    columns = [sheets.column_cells(column) for _, column in frame.items()]
    rows = [_row(f"row {label}", cells) for label, *cells in zip(labels, *columns, strict=True)]
    return Grid("", header + rows)


def _row(place: str, cells: list[Any]) -> GridRow:
    return GridRow(place, [_unmarked(cell) if isinstance(cell, str) else cell for cell in cells])


def _unmarked(cell: str) -> str:
    """Without the marks of bold type around a cell that is only a value or a plain name."""
    bare = _MARKUP.sub("", cell).strip("{} ")
    return bare if bare != cell and re.fullmatch(r"[\w .,±()%*+-]*", bare) else cell
