"""Find the impossible values: those with a fault under every reading that the table leaves open.

The readings differ in the instance that a name stands for, in the rounding, in the precision of the
arithmetic, and in what a deviation is of. A fault under the likeliest reading alone is a remark, which says
what it assumes.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from kplib.analysis import consistency, crosschecks
from kplib.analysis.attainment import attainment
from kplib.analysis.consistency import VALUES, Fault, RunStatistics
from kplib.analysis.crosschecks import SampleKey
from kplib.analysis.published import Key
from kplib.analysis.rounding import PrintedValue
from kplib.problems.catalogue import Entry
from kplib.report.prose import count
from kplib.reviewing.checks.case import Case
from kplib.reviewing.findings import IMPOSSIBLE, Finding, skipped

_HUNDREDTH = Fraction(1, 100)
_ADDED_UP = 100  # runs whose sum may have been rounded, where their number is not given
_MISFITS, _MISFIT_SHARE = 3, 0.2  # of an algorithm's rows: from here on it probably had other runs


class _Readings:
    def __init__(self, case: Case) -> None:
        self.case, self.runs = case, dict(case.manuscript.runs)
        certain = {key: each for key, each in case.loose.items() if key not in case.manuscript.unlabelled}
        self.loose, self.literal = (
            crosschecks.by_sample(certain),
            crosschecks.by_sample(case.literal, borrowing=True),
        )
        columns = defaultdict(list)
        for key in case.literal:
            if key.statistic in ("sr", "pdev"):
                columns[key.table, key.algorithm, key.statistic].append(key)
        self.own_best = {
            SampleKey(*key[:3]) for keys in columns.values() if self._by_best(keys) for key in keys
        }
        for keys in columns.values():
            self._rescale(keys)

    def _by_best(self, keys: list[Key]) -> bool:
        """Whether a column may count the runs that reach the algorithm's own best value. None is then 0."""
        if keys[0].statistic != "sr" or not all(self.case.literal[key].value for key in keys):
            return False
        rows = [
            self.precise(SampleKey(*key[:3]), self.case.identities[key.instance].likeliest) for key in keys
        ]
        short = [row for row in rows if row.target and (best := row.span("best")) and best[1] < row.target[0]]
        return len(short) > 1 or self.case.manuscript.units.get(keys[0]) == "hits"

    def cautious(self, line: SampleKey, entry: Entry | None) -> RunStatistics:
        summary = self.precise(line, entry)
        statistics = dict(summary.statistics)
        level = max(
            (statistics[name].high for name in VALUES if name in statistics), default=summary.ceiling or 0
        )
        runs = summary.runs or _ADDED_UP
        for name in statistics.keys() & {"mean", "value", "std"}:  # a deviation inherits its mean's error
            statistics[name] = statistics[name].in_single_precision(Fraction(level), runs, summary.whole)
        if self.may_be_gap(line, summary):
            del statistics["std"]
        return replace(
            summary, statistics=statistics, target=None if line in self.own_best else summary.target
        )

    def precise(self, line: SampleKey, entry: Entry | None) -> RunStatistics:
        """Under any rounding, but with exact arithmetic."""
        stated = self.case.optimum(line)
        optimum = self.case.loose[stated] if stated else None
        return crosschecks.summary(self.loose.get(line, {}), self.runs.get(line), entry, optimum)

    def may_be_gap(self, line: SampleKey, summary: RunStatistics) -> bool:
        """Whether a value headed just "deviation" fits a value's distance from the optimum, in any unit."""
        if line not in self.case.manuscript.deviations or not (shown := summary.span("std")):
            return False
        if not summary.target or summary.target[0] <= 0:
            return True
        low, high = summary.target
        return any(
            (low - span[1]) * scale <= shown[1] and shown[0] <= (high - span[0]) * scale
            for span in filter(None, map(summary.span, ("best", "mean")))
            for scale in (1, 1 / low, 100 / low)
        )

    def likeliest(self, line: SampleKey) -> RunStatistics:
        stated, statistics = self.case.optimum(line), self.literal[line]
        entry = self.case.identities[line.instance].likeliest
        optimum = self.case.literal[stated] if stated else None
        summary = crosschecks.summary(statistics, self.runs.get(line), entry, optimum)
        ends = [statistics[name].value.denominator for name in ("best", "worst") if name in statistics]
        return replace(summary, whole=True) if entry is None and set(ends) == {1} else summary

    def certain_faults(self, line: SampleKey) -> list[Fault]:
        candidates = self.case.identities[line.instance].candidates
        first, *others = (consistency.faults(self.cautious(line, entry)) for entry in candidates)
        for found in others:
            statistics = {fault.statistic: fault for fault in found}
            # Of two proofs that a value exceeds a bound, the one with the higher bound serves for both.
            first = [
                max(fault, statistics[fault.statistic], key=_bound)
                for fault in first
                if fault.statistic in statistics
            ]
        return first

    def _rescale(self, keys: list[Key]) -> None:
        """Read a column of rates in whichever of its possible units gives the fewest faults."""
        printed = {key: self.loose[SampleKey(*key[:3])][key.statistic] for key in keys}
        # A spreadsheet shows a share of 1.00 as 1. It has a decimal at least, and two if its column has.
        step = (
            _HUNDREDTH
            if any((each.value * 10).denominator > 1 for each in printed.values())
            else 10 * _HUNDREDTH
        )

        def read_as(unit: str) -> tuple[int, int]:
            for key, shown in printed.items():
                line = SampleKey(*key[:3])
                own = self.case.manuscript.units.get(key, "")
                by = {"%": 100 if key.statistic == "sr" else 1, "share": 1, "hits": self.runs.get(line)}
                divisor = {**by, "as printed": 1, "ratio": _HUNDREDTH}[own if own in by else unit]
                for lines, each in (
                    (self.loose, shown),
                    (self.literal, self.case.literal[key]),
                ):
                    lines[line].pop(key.statistic, None)
                    if divisor == 1 and key.statistic == "sr":
                        each = replace(each, unit=min(each.unit, step))
                    if divisor:
                        lines[line][key.statistic] = each.divided(divisor)
            rows = [SampleKey(*key[:3]) for key in keys]
            likely = sum(len(consistency.faults(self.likeliest(line))) for line in rows)
            return sum(len(self.certain_faults(line)) for line in rows), likely

        read_as(min(self._units(keys), key=read_as))

    def _units(self, keys: list[Key]) -> list[str]:
        cells, first = self.case.literal, keys[0]
        values = [cells[key].value for key in keys]
        if first.statistic == "pdev":
            return ["as printed", "ratio"] if max(values) < 1 else ["as printed"]
        is_headed = self.case.manuscript.units.get(first) == "headed %"
        in_table = max(
            each.value for key, each in cells.items() if (key.table, key[3]) == (first.table, "sr")
        )
        runs, is_whole = self.runs.get(SampleKey(*first[:3])), all(value.denominator == 1 for value in values)
        may_be_one_percent = runs >= 100 if runs else all(cells[key].unit > _HUNDREDTH for key in keys)
        possible = {
            "%": in_table > 1 or is_headed or (is_whole and may_be_one_percent),
            "as printed": max(values) <= 1,
            "hits": in_table > 1 and is_whole and not is_headed and max(values) <= (runs or 99),
        }
        units = [unit for unit, is_possible in possible.items() if is_possible]
        return units if in_table > 1 else units[::-1]


def _bound(fault: Fault) -> float:
    return float(fault.allowed.removeprefix("≤ ")) if fault.check == "bound" else float("inf")


def inconsistencies(case: Case) -> Iterator[Finding]:
    readings = _Readings(case)
    doubtful = _with_other_runs(readings)
    for line in case.lines:
        if line.algorithm in doubtful:
            readings.runs.pop(line, None)
        identity, certain = case.identities[line.instance], readings.certain_faults(line)
        either = " or ".join(entry.name for entry in identity.candidates if entry)
        for fault in certain:
            case.faulty.add(key := Key(*line, fault.statistic))
            note = f" That holds whether this is {either}." if " or " in either else ""
            yield case.finding(key, fault.check, fault.proof + note, IMPOSSIBLE)
        if certain:
            continue
        likeliest = replace(readings.likeliest(line), runs=case.manuscript.runs.get(line))
        for fault in consistency.faults(likeliest):
            if (key := Key(*line, fault.statistic)) in case.literal:
                assumption = _assumption(readings, line, fault, line.algorithm in doubtful)
                yield case.finding(key, fault.check, f"{fault.proof} This assumes that {assumption}.")


def _with_other_runs(readings: _Readings) -> set[str]:
    """Algorithms whose values so often misfit the number of runs that they were probably quoted."""
    lines = Counter(line.algorithm for line in readings.loose)
    misfits = Counter(
        line.algorithm
        for line in readings.loose
        if any(fault.check == "whole-runs" for fault in readings.certain_faults(line))
    )
    return {name for name, number in misfits.items() if number >= max(_MISFITS, _MISFIT_SHARE * lines[name])}


def _assumption(readings: _Readings, line: SampleKey, fault: Fault, has_other_runs: bool) -> str:
    case = readings.case
    identity, runs = case.identities[line.instance], case.manuscript.runs.get(line)
    cautious = readings.cautious(line, identity.likeliest)

    def follows(summary: RunStatistics) -> bool:
        return any(each.statistic == fault.statistic for each in consistency.faults(summary))

    if identity.likeliest and follows(cautious):
        return f"the instance is {identity.likeliest.name}"
    if has_other_runs and follows(replace(cautious, runs=runs)):
        return f"this algorithm too had {runs} runs, which many of its values do not fit"
    precise = readings.precise(line, identity.likeliest)
    if fault.statistic == "std" and readings.may_be_gap(line, precise):
        return "the deviation is the standard deviation, and not the distance from the optimum"
    if line in readings.own_best and follows(precise) and not follows(replace(precise, target=None)):
        return "a success is a run that reaches the optimum, and not the algorithm's own best value"
    if follows(precise):
        return "the values were not computed in single precision"
    if fault.statistic == "std" and Key(*line, "std") in case.manuscript.unlabelled:
        return "the value after ± is the standard deviation"
    if fault.statistic == "std" and "mean" in readings.literal[line].keys() - case.lines[line].keys():
        return f"the mean {readings.literal[line]['mean'].text}, printed elsewhere, is of the same runs"
    if identity.likeliest is None and readings.likeliest(line).whole:
        return "the profits are whole numbers, and that every printed digit counts"
    return "every printed digit counts, final zeros too, and that nothing was rounded up"


def unattained(case: Case) -> Iterator[Finding]:
    keys = [
        key
        for key in case.loose
        if key.statistic == "best" and key not in case.faulty and key.instance in case.instances
    ]
    bests: dict[str, list[PrintedValue]] = defaultdict(list)
    for key in keys:
        bests[key.instance].append(case.loose[key])
    found = attainment({case.instances[name]: statistics for name, statistics in bests.items()})
    undecided = 0
    for key in keys:
        best = case.instances[key.instance], case.loose[key]
        undecided += best in found.undecided
        if fault := found.faults.get(best):
            case.faulty.add(key)
            yield case.finding(key, fault.check, fault.proof, IMPOSSIBLE)
    if undecided:
        yield skipped(
            f"For {undecided} of {count(len(keys), 'best value')}, "
            "the search for a selection with that value would have taken too long."
        )
