"""A paper's printed tables, arranged for comparison with runs."""

from functools import cache
from pathlib import Path

from numpy.typing import ArrayLike

from kplib.analysis import published, verdicts
from kplib.analysis.published import Key
from kplib.analysis.summaries import ALL, Grid
from kplib.errors import InputError
from kplib.replication.protocol.paper import Paper, TableSpec

MEANS = ("mean", "pdev")


@cache
def _by_table(paper: str, folder: Path | None) -> dict[str, dict[Key, str]]:
    tables: dict[str, dict[Key, str]] = {}
    for key, text in published.printed(paper, folder).items():
        tables.setdefault(key.table, {})[key] = text
    return tables


def cells(paper: Paper, *tables: int) -> dict[Key, str]:
    by_table = _by_table(paper.name, paper.folder)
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
    values = {key[1:]: float(text) for key, text in cells(paper, *spec.sources, spec.number).items()}
    return Grid({(name, "", "opt"): value for name, value in optima(paper).items()} | values)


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


def compare(paper: Paper, key: Key, values: ArrayLike, reference: float) -> verdicts.Comparison:
    """Our runs' `values` against the printed mean or PDev at `key`."""
    table = paper.printed
    theirs = optima(paper)[key.instance] if key.instance in paper.regenerated else reference
    mean = float(table[key]) if key.statistic == "mean" else theirs * (1 - float(table[key]) / 100)
    std = key._replace(statistic="std")
    usable = std in table and std not in paper.flagged
    return verdicts.compare_mean(
        values,
        reference,
        mean,
        paper.runs,
        printed_std=float(table[std]) if usable else None,
        printed_reference=theirs,
    )
