"""A paper's printed tables, arranged for comparison with runs."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

from numpy.typing import ArrayLike
from scipy.stats import norm

from kplib.analysis import published, verdicts
from kplib.analysis.published import Key
from kplib.analysis.summaries import ALL, Grid, Place
from kplib.errors import InputError
from kplib.replication.protocol.paper import Paper, TableSpec

MEANS = ("mean", "pdev")


class Level(NamedTuple):
    """A printed mean, in percent of the reference. `spread` is None where the paper gives no clue to it."""

    gap: float
    spread: float | None
    rounding: float


@cache
def _by_table(paper: str, folder: Path | None) -> dict[str, dict[Key, str]]:
    tables: dict[str, dict[Key, str]] = {}
    for key, text in published.printed(paper, folder).items():
        tables.setdefault(key.table, {})[key] = text
    return tables


def cells(paper: Paper, *tables: int) -> dict[Key, str]:
    built: dict[str, dict[Key, str]] = {str(spec.number): {} for spec in paper.tables if spec.build}
    by_table = built | _by_table(paper.name, paper.folder)
    if missing := [table for table in tables if str(table) not in by_table]:
        raise InputError(f"{paper.name}.csv has no cell of table {missing[0]}.")
    return {key: text for table in tables for key, text in by_table[str(table)].items()}


def optima(paper: Paper) -> dict[str, float]:
    return _optima(paper.name, paper.folder)


@cache
def _optima(paper: str, folder: Path | None) -> dict[str, float]:
    return {
        key.instance: float(text)
        for key, text in published.printed(paper, folder).items()
        if key.statistic == "opt"
    }


def grid(paper: Paper, spec: TableSpec) -> Grid:
    """The printed cells of a table and of those that it summarises, with their instances' optima."""
    numbers = {key[1:]: float(text) for key, text in cells(paper, *spec.sources, spec.number).items()}
    return Grid({(name, "", "opt"): value for name, value in optima(paper).items()} | numbers)


def means(paper: Paper) -> dict[tuple[str, str], Key]:
    """Where each (instance, algorithm) first has a mean or PDev without an erratum."""
    return _means(paper.name, paper.folder)


@cache
def _means(paper: str, folder: Path | None) -> dict[tuple[str, str], Key]:
    found: dict[tuple[str, str], Key] = {}
    for key in published.printed(paper, folder):
        if key.statistic in MEANS and key.instance != ALL and key not in published.flagged(paper, folder):
            found.setdefault((key.instance, key.algorithm), key)
    return found


def values(paper: Paper) -> dict[Place, float]:
    """Each statistic of an algorithm on an instance, from the first table that has it without an erratum."""
    return _values(paper.name, paper.folder)


@cache
def _values(paper: str, folder: Path | None) -> dict[Place, float]:
    found: dict[Place, float] = {}
    for key, text in published.printed(paper, folder).items():
        if key.instance != ALL and key not in published.flagged(paper, folder):
            found.setdefault(key[1:], float(text))
    return found


def rivals(paper: Paper) -> tuple[str, ...]:
    """The algorithms that the paper ran itself and printed in one table with its main algorithm."""
    keys = [key for key in paper.printed if key.statistic in MEANS]
    tables = {key.table for key in keys if key.algorithm == paper.main}
    beside = {key.algorithm for key in keys if key.table in tables}
    return tuple(name for name in paper.algorithms[1:] if name in beside)


def their_reference(paper: Paper, instance: str, reference: float) -> float:
    """What the printed values are measured against, where ours are measured against `reference`."""
    return optima(paper)[instance] if instance in paper.regenerated else reference


def level(paper: Paper, instance: str, algorithm: str, reference: float) -> Level:
    """The spread is the printed deviation, or else the one that the printed best and worst suggest."""
    key, known = means(paper)[instance, algorithm], values(paper)
    text, theirs = paper.printed[key], their_reference(paper, instance, reference)
    std, best, worst = (known.get((instance, algorithm, name)) for name in ("std", "best", "worst"))
    if std is None and best is not None and worst is not None and paper.runs > 1:
        # Blom's approximation of the expected range of normal draws
        std = (best - worst) / (2 * float(norm.ppf((paper.runs - 0.375) / (paper.runs + 0.25))))
    spread = None if std is None else 100 * std / theirs
    digit = 10.0 ** -len(text.partition(".")[2])  # a whole one, since some values are cut off
    if key.statistic == "pdev":
        return Level(float(text), spread, digit)
    return Level(verdicts.gap(float(text), theirs), spread, 100 * digit / theirs)


def compare(paper: Paper, key: Key, runs: ArrayLike, reference: float) -> verdicts.GapComparison:
    """The values of our `runs` against the printed mean or PDev at `key`."""
    table = paper.printed
    theirs = their_reference(paper, key.instance, reference)
    mean = float(table[key]) if key.statistic == "mean" else theirs * (1 - float(table[key]) / 100)
    std = key._replace(statistic="std")
    usable = std in table and std not in paper.flagged
    return verdicts.compare_mean(
        runs,
        reference,
        mean,
        paper.runs,
        printed_std=float(table[std]) if usable else None,
        printed_reference=theirs,
    )
