"""A manuscript's results as printed values, each with its table, instance, algorithm and statistic."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from statistics import mean, stdev
from typing import Any, NamedTuple

from kplib.analysis.crosschecks import SampleKey
from kplib.analysis.published import Key
from kplib.analysis.rounding import PrintedValue, plain
from kplib.errors import InputError, unknown
from kplib.problems.layouts import numbers
from kplib.reviewing.reading import blocks, grids, labelling, screening
from kplib.reviewing.reading.cells import ReadCell, ReadTable
from kplib.reviewing.reading.declarations import Declarations
from kplib.reviewing.reading.identities import Identity, identify

FORMATS = {"decimal-point": ".", "decimal-comma": ","}
_EXACT = Fraction(1, 10**9)
_NO_RESULTS = (
    "no results were found. The table needs a column of instances, and headings such as best, mean, worst, "
    'std or success rate, or else the algorithms\' names. Say what a column means as in --column "2=best"'
)


class ReadingOptions(NamedTuple):
    """What the user knows about the table. `kplib.review` describes each."""

    runs: int | None = None
    names: Mapping[str, str] | None = None
    numbered_from: int | None = None
    format: str | None = None
    columns: Mapping[Any, str] | Sequence[str] | None = None


@dataclass
class Manuscript:
    """Instances have the names that the authors gave them."""

    tables: list[ReadTable]
    identities: dict[str, Identity]
    values: dict[Key, PrintedValue] = field(default_factory=dict)  # of the statistics in `consistency.NOUNS`
    gaps: dict[Key, PrintedValue] = field(default_factory=dict)  # of the best value, the mean and so on
    origins: dict[Key, ReadCell] = field(default_factory=dict)  # the cell behind each of those
    runs: dict[SampleKey, int] = field(default_factory=dict)
    summarised: set[SampleKey] = field(
        default_factory=set
    )  # whose statistics kplib computed from single runs
    solutions: dict[SampleKey, str] = field(default_factory=dict)


def read(source: Any, options: ReadingOptions) -> Manuscript:
    if options.format is not None and options.format not in FORMATS:
        raise unknown("format", options.format, FORMATS)
    declarations = Declarations(options.columns)
    try:
        tables = list(_tables(grids.read(source), declarations, options))
        if all(cell.left_out for table in tables for cell in table.cells):
            raise InputError(next((t.block.problem for t in tables if t.block.problem), _NO_RESULTS) + ".")
    except InputError as error:
        name = {"-": "Standard input"}.get(str(source), source) if grids.is_path(source) else "The table"
        raise InputError(f"{name}: {error}") from None
    declarations.check_used()

    def identities() -> dict[str, Identity]:
        return identify(
            [cell for table in tables for cell in table.cells], options.names or {}, options.numbered_from
        )

    # What is no profit can be told only from the instance, and is then no evidence of which instance it is.
    first = identities()
    for table in tables:
        screening.screen(table, first)
    manuscript = Manuscript(tables, first | identities())
    _collect(manuscript)
    return manuscript


def _tables(
    found: list[grids.CellGrid], declarations: Declarations, options: ReadingOptions
) -> Iterator[ReadTable]:
    for grid in found:
        parts = list(blocks.blocks(grid, declarations.header))
        tables = []
        for number, halves in enumerate(parts, start=1):
            title = f"{grid.title * (len(found) > 1)} {f'part {number}' * (len(parts) > 1)}".strip()
            tables += [labelling.read(block, title, declarations) for block in halves]
        numeric = [(table, cell) for table in tables for cell in table.cells if cell.number is not None]
        mark = FORMATS.get(options.format or "") or _decimal_mark(
            [cell for _, cell in numeric], grid.usual_marks
        )
        for table, cell in numeric:
            cell.runs = cell.runs or options.runs
            if not cell.left_out:
                _parse(cell, mark, table.block.rows[cell.row].place)
        yield from tables


def _decimal_mark(cells: list[ReadCell], usual: str) -> str | None:
    """Where the reader's rule leaves 24,381 open, it is thousands if it is a best value or an optimum."""
    texts = [cell.number for cell in cells if isinstance(cell.number, str) and not cell.left_out]
    ends = [cell.number for cell in cells if cell.statistic in ("best", "worst", "opt", "run", "value")]
    if any(re.match(r"\d{4}", str(number)) for number in ends):  # then the means are as large
        ends += [cell.number for cell in cells if cell.statistic == "mean"]
    marks = {text[-4] for text in ends if isinstance(text, str) and re.fullmatch(r"\d{1,3}[.,]\d{3}", text)}
    by_profits = {",": ".", ".": ","}[marks.pop()] if len(marks) == 1 else None
    return numbers.decimal_mark(texts, usual) or by_profits


def _parse(cell: ReadCell, mark: str | None, place: str) -> None:
    def printed(number: Any) -> PrintedValue:
        value = numbers.parse([number], mark, lambda _: place, signed=True).tolist()[0]
        return PrintedValue.of(number if isinstance(number, str) else str(number).removesuffix(".0"), value)

    if cell.unit == "share":
        hits, runs = (printed(number).value for number in cell.number)
        cell.printed, cell.runs = PrintedValue(cell.text, hits / (runs or 1), _EXACT), int(runs) or None
    else:
        own = printed(cell.number)
        cell.printed = PrintedValue(own.text + "%" * (cell.unit == "%"), own.value, own.unit)
    if cell.printed.value < 0 and cell.statistic == "pdev":
        cell.statistic = "mean gap"
    elif cell.printed.value < 0 and cell.statistic in ("std", "sr", "opt"):
        cell.left_out = "negative"


def _collect(manuscript: Manuscript) -> None:
    placed = [(t.block.rows[c.row].place, c) for t in manuscript.tables for c in t.cells if not c.left_out]
    sure = {cell.key for _, cell in placed if cell.statistic == "std" and not cell.guesses}
    for _, cell in placed:
        if cell.guesses and cell.key in sure:
            cell.left_out = "a second standard deviation"
    placed = [(place, cell) for place, cell in placed if not cell.left_out]
    counts = Counter(cell.key for _, cell in placed)
    twice = {
        key[:3] for key, count in counts.items() if count > 1 and key.statistic not in ("opt", "run", "value")
    }
    with_runs = {key[:3] for key, count in counts.items() if key.statistic == "run" and count > 1}
    runs: dict[SampleKey, list[ReadCell]] = defaultdict(list)
    for place, cell in placed:
        sample = cell.key[:3]
        if cell.statistic == "value" and counts[cell.key] > 1:
            cell.statistic = "run"
            cell.guesses.append("rows with the same labels are single runs")
        elif cell.statistic == "run" and sample not in with_runs:
            cell.statistic = "value"
        elif sample in twice and cell.statistic not in ("opt", "run"):
            if sample in with_runs:
                cell.left_out = "a statistic within one run"
                continue
            cell.table = f"{cell.table} {place}".strip()
            cell.guesses.append("each of the rows with these labels is a result on this instance")
        if cell.statistic == "run":
            cell.table += " single runs" * any(
                counts[Key(*sample, name)] == 1 for name in ("best", "mean", "worst")
            )
            runs[SampleKey(cell.table.strip(), *sample[1:])].append(cell)
        elif cell.printed is None:
            manuscript.solutions[SampleKey(*cell.key[:3])] = cell.text
        else:
            _add(manuscript, cell.key, cell, cell.printed)
    for sample, cells in runs.items():
        _summarise(manuscript, sample, cells)


def _add(manuscript: Manuscript, key: Key, cell: ReadCell, printed: PrintedValue) -> None:
    into = manuscript.gaps if key.statistic.endswith(" gap") else manuscript.values
    if into.setdefault(key, printed).value != printed.value:  # an optimum is often repeated in each row
        cell.table = f"{key.table} row {cell.row + 1}".strip()
        key = cell.key
        into[key] = printed
    manuscript.origins.setdefault(key, cell)
    if cell.runs and key.statistic != "opt":
        manuscript.runs[SampleKey(*key[:3])] = cell.runs


def _summarise(manuscript: Manuscript, sample: SampleKey, cells: list[ReadCell]) -> None:
    ranked = sorted(((cell.printed, cell) for cell in cells if cell.printed), key=lambda pair: pair[0].value)
    values, unit = [printed.value for printed, _ in ranked], max(printed.unit for printed, _ in ranked)
    for statistic, (printed, cell) in (("best", ranked[-1]), ("worst", ranked[0])):
        _add(manuscript, Key(*sample, statistic), cell, printed)
    for statistic, value in (("mean", Fraction(mean(values))), ("std", Fraction(stdev(values)))):
        computed = ReadCell(-1, -1, "", guesses=[guess for cell in cells for guess in cell.guesses])
        _add(manuscript, Key(*sample, statistic), computed, PrintedValue(plain(value), value, unit / 100))
    manuscript.runs[sample] = len(values)
    manuscript.summarised.add(sample)
