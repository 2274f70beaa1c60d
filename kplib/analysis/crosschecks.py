"""Set a table's figures against each other and against the catalogue, for the errata and for a review."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import NamedTuple

from kplib.analysis.consistency import VALUES, Fault, Summary
from kplib.analysis.published import Key
from kplib.analysis.rounding import Column, Figure, plain
from kplib.problems.catalogue import Entry

Cells = Mapping[Key, Figure]


class Line(NamedTuple):
    """One algorithm's runs on one instance, as one table reports them."""

    table: str
    instance: str
    algorithm: str


def loosened(cells: Cells) -> dict[Key, Figure]:
    """Each figure with the coarsest rounding that its column allows."""

    def place(key: Key) -> tuple[str, str, str]:
        return key.table, key.algorithm, key.statistic.replace("worst", "best")  # those two are printed alike

    figures: dict[tuple[str, str, str], list[Figure]] = defaultdict(list)
    for key, figure in cells.items():
        figures[place(key)].append(figure)
    columns = {where: Column(where[2], each) for where, each in figures.items()}

    return {key: columns[place(key)].loosened(figure) for key, figure in cells.items()}


def lines(cells: Cells, borrowing: bool = False) -> dict[Line, dict[str, Figure]]:
    """The figures by statistic. With `borrowing`, a deviation gets its mean from another table if need be."""
    found: dict[Line, dict[str, Figure]] = defaultdict(dict)
    for key, figure in cells.items():
        if key.statistic != "opt":
            found[Line(*key[:3])][key.statistic] = figure
    if borrowing:
        means = {line[1:]: figures["mean"] for line, figures in found.items() if "mean" in figures}
        for line, figures in found.items():
            if "std" in figures and line[1:] in means:
                figures.setdefault("mean", means[line[1:]])
    return dict(found)


def summary(
    figures: Mapping[str, Figure], runs: int | None, entry: Entry | None, stated: Figure | None
) -> Summary:
    """With what the catalogue's `entry` and the table's `stated` optimum add to the figures."""
    if entry is None:
        return Summary(figures, runs, target=stated.span(False) if stated else None)
    whole, best = isinstance(entry.best_known, int), Fraction(str(entry.best_known))
    target = None
    if stated and not (entry.optimal and stated.allows(entry.bound)):  # the authors may have used either
        low, high = stated.span(whole)
        target = min(low, best), max(high, best)
    elif stated or _has_one_optimum_in_print(entry):
        target = best, best
    bound = math.floor(entry.bound) if whole else entry.bound
    return Summary(figures, runs, whole, bound, entry.optimal, target)


def _has_one_optimum_in_print(entry: Entry) -> bool:
    """The other instances' best values rose over the years, and a paper may count successes by an old one."""
    return entry.optimal and (not entry.name.startswith(("cb-", "gk")) or entry.name.startswith("cb-5.100"))


def optimum_fault(stated: Figure, entry: Entry) -> Fault | None:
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


def restated(cells: Cells) -> Iterator[tuple[Key, Figure]]:
    """Each cell that differs from the same statistic in an earlier table, with the earlier figure."""
    first: dict[tuple[str, ...], Figure] = {}
    for key, figure in cells.items():
        earlier = first.setdefault(key[1:], figure)
        if abs(figure.value - earlier.value) >= max(figure.unit, earlier.unit):
            yield key, earlier


def repeated(figures: Mapping[Line, Mapping[str, Figure]]) -> Iterator[tuple[Line, str]]:
    """Each line whose best, mean and worst all differ and yet repeat another algorithm's, with its name."""
    first: dict[tuple[object, ...], str] = {}
    for line, own in figures.items():
        values = tuple(own[statistic].value for statistic in VALUES if statistic in own)
        if len(set(values)) == len(VALUES):
            other = first.setdefault((*line[:2], values), line.algorithm)
            if other != line.algorithm:
                yield line, other
