"""What is possible, but worth a question."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations

from kplib.analysis import consistency, crosschecks
from kplib.analysis.consistency import NOUNS
from kplib.analysis.crosschecks import SampleKey
from kplib.analysis.published import Key
from kplib.analysis.rounding import plain
from kplib.analysis.significance import t_test_of_moments
from kplib.problems import catalogue
from kplib.report.prose import listing
from kplib.reviewing import context
from kplib.reviewing.checks.case import Case
from kplib.reviewing.findings import REMARK, Finding, skipped
from kplib.reviewing.reading.headings import PROFITS

_SAME_COLUMN = 3  # instances on which two algorithms agree short of the optimum, with none that differs


def names(case: Case) -> Iterator[Finding]:
    for name, identity in case.identities.items():
        if identity.entry is None:
            yield Finding(name, "", "", "name", REMARK, f"Which instance is {name}? {identity.reason}")


def optima(case: Case) -> Iterator[Finding]:
    for key, stated in case.literal.items():
        identity = case.identities[key.instance]
        if key.statistic != "opt" or (entry := identity.likeliest) is None:
            continue
        if fault := crosschecks.optimum_fault(stated, entry):
            assumptions = [] if identity.entry else [f"the instance is {entry.name}"]
            yield case.finding(key, fault.check, fault.proof, assuming=assumptions)
        elif entry.reported and entry.published and stated.span(True)[1] < entry.published:
            text = f"The stated optimum {stated.text} is no error, but {entry.published} has been reported."
            unseen = " kplib has seen no selection with that value." * ((entry.ours or 0) < entry.published)
            yield case.finding(key, "stale-optimum", text + unseen)


def records(case: Case) -> Iterator[Finding]:
    """The highest value of a sample, if it is above the best known value or the stated optimum."""
    for sample, statistics in case.samples.items():
        key = next((Key(*sample, statistic) for statistic in PROFITS if statistic in statistics), None)
        if key is None or key in case.faulty:
            continue
        printed, entry, stated = (
            case.literal[key],
            case.identities[sample.instance].entry,
            case.optimum(sample),
        )
        says = f"The {NOUNS[key.statistic]} {printed.text} is above"
        if entry and entry.published and not entry.optimal and printed.low > entry.published:
            text = f"{says} {plain(entry.published)}, the best published value that we found."
            if entry.ours and entry.ours > entry.published:
                how = "is also above" if printed.low > entry.ours else "does not exceed"
                text += f" It {how} kplib's own best value, {entry.ours}."
            ask = "" if sample in case.manuscript.solutions else " Which selection has it?"
            yield case.finding(key, "record", text + ask)
        elif stated:
            optimum, whole = case.literal[stated], entry is not None and isinstance(entry.best_known, int)
            if printed.span(whole and key.statistic != "mean")[0] > optimum.span(whole)[1]:
                yield case.finding(key, "above-stated", f"{says} the stated optimum, {optimum.text}.")


def repeats(case: Case) -> Iterator[Finding]:
    for key, earlier in crosschecks.restated(case.loose):
        # Two tables may have rates in different units, or each be about an algorithm that it does not name.
        is_comparable = key.algorithm or key.statistic == "opt" or len(case.manuscript.tables) == 1
        if is_comparable and key.statistic not in ("sr", "pdev", "value"):
            text = f"The {NOUNS[key.statistic]} is {case.loose[key].text} here and {earlier.text} earlier."
            yield case.finding(key, "restated", text)
    copies = set(_same_columns(case))
    for table, first, second in sorted(copies):
        text = f"Every value{f' in {table}' * bool(table)} is the same as that of {first}."
        yield Finding("", second, "", "repeated", REMARK, text)
    for sample, other in crosschecks.repeated(case.samples):
        if (sample.table, other, sample.algorithm) not in copies:
            text = f"The best value, mean and worst value are all the same as those of {other}."
            yield case.finding(Key(*sample, "best"), "repeated", text)


def _same_columns(case: Case) -> Iterator[tuple[str, str, str]]:
    columns: dict[tuple[str, str], dict[tuple[str, str], object]] = defaultdict(dict)
    for key, printed in case.literal.items():
        if key.statistic != "opt":
            columns[key.table, key.algorithm][key.instance, key.statistic] = printed.value
    for ((table, first), own), ((other_table, second), others) in combinations(columns.items(), 2):
        shared = own.keys() & others.keys()
        if table == other_table and all(own[place] == others[place] for place in shared):
            telling = {
                name for name, statistic in shared if _falls_short(case, Key(table, name, first, statistic))
            }
            if len(telling) >= _SAME_COLUMN:
                yield table, first, second


def _falls_short(case: Case, key: Key) -> bool:
    """Whether the value shows runs that missed the optimum."""
    printed, entry = case.literal[key], case.identities[key.instance].likeliest
    if key.statistic not in PROFITS:
        return key.statistic == "std" and printed.value > 0
    stated = case.optimum(SampleKey(*key[:3]))
    best = entry.best_known if entry else case.loose[stated].value if stated else None
    return best is not None and printed.high < best


def baselines(case: Case) -> Iterator[Finding]:
    known: dict[str, tuple[float, float]] = {}
    for key, printed in case.loose.items():
        is_average = key.statistic in ("mean", "value") and key not in case.faulty
        if not (is_average and key.instance in case.instances and _falls_short(case, key)):
            continue
        if key.instance not in known:
            known[key.instance] = context.baselines(case.instances[key.instance])
        greedy, initial = known[key.instance]
        says = f"The {NOUNS[key.statistic]} {printed.text} is no better than"
        if printed.value <= initial:
            what = f"the average best of {context.POPULATION} repaired random selections"
            yield case.finding(key, "random", f"{says} {plain(initial, 0)}, {what}.")
        if printed.value <= greedy:
            yield case.finding(key, "greedy", f"{says} {plain(greedy)}, the value of one greedy packing.")


def noise(case: Case) -> Iterator[Finding]:
    """The highest mean on each instance against the next. Without a deviation, the least possible one."""
    by_instance: dict[tuple[str, str], list[SampleKey]] = defaultdict(list)
    for sample, statistics in case.samples.items():
        if "mean" in statistics and Key(*sample, "mean") not in case.faulty:
            by_instance[sample[:2]].append(sample)
    for samples in by_instance.values():
        pair = sorted(samples, key=lambda sample: -case.samples[sample]["mean"].value)[:2]
        moments = [found for sample in pair if (found := _moments(case, sample))]
        if len(moments) < 2 or moments[0][0] == moments[1][0]:
            continue
        test = t_test_of_moments(*moments[0], *moments[1])
        if not test.outcome:
            is_exact = all("std" in case.samples[sample] for sample in pair)
            how = "" if is_exact else ", even with the least deviations that the other values allow"
            text = (
                f"The advantage of {plain(test.effect, 4)} over {pair[1].algorithm} is within noise: "
                f"a t-test gives p = {test.p:.3f}{how}."
            )
            yield case.finding(Key(*pair[0], "mean"), "noise", text)


def _moments(case: Case, sample: SampleKey) -> tuple[float, float, int] | None:
    statistics, runs = case.samples[sample], case.manuscript.runs.get(sample, 0)
    if (
        runs < 2
        or case.identities[sample.instance].is_class
        or any(Key(*sample, statistic) in case.faulty for statistic in statistics)
    ):
        return None
    values = {
        statistic: case.loose[Key(*sample, statistic)] for statistic in PROFITS if statistic in statistics
    }
    std = (
        statistics["std"].value
        if "std" in statistics
        else consistency.deviation_range(consistency.RunStatistics(values, runs))[0]
    )
    return float(statistics["mean"].value), float(std), runs


def omissions(case: Case) -> Iterator[Finding]:
    """The checks that could not be made."""
    if any(own.keys() - {"value"} and key not in case.manuscript.runs for key, own in case.samples.items()):
        yield skipped(
            "The number of runs is not given (--runs), so differences were not tested, "
            "and means and success rates were not checked against it."
        )
    if doubtful := [name for name, identity in case.identities.items() if identity.entry is None]:
        yield skipped(
            f"The checks that need an instance's data were skipped for {listing(doubtful, 6)}. "
            "Say which are meant with --name or --numbered-from."
        )
    for cause in dict.fromkeys(case.missing.values()):
        affected = [name for name, own in case.missing.items() if own == cause]
        yield skipped(
            f"The search for unattained values, the baselines and any check of solutions were skipped for "
            f"{listing(affected, 6)}, because {cause}. {catalogue.HOW_TO_GET}"
        )
