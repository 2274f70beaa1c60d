"""Find a paper's inconsistencies from its printed values."""

from collections.abc import Iterator
from dataclasses import replace

from kplib.analysis import consistency, crosschecks
from kplib.analysis.attainment import attainment
from kplib.analysis.published import Key, agrees
from kplib.analysis.rounding import PrintedValue
from kplib.analysis.significance import t_test_of_moments
from kplib.problems import catalogue, downloads
from kplib.replication.protocol import notation, printed
from kplib.replication.protocol.paper import Paper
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


def _numbers(paper: Paper) -> dict[Key, float]:
    return {key: float(text) for key, text in paper.printed.items()}


def _summaries(paper: Paper) -> Findings:
    for spec in paper.tables:
        cells, derived = printed.cells(paper, spec.number), printed.grid(paper, spec).derive(spec.rules)
        for key, text in cells.items():
            value = derived.get(key[1:], float(text))
            near = key.statistic == "std" and abs(value - float(text)) < _ROUNDING / 2  # of rounded means
            if not (near or agrees(text, value)):
                yield key, notation.number(key.statistic, value)


def _figures(paper: Paper) -> dict[Key, PrintedValue]:
    """The cells that a review would read: the runs' statistics and the optima, on an instance."""
    return {
        key: PrintedValue.of(text)
        for key, text in paper.printed.items()
        if key.statistic in consistency.NOUNS and catalogue.is_name(key.instance)
        if key.algorithm in ("", *paper.algorithms, *paper.quoted)
    }


def _repeats(paper: Paper) -> Findings:
    for key, earlier in crosschecks.restated(_figures(paper)):
        yield key, earlier.text


def _impossible(paper: Paper) -> Findings:
    return ((key, fault.allowed) for key, fault in faults(paper))


def faults(paper: Paper) -> Iterator[tuple[Key, consistency.Fault]]:
    """The cells that no runs can have given, by the checks of `kplib review`."""
    cells = crosschecks.loosened(_figures(paper))
    optima = {key.instance: figure for key, figure in cells.items() if key.statistic == "opt"}
    for line, figures in crosschecks.by_sample(cells, borrowing=True).items():
        runs = None if line.algorithm in paper.quoted else paper.runs
        entry: catalogue.Entry | None = catalogue.entry(line.instance)
        optimum = optima.get(line.instance)
        if entry and line.instance in paper.regenerated:  # the authors' instance has their optimum, not ours
            entry = replace(entry, best_known=int(optimum.span(True)[1])) if optimum else None
        for fault in consistency.faults(crosschecks.summary(figures, runs, entry, optimum)):
            if (key := Key(*line, fault.statistic)) in cells:
                yield key, fault


def _optima(paper: Paper) -> Findings:
    for key, figure in crosschecks.loosened(_figures(paper)).items():
        is_comparable = key.statistic == "opt" and key.instance not in paper.regenerated
        if is_comparable and (fault := crosschecks.optimum_fault(figure, catalogue.entry(key.instance))):
            yield key, fault.allowed


def _unattained(paper: Paper) -> Findings:
    """The search is slow, so only the listed values are checked, and only if their files are at hand."""
    cells, listed = crosschecks.loosened(_figures(paper)), paper.errata
    for row in listed[listed["kind"] == "unattained"].to_dict("records"):
        key = Key(*(row[field] for field in Key._fields))
        if (file := catalogue.entry(key.instance).file) is None or downloads.find(file):
            for fault in attainment({catalogue.load(key.instance): [cells[key]]}).faults.values():
                yield key, fault.allowed


def _t_tests(paper: Paper) -> Findings:
    """A t-test needs only the printed means and deviations."""
    cells = _numbers(paper)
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
    for line, other in crosschecks.repeated(crosschecks.by_sample(_figures(paper))):
        yield Key(*line, "best"), f"repeats {label(other)}"
