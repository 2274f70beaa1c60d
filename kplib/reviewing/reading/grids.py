"""The rows of a file, a text or a DataFrame, by the same decoding and splitting as a table of items."""

import os
import re
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from kplib.errors import InputError
from kplib.problems import layouts
from kplib.problems.layouts import sheets, text
from kplib.reviewing.reading import pasted
from kplib.reviewing.reading.contents import content, unstyled
from kplib.reviewing.reading.instance_names import is_name

_SAMPLE = 100  # lines, by which the delimiter is chosen
# The first delimiter is meant that does this share as well as the best. Commas and spaces occur within cells.
_DELIMITERS = {"\t": 0.3, ";": 0.3, "|": 0.3, ",": 0.9, "  ": 0.9, " ": 1}
_CAPTION = re.compile(r"(?i)\W*(?:tab(?:le|la|ela|elle|leau|\.)\s*[\dIVX]+\b|notes?[:.])")


class GridRow(NamedTuple):
    place: str
    cells: list[Any]  # trimmed text or numbers; "" where blank


class CellGrid(NamedTuple):
    title: str
    rows: list[GridRow]
    usual_marks: str = "."  # see `numbers.decimal_mark`
    keeps_blanks: bool = True  # cells parted by spaces do not


def is_path(source: Any) -> bool:
    return isinstance(source, os.PathLike) or (isinstance(source, str) and "\n" not in source)


def read(source: Any) -> list[CellGrid]:
    if isinstance(source, dict | list):
        try:
            source = pd.DataFrame(source)
        except ValueError as error:
            raise InputError(f"this is not a table with a column for each heading: {error}.") from None
    if isinstance(source, pd.DataFrame):
        return [_from_frame(source)]
    if not isinstance(source, str | os.PathLike):
        raise InputError(
            f"expected a file's path, a table's text or a DataFrame, not {type(source).__name__}."
        )
    if not is_path(source):
        return [_from_text(text.decode(str(source).encode(errors="replace")))]
    raw = layouts.file_content(Path(os.path.expanduser(source)))  # noqa: PTH111 (Path raises on an unknown user)
    if raw.startswith(b"%PDF"):
        raise InputError("this is a PDF. Copy the table from it, and paste that into a text file.")
    if raw.startswith(b"PK\x03\x04"):
        return [
            CellGrid(title, [_row(f"sheet {title!r}, row {row.number}", row.cells) for row in rows])
            for title, rows in sheets.workbook_rows(raw).items()
        ]
    return [_from_text(text.decode(raw))]


def read_text(path: str | os.PathLike[str]) -> str:
    try:
        return text.decode(layouts.file_content(Path(path)))
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _from_text(decoded: str) -> CellGrid:
    if not decoded:
        raise InputError("the file is empty.")
    if re.search(r"(?m)^(?=.*\|)[ |:]*-[-| :]*$|^ *\|.*\| *$", decoded):
        return CellGrid(
            "", [_row(f"line {n}", _markdown(line)) for n, line in enumerate(decoded.split("\n"), 1)]
        )
    if re.search(r"\\begin *\{tabular|(?m:^[^&\n]*&.*\\\\)", decoded):
        from kplib.reviewing.reading import latex  # its parser is slow to import

        return CellGrid("", [GridRow(f"line {number}", cells) for number, cells in latex.rows(decoded)], ".,")
    decoded = pasted.reflowed(decoded)
    delimiter = _delimiter("\n".join(decoded.split("\n", _SAMPLE)[:_SAMPLE]))
    rows = _split(decoded, delimiter, strict=True)
    return CellGrid("", rows, sheets.USUAL_MARKS[delimiter], keeps_blanks=delimiter[0] != " ")


def _markdown(line: str) -> list[str]:
    cells = re.split(r"(?<!\\)\|", line.strip().removeprefix("|").removesuffix("|"))
    return [cell.strip() for cell in cells] if cells[1:] else [line.strip("#> ")]


def _delimiter(sample: str) -> str:
    """The one that puts the most digits into cells that are numbers or names of instances."""
    digits = dict.fromkeys(_DELIMITERS, 0)
    for delimiter in _DELIMITERS:
        with suppress(text.PlacedError):
            rows = _split(sample, delimiter, strict=False)
            cells = [cell for row in rows if row.cells[1:] for cell in row.cells]
            digits[delimiter] = sum(sum(map(str.isdigit, c)) for c in cells if content(c) or is_name(c))
    return next(each for each, share in _DELIMITERS.items() if digits[each] >= share * max(digits.values()))


def _split(decoded: str, delimiter: str, strict: bool) -> list[GridRow]:
    if delimiter[0] != " ":
        return [_row(f"line {n}", cells) for n, cells in sheets.split_rows(decoded, delimiter, strict)]
    split = pasted.split_line if delimiter == " " else re.compile(r"\s{2,}(?![\s(±])(?<!±  )").split
    lines = enumerate(map(str.strip, decoded.split("\n")), start=1)
    return [_row(f"line {n}", [line] if _CAPTION.match(line) else split(line)) for n, line in lines]


def _from_frame(frame: pd.DataFrame) -> CellGrid:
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
    return CellGrid("", header + rows)


def _row(place: str, cells: list[Any]) -> GridRow:
    """A caption becomes one cell, even if it holds the delimiter."""
    cells = [_plain(cell) if isinstance(cell, str) else cell for cell in cells]
    if cells and _CAPTION.match(str(cells[0])) and not any(map(content, cells[2:])):
        cells = [", ".join(str(cell) for cell in cells if cell != "")]
    return GridRow(place, cells)


def _plain(cell: str) -> str:
    if len(cell) < 200 and re.search(r"\$.+\$|\\\w+\{|\{\\\w|\\pm\b", cell):
        from kplib.reviewing.reading import latex

        cell = latex.cell_text(cell)
    return unstyled(cell)
