"""Cut a grid into rectangular blocks, each with a header, one instance to a row, and its captions."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any

from kplib.reviewing.reading import headings, pasted
from kplib.reviewing.reading.contents import NOTHING, content
from kplib.reviewing.reading.grids import CellGrid, GridRow
from kplib.reviewing.reading.instance_names import is_name

SECTION = "(section)"  # heads the column that is made of the subheadings between rows
_NOTES = 3  # so many lines above and below a table may be about it


@dataclass
class Block:
    header: list[list[str]]
    rows: list[GridRow] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    sections: list[str] = field(default_factory=list)  # the subheading above each row
    short_rows: set[str] = field(default_factory=set)  # the places of rows that lack their last cells
    first_column: int = 1
    is_pasted: bool = False
    problem: str = ""  # why it cannot be read


def blocks(grid: CellGrid, given: Sequence[str] | None) -> Iterator[list[Block]]:
    """For each table, its halves and then its rows that fit no header. `given` replaces the header."""
    for stacked in _stacked(grid.rows, grid.keeps_blanks):
        if given:
            stacked.header = [list(given)]
        block, misfits = _aligned(stacked, grid.keeps_blanks, bool(given))
        yield [
            *(_halves(replace(_upright(block), is_pasted=not grid.keeps_blanks)) if block.rows else ()),
            *([misfits] if misfits.rows else ()),
        ]


def _stacked(rows: Sequence[GridRow], keeps_blanks: bool = True) -> list[Block]:
    found: list[Block] = []
    wordy: list[GridRow] = []  # since the last row of results
    section = ""
    for row in rows:
        if all(re.fullmatch(r"[-=–—:+ ]*", str(cell)) for cell in row.cells):
            continue
        if not _has_results(row.cells):
            wordy.append(row)
            continue
        lone = [_lone_text(each) for each in wordy]
        last = max((i for i, text in enumerate(lone) if not text), default=-1)
        if not found or (last >= 0 and _is_header(wordy[last].cells)):
            first = max([last - 3, -1, *(i for i in range(last) if lone[i])]) + 1
            above = [_joined(each.cells) for each in wordy[: first if last >= 0 else None]]
            if found:
                found[-1].notes += above[:-1][:_NOTES]
            header = [list(map(str, each.cells)) for each in wordy[first : last + 1]]
            found.append(Block(header, notes=above[-_NOTES:]))
            wordy, section = wordy[last + 1 :] if header else [], ""
        for each in [*wordy, row]:
            if each is not row and (_lone_text(each) or not keeps_blanks):
                section = _joined(each.cells)
            else:
                found[-1].rows.append(each)
                found[-1].sections.append(section)
        wordy = []
    while found and wordy and keeps_blanks and not _lone_text(wordy[0]):  # last rows without a usable number
        found[-1].rows.append(wordy.pop(0))
        found[-1].sections.append(section)
    if found:
        found[-1].notes += [_joined(each.cells) for each in wordy[:_NOTES]]
    return found


def _has_results(cells: Sequence[Any]) -> bool:
    filled = [cell for cell in cells if cell != ""]
    numbers = sum(content(cell) is not None for cell in filled)
    if any(map(is_name, filled[:4])):
        return numbers > 0 or (len(filled) > 1 and is_name(cells[0]) and sum(map(is_name, filled)) == 1)
    return 4 * numbers >= len(filled) > 0 and headings.role(str(filled[0])) != "instance"


def _joined(cells: Sequence[Any]) -> str:
    return " ".join(str(cell) for at, cell in enumerate(cells) if cell != "" and [cell] != cells[at - 1 : at])


def _lone_text(row: GridRow) -> str:
    """A caption, a note or a subheading. It may be repeated over the columns that it spans."""
    text = str(row.cells[0])
    return text if set(map(str, row.cells)) <= {text, ""} and headings.role(text) != "instance" else ""


def _is_header(cells: Sequence[Any]) -> bool:
    """Below other results, a row of words may also be one whose numbers are missing."""
    texts = {str(cell) for cell in cells if not NOTHING.fullmatch(str(cell))}
    known = sum(headings.label(text).is_known for text in texts)
    return known > 1 or any(map(headings.role, texts)) or len(texts) > 2


def _aligned(block: Block, keeps_blanks: bool, is_given: bool) -> tuple[Block, Block]:
    """The rows that fit the header, and those that do not."""
    named = [row.cells for row in block.rows if any(map(is_name, row.cells[:4]))]
    lengths = Counter(map(len, named or [row.cells for row in block.rows]))
    usual = max(lengths, key=lambda length: (lengths[length] if named else 0, length))
    model = next(row.cells for row in block.rows if len(row.cells) == usual)
    header = list(block.header)
    while len(header) > 1 and keeps_blanks and _is_title(header[0], header[-1]):
        block.notes.append(_joined(header.pop(0)))
    if header and not is_given and not (keeps_blanks and len(header[-1]) >= usual):
        is_bare = not keeps_blanks or all(header[-1])
        is_bare &= not keeps_blanks or len(header) > 1 or not headings.role(header[0][0])
        fit = pasted.fitted(header, model) if is_bare else None
        if fit or not keeps_blanks:
            block.notes += map(_joined, header[: -len(fit)] if fit else header)
            header = fit or []
    width = max(map(len, header), default=0)
    fitting = Block([cells + [""] * (width - len(cells)) for cells in header], notes=block.notes)
    misfits = Block([], notes=block.notes * (not header))
    for (place, cells), section in zip(block.rows, block.sections, strict=True):
        if (missing := width - len(cells)) > 0 and _lacks_spanned_cells(cells, model, missing):
            cells = [""] * missing + cells

        elif header and not keeps_blanks and headings.is_summary(str(cells[0])):
            cells = [cells[0], *[""] * missing, *cells[1:]]  # it is left out wherever its numbers stand
        if any(cell != "" for cell in cells[width:]) or (len(cells) < width and not keeps_blanks):
            misfits.rows.append(GridRow(place, cells))
            misfits.problem = misfits.problem or _misfit(place, cells, width, keeps_blanks)
            continue
        if len(cells) < usual and max(lengths) == width:
            fitting.short_rows.add(place)
        fitting.rows.append(GridRow(place, (cells + [""] * width)[:width] + [section] * any(block.sections)))
    for cells in fitting.header if any(block.sections) else ():
        cells.append(SECTION)
    return fitting, misfits


def _is_title(upper: list[str], lowest: list[str]) -> bool:
    """Whether a row above a header that needs no second row is a title that holds the delimiter."""
    filled = list(filter(None, lowest))
    return (
        bool(upper[0] and lowest[0]) and not headings.role(upper[0]) and len(set(filled)) == len(filled) > 1
    )


def _lacks_spanned_cells(cells: list[Any], model: list[Any], missing: int) -> bool:
    """A pasted row lacks the cells that the row above spans, so its label has moved to the left."""
    is_numeric = [
        [bool(content(c) or NOTHING.fullmatch(str(c))) for c in row] for row in (cells, model[missing:])
    ]
    label, above = str(cells[0]), str(model[missing]) if missing < len(model) else ""
    is_alike = headings.label(above).is_known or not (
        headings.is_summary(label) or re.match(r"\d+ ?[x×]", above)
    )
    return is_numeric[0] == is_numeric[1] and is_alike and not (is_numeric[0][0] or is_name(label))


def _misfit(place: str, cells: list[Any], width: int, keeps_blanks: bool) -> str:
    if not width:
        example = ",".join(["instance", "A best", "A mean", "..."][: len(cells)])
        return (
            f"no header fits the {len(cells)} cells of {place}. "
            f'Give a heading for each column, as in --columns "{example}"'
        )
    advice = "Quote a number that holds the delimiter" if keeps_blanks else "Write - in each blank cell"
    return f"{place} has {len(cells)} cells and its header has {width}. {advice}"


def _upright(block: Block) -> Block:
    """Transposed, if the instances run across."""
    columns = list(zip(*block.header, *(row.cells for row in block.rows), strict=True))
    down = max(sum(map(is_name, column[len(block.header) :])) for column in columns)
    if max(sum(map(is_name, cells)) for cells in block.header) <= down:
        return block
    rows = [GridRow(f"column {number}", list(cells)) for number, cells in enumerate(columns, start=1)]
    header = [row for row in rows if not _has_results(row.cells)]
    body = [row for row in rows if row not in header]
    return (
        Block([list(map(str, row.cells)) for row in header], body, block.notes) if header and body else block
    )


def _halves(block: Block) -> Iterator[Block]:
    """A table may go on beside itself, with a second column of instances under the same heading."""
    titles = list(zip(*block.header, strict=True))
    columns = [
        at
        for at, title in enumerate(titles)
        if "instance" in map(headings.role, title) or any(is_name(row.cells[at]) for row in block.rows)
    ]
    starts = [at - columns[0] for at in columns if titles[at] == titles[columns[0]] and at - 1 not in columns]
    for start, end in pairwise([0, *starts[1:], len(titles)]):
        rows = [GridRow(place, cells[start:end]) for place, cells in block.rows]
        header = [cells[start:end] for cells in block.header]
        yield replace(block, header=header, rows=rows, first_column=start + 1)
