"""Find the headers in a sheet, and say of each cell below them whose statistic it is."""

import re
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import zip_longest
from typing import Any, NamedTuple

from kplib.errors import InputError
from kplib.problems.layouts.numbers import is_number
from kplib.reviewing.reading import headings
from kplib.reviewing.reading.grids import Grid, GridRow
from kplib.reviewing.reading.headings import Heading
from kplib.reviewing.reading.instance_names import spelling

NOTHING = re.compile(r"(?i)[-–—/*?\s]*|n/?\.?a\.?|nan|none|null")
# A value, perhaps with a percent sign or a footnote's mark, and a second one after ± or in brackets.
_PARTS = re.compile(r"(.+?)\s*(%?)[*†‡]*(?:\s*(±|\+/?-|/|\()\s*±?([^()]+)\)?)?")


class Parts(NamedTuple):
    first: Any
    percent: bool = False
    joint: str = ""
    second: str = ""


class LabelledCell(NamedTuple):
    place: str
    table: str
    instance: str
    heading: Heading
    content: Any
    runs: Any = ""


def parts(content: Any) -> Parts | None:
    if is_number(content):
        return Parts(content)
    found = _PARTS.fullmatch(content) if isinstance(content, str) and len(content) < 100 else None
    if found and is_number(found[1]):
        return Parts(found[1], bool(found[2]), found[3] or "", found[4] or "")
    return None


def cells(sheet: Grid, left_out: list[str]) -> Iterator[LabelledCell]:
    """The cells with results. The headings and labels of all others are added to `left_out`."""
    rows = [row for row in sheet.rows if not _is_decoration(row)]
    blocks = list(_blocks(_upright(rows)))
    for number, (header, body) in enumerate(blocks, start=1):
        title = " ".join(filter(None, [sheet.title, f"part {number}" * (len(blocks) > 1)]))
        yield from _Block(header, body, sheet.keeps_blanks, left_out).cells(title)


def _is_decoration(row: GridRow) -> bool:
    """A blank row, a rule, a caption or a note."""
    filled = [str(cell) for cell in row.cells if cell != ""]
    if all(re.fullmatch(r":?[-=–—]+:?", cell) for cell in filled):
        return True
    is_caption = re.match(r"(?i)table\s+[\dIVX]+\b", " ".join(filled[:2])) and not _has_numbers(row.cells[2:])
    return bool(is_caption) or (len(filled) == 1 and row.cells[0] != "" and not spelling(filled[0]))


def _has_numbers(contents: Sequence[Any]) -> bool:
    return any(map(parts, contents))


def _names(contents: Sequence[Any]) -> int:
    return sum(isinstance(content, str) and spelling(content) is not None for content in contents)


def _upright(rows: list[GridRow]) -> list[GridRow]:
    """Transposed, if the instances run across."""
    columns = [list(column) for column in zip_longest(*(row.cells for row in rows), fillvalue="")]
    if not rows or _has_numbers(rows[0].cells) or _names(rows[0].cells) <= max(map(_names, columns)):
        return rows
    return [GridRow(f"column {number}", column) for number, column in enumerate(columns, start=1)]


def _blocks(rows: list[GridRow]) -> Iterator[tuple[list[GridRow], list[GridRow]]]:
    """Each header of one or two rows, with the rows below it. Tables may be stacked."""
    header: list[GridRow] = []
    body: list[GridRow] = []
    wordy: list[GridRow] = []
    for row in rows:
        is_empty_result = any(cell != "" and NOTHING.fullmatch(str(cell)) for cell in row.cells)
        if not (_has_numbers(row.cells) or _names(row.cells) or (is_empty_result and body)):
            wordy.append(row)
            continue
        if wordy and (not body or _is_header(wordy[-1], header[-1] if header else None)):
            if header and body:
                yield header, body
            header, body, wordy = wordy[-2:], [], []
        body += [*wordy, row]
        wordy = []
    if header and body:
        yield header, body


def _is_header(row: GridRow, earlier: GridRow | None) -> bool:
    """Below other results, a row of words may also be one whose values are missing."""
    texts = [str(cell) for cell in row.cells if cell != ""]
    statistics = sum(bool(found and found.statistic) for found in map(headings.meaning, texts))
    return earlier is None or statistics > 1 or any(map(headings.role, texts)) or len(set(texts)) > 2


def spread(names: Sequence[str], keys: Sequence[Hashable]) -> list[str]:
    """Give a name that was printed once to its whole span, which ends before a key comes again.

    So the name may stand at the start of its span or in the middle. A span without one stays blank.
    """
    spans: list[tuple[list[str], set[Hashable]]] = []
    for name, key in zip(names, keys, strict=True):
        if not spans or key in spans[-1][1] or (name and set(spans[-1][0]) - {"", name}):
            spans.append(([], set()))
        spans[-1][0].append(name)
        spans[-1][1].add(key)
    return [max(given) for given, _ in spans for _ in given]


class _Block:
    def __init__(
        self, header: list[GridRow], body: list[GridRow], keeps_blanks: bool, left_out: list[str]
    ) -> None:
        self.left_out, self.place = left_out, header[-1].place
        if not keeps_blanks and len(header[0].cells) != len(header[-1].cells):
            header = header[-1:]
        self.headings = self._joined(header)
        self.roles: dict[str, int] = {}
        for column, heading in enumerate(self.headings):
            if role := headings.role(heading):
                self.roles.setdefault(role, column)
        self.rows = [self._aligned(row, body[0], keeps_blanks) for row in body]
        self._find_labels()

    def _joined(self, header: list[GridRow]) -> list[str]:
        pairs = list(zip_longest(header[0].cells if header[1:] else [], header[-1].cells, fillvalue=""))
        joined = [str(lower or upper) for upper, lower in pairs]
        spanned = [i for i, (_, lower) in enumerate(pairs) if lower and not headings.role(str(lower))]
        uppers = spread([str(pairs[i][0]) for i in spanned], [pairs[i][1] for i in spanned])
        for column, upper in zip(spanned, uppers, strict=True):
            if upper and upper != joined[column] and headings.role(upper) != "algorithm":
                joined[column] = f"{upper} {joined[column]}"
            elif any(uppers) and not upper:
                joined[column] = ""  # it belongs to no algorithm
        return joined

    def _aligned(self, row: GridRow, first: GridRow, keeps_blanks: bool) -> GridRow:
        """A pasted row lacks the cells that the row above spans, so its label has moved to the left."""
        contents, width = row.cells, len(self.headings)
        if contents and len(contents) < len(first.cells) and not (contents[0] == "" or _names(contents[:1])):
            missing = len(first.cells) - len(contents)
            is_label = not parts(contents[0]) and not parts(first.cells[missing])
            if is_label and (parts(contents[missing]) if missing < len(contents) else True):
                contents = [""] * missing + contents
            elif not parts(first.cells[1]) and parts(contents[1 % len(contents)]):
                contents = [""] + contents
        if any(cell != "" for cell in contents[width:]) or not (keeps_blanks or len(contents) == width):
            if headings.is_summary(str(row.cells[0])):
                return GridRow(row.place, [row.cells[0]] + [""] * (width - 1))
            raise InputError(
                f"{row.place} has {len(row.cells)} cells and its header has {width}. "
                "Part the cells with commas or tabs, and quote a number that holds a comma."
            )
        return GridRow(row.place, (contents + [""] * width)[:width])

    def _column(self, column: int | None) -> list[str]:
        return ["" if column is None else str(row.cells[column]) for row in self.rows]

    def _find_labels(self) -> None:
        """The columns of instances, statistics and algorithms, whose content says more than their heading."""
        contents = [[cell for cell in self._column(i) if cell] for i in range(len(self.headings))]
        names = list(map(_names, contents))
        if any(names):
            self._assign("instance", names.index(max(names)))
        wordy = [
            column
            for column, filled in enumerate(contents)
            if 2 * sum(not (parts(cell) or NOTHING.fullmatch(cell)) for cell in filled) > len(filled)
        ]
        for column in wordy:
            labels = contents[column]
            if 2 * sum(headings.statistic_only(label) is not None for label in labels) >= len(labels):
                self._assign("statistic", self.roles.get("statistic", column))
        meanings = list(map(headings.meaning, self.headings))
        free = [i for i in wordy if i not in self.roles.values() and not (meanings[i] or Heading()).statistic]
        if free and "instance" not in self.roles:
            self.roles["instance"] = free.pop(0)
        if free and not self.headings[free[0]]:
            self.roles.setdefault("algorithm", free[0])

    def _assign(self, role: str, column: int) -> None:
        self.roles = {other: own for other, own in self.roles.items() if own != column} | {role: column}

    def _describing_instances(self, columns: Iterable[int], names: list[str]) -> set[int]:
        """Such as the size or the capacity: it is headed by a letter, or filled in just once an instance."""
        letters = ("m",) if "B" in self.headings else ("m", "c", "d")  # unless the algorithms are A, B, C
        most = {}
        for column in columns:
            filled = Counter(name for name, cell in zip(names, self._column(column), strict=True) if cell)
            most[column] = max(filled.values(), default=0)
        return {
            column
            for column, number in most.items()
            if self.headings[column].lower() in letters or number == 1 < max(most.values())
        }

    def _results(self, names: list[str]) -> dict[int, Heading]:
        """The columns of results. With a label for the statistic in each row, their headings are names."""
        read = headings.algorithm_only if "statistic" in self.roles else headings.meaning
        others = {i: text for i, text in enumerate(self.headings) if i not in self.roles.values()}
        stems = [text.rpartition("-")[0] for text in others.values()]
        variants = [text for text, stem in zip(others.values(), stems, strict=True) if stems.count(stem) > 1]
        if {each.statistic for text in variants if "-" in text and (each := read(text))} == {"", "best"}:
            read = headings.algorithm_only  # DE-best beside DE-rand is an algorithm's name
        found = {
            i: meaning for i, text in others.items() if not headings.role(text) and (meaning := read(text))
        }
        if any(meaning.statistic for meaning in found.values()):
            found = {i: meaning for i, meaning in found.items() if meaning.statistic}
        else:
            found = {i: meaning for i, meaning in found.items() if _has_numbers(self._column(i))}
            for column in self._describing_instances(found, names):
                del found[column]
        self.left_out += [text for i, text in others.items() if i not in found]
        seen = set()
        for column, meaning in found.items():
            if meaning[:2] in seen:
                raise InputError(
                    f"{self.place}: two columns mean the same as {self.headings[column]!r}. "
                    "Put each algorithm's name in its headings, or in a row above them."
                )
            seen.add(meaning[:2])
        return found

    def cells(self, title: str) -> Iterator[LabelledCell]:
        if "instance" not in self.roles:
            return
        tables, names, algorithms, labels, runs = (
            self._column(self.roles.get(role))
            for role in ("table", "instance", "algorithm", "statistic", "runs")
        )
        algorithms = spread(algorithms, labels)
        names = spread(names, list(zip(tables, algorithms, labels, strict=True)))
        results = self._results(names)
        for row, table, name, algorithm, label, count in zip(
            self.rows, tables, names, algorithms, labels, runs, strict=True
        ):
            said = headings.statistic_only(label) if "statistic" in self.roles else Heading()
            if not name or headings.is_summary(name) or headings.is_summary(algorithm):
                self.left_out.append(algorithm if headings.is_summary(algorithm) else name or row.place)
                continue
            table = " ".join(filter(None, [title, table and f"table {table}"]))
            if "opt" in self.roles:
                yield LabelledCell(row.place, table, name, Heading("opt"), row.cells[self.roles["opt"]])
            if said is None:
                self.left_out.append(label or row.place)
                continue
            for column, own in results.items():
                statistic = own.statistic or said.statistic or "value"
                who = "" if statistic == "opt" else " ".join(filter(None, [algorithm, own.algorithm]))
                heading = Heading(statistic, who, own.percent or said.percent)
                yield LabelledCell(row.place, table, name, heading, row.cells[column], count)
