"""Find a paper's inconsistencies from its printed values."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from pathlib import Path

from kplib.analysis import consistency, crosschecks, published
from kplib.analysis.attainment import attainment
from kplib.analysis.published import Key, agrees
from kplib.analysis.rounding import PrintedValue
from kplib.analysis.significance import t_test_of_moments
from kplib.problems import catalogue, downloads
from kplib.replication.protocol import notation, printed
from kplib.replication.protocol.paper import Names, Paper
from kplib.report.style import label

Findings = Iterator[tuple[Key, str]]  # a printed cell, and what it should be
_ROUNDING = 1.0  # printed means are whole numbers, rounded or cut off


def findings(paper: Paper) -> dict[Key, str]:
    """Every printed cell that the paper's other values, or the instance data, contradict."""
    found: dict[Key, str] = {}
    for check in (_summaries, _repeats, _impossible, _optima, _unattained, _t_tests, _copies, *paper.checks):
        for key, text in check(paper):
            found.setdefault(key, text)
    return found


def _summaries(paper: Paper) -> Findings:
    for spec in (each for each in paper.tables if each.rules):
        cells, derived = printed.cells(paper, spec.number), printed.grid(paper, spec).derive(spec.rules)
        for key, text in cells.items():
            value = derived.get(key[1:], float(text))
            near = key.statistic == "std" and abs(value - float(text)) < _ROUNDING / 2  # of rounded means
            if not (near or agrees(text, value)):
                yield key, notation.number(key.statistic, value)


def _values(paper: Paper, loosened: bool = False) -> dict[Key, PrintedValue]:
    """The cells that a review would read: the runs' statistics and the optima, on an instance."""
    return _read(paper.name, paper.folder, ("", *paper.algorithms, *paper.quoted), loosened)


@cache
def _read(paper: str, folder: Path | None, columns: Names, loosened: bool) -> dict[Key, PrintedValue]:
    if loosened:
        return crosschecks.loosened(_read(paper, folder, columns, False))
    return {
        key: PrintedValue.of(text)
        for key, text in published.printed(paper, folder).items()
        if key.statistic in consistency.NOUNS and key.algorithm in columns and catalogue.is_name(key.instance)
    }


def _repeats(paper: Paper) -> Findings:
    for key, earlier in crosschecks.restated(_values(paper)):
        yield key, earlier.text


def _impossible(paper: Paper) -> Findings:
    return ((key, fault.allowed) for key, fault in faults(paper))


def faults(paper: Paper) -> Iterator[tuple[Key, consistency.Fault]]:
    """The cells that no runs can have given, by the checks of `kplib review`."""
    cells = _values(paper, loosened=True)
    optima = {key.instance: value for key, value in cells.items() if key.statistic == "opt"}
    for sample, statistics in crosschecks.by_sample(cells, borrowing=True).items():
        runs = None if sample.algorithm in paper.quoted else paper.runs
        entry: catalogue.Entry | None = catalogue.entry(sample.instance)
        optimum = optima.get(sample.instance)
        if entry and sample.instance in paper.regenerated:  # the authors' instance has its own optimum
            entry = replace(entry, best_known=int(optimum.span(True)[1])) if optimum else None
        for fault in consistency.faults(crosschecks.summary(statistics, runs, entry, optimum)):
            if (key := Key(*sample, fault.statistic)) in cells:
                yield key, fault


def _optima(paper: Paper) -> Findings:
    for key, value in _values(paper, loosened=True).items():
        is_comparable = key.statistic == "opt" and key.instance not in paper.regenerated
        if is_comparable and (fault := crosschecks.optimum_fault(value, catalogue.entry(key.instance))):
            yield key, fault.allowed


def _unattained(paper: Paper) -> Findings:
    """The search is slow, so only the listed values are checked, and only if their files are at hand."""
    cells, listed = _values(paper, loosened=True), paper.errata
    for row in listed[listed["kind"] == "unattained"].to_dict("records"):
        key = Key(*(row[field] for field in Key._fields))
        if (file := catalogue.entry(key.instance).file) is None or downloads.find(file):
            for fault in attainment({catalogue.load(key.instance): [cells[key]]}).faults.values():
                yield key, fault.allowed


def _t_tests(paper: Paper) -> Findings:
    """A t-test needs only the printed means and deviations."""
    cells = {key: float(text) for key, text in paper.printed.items()}
    for key, outcome in cells.items():
        if key.statistic == "t_test":
            first, second = (
                [cells[key._replace(algorithm=name, statistic=s)] for s in ("mean", "std")]
                for name in (paper.main, key.algorithm)
            )
            test = t_test_of_moments(first[0], first[1], paper.runs, second[0], second[1], paper.runs)
            if test.outcome != outcome:
                yield key, f"{test.outcome} (p = {test.p:.2g})"


def _copies(paper: Paper) -> Findings:
    for sample, other in crosschecks.repeated(crosschecks.by_sample(_values(paper))):
        yield Key(*sample, "best"), f"repeats {label(other)}"
