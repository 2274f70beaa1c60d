"""Set a table's values against each other and against the catalogue, for the errata and for a review."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import NamedTuple

from kplib.analysis.consistency import VALUES, Fault, RunStatistics
from kplib.analysis.published import Key
from kplib.analysis.rounding import PrintedColumn, PrintedValue, plain
from kplib.problems.catalogue import Entry

Cells = Mapping[Key, PrintedValue]


class SampleKey(NamedTuple):
    """One algorithm's runs on one instance, as one table reports them."""

    table: str
    instance: str
    algorithm: str


def loosened(cells: Cells, fewest_digits: int | None = None) -> dict[Key, PrintedValue]:
    """Each value with the coarsest rounding that its column allows."""

    def place(key: Key) -> tuple[str, str, str]:
        return key.table, key.algorithm, key.statistic.replace("worst", "best")  # those two are printed alike

    alike: dict[tuple[str, str, str], list[PrintedValue]] = defaultdict(list)
    for key, printed in cells.items():
        alike[place(key)].append(printed)
    columns = {where: PrintedColumn(where[2], each) for where, each in alike.items()}
    return {key: columns[place(key)].loosened(printed, fewest_digits) for key, printed in cells.items()}


def by_sample(cells: Cells, borrowing: bool = False) -> dict[SampleKey, dict[str, PrintedValue]]:
    """The values by statistic. With `borrowing`, a deviation gets its mean from another table if need be."""
    found: dict[SampleKey, dict[str, PrintedValue]] = defaultdict(dict)
    for key, printed in cells.items():
        if key.statistic != "opt":
            found[SampleKey(*key[:3])][key.statistic] = printed
    if borrowing:
        means = {
            sample[1:]: statistics["mean"] for sample, statistics in found.items() if "mean" in statistics
        }
        for sample, statistics in found.items():
            if "std" in statistics and sample[1:] in means:
                statistics.setdefault("mean", means[sample[1:]])
    return dict(found)


def summary(
    statistics: Mapping[str, PrintedValue], runs: int | None, entry: Entry | None, stated: PrintedValue | None
) -> RunStatistics:
    """With what the catalogue's `entry` and the table's `stated` optimum add to the values."""
    if entry is None:
        return RunStatistics(statistics, runs, target=stated.span(False) if stated else None)
    whole, best = isinstance(entry.best_known, int), Fraction(str(entry.best_known))
    target = None
    if stated and not (entry.optimal and stated.allows(entry.bound)):  # the authors may have used either
        low, high = stated.span(whole)
        target = min(low, best), max(high, best)
    elif stated or _has_one_optimum_in_print(entry):
        target = best, best
    bound = math.floor(entry.bound) if whole else entry.bound
    return RunStatistics(statistics, runs, whole, bound, entry.optimal, target)


def _has_one_optimum_in_print(entry: Entry) -> bool:
    """The other instances' best values rose over the years, and a paper may count successes by an old one."""
    return entry.optimal and (not entry.name.startswith(("cb-", "gk")) or entry.name.startswith("cb-5.100"))


def optimum_fault(stated: PrintedValue, entry: Entry) -> Fault | None:
    """A value that only a second-hand report has passed is no fault."""
    best, established = entry.best_known, entry.established
    if best is None or stated.allows(best):
        return None
    says = f"The stated optimum {stated.text}"
    known = f"the {'proved optimum' if entry.optimal else 'best known value'}, {plain(best, 6)}"
    if stated.value < best:
        if established is None or stated.value > established or stated.allows(established):
            return None
        return Fault("opt", "stale-optimum", plain(established, 6), f"{says} is below {known}.")
    if stated.value > entry.lp_bound and not entry.optimal:
        proof = f"{says} exceeds the bound of the linear relaxation, {plain(entry.lp_bound)}."
        return Fault("opt", "wrong-optimum", f"≤ {int(entry.lp_bound)}", proof)
    return Fault("opt", "wrong-optimum", plain(best, 6), f"{says} is above {known}.")


def restated(cells: Cells) -> Iterator[tuple[Key, PrintedValue]]:
    """Each cell that differs from the same statistic in an earlier table, with the earlier value."""
    first: dict[tuple[str, ...], PrintedValue] = {}
    for key, printed in cells.items():
        earlier = first.setdefault(key[1:], printed)
        if abs(printed.value - earlier.value) >= max(printed.unit, earlier.unit):
            yield key, earlier


def repeated(statistics: Mapping[SampleKey, Mapping[str, PrintedValue]]) -> Iterator[tuple[SampleKey, str]]:
    """Each sample whose best, mean and worst all differ and yet repeat another algorithm's, with its name."""
    first: dict[tuple[object, ...], str] = {}
    for sample, own in statistics.items():
        values = tuple(own[statistic].value for statistic in VALUES if statistic in own)
        if len(set(values)) == len(VALUES):
            other = first.setdefault((*sample[:2], values), sample.algorithm)
            if other != sample.algorithm:
                yield sample, other
