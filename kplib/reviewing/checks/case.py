"""Everything that the checks of one review share."""

from collections.abc import Mapping
from functools import cached_property

from kplib.analysis import crosschecks
from kplib.analysis.crosschecks import SampleKey
from kplib.analysis.published import Key
from kplib.analysis.rounding import PrintedValue
from kplib.errors import InputError
from kplib.problems import catalogue
from kplib.problems.instance import Instance
from kplib.reviewing.findings import REMARK, Finding
from kplib.reviewing.reading.identities import identify
from kplib.reviewing.reading.manuscript import Manuscript

PROFITS = ("best", "mean", "worst", "value")
_GAPS = 100  # a percentage or a ratio is no larger


class Case:
    """`literal` takes each value as rounded or cut at its last digit. `loose` allows any rounding."""

    def __init__(self, manuscript: Manuscript, names: Mapping[str, str], numbered_from: int | None) -> None:
        self.manuscript = manuscript
        self.identities = identify(crosschecks.loosened(manuscript.cells), names, numbered_from)
        every = crosschecks.by_sample(manuscript.cells)
        self.no_profits = {
            line for line, statistics in every.items() if self._has_no_profits(line, statistics)
        }
        self.literal = {k: v for k, v in manuscript.cells.items() if SampleKey(*k[:3]) not in self.no_profits}
        self.loose = crosschecks.loosened(self.literal)
        self.lines = crosschecks.by_sample(self.literal)
        self._optima = {key.instance: key for key in reversed(self.literal) if key.statistic == "opt"}
        self.faulty: set[Key] = set()  # cells that are impossible, and so need no remark
        self.missing: dict[str, str] = {}  # why each instance could not be loaded

    def _has_no_profits(self, line: SampleKey, statistics: dict[str, PrintedValue]) -> bool:
        """Gaps, ratios and times are printed under the same headings, and the best of them is the lowest."""
        values = [statistics[statistic].value for statistic in PROFITS if statistic in statistics]
        entry = self.identities[line.instance].likeliest
        if "value" in statistics and entry and values[0] > 2 * entry.bound:
            return True  # no heading says that this is a profit
        if not values:
            return False
        is_unlike = values[0] < values[-1] or values[0].denominator > 1
        is_far_below = entry is not None and entry.bound > 2 * max(values)
        if max(values) <= _GAPS:
            return is_unlike or is_far_below
        return is_unlike and is_far_below and "best" in statistics

    def optimum(self, line: SampleKey) -> Key | None:
        """Where the optimum is stated: in the same table, or else in any."""
        own = Key(line.table, line.instance, "", "opt")
        return own if own in self.literal else self._optima.get(line.instance)

    @cached_property
    def instances(self) -> dict[str, Instance]:
        """By the manuscript's names: those that are certain, and whose files can be had."""
        loaded = {}
        for name in dict.fromkeys(line.instance for line in self.lines):
            if entry := self.identities[name].entry:
                try:
                    loaded[name] = catalogue.load(entry.name)
                except catalogue.MissingInstance:
                    self.missing[name] = f"the file {entry.file} is missing"
                except InputError:
                    self.missing[name] = f"the copy of {entry.file} is not the benchmark"
        return loaded

    def finding(self, key: Key, check: str, text: str, level: str = REMARK) -> Finding:
        entry = self.identities[key.instance].entry
        place = f"{key.table[:1].upper()}{key.table[1:]}: " if key.table else ""
        return Finding(entry.name if entry else key.instance, *key[2:], check, level, place + text)
