"""Find the impossible values: those with a fault under every reading that the table leaves open.

The readings differ in the instance that a name stands for, in the rounding, in the precision of the
arithmetic, and in the runs that a statistic covers. A fault under the likeliest reading alone is a remark,
which says what it assumes. So is a fault that involves a cell whose meaning was guessed.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from statistics import median_low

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
_MISFITS, _MISFIT_SHARE = 2, 0.2  # of an algorithm's rows: from here on it probably had other runs
_NEARLY_ALL = 0.75  # of a column: if so many of its values fail, it was probably misread
_EXACT_SUCCESS = "a success is a run that reaches the optimum exactly, and that the values cover all the runs"


class _Interpretations:
    """A sample's statistics, as each reading of the table has them."""

    def __init__(self, case: Case) -> None:
        self.case, self.runs = case, dict(case.manuscript.runs)
        self.loose = crosschecks.by_sample(case.loose)
        self.literal = crosschecks.by_sample(case.literal, borrowing=True)
        columns = defaultdict(list)
        for key in case.literal:
            if key.statistic in ("sr", "pdev"):
                columns[key.table, key.algorithm, key.statistic].append(key)
        for keys in columns.values():
            self._rescale(keys)

    def _summary(self, sample: SampleKey, entry: Entry | None, is_literal: bool) -> RunStatistics:
        stated, runs = self.case.optimum(sample), self.runs.get(sample)
        optimum = (self.case.literal if is_literal else self.case.loose)[stated] if stated else None
        summary = crosschecks.summary(
            (self.literal if is_literal else self.loose)[sample], runs, entry, optimum
        )
        if self.case.identities[sample.instance].is_class:  # averages keep only their order and their bound
            return replace(summary.without({"std", "sr", "pdev"}), runs=None)
        return summary.without({"mean", "std"}) if sample in self.case.manuscript.summarised else summary

    def precise(self, sample: SampleKey, entry: Entry | None) -> RunStatistics:
        """Under any rounding, but with exact arithmetic."""
        return self._summary(sample, entry, is_literal=False)

    def likeliest(self, sample: SampleKey) -> RunStatistics:
        entry = self.case.identities[sample.instance].likeliest
        summary = self._summary(sample, entry, is_literal=True)
        ends = {
            each.value.denominator for name, each in summary.statistics.items() if name in ("best", "worst")
        }
        return replace(summary, whole=True) if entry is None and ends == {1} else summary

    def guessed(self, sample: SampleKey) -> set[str]:
        return {name for name in self.loose[sample] if self.case.guesses(Key(*sample, name))}

    def cautious_faults(self, sample: SampleKey, summary: RunStatistics) -> list[Fault]:
        """Allowing for single precision, any meaning of a success, and statistics of the successes alone."""
        summary = _in_single_precision(summary)
        if "sr" not in summary.statistics or self.case.manuscript.origins[Key(*sample, "sr")].is_declared:
            return consistency.faults(summary)
        rate = RunStatistics({"sr": summary.statistics["sr"]}, summary.runs)
        values, share = summary.without({"sr"}), rate.successes
        found = consistency.faults(values)
        if found and share and summary.runs and 0 < share[0] <= share[1] < 1:
            best, mean = values.span("best"), values.span("mean")
            if best and mean and mean[1] >= best[0]:  # the worst value may still be that of all the runs
                values = values.without({"worst"})
            counts = range(int(share[0] * summary.runs), int(share[1] * summary.runs) + 1)
            found = _common([found, *(consistency.faults(replace(values, runs=each)) for each in counts[:9])])
        return found + consistency.faults(rate)

    def certain_faults(self, sample: SampleKey) -> list[Fault]:
        guessed, candidates = self.guessed(sample), self.case.identities[sample.instance].candidates
        return _common(
            [self.cautious_faults(sample, self.precise(sample, e).without(guessed)) for e in candidates]
        )

    def _rescale(self, keys: list[Key]) -> None:
        """Read a column of rates in whichever of its possible units gives the fewest faults."""
        printed = {key: self.case.loose[key] for key in keys}
        # A spreadsheet shows a share of 1.00 as 1. It has a decimal at least, and two if its column has.
        step = _HUNDREDTH * (1 if any((each.value * 10).denominator > 1 for each in printed.values()) else 10)
        samples = [SampleKey(*key[:3]) for key in keys]

        def read_as(unit: str) -> None:
            for key, sample in zip(keys, samples, strict=True):
                own = self.case.manuscript.origins[key].unit
                by = {"%": 100 if key.statistic == "sr" else 1, "share": 1, "hits": self.runs.get(sample)}
                divisor = {**by, "as printed": 1, "ratio": _HUNDREDTH}[own if own in by else unit]
                for into, each in ((self.loose, printed[key]), (self.literal, self.case.literal[key])):
                    into[sample].pop(key.statistic, None)
                    if divisor == 1 and key.statistic == "sr":
                        each = replace(each, unit=min(each.unit, step))
                    if divisor:
                        into[sample][key.statistic] = each.divided(divisor)

        def faults_as(unit: str) -> tuple[int, int]:
            read_as(unit)
            likely = sum(len(consistency.faults(self.likeliest(sample))) for sample in samples)
            return sum(len(self.certain_faults(sample)) for sample in samples), likely

        units = self._units(keys)
        read_as(min(units, key=faults_as) if units[1:] else units[0])

    def _units(self, keys: list[Key]) -> list[str]:
        cells, first = self.case.literal, keys[0]
        values = [cells[key].value for key in keys]
        if first.statistic == "pdev":
            return ["as printed", "ratio"] if max(values) < 1 else ["as printed"]
        is_headed = self.case.manuscript.origins[first].unit == "headed %"
        in_table = max(
            each.value for key, each in cells.items() if (key.table, key[3]) == (first.table, "sr")
        )
        runs, is_whole = self.runs.get(SampleKey(*first[:3])), all(value.denominator == 1 for value in values)
        may_be_one_percent = runs >= 100 if runs else all(cells[key].unit > _HUNDREDTH for key in keys)
        possible = {
            "%": in_table > 1 or is_headed or (is_whole and may_be_one_percent),
            "as printed": median_low(values) <= 1,
            "hits": is_whole and not is_headed and 0 < max(values) <= (runs or 99) and in_table > 1,
        }
        units = [unit for unit, is_possible in possible.items() if is_possible]
        return units if in_table > 1 else units[::-1]


def _in_single_precision(summary: RunStatistics) -> RunStatistics:
    statistics = dict(summary.statistics)
    highest = (each.high for name, each in statistics.items() if name in (*VALUES, "value"))
    level, runs = Fraction(max(highest, default=summary.ceiling or 0)), summary.runs or _ADDED_UP
    for name in statistics.keys() & {"mean", "value"}:
        statistics[name] = statistics[name].in_single_precision(level, runs, summary.whole)
    if "std" in statistics:
        statistics["std"] = statistics["std"].from_single_precision_squares(level, runs, summary.whole)
    return replace(summary, statistics=statistics)


def _common(readings: list[list[Fault]]) -> list[Fault]:
    """The faults of the first reading that all the others have too. Of several bounds, the highest serves."""

    def bound(fault: Fault) -> float:
        return float(fault.allowed.removeprefix("≤ ")) if fault.check == "bound" else float("inf")

    alike = (
        [f for found in readings for f in found if f.statistic == fault.statistic] for fault in readings[0]
    )
    return [max(faults, key=bound) for faults in alike if len(faults) == len(readings)]


def faults(case: Case) -> Iterator[Finding]:
    readings = _Interpretations(case)
    certain = {sample: readings.certain_faults(sample) for sample in case.samples}
    quoted = _with_other_runs(case, certain)
    for sample in certain:
        if sample.algorithm in quoted and sample in readings.runs:
            del readings.runs[sample]
            certain[sample] = readings.certain_faults(sample)
    failed = {Key(*sample, fault.statistic): fault for sample, found in certain.items() for fault in found}
    yield from _unattained(case, failed)
    _doubt_columns(case, failed)
    case.faulty |= failed.keys()
    for key, fault in failed.items():
        either = " or ".join(entry.name for entry in case.identities[key.instance].candidates if entry)
        note = f" That holds whether this is {either}." if " or " in either else ""
        yield case.finding(key, fault.check, _proof(case, key, fault) + note, IMPOSSIBLE)
    for sample, found in certain.items():
        runs = case.manuscript.runs.get(sample) if not case.identities[sample.instance].is_class else None
        summary = replace(readings.likeliest(sample), runs=runs).without({fault.statistic for fault in found})
        for fault in consistency.faults(summary):
            if (key := Key(*sample, fault.statistic)) in case.literal and key not in failed:
                case.faulty |= {key} if fault.check == "bound" else set()
                assumptions = _assumptions(readings, key, {each.statistic for each in found})
                yield case.finding(key, fault.check, _proof(case, key, fault), assuming=assumptions)


def _proof(case: Case, key: Key, fault: Fault) -> str:
    if not case.identities[key.instance].is_class:
        return fault.proof
    proof = fault.proof.replace("the proved optimum", "the average of the class's proved optima")
    return proof.replace("the bound of", "the class's average bound of")


def _with_other_runs(case: Case, certain: dict[SampleKey, list[Fault]]) -> set[str]:
    """Algorithms whose results may be quoted from another paper, which had another number of runs.

    Such an algorithm has a citation, or values that misfit the number while few of its means bear it out.
    """
    samples = Counter(sample.algorithm for sample in certain)
    misfit = {
        sample for sample, found in certain.items() if any(each.check == "whole-runs" for each in found)
    }
    means = ((sample, own["mean"]) for sample, own in case.samples.items() if "mean" in own)
    fitting = Counter(sample.algorithm for sample, mean in means if sample not in misfit and mean.value % 1)
    return {name for name in samples if re.search(r"\[\d+\]|et al", name)} | {
        name
        for name, number in Counter(sample.algorithm for sample in misfit).items()
        if number >= max(_MISFITS, _MISFIT_SHARE * samples[name])
        or (len(samples) > 1 and fitting[name] < _MISFITS)
    }


def _doubt_columns(case: Case, failed: dict[Key, Fault]) -> None:
    """If nearly every value of a column fails, suspect the reading and not the authors."""
    columns: dict[tuple[str | None, ...], list[Key]] = defaultdict(list)
    for key in case.literal:
        if not case.manuscript.origins[key].is_declared:
            columns[key.table, key.statistic, key.algorithm].append(key)
            columns[key.table, key.statistic, None].append(key)
    for keys in columns.values():
        failing = [key for key in keys if key in failed]
        if len(failing) >= max(2, _NEARLY_ALL * len(keys)):
            noun = consistency.NOUNS[keys[0].statistic]
            guess = f"the {noun}s were read rightly, although nearly all of them fail"
            # Values that are out of order or too high put the rest of their rows in doubt.
            is_general = keys[0].statistic in VALUES and any(
                failed[key].check != "whole-runs" for key in failing
            )
            samples = {key[:3] for key in keys}
            for key in [each for each in failed if each[:3] in samples] if is_general else failing:
                if not case.guesses(key) or key in failing:
                    case.guesses(key).append(guess)


def _assumptions(readings: _Interpretations, key: Key, excluded: set[str]) -> Iterator[str]:
    """Why a fault under the likeliest reading is not certain."""
    case, sample = readings.case, SampleKey(*key[:3])
    identity, runs = case.identities[key.instance], case.manuscript.runs.get(sample)
    precise = readings.precise(sample, identity.likeliest).without(excluded)
    guessed = readings.guessed(sample) - excluded

    def follows(faults: list[Fault]) -> bool:
        return any(each.statistic == key.statistic for each in faults)

    if not follows(consistency.faults(readings.likeliest(sample).without(guessed - {key.statistic}))):
        yield from (guess for name in sorted(guessed) for guess in case.guesses(Key(*sample, name)))
    if identity.likeliest and not identity.entry:
        what = "the row has the averages over" if identity.is_class else "the instance is"
        yield f"{what} {identity.likeliest.name}"
    if follows(readings.cautious_faults(sample, precise)):
        if not guessed and (identity.entry or not identity.likeliest):
            yield "the other values of its row are right"
    elif runs != precise.runs and follows(consistency.faults(replace(precise, runs=runs))):
        yield f"this algorithm too had {runs} runs"
    elif follows(consistency.faults(_in_single_precision(precise))):
        yield _EXACT_SUCCESS
    elif follows(consistency.faults(precise)):
        yield "the values were not computed in single precision"
    elif key.statistic == "std" and "mean" in readings.literal[sample].keys() - case.samples[sample].keys():
        yield f"the mean {readings.literal[sample]['mean'].text}, printed elsewhere, is of the same runs"
    elif identity.likeliest is None and readings.likeliest(sample).whole:
        yield "the profits are whole numbers, and that every printed digit counts"
    else:
        yield "every printed digit counts, final zeros too, and that nothing was rounded up"


def _unattained(case: Case, failed: dict[Key, Fault]) -> Iterator[Finding]:
    """Adds to `failed` the best values that no selection has, and says how many were left open."""
    keys = [
        k for k in case.loose if k.statistic == "best" and k not in failed and k.instance in case.instances
    ]
    bests: dict[str, list[PrintedValue]] = defaultdict(list)
    for key in keys:
        if case.loose[key].low <= case.identities[key.instance].candidates[0].bound:  # type: ignore[union-attr]
            bests[key.instance].append(case.loose[key])
    found = attainment({case.instances[name]: values for name, values in bests.items()})
    undecided = 0
    for key in keys:
        best = case.instances[key.instance], case.loose[key]
        undecided += best in found.undecided
        if best in found.faults:
            failed[key] = found.faults[best]
    if undecided:
        yield skipped(
            f"For {undecided} of {count(len(keys), 'best value')}, "
            "the search for a selection with that value would have taken too long."
        )
