"""Say whose statistic each cell of a block is, from the headings above it and the labels beside it."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from kplib.errors import InputError
from kplib.reviewing.reading import headings
from kplib.reviewing.reading.blocks import SECTION, Block
from kplib.reviewing.reading.cells import FURTHER_NUMBER, NO_RESULT, ReadCell, ReadTable
from kplib.reviewing.reading.contents import NOTHING, content, mark_guesses, split_mark
from kplib.reviewing.reading.declarations import Declarations
from kplib.reviewing.reading.headings import GAP, OTHER, PROFITS, Label
from kplib.reviewing.reading.instance_names import is_name, spelling
from kplib.reviewing.reading.layout import BlockLayout

_OF_PROFITS = "the standard deviation is that of the profits, and not of the quantity before it"


class _RowLabels(NamedTuple):
    blank: ReadCell  # with all that the row's cells share
    texts: tuple[str, ...]  # the labels that may name an algorithm or a statistic
    is_optimum: bool


def read(block: Block, title: str, declarations: Declarations) -> ReadTable:
    """A block that cannot be read has all its cells left out, and says why in `block.problem`."""
    titles = [""] * max(len(row.cells) for row in block.rows)
    if not block.problem:
        layout = BlockLayout(block, declarations)
        titles = layout.titles
        if not block.problem and (cells := _cells(layout, title)) is not None:
            return ReadTable(title, block, titles, cells, layout.roles)
    cells = [
        ReadCell(row, column, str(cell), left_out=block.problem)
        for row, (_, texts) in enumerate(block.rows)
        for column, cell in enumerate(texts)
        if cell != ""
    ]
    return ReadTable(title, block, titles, cells)


def _cells(layout: BlockLayout, title: str) -> list[ReadCell] | None:
    """None if two columns mean the same."""
    names = layout.columns[layout.with_role("instance")[0]]
    found: list[ReadCell] = []
    last: dict[int, ReadCell] = {}  # in each column or row, whichever the statistics run along
    usual = Counter(map(_kind_of_name, filter(None, names))).most_common(1)
    for row, name in enumerate(names):
        if name and _kind_of_name(name) < usual[0][0]:
            layout.row_guesses[row].append(f"{name} is an instance, and no summary of other rows")
        labels, own = _row_labels(layout, row, title), []
        for at in range(len(layout.columns)):
            line = at if layout.is_mixed or layout.with_role("statistic") else row
            for cell in _cells_at(layout, row, at, labels):
                _doubt_deviation(cell, last.get(line))
                if cell.text or at not in layout.roles:
                    last[line] = cell
                own += [cell] * (cell.text != "" and not NOTHING.fullmatch(cell.text))
        if not _tell_apart(layout, own):
            return None
        found += own
    return found


def _row_labels(layout: BlockLayout, row: int, title: str) -> _RowLabels:
    labels: dict[str, list[str]] = defaultdict(list)
    for at, role in sorted(layout.roles.items()):
        if text := layout.columns[at][row]:
            is_setting = role == "variant" and at not in layout.wordy
            labels[role].append(f"{layout.titles[at]}={text}" if is_setting else text)
    place, guesses = layout.block.rows[row].place, layout.row_guesses[row]
    name, mark = split_mark("".join(labels["instance"]))
    said = [layout.declarations.label(text) for text in labels["statistic"]]
    statistics = [text for text, _ in said]
    is_optimum = "opt" in map(headings.role, statistics)
    is_summary = any(headings.is_summary(text) for text in [name, *labels["algorithm"]])
    left_out = ""
    if not name or (is_summary and not (is_name(name) and headings.label(labels["algorithm"][0]).name)):
        left_out = "a summary of other rows" if is_summary else "no instance is named"
    elif not (is_optimum or all(headings.label(text)[::2] != ("", "") for text in statistics)):
        left_out = NO_RESULT
    if place in layout.block.short_rows:
        guesses.append(f"the cells that {place} lacks are its last ones")
    blank = ReadCell(row, 0, "", " ".join(filter(None, [title, *map("table {}".format, labels["table"])])))
    blank.instance, blank.runs = _without_bracket(name)[0], _runs(labels["runs"], place)
    blank.left_out, blank.guesses = left_out, guesses + mark_guesses(mark, name)
    blank.is_declared = any(is_declared for _, is_declared in said)
    names = [text for text in labels["algorithm"] if all(headings.label(text)[:2]) and not layout.is_mixed]
    blank.algorithm = ", ".join(names + labels["variant"])  # "DE-best" is only a name
    texts = [text for text in labels["algorithm"] if text not in names]
    return _RowLabels(blank, (*texts, *statistics), is_optimum)


def _cells_at(layout: BlockLayout, row: int, at: int, labels: _RowLabels) -> Iterator[ReadCell]:
    raw, role = layout.block.rows[row].cells[at], layout.roles.get(at)
    if role == "instance":
        raw = _without_bracket(split_mark(str(raw))[0])[1]
    elif role not in (None, "opt", "solution") or layout.titles[at] == SECTION:
        return
    cell = replace(labels.blank, column=at, text=str(raw))
    cell.guesses = cell.guesses + layout.column_guesses[at]
    cell.is_declared |= at in layout.declared
    cell.left_out = layout.unread.get(at) or cell.left_out
    found = content(raw)
    texts = (*labels.texts, *layout.levels[at][: -1 if role else None])
    said = headings.meanings(texts, len(found.numbers) if found else 1)
    if role in ("opt", "instance") or labels.is_optimum:
        said = (Label("opt"),)
        cell.left_out *= role is None or cell.left_out != NO_RESULT
        cell.algorithm = ""
    else:
        said = _corroborated(layout, at, cell, said)
        cell.algorithm = " ".join(filter(None, [said[0].name, cell.algorithm]))
        cell.guesses += mark_guesses(split_mark(cell.algorithm)[1], cell.algorithm)
    if role == "solution":
        yield replace(cell, statistic="solution")
    elif cell.left_out or found is None or (said[0].quantity == OTHER and not said[1:]):
        is_result = found is None and said[0].quantity != OTHER
        cell.statistic = "median" * any(text.lower().endswith("median") for text in texts)
        yield replace(cell, left_out=cell.left_out or ("no number" if is_result else NO_RESULT))
    else:
        cell.guesses += mark_guesses(found.mark, found.numbers[0])
        yield from _numbers(cell, raw, said, bool(layout.with_role("run")))


def _corroborated(layout: BlockLayout, at: int, cell: ReadCell, said: tuple[Label, ...]) -> tuple[Label, ...]:
    """A heading such as "Best fit" or "Max load" names a statistic only if it has peers."""
    own = layout.meanings[at]
    if cell.is_declared or own.is_known or own.quantity or layout.with_role("statistic") or said[1:]:
        return said
    others = [each for other, each in enumerate(layout.meanings) if other != at and not each.quantity]
    if own.statistic and any(each.name == own.name and each.statistic for each in others):
        return said
    is_alone = own.statistic in ("best", "worst") and not any(
        each.statistic == own.statistic for each in others
    )
    is_plain = any(headings.label(text).is_known for text in layout.levels[at])
    if own.statistic and not is_plain and (is_alone or layout.levels[at][1:]):
        said = (said[0]._replace(statistic="value", name=said[0].name.replace(own.name, layout.titles[at])),)
    elif own.statistic:
        others = []
    # Where other columns name their statistics, one that does not may hold anything.
    if sum(each.statistic not in ("", "value") for each in others) > 1:
        cell.guesses.append(f"the numbers under {layout.titles[at]} are profits")
    cell.needs_evidence = not layout.is_mixed or any(each.statistic for each in others)
    return said


def _tell_apart(layout: BlockLayout, cells: list[ReadCell]) -> bool:
    """Of a row's cells with one meaning, a sure one beats a guess. False if two are sure."""
    first: dict[tuple[str, str], ReadCell] = {}
    twins = []
    for cell in sorted(cells, key=lambda each: len(each.guesses)):
        if cell.left_out or cell.statistic == "run":
            continue
        other = first.setdefault((cell.algorithm, cell.statistic), cell)
        if other is not cell and (cell.statistic not in PROFITS or len(cell.guesses) > len(other.guesses)):
            cell.left_out = "the same meaning as another column"
        elif other is not cell:
            twins.append(cell)
    if twins:
        seen: Counter[str] = Counter()
        flags = []
        for cell in twins:
            seen[cell.statistic] += 1
            meant = f"{chr(ord('A') + seen[cell.statistic])} {cell.statistic.replace('value', 'profit')}"
            flags.append(f'--column "{cell.column + layout.block.first_column}={meant}"')
        layout.block.problem = (
            f"two columns mean the same as {layout.titles[twins[0].column]!r}. If the second is another "
            f"algorithm's, add {' '.join(flags)}; if it holds something else, write skip after the ="
        )
    return not twins


def _numbers(cell: ReadCell, raw: Any, said: Sequence[Label], has_runs: bool) -> Iterator[ReadCell]:
    """A cell for each number. A second one that no heading explains is probably a mean's deviation."""
    found, first = content(raw), said[0]
    assert found is not None
    spelt = list(zip(found.numbers, found.percent, strict=True))
    if first.statistic in ("sr", "hits") and found.joint == "/" and len(spelt) == 2:
        yield replace(cell, statistic="sr", number=found.numbers, unit="share")
        return
    is_spread = (
        len(spelt) == 2 > len(said) and found.joint != "/" and first.statistic in ("", "value", "mean")
    )
    if is_spread and not found.percent[1]:
        said = [first._replace(statistic="mean"), first._replace(statistic="spread")]
    for position, (number, is_percent) in enumerate(spelt):
        own = replace(cell, number=number, guesses=list(cell.guesses))
        own.text = str(number) + "%" * is_percent if spelt[1:] else cell.text
        label = said[position] if position < len(said) else Label(quantity=OTHER)
        own.statistic = {"": "value", "hits": "sr", "deviation": "std", "spread": "std"}.get(
            label.statistic, label.statistic
        )
        own.unit = "%" if is_percent else "hits" if label.statistic == "hits" else "headed %" * label.percent
        if label.quantity == GAP and own.statistic in PROFITS:
            own.statistic += " gap"
        elif label.quantity or (is_percent and own.statistic not in ("sr", "pdev")):
            own.left_out = FURTHER_NUMBER if position else NO_RESULT
        elif label.statistic == "spread":
            where = "after ±" if found.joint == "±" else "in brackets"
            own.guesses.append(f"the number {where} is the standard deviation")
        elif label.statistic == "deviation":
            own.guesses.append(
                "the deviation is the standard deviation, and not the distance from the optimum"
            )
        elif has_runs and own.statistic in ("value", "best"):
            own.statistic = "run"
        elif has_runs and own.statistic != "opt":
            own.guesses.append("the statistic is one of several runs, and not of the population in one")
        yield own


def _doubt_deviation(cell: ReadCell, before: ReadCell | None) -> None:
    """A standard deviation belongs to what stands before it, which may be a time or a gap."""
    if cell.statistic != "std" or cell.is_declared or before is None:
        return
    is_profit = before.statistic in ("best", "mean", "median", "worst", "sr", "std", "opt")
    is_profit |= before.statistic == "value" and before.algorithm == cell.algorithm
    if not is_profit or _OF_PROFITS in before.guesses:
        cell.guesses.append(_OF_PROFITS)


def _kind_of_name(name: str) -> int:
    """2 for a benchmark's name, 1 for another name with a digit, and 0 for a plain word."""
    return 2 if spelling(name) else int(any(map(str.isdigit, name)))


def _without_bracket(name: str) -> tuple[str, str]:
    """The name, and the optimum in brackets after it."""
    found = re.fullmatch(r"(.+?) ?[(\[](?:(?i:opt\w*|bks?|best known)\W*)?([^()\[\]]+)[)\]]", name)
    return (found[1], found[2]) if found and content(found[2]) else (name, "")


def _runs(texts: list[str], place: str) -> int | None:
    if not texts or NOTHING.fullmatch(texts[0]):
        return None
    if not re.fullmatch(r"[1-9]\d{0,8}(\.0*)?", texts[0]):
        raise InputError(
            f"{place}: the number of runs must be a whole number, not {texts[0]!r}. "
            "Add --column runs=skip if the column holds something else."
        )
    return int(float(texts[0]))
