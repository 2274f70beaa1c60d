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
from kplib.report.prose import count, listing
from kplib.reviewing import context
from kplib.reviewing.checks.case import PROFITS, Case
from kplib.reviewing.findings import REMARK, Finding, skipped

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
            assumption = "" if identity.entry else f" This assumes that the instance is {entry.name}."
            yield case.finding(key, fault.check, fault.proof + assumption)
        elif entry.reported and entry.best_known and stated.span(True)[1] < entry.best_known:
            text = (
                f"The stated optimum {stated.text} is no error, but {entry.best_known} has been reported. "
                "kplib has seen no selection with that value."
            )
            yield case.finding(key, "stale-optimum", text)


def records(case: Case) -> Iterator[Finding]:
    """The highest value of a line, if it is above the best known value or the stated optimum."""
    for line, statistics in case.lines.items():
        key = next((Key(*line, statistic) for statistic in PROFITS if statistic in statistics), None)
        if key is None or key in case.faulty:
            continue
        printed, entry, stated = case.literal[key], case.identities[line.instance].entry, case.optimum(line)
        says = f"The {NOUNS[key.statistic]} {printed.text} is above"
        if entry and entry.best_known and not entry.optimal and printed.low > entry.best_known:
            ask = "" if line in case.manuscript.solutions else " Which solution has it?"
            yield case.finding(key, "record", f"{says} the best known value, {entry.best_known}.{ask}")
        elif stated:
            optimum, whole = case.literal[stated], entry is not None and isinstance(entry.best_known, int)
            if printed.span(whole and key.statistic != "mean")[0] > optimum.span(whole)[1]:
                yield case.finding(key, "above-stated", f"{says} the stated optimum, {optimum.text}.")


def repeats(case: Case) -> Iterator[Finding]:
    for key, earlier in crosschecks.restated(case.loose):
        if key.statistic not in ("sr", "pdev"):  # two tables may have them in different units
            text = f"The {NOUNS[key.statistic]} is {case.loose[key].text} here and {earlier.text} earlier."
            yield case.finding(key, "restated", text)
    copies = set(_same_columns(case))
    for table, first, second in sorted(copies):
        text = f"Every value{f' in {table}' * bool(table)} is the same as that of {first}."
        yield Finding("", second, "", "repeated", REMARK, text)
    for line, other in crosschecks.repeated(case.lines):
        if (line.table, other, line.algorithm) not in copies:
            text = f"The best value, mean and worst value are all the same as those of {other}."
            yield case.finding(Key(*line, "best"), "repeated", text)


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


def leads(case: Case) -> Iterator[Finding]:
    """The highest mean on each instance against the next. Without a deviation, the least possible one."""
    by_instance: dict[tuple[str, str], list[SampleKey]] = defaultdict(list)
    for line, statistics in case.lines.items():
        if "mean" in statistics and Key(*line, "mean") not in case.faulty:
            by_instance[line[:2]].append(line)
    for lines in by_instance.values():
        pair = sorted(lines, key=lambda line: -case.lines[line]["mean"].value)[:2]
        moments = [found for line in pair if (found := _moments(case, line))]
        if len(moments) < 2 or moments[0][0] == moments[1][0]:
            continue
        test = t_test_of_moments(*moments[0], *moments[1])
        if not test.outcome:
            is_exact = all("std" in case.lines[line] for line in pair)
            how = "" if is_exact else ", even with the least deviations that the other values allow"
            text = (
                f"The lead of {plain(test.effect, 4)} over {pair[1].algorithm} is within noise: "
                f"a t-test gives p = {test.p:.3f}{how}."
            )
            yield case.finding(Key(*pair[0], "mean"), "noise", text)


def _moments(case: Case, line: SampleKey) -> tuple[float, float, int] | None:
    statistics, runs = case.lines[line], case.manuscript.runs.get(line, 0)
    if runs < 2 or any(Key(*line, statistic) in case.faulty for statistic in statistics):
        return None
    values = {
        statistic: case.loose[Key(*line, statistic)] for statistic in PROFITS if statistic in statistics
    }
    std = (
        statistics["std"].value
        if "std" in statistics
        else consistency.deviation_range(consistency.RunStatistics(values, runs))[0]
    )
    return float(statistics["mean"].value), float(std), runs


def omissions(case: Case) -> Iterator[Finding]:
    """The checks that could not be made."""
    manuscript = case.manuscript
    if case.lines.keys() - manuscript.runs.keys():
        yield skipped(
            "The number of runs is not given (--runs), so leads were not tested, "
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
    if case.no_profits:
        affected = list(dict.fromkeys(line.instance for line in sorted(case.no_profits)))
        yield skipped(f"Values on {listing(affected, 6)} were skipped: they do not look like profits.")
    if cells := manuscript.unreadable:
        yield skipped(f"Skipped {count(len(cells), 'cell')} without a usable value: {listing(cells, 6)}.")
