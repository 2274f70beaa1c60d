"""A manuscript's results as values, each with its table, instance, algorithm and statistic."""

import os
import re
from collections import Counter
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from kplib.analysis.crosschecks import SampleKey
from kplib.analysis.published import Key
from kplib.analysis.rounding import PrintedValue
from kplib.errors import InputError, unknown
from kplib.problems.layouts import numbers
from kplib.reviewing.reading import blocks, grids
from kplib.reviewing.reading.blocks import LabelledCell

FORMATS = {"decimal-point": ".", "decimal-comma": ","}
_EXACT = Fraction(1, 10**9)
_NO_RESULTS = (
    "no results were found. The table needs a column of instances, and headings such as best, mean, worst, "
    "std or success rate, or else the algorithms' names."
)


@dataclass
class Manuscript:
    """Instances have the names that the authors gave them."""

    cells: dict[Key, PrintedValue] = field(default_factory=dict)
    runs: dict[SampleKey, int] = field(default_factory=dict)
    units: dict[Key, str] = field(default_factory=dict)  # of rates: "%", "headed %", "hits" or "share"
    unlabelled: set[Key] = field(default_factory=set)  # what follows ± may also be a standard error
    deviations: set[SampleKey] = field(default_factory=set)  # whose deviation is not called standard
    solutions: dict[SampleKey, str] = field(default_factory=dict)
    left_out: list[str] = field(default_factory=list)  # headings and labels
    unreadable: list[str] = field(default_factory=list)


def read(source: Any, runs: int | None = None, format: str | None = None) -> Manuscript:
    if format is not None and format not in FORMATS:
        raise unknown("format", format, FORMATS)
    manuscript = Manuscript()
    try:
        found = grids.read(source)
        for sheet in found:
            titled = sheet._replace(title=sheet.title * (len(found) > 1))
            every = blocks.cells(titled, manuscript.left_out)
            cells = [cell for cell in every if not blocks.NOTHING.fullmatch(str(cell.content))]
            mark = FORMATS[format] if format else _decimal_mark(cells, sheet.usual_marks)
            for cell in _told_apart(cells):
                _add(manuscript, cell, mark, runs)
        if all(key.statistic == "opt" for key in manuscript.cells):
            raise InputError(_NO_RESULTS)
    except InputError as error:
        raise InputError(
            f"{source if isinstance(source, str | os.PathLike) else 'The table'}: {error}"
        ) from None
    return manuscript


def _decimal_mark(cells: list[LabelledCell], usual: str) -> str | None:
    """Where the reader's rule leaves 24,381 open, it is thousands if it is a best value or an optimum."""
    split = [(cell.heading.statistic, found) for cell in cells if (found := blocks.parts(cell.content))]
    texts = [
        text for statistic, found in split if statistic != "solution" for text in (found.first, found.second)
    ]
    if mark := numbers.decimal_mark(texts, usual):
        return mark
    whole = [found.first for statistic, found in split if statistic in ("best", "worst", "opt")]
    marks = {text[-4] for text in whole if isinstance(text, str) and re.fullmatch(r"\d{1,3}[.,]\d{3}", text)}
    return {",": ".", ".": ","}[marks.pop()] if len(marks) == 1 else None


def _told_apart(cells: list[LabelledCell]) -> list[LabelledCell]:
    """An algorithm may appear twice on an instance, with other settings. Then each row stands alone."""
    counts = Counter((cell.table, cell.instance, *cell.heading[:2]) for cell in cells)
    twice = {(*key[:2], key[3]) for key, count in counts.items() if count > 1 and key[2] != "opt"}
    return [
        cell._replace(table=f"{cell.table} {cell.place}".strip())
        if (cell.table, cell.instance, cell.heading.algorithm) in twice
        else cell
        for cell in cells
    ]


def _add(manuscript: Manuscript, cell: LabelledCell, mark: str | None, runs: int | None) -> None:
    statistic, line = cell.heading.statistic, SampleKey(cell.table, cell.instance, cell.heading.algorithm)
    if statistic == "solution":
        manuscript.solutions[line] = str(cell.content)
        return
    found = blocks.parts(cell.content)
    is_rate = statistic in ("sr", "hits")
    if found is None or (found.percent and not is_rate and statistic != "pdev") or _is_negative(found.first):
        manuscript.unreadable.append(f"{str(cell.content)[:30]!r} ({cell.place})")
        return
    if count := _count(cell) or runs:
        manuscript.runs[line] = count
    printed = _printed(found.first, mark, cell.place)
    second = _printed(found.second, mark, cell.place) if _is_amount(found.second) else None
    is_spread = second is not None and found.joint not in ("/", "(")
    if statistic == "mean+std" or (statistic == "value" and is_spread):
        statistic = "mean"
    if statistic == "deviation":
        if Key(*line, statistic := "std") in manuscript.cells:
            return
        manuscript.deviations.add(line)
    elif statistic == "std" and line in manuscript.deviations:  # so that one was something else
        manuscript.deviations.remove(line)
        del manuscript.cells[Key(*line, "std")]
    key = Key(*line, "sr" if is_rate else statistic)
    if is_rate and found.joint == "/" and second and second.value:
        printed, manuscript.units[key] = (
            PrintedValue(str(cell.content), printed.value / second.value, _EXACT),
            "share",
        )
    elif found.percent:
        printed, manuscript.units[key] = PrintedValue(f"{printed.text}%", printed.value, printed.unit), "%"
    elif statistic == "hits" or cell.heading.percent:
        manuscript.units[key] = "hits" if statistic == "hits" else "headed %"
    manuscript.cells.setdefault(key, printed)
    std, is_labelled = Key(*line, "std"), cell.heading.statistic == "mean+std"
    if second and statistic == "mean" and (is_labelled or is_spread) and std not in manuscript.cells:
        manuscript.cells[std] = second
        manuscript.unlabelled |= set() if is_labelled else {std}
    elif statistic == "std" and key in manuscript.unlabelled:
        manuscript.cells[key] = printed
        manuscript.unlabelled.remove(key)


def _is_negative(number: Any) -> bool:
    return str(number).lstrip("'$ ")[:1] in "-−"


def _is_amount(text: str) -> bool:
    return numbers.is_number(text) and not _is_negative(text)


def _printed(number: Any, mark: str | None, place: str) -> PrintedValue:
    value = numbers.parse([number], mark, lambda _: place).tolist()[0]
    return PrintedValue.of(number if isinstance(number, str) else str(number).removesuffix(".0"), value)


def _count(cell: LabelledCell) -> int | None:
    if blocks.NOTHING.fullmatch(cell.runs):
        return None
    if not re.fullmatch(r"[1-9]\d{0,8}(\.0*)?", cell.runs):
        raise InputError(f"{cell.place}: the number of runs must be a whole number, not {cell.runs!r}.")
    return int(float(cell.runs))
