"""Everything that the checks of one review share."""

from collections.abc import Iterable
from functools import cached_property

from kplib.analysis import crosschecks
from kplib.analysis.crosschecks import SampleKey
from kplib.analysis.published import Key
from kplib.errors import InputError
from kplib.problems import catalogue
from kplib.problems.instance import Instance
from kplib.reviewing.findings import REMARK, Finding
from kplib.reviewing.reading.manuscript import Manuscript


class Case:
    """`literal` takes each value as rounded or cut at its last digit. `loose` allows any rounding."""

    def __init__(self, manuscript: Manuscript) -> None:
        self.manuscript, self.identities, self.literal = manuscript, manuscript.identities, manuscript.values
        self.loose = crosschecks.loosened(self.literal)
        self.samples = crosschecks.by_sample(self.literal)
        self._optima = {key.instance: key for key in reversed(self.literal) if key.statistic == "opt"}
        self.faulty: set[Key] = set()  # values that contradict others, and so need no further remark
        self.missing: dict[str, str] = {}  # why each instance could not be loaded

    def optimum(self, sample: SampleKey) -> Key | None:
        """Where the optimum is stated: in the same table, or else in any."""
        own = Key(sample.table, sample.instance, "", "opt")
        return own if own in self.literal else self._optima.get(sample.instance)

    def guesses(self, key: Key) -> list[str]:
        return self.manuscript.origins[key].guesses if key in self.manuscript.origins else []

    @cached_property
    def instances(self) -> dict[str, Instance]:
        """By the manuscript's names: those that are certain, and whose files can be had."""
        loaded = {}
        for name in dict.fromkeys(sample.instance for sample in self.samples):
            if (entry := self.identities[name].entry) and not self.identities[name].is_class:
                try:
                    loaded[name] = catalogue.load(entry.name)
                except catalogue.MissingInstance:
                    self.missing[name] = f"the file {entry.file} is missing"
                except InputError:
                    self.missing[name] = f"the copy of {entry.file} is not the benchmark"
        return loaded

    def finding(
        self, key: Key, check: str, text: str, level: str = REMARK, assuming: Iterable[str] = ()
    ) -> Finding:
        """With any assumption or guess, a finding on a value is a remark that states it."""
        assumptions = list(dict.fromkeys([*self.guesses(key), *assuming]))
        if assumptions:
            level, text = REMARK, f"{text} This assumes that {', and that '.join(assumptions)}."
        entry = self.identities[key.instance].entry
        place = f"{key.table[:1].upper()}{key.table[1:]}: " if key.table else ""
        finding = Finding(entry.name if entry else key.instance, *key[2:], check, level, place + text)
        self.manuscript.origins[key].findings.append(finding)
        return finding
