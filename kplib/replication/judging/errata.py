"""Find a paper's inconsistencies from its printed figures, and list its errata."""

from collections.abc import Iterator
from itertools import combinations
from math import sqrt

from kplib.analysis.published import Key, agrees
from kplib.analysis.significance import t_test_of_moments
from kplib.analysis.summaries import ALL
from kplib.problems import catalogue
from kplib.replication.protocol import notation, printed
from kplib.replication.protocol.paper import Paper
from kplib.report.prose import Fold, Page, Paragraph, count
from kplib.report.style import label
from kplib.report.tables import Row, Table

Findings = Iterator[tuple[Key, str]]  # a printed cell, and what it should be
_VALUES = ("best", "mean", "worst")
_ROUNDING = 1.0  # printed means are whole numbers, rounded or cut off


def findings(paper: Paper) -> dict[Key, str]:
    """Every printed cell that the paper's other figures, or the instance data, contradict."""
    found: dict[Key, str] = {}
    for check in (
        _summaries,
        _repeats,
        _order,
        _optima,
        _deviations,
        _percent_deviations,
        _t_tests,
        _copied_columns,
        *paper.checks,
    ):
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


def _order(paper: Paper) -> Findings:
    """worst <= mean <= best <= the optimum, where that is proved."""
    cells, optima = _numbers(paper), printed.optima(paper)
    for key, value in cells.items():
        if key.statistic in _VALUES:
            above = [
                cells.get(key._replace(statistic=name)) for name in _VALUES[: _VALUES.index(key.statistic)]
            ]
            if (
                key.instance in optima
                and catalogue.entry(key.instance).optimal
                and not _is_stale(paper, key.instance)
            ):
                above.append(optima[key.instance] + 0.005)
            limit = min((each for each in above if each is not None), default=value)
            if value > limit:
                yield key, f"≤ {int(limit)}"


def _is_stale(paper: Paper, instance: str) -> bool:
    known = catalogue.entry(instance).established or 0
    return instance not in paper.regenerated and printed.optima(paper)[instance] < known


def _repeats(paper: Paper) -> Findings:
    """A statistic that two tables print must be the same in both."""
    first: dict[tuple[str, ...], float] = {}
    for key, value in _numbers(paper).items():
        if (
            key.instance != ALL
            and key.statistic in (*_VALUES, "std", "sr")
            and first.setdefault(key[1:], value) != value
        ):
            yield key, f"{first[key[1:]]:g}"


def _optima(paper: Paper) -> Findings:
    for key, text in paper.printed.items():
        if key.statistic == "opt" and key.instance not in paper.regenerated:
            entry = catalogue.entry(key.instance)
            if float(text) > entry.lp_bound and not entry.optimal:
                yield key, f"≤ {int(entry.lp_bound)}"
            elif entry.established and not agrees(text, entry.established):
                yield key, str(entry.established)


def _deviations(paper: Paper) -> Findings:
    """The range of deviations that a mean allows, given the best value or the share of optimal runs."""
    cells = _numbers(paper)
    anywhere = {key[1:]: value for key, value in cells.items()}
    for key, std in cells.items():
        if key.statistic != "std" or (key.instance, key.algorithm, "mean") not in anywhere:
            continue
        mean = cells.get(key._replace(statistic="mean"), anywhere[key.instance, key.algorithm, "mean"])
        rate = cells.get(key._replace(statistic="sr"), 0)
        shortfall = (
            cells.get(key._replace(statistic="best"), printed.optima(paper).get(key.instance, 0)) - mean
        )
        # Least if all failed runs are equal; greatest if a single run makes the whole shortfall.
        low = (shortfall - _ROUNDING) * sqrt(rate / (1 - rate)) if rate < 1 else 0
        high = (shortfall + _ROUNDING) * sqrt(paper.runs)
        if not 0.97 * low <= std <= high:  # the rate is rounded too
            yield key, f"{max(0.0, low):.0f} to {high:.0f}"


def _percent_deviations(paper: Paper) -> Findings:
    cells = _numbers(paper)
    for key, value in cells.items():
        if key.statistic == "pdev":
            optimum = printed.optima(paper)[key.instance]
            low, high = (
                100 - 100 * cells[key._replace(statistic=name)] / optimum for name in ("best", "worst")
            )
            if not low - 0.01 <= value <= high + 0.01:
                yield key, f"{low:.2f}" if low == high else f"{low:.2f} to {high:.2f}"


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


def _copied_columns(paper: Paper) -> Findings:
    """Two stochastic algorithms with the same best, mean and worst, short of the optimum."""
    cells = _numbers(paper)
    triples = {
        key: [cells.get(key._replace(statistic=s)) for s in _VALUES]
        for key in cells
        if key.statistic == "best"
    }
    for (first, values), (second, others) in combinations(triples.items(), 2):
        if first[:2] == second[:2] and values == others and len(set(values) - {None}) == len(_VALUES):
            yield second, f"repeats {label(first.algorithm)}"


def errata(paper: Paper) -> Page:
    """The errata of data/published, each with what `findings` makes of it today."""
    found = findings(paper)
    in_tables: list[Row] = []
    elsewhere: list[Row] = []
    for erratum in paper.errata.to_dict("records"):
        key = Key(*(erratum[field] for field in Key._fields))
        if key in paper.flagged:
            cell = [
                key.instance * (key.instance != ALL),
                label(key.algorithm),
                notation.statistic(key.statistic),
            ]
            instead = found.get(key) or f"{erratum['recomputed']}*"
            in_tables.append(
                [key.table, ", ".join(filter(None, cell)), erratum["printed"], instead, erratum["why"]]
            )
        else:
            elsewhere.append([key.table, erratum["printed"], erratum["recomputed"], erratum["why"]])
    checked = len(paper.flagged.intersection(found))
    return Page(
        Paragraph(
            f"We list {count(len(elsewhere), 'point')} in the text, equations and listings, and "
            f"{count(len(paper.flagged), 'table cell')}, of which the library has just "
            f"recomputed {checked} from the printed figures and the instance data."
        ),
        Table(
            "In the text, equations and listings",
            ["Where", "Printed", "Should be", "Why"],
            elsewhere,
            text_columns=4,
        ),
        Fold(
            f"In the tables ({count(len(in_tables), 'row')})",
            Table(
                "In the tables",
                ["Table", "Cell", "Printed", "Recomputed", "Why"],
                in_tables,
                notes=["* By inspection, not computed."] * (checked < len(in_tables)),
                text_columns=5,
            ),
        ),
    )
