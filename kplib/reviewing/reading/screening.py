"""Hold the headings against the numbers and captions. A doubt becomes a guess, or leaves cells out."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping
from itertools import permutations
from os.path import commonprefix
from statistics import median

from kplib.reviewing.reading import headings
from kplib.reviewing.reading.cells import ReadCell, ReadTable
from kplib.reviewing.reading.headings import PROFITS
from kplib.reviewing.reading.identities import Identity

_VALUES = (*PROFITS, "run")
_PLAUSIBLE = 2  # most profits of a column are within this factor of the best known value
_CLOSE = 0.95  # of the best known value: no other quantity is often between this and that value
_NO_PROFITS = "the numbers do not look like profits"
_GAPS = re.compile(r"(?i)\b(?:gaps?|a?rpd|errors?|deviations? (?:from|to)|(?:percent\w*|relative) deviation)")
_OTHERS = re.compile(
    r"(?i)times?\b|second|evaluation|iteration|generation|weight|\branks?\b|number of (?!.*runs)"
)
# What words in a caption, a note or an unread column put in doubt.
_WARNINGS = {
    "the selections are meant to be feasible": r"infeasib|violat|invalid|^\W*(?:is.)?(?:feasib|valid)\w*\W*$",
    "the instances are the usual ones": r"modified (?:inst|prob|cap|bench)|scaled|multiplied|perturbed",
}
_SOME_RUNS = r"(?:successful|feasible|valid|failed|best \d+) (?:runs|trials)|failures|outlier|exclud|discard"


def screen(table: ReadTable, identities: Mapping[str, Identity]) -> None:
    cells = [cell for cell in table.cells if cell.printed and not (cell.left_out or cell.is_declared)]
    notes = " ".join(table.block.notes)
    if all(cell.statistic == "value" and not re.search(r"\d", cell.instance) for cell in cells):
        _leave_out(cells, "neither an instance nor a statistic is named")  # such as a table of parameters
        return
    references = _References(table, identities)
    for column in _grouped((c for c in cells if c.statistic == "opt"), lambda c: c.table):
        ratios = references.ratios(column)
        if ratios and not any(1 / _PLAUSIBLE <= ratio <= _PLAUSIBLE for ratio in ratios):
            _leave_out(column, "the numbers do not look like optima")
    for own in _grouped((c for c in cells if c.statistic != "opt"), lambda c: (c.table, c.algorithm)):
        _screen_algorithm(table, own, references, notes)
    _recognise_statistics([cell for cell in cells if cell.statistic == "value" and not cell.left_out])
    unread = {
        text for cell in table.cells if cell.left_out for text in (cell.text, table.heading(cell.column))
    }
    for guess, pattern in (*_WARNINGS.items(), ("every statistic covers all the runs", _SOME_RUNS)):
        if any(re.search(pattern, text, re.IGNORECASE) for text in {notes, *unread}):
            statistics = _VALUES if guess in _WARNINGS else ("mean", "std", "sr")
            _doubt([cell for cell in cells if cell.statistic in statistics], guess)
    counts = set(map(int, re.findall(r"(?i)\b(\d{1,6}) (?:independent )?(?:runs|trials)", notes)))
    for cell in cells:
        if cell.runs and counts - {cell.runs} and cell.statistic in ("mean", "std", "sr"):
            cell.guesses.append(f"there were {cell.runs} runs, although the caption has another number")


class _References:
    """What a profit on each instance should be near: the best known value, or else the table's own level."""

    def __init__(self, table: ReadTable, identities: Mapping[str, Identity]) -> None:
        self.entries = {name: each.reference for name, each in identities.items()}
        self.is_class = {name: each.is_class for name, each in identities.items()}
        self.best: dict[str, float] = {}
        self.level: dict[str, float] = {}
        read = (cell for cell in table.cells if cell.printed and not cell.left_out)
        for cells in _grouped(read, lambda cell: cell.instance):
            name, entry = cells[0].instance, self.entries[cells[0].instance]
            stated = [_value(cell) for cell in cells if cell.statistic == "opt"]
            profits = [_value(c) for c in cells if c.statistic in _VALUES and not c.needs_evidence]
            self.level[name] = (entry and entry.best_known) or median(profits or stated or [0])
            if entry or stated:
                self.best[name] = (entry and entry.best_known) or stated[0]

    def ratios(self, cells: Iterable[ReadCell]) -> list[float]:
        return [_value(cell) / level for cell in cells if (level := self.level[cell.instance])]

    def bear_out(self, cells: list[ReadCell]) -> bool:
        """Whether half of the values lie just below the best known ones. Those of a bound never do."""
        ratios = [_value(cell) / best for cell in cells if (best := self.best.get(cell.instance))]
        close = [ratio for ratio in ratios if _CLOSE <= ratio <= 1]
        is_named = any(cell.statistic not in ("value", "run") for cell in cells)
        return 2 * len(close) >= len(ratios) > 0 and (is_named or min(close) < 1 - 1e-6)

    def describe_instance(self, cell: ReadCell) -> bool:
        """Whether a value is the bound of the linear relaxation, or a number in the instance's name."""
        entry = self.entries[cell.instance]
        is_bound = entry is not None and abs(_value(cell) - entry.lp_bound) < 1 < entry.lp_bound - entry.bound
        return is_bound or cell.text in re.findall(r"\d+", cell.instance)


def _screen_algorithm(table: ReadTable, cells: list[ReadCell], references: _References, notes: str) -> None:
    profits = [cell for cell in cells if cell.statistic in _VALUES]
    samples = [{c.statistic: _value(c) for c in own} for own in _grouped(profits, lambda cell: cell.instance)]
    ends = [[own[name] for name in PROFITS[:3] if name in own] for own in samples]
    ends = [values for values in ends if len(set(values)) > 1]
    is_ascending = 2 * sum(values == sorted(values) for values in ends) > len(ends)
    is_ascending &= not references.bear_out(profits)
    for column in _grouped(profits, lambda cell: cell.statistic):
        ratios = references.ratios(column)
        plausible = sum(1 / _PLAUSIBLE <= ratio <= _PLAUSIBLE for ratio in ratios)
        is_unlike = 2 * plausible < len(ratios) or (is_ascending and len(ends) > 1)
        is_small = max(abs(_value(cell)) for cell in column) <= 100
        if (is_unlike or is_ascending) and is_small and _GAPS.search(notes) and not _OTHERS.search(notes):
            for cell in column:
                cell.statistic = cell.statistic.replace("run", "value") + " gap"
        elif is_unlike:
            _leave_out(column, _NO_PROFITS)
        elif column[0].needs_evidence and all(map(references.describe_instance, column)):
            _leave_out(column, "about the instance")
    kept = [cell for cell in profits if cell.statistic in _VALUES and not cell.left_out]
    if not references.bear_out(kept):
        is_captioned = _OTHERS.search(notes) or _GAPS.search(notes)
        for cell in kept:
            if cell.needs_evidence or is_ascending or is_captioned:
                cell.guesses.append(f"the numbers under {table.heading(cell.column)} are profits")
    _screen_profits(kept, references, table.block.is_pasted)
    _leave_out(
        [c for c in cells if c.statistic == "sr" and _value(c) > 10 * max(c.runs or 0, 100)], "no rate"
    )
    deviations = [cell for cell in cells if cell.statistic == "std"]
    if profits and not kept:
        _leave_out(deviations, _NO_PROFITS)
    elif len(kept) < len(profits) or (not kept and (_OTHERS.search(notes) or _GAPS.search(notes))):
        _doubt(deviations, "the standard deviation is that of the profits")


def _screen_profits(cells: list[ReadCell], references: _References, is_pasted: bool) -> None:
    """Pasting turns a raised footnote mark into a further digit."""
    units = Counter(cell.printed.unit for cell in cells if cell.printed and cell.statistic == "mean")
    is_longer = {
        unit for unit in units if is_pasted and units[unit] == 1 and units.keys() == {unit, 10 * unit}
    }
    for cell in cells:
        is_odd = cell.statistic == "mean" and cell.printed and cell.printed.unit in is_longer
        if _value(cell) < 0:
            cell.left_out = "negative"
        elif is_odd or any(not 0.1 <= ratio <= _PLAUSIBLE for ratio in references.ratios([cell])):
            cell.guesses.append(
                f"{cell.text} was copied without gaining or losing a digit or a decimal point"
            )
        elif references.is_class[cell.instance] and cell.statistic != "mean" and _value(cell).is_integer():
            cell.guesses.append(
                f"{cell.text} is an average over the class, and not the value on one instance"
            )


def _recognise_statistics(cells: list[ReadCell]) -> None:
    """Three unknown headings are probably best, mean and worst if only the middle values have decimals."""
    columns = _grouped((cell for cell in cells if cell.needs_evidence), lambda cell: cell.column)
    for start in range(len(columns) - 2):
        for order in permutations(columns[start : start + 3]):
            rows = list(zip(*order, strict=False))
            values = [[_value(cell) for cell in row] for row in rows]
            is_aligned = all(
                len({cell.row for cell in row}) == 1 and row[0].statistic == "value" for row in rows
            )
            is_ordered = all(high >= middle >= low and not high % 1 + low % 1 for high, middle, low in values)
            if (
                len(rows) > 1
                and is_aligned
                and is_ordered
                and 2 * sum(row[1] % 1 > 0 for row in values) > len(rows)
            ):
                for row in rows:
                    words = [cell.algorithm.split() for cell in row]
                    name = commonprefix(words)
                    own = ", ".join(" ".join(each[len(name) :]) for each in words)
                    for cell, statistic in zip(row, headings.PROFITS, strict=False):
                        cell.algorithm, cell.statistic = " ".join(name), statistic
                        cell.guesses.append(f"{own} mean best, mean and worst")


def _value(cell: ReadCell) -> float:
    return float(cell.printed.value) if cell.printed else 0.0


def _grouped(cells: Iterable[ReadCell], key: Callable[[ReadCell], Hashable]) -> list[list[ReadCell]]:
    groups = defaultdict(list)
    for cell in cells:
        groups[key(cell)].append(cell)
    return list(groups.values())


def _leave_out(cells: list[ReadCell], reason: str) -> None:
    for cell in cells:
        cell.left_out = reason


def _doubt(cells: list[ReadCell], guess: str) -> None:
    for cell in cells:
        cell.guesses.append(guess)
