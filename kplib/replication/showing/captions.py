"""The sentence under each of a paper's tables and figures: how ours compares with the printed one."""

import inspect
from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import Any

import pandas as pd

from kplib.analysis import verdicts
from kplib.analysis.claims import FEWEST_RUNS
from kplib.analysis.published import Key
from kplib.analysis.samples import LOWER_IS_BETTER, STATISTICS, Sample
from kplib.analysis.summaries import ALL, Place
from kplib.replication.judging.cells import Pair
from kplib.replication.protocol import notation, printed
from kplib.replication.protocol.paper import FigureSpec
from kplib.replication.running.results import Results
from kplib.report.prose import count, listing
from kplib.report.style import label

NO_NUMBERS = "The paper prints no numbers for this figure"
_NOT_COMPARED = "This run is not compared with the print: it has tiny budgets or stand-in instances."
# The statistics by which algorithms are put in order, the preferred one first.
_CRITERIA = {
    "mean": "mean value",
    "pdev": "mean gap",
    "sr": "success rate",
    "rank": "mean rank",
    "best": "best value",
    "worst": "worst value",
    "std": "smallest standard deviation",
}
_PROFITS = ("best", "mean", "worst")


def of_table(results: Results, number: int, pairs: Mapping[Key, Pair]) -> str:
    """The count of matches; where no cell is judged, the order of the algorithms or the equal cells."""
    both = {key: pair for key, pair in pairs.items() if pair.printed and pair.ours is not None}
    if not both:
        return ""
    if not results.gives_verdicts or all(pair.verdict == verdicts.STAND_IN for pair in both.values()):
        return _NOT_COMPARED
    if any(pair.verdict in verdicts.JUDGED for pair in both.values()):
        return _matches(both)
    if results.spec(number).build:  # it has a layout of its own, which these cells do not cover
        return ""
    if {key.statistic for key in both} <= {"rank", "mean_rank"} and (
        order := _table_order(results, number, "rank")
    ):
        return f"By {order}."
    ran = {place[0] for place in results.grid(number).cells}
    whole = printed.cells(results.paper, *results.spec(number).sources, number)
    if any(key.instance not in {*ran, ALL} for key in whole):  # a count or a rank over fewer means less
        both = {key: pair for key, pair in both.items() if key.instance != ALL}
    if not both:
        return "Our counts cover only the instances that were run, so they do not compare with the print."
    exact = [
        pair
        for key, pair in both.items()
        if pair.verdict != verdicts.STAND_IN and not key.statistic.startswith(("mean", "std"))
    ]
    equal = sum(round(p.ours or 0, len(p.printed.partition(".")[2])) == float(p.printed) for p in exact)
    aside = ", means and deviations aside" * any(key.statistic.startswith(("mean", "std")) for key in both)
    return f"Ours equal {equal} of the {count(len(exact), 'printed value')} that we compute{aside}."


def _matches(pairs: Mapping[Key, Pair]) -> str:
    judged = {key: pair.verdict for key, pair in pairs.items() if pair.verdict in verdicts.JUDGED}
    nouns = sorted({"success rate" if key.statistic == "sr" else "mean" for key in judged})
    found = list(judged.values())
    what = listing(noun + "s" * (len(found) > 1) for noun in nouns)
    misses = [f"{word} in {found.count(word)}" for word in (verdicts.BETTER, verdicts.WORSE) if word in found]
    text = f"Our runs match {found.count(verdicts.MATCHES)} of the {len(found)} printed {what} that we judge"
    return text + f"; ours are {listing(misses)}" * bool(misses) + "."


def _keywords(spec: FigureSpec) -> dict[str, Any]:
    """Those of `spec.draw`, which say what table or runs it shows, and by which statistic."""
    parameters = inspect.signature(spec.draw).parameters
    return {name: each.default for name, each in parameters.items() if each.default is not each.empty}


def _samples(results: Results, given: Mapping[str, Any]) -> dict[tuple[str, str], Sample]:
    instances = given.get("instances") or [given.get("instance", "")]
    algorithms = given.get("algorithms", results.paper.algorithms)
    return {(i, name): sample for i in instances for name, sample in results.of(i, algorithms).items()}


def few_runs(results: Results, spec: FigureSpec) -> str:
    """The fewest runs behind a part of the figure, in words, if they are too few to judge by."""
    fewest = min(map(len, _samples(results, _keywords(spec)).values()), default=FEWEST_RUNS)
    return count(fewest, "run") * (fewest < FEWEST_RUNS)


def of_figure(results: Results, spec: FigureSpec) -> str:
    """The order of the algorithms in the table or runs that it shows, beside the printed order."""
    if not results.gives_verdicts:
        return _NOT_COMPARED
    given = _keywords(spec)
    statistic, samples = given.get("statistic"), _samples(results, given)
    if "table" in given:
        order = _table_order(results, given["table"], statistic)
        return f"The figure shows table {given['table']}" + f". By {order}" * bool(order) + "."
    if few := few_runs(results, spec):
        return f"It is drawn from {few} of each algorithm, too few to compare with the print."
    ours = {
        (*key, name): sample.statistic(name)
        for key, sample in samples.items()
        for name in _CRITERIA.keys() & STATISTICS.keys()
    }
    order = _order(results, ours, printed.values(results.paper), statistic)
    if statistic and order:
        return f"By {order}."
    return NO_NUMBERS + f". By the tables' {order}" * bool(order) + "."


def _table_order(results: Results, table: int, statistic: str | None = None) -> str:
    return _order(results, results.grid(table).cells, results.printed_grid(table).cells, statistic)


def _order(
    results: Results, ours: Mapping[Place, float], theirs: Mapping[Place, float], statistic: str | None
) -> str:
    """Who comes first on each side, and how many pairs are in the same order. Empty if nothing compares."""
    left_out = {ALL, *results.stand_ins}
    shared = [p for p in ours if p in theirs and p[0] not in left_out and p[1] in _algorithms(results)]
    statistic = statistic or next((each for each in _CRITERIA if any(p[2] == each for p in shared)), "")
    places = [place for place in shared if place[2] == statistic]
    if not places:
        return ""
    our_optima = results.references
    their_optima = {i: printed.their_reference(results.paper, i, our_optima[i]) for i, _, _ in places}
    sides = _costs(theirs, places, their_optima), _costs(ours, places, our_optima)
    pairs = [pair for pair in combinations(sides[0].index, 2) if not set(pair) <= set(results.paper.quoted)]
    if not pairs or sides[0].isna().any():
        return ""
    signs = [[(side[a] > side[b], side[a] < side[b]) for a, b in pairs] for side in sides]
    same = sum(first == second for first, second in zip(*signs, strict=True))
    printed_first, our_first = (list(side.index[side == side.min()]) for side in sides)
    text = f"{_CRITERIA.get(statistic) or notation.statistic(statistic)}, with no allowance for noise, "
    text += f"{_names(results, printed_first)} come{'s' * (len(printed_first) == 1)} first in the print and "
    text += "here" if our_first == printed_first else f"{_names(results, our_first)} here"
    return text + f", with {same} of {len(pairs)} pairs of algorithms in the printed order" * (len(pairs) > 1)


def _names(results: Results, algorithms: Sequence[str]) -> str:
    def marked(name: str) -> str:
        if name in results.paper.quoted:
            return f"{label(name)} (quoted)"
        return label(name) + " (a reconstruction)" * results.plan.is_reconstruction(name)

    return listing(map(marked, algorithms), 4)


def _algorithms(results: Results) -> set[str]:
    return {*results.paper.algorithms, *results.paper.quoted}


def _costs(cells: Mapping[Place, float], places: Sequence[Place], optima: Mapping[str, float]) -> pd.Series:
    """Each algorithm's mean over the instances that all of them have, signed so that lower is better."""
    rows: dict[str, dict[str, float]] = {}
    for instance, name, statistic in places:
        value = cells[instance, name, statistic]
        if statistic in _PROFITS:
            value = verdicts.gap(value, optima[instance])
        elif statistic not in {*LOWER_IS_BETTER, "rank"}:
            value = -value
        rows.setdefault(name, {})[instance] = value
    return pd.DataFrame(rows).dropna().mean().round(9)
