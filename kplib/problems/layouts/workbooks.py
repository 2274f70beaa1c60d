"""The rows of each sheet of an xlsx workbook.

openpyxl's sheet parser is used directly. Its workbook objects pad each row out to the last formatted cell,
and show either a formula or its stored result, where both are needed to know whether it was calculated.
"""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from kplib.errors import InputError
from kplib.problems.layouts.numbers import UNSAVED_FORMULA
from kplib.problems.layouts.rows import Row, as_cell


def workbook_rows(content: bytes) -> dict[str, list[Row]]:
    import openpyxl

    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
        if "[Content_Types].xml" not in archive.namelist():
            raise InputError("this is a zip archive, not an xlsx workbook. Unpack it first.")
        # Writers that calculate nothing store 0 for each formula, and ask for a calculation on opening.
        settings = b"".join(archive.read(name) for name in archive.namelist() if name.endswith("book.xml"))
        unsaved = (None, 0) if re.search(rb"fullCalcOnLoad=.(1|true)", settings) else (None,)
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions that we do not read
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True)
            return {sheet.title: list(_rows(_cells(sheet, unsaved))) for sheet in book.worksheets}
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML readers raise
        raise InputError(f"this is not an xlsx workbook, or it is damaged or truncated ({error}).") from None


def _cells(sheet: Any, unsaved: tuple[Any, ...]) -> dict[int, dict[int, Any]]:
    """The filled cells by row and column. A cell that is merged downwards is repeated."""
    from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

    class Parser(WorkSheetParser):
        def parse_cell(self, element: Any) -> tuple[int, Any]:
            cell = super().parse_cell(element)
            is_unsaved = cell["value"] in unsaved and element.get("t") != "str"
            is_unsaved = is_unsaved and element.find(FORMULA_TAG) is not None
            return cell["column"], UNSAVED_FORMULA if is_unsaved else as_cell(cell["value"])

    book = sheet.parent
    parser = Parser(sheet._get_source(), sheet._shared_strings, True, book.epoch, book._date_formats)
    found = {number: row for number, cells in parser.parse() if (row := {k: v for k, v in cells if v != ""})}
    for area in getattr(parser.merged_cells, "mergeCell", ()):
        if area.min_col == area.max_col and area.min_col in (top := found.get(area.min_row, {})):
            for number in filter(found.__contains__, range(area.min_row, area.max_row + 1)):
                found[number][area.min_col] = top[area.min_col]
    return found


def _rows(cells: dict[int, dict[int, Any]]) -> Iterator[Row]:
    """One blank row stands for a whole gap."""
    for number, row in sorted(cells.items()):
        if number > 1 and number - 1 not in cells:
            yield Row(str(number - 1), [])
        yield Row(str(number), [row.get(column, "") for column in range(1, max(row) + 2)])
