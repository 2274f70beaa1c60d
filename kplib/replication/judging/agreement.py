"""How many of a paper's printed means our runs match, and how many a decoy would."""

from typing import NamedTuple

import pandas as pd

from kplib.analysis import verdicts
from kplib.analysis.samples import Sample
from kplib.replication.judging import effects, scope
from kplib.replication.protocol import printed
from kplib.replication.running.results import Results

REPRODUCED, PARTLY = 0.75, 0.25  # shares of the held-out means that match, and of the effects that come out
FEWEST_MEANS = 5
_FLAGS = ("proposed", "held_out", "set_aside", "strict")
_COLUMNS = ("reading", "instance", "algorithm", "study", "gap", "printed_gap", "verdict", *_FLAGS, "decoys")


class Score(NamedTuple):
    """The counts behind the marks, under one reading."""

    means: int
    matched: int
    strict: int
    decoy: str
    decoy_matched: int
    effects: int
    reproduced: int
    inverted: int
    in_size: int


def comparisons(results: Results) -> pd.DataFrame:
    """One row for each reading and each printed mean that has runs, however often the paper prints it.

    `study` is the paper's instance set, and `decoys` has those whose runs match the same mean.
    """
    paper, means, aside = results.paper, printed.means(results.paper), scope.set_aside(results)
    rows = []
    for reading in results.readings:
        samples = results.evidence(reading).samples
        everyone = {**results.controls, **samples}
        for (instance, name), sample in samples.items():
            if (
                paper.set_of(instance)
                and (instance, name) in means
                and results.plan.is_algorithm_of_paper(name)
            ):
                key, proposed = means[instance, name], name in paper.proposed
                result = printed.compare(paper, key, sample.values, sample.reference)
                decoys = [
                    decoy
                    for decoy in paper.decoys
                    if proposed
                    and (runs := everyone.get((instance, decoy)))
                    and printed.compare(paper, key, runs.values, runs.reference).verdict == verdicts.MATCHES
                ]
                flags = proposed, scope.is_held_out(results, instance), instance in aside
                strict = _matches_strictly(results, instance, name, sample)
                place = reading, instance, name, paper.set_of(instance)
                rows.append((*place, result.gap, result.printed_gap, result.verdict, *flags, strict, decoys))
    return pd.DataFrame(rows, columns=_COLUMNS).astype(dict.fromkeys(_FLAGS, bool))


def _matches_strictly(results: Results, instance: str, name: str, sample: Sample) -> bool:
    """Within two standard errors and the printed rounding."""
    level = printed.level(results.paper, instance, name, sample.reference)
    error = verdicts.standard_error(sample.values, sample.reference, level.spread, results.paper.runs)
    return abs(sample.statistic("pdev") - level.gap) <= verdicts.STANDARD_ERRORS * error + level.rounding


def held_out(means: pd.DataFrame, reading: str) -> pd.DataFrame:
    """The means that decide: the paper's own algorithms, on held-out instances that are not set aside."""
    return means[means["proposed"] & means["held_out"] & ~means["set_aside"] & (means["reading"] == reading)]


def matches(means: pd.DataFrame) -> pd.Series:
    return means["verdict"] == verdicts.MATCHES


def best_decoy(results: Results, means: pd.DataFrame) -> tuple[str, int]:
    """The decoy that matches most of these means, and how many."""
    counts = {decoy: sum(decoy in row for row in means["decoys"]) for decoy in results.paper.decoys}
    return max(counts.items(), key=lambda item: item[1])


def tally(results: Results, means: pd.DataFrame, found: pd.DataFrame, reading: str) -> Score:
    rows, found = held_out(means, reading), effects.counted(found, reading)
    levels = len(rows), int(matches(rows).sum()), int(rows["strict"].sum()), *best_decoy(results, rows)
    reproduced, inverted = (
        int((found["verdict"] == w).sum()) for w in (effects.REPRODUCED, effects.INVERTED)
    )
    return Score(*levels, len(found), reproduced, inverted, int(found["in_size"].sum()))


def grade(results: Results, means: pd.DataFrame, reading: str, found: pd.DataFrame | None = None) -> str:
    """The single grade of earlier releases. It is kept in summary.json for programs, and shown nowhere."""
    rows = held_out(means, reading)
    if not results.gives_verdicts or len(rows) < FEWEST_MEANS:
        return "no verdict"
    if matches(rows).groupby(rows["study"]).mean().min() < REPRODUCED:
        return "partly reproduced" if matches(rows).mean() >= PARTLY else "not reproduced"
    counts = tally(results, means, effects.comparisons(results) if found is None else found, reading)
    enough = counts.effects >= FEWEST_MEANS and counts.reproduced >= REPRODUCED * counts.effects
    return "reproduced" if enough else "levels only"
