"""Every cell of a table, ours beside the printed one, with its verdict."""

from math import isnan
from typing import NamedTuple

from kplib.analysis import verdicts
from kplib.analysis.published import Key
from kplib.analysis.summaries import ALL
from kplib.replication.protocol import printed
from kplib.replication.running.results import Results
from kplib.report.tables import csv_text

# For a quoted column these summaries would only repeat the paper's values, so there is no "ours".
_OWN_COLUMN_ONLY = ("n_opt", "msr", "mean_pdev", "ae_best", "ae_mean", "ae_worst")


class Pair(NamedTuple):
    printed: str
    ours: float | None
    verdict: str


def compared(results: Results, table: int) -> dict[Key, Pair]:
    """The cells of the instances and algorithms that were run, in the printed order; then the guests'."""
    theirs, ours = printed.cells(results.paper, table), results.grid(table).cells
    statistics = {key.statistic for key in theirs}
    guests = [p for p in ours if p[1] in results.plan.guest_algorithms and p[2] in statistics]
    instances = {place[0] for place in ours}
    stand_in = not instances.isdisjoint(results.stand_ins)
    pairs = {}
    for key in [*theirs, *(Key(str(table), *place) for place in guests)]:
        only_printed = key.algorithm in results.paper.quoted
        if key[1:] not in ours and not (only_printed and key.instance in instances):
            continue
        value = ours.get(key[1:], float("nan"))
        quoted = key.algorithm in results.paper.quoted and (
            key.instance != ALL or key.statistic in _OWN_COLUMN_ONLY
        )
        if key.instance in results.stand_ins or (key.instance == ALL and stand_in):
            verdict = verdicts.STAND_IN
        elif key in results.paper.flagged:
            verdict = verdicts.ERRATUM
        elif quoted:
            verdict = verdicts.QUOTED
        else:
            verdict = _verdict(results, key, theirs[key]) if key in theirs and results.gives_verdicts else ""
        pairs[key] = Pair(theirs.get(key, ""), None if quoted or isnan(value) else value, verdict)
    return pairs


def _verdict(results: Results, key: Key, text: str) -> str:
    sample = results.main.get((key.instance, key.algorithm))
    if sample and key.statistic in printed.MEANS:
        return printed.compare(results.paper, key, sample.values, sample.reference).verdict
    if sample and key.statistic == "sr":
        return verdicts.compare_success(
            int(sample.solved.sum()), len(sample), float(text), results.paper.runs
        )
    return ""


def as_csv(results: Results) -> str:
    """cells.csv. Ten digits, so that the last bits of a float never change the file."""
    rows = [
        (*key, pair.printed, "" if pair.ours is None else f"{pair.ours:.10g}", pair.verdict)
        for spec in results.paper.tables
        for key, pair in compared(results, spec.number).items()
    ]
    return csv_text([(*Key._fields, *Pair._fields), *rows])
