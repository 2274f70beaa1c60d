"""Whether the printed differences between a paper's main algorithm and its rivals come out."""

from math import hypot, sqrt

import pandas as pd

from kplib.analysis import verdicts
from kplib.analysis.samples import Sample
from kplib.replication.judging import scope
from kplib.replication.protocol import printed
from kplib.replication.protocol.paper import Paper
from kplib.replication.running.results import Results
from kplib.report.tables import csv_text

REPRODUCED, ABSENT, INVERTED = "reproduced", "absent", "inverted"
SIZE_FACTOR = 2  # an effect has the printed size if it is within this factor of it
_SAVED = ("instance", "algorithm", "rival", "held_out", "printed", "ours", "verdict", "counted", "reading")


def clear_lead(own: Sample, other: Sample) -> int:
    """1 if the mean of `own` is the better by more than the noise, -1 if that of `other` is, else 0."""
    lead = other.statistic("pdev") - own.statistic("pdev")
    error = hypot(*(verdicts.spread(each.values, each.reference) / sqrt(len(each)) for each in (own, other)))
    return 0 if abs(lead) <= verdicts.STANDARD_ERRORS * error + 1e-12 else 1 if lead > 0 else -1


def compare(
    paper: Paper, instance: str, rival: str, own: Sample, other: Sample
) -> tuple[float, float, str] | None:
    """The printed effect and ours, in points of gap, and the verdict. None if the printed one is noise."""
    levels = [printed.level(paper, instance, name, own.reference) for name in (paper.main, rival)]
    spreads = [verdicts.spread(sample.values, sample.reference) for sample in (own, other)]
    theirs = [
        ours if each.spread is None else each.spread for each, ours in zip(levels, spreads, strict=True)
    ]
    printed_effect = levels[1].gap - levels[0].gap
    noise = verdicts.STANDARD_ERRORS * hypot(*theirs) / sqrt(paper.runs) + max(
        each.rounding for each in levels
    )
    if abs(printed_effect) <= noise:
        return None
    effect = other.statistic("pdev") - own.statistic("pdev")
    if not clear_lead(own, other):
        return printed_effect, effect, ABSENT
    return printed_effect, effect, REPRODUCED if effect * printed_effect > 0 else INVERTED


def comparisons(results: Results) -> pd.DataFrame:
    """One row for each reading and printed effect. The `counted` ones decide the mark."""
    paper, means, rows = results.paper, printed.means(results.paper), []
    rivals = printed.rivals(paper)
    for reading in results.readings:
        samples = results.evidence(reading).samples
        for (instance, rival), other in samples.items():
            pair = {(instance, paper.main), (instance, rival)}
            if rival not in rivals or not all(cell in means and cell in samples for cell in pair):
                continue
            if found := compare(paper, instance, rival, samples[instance, paper.main], other):
                held_out, rebuilt = (
                    scope.is_held_out(results, instance),
                    results.plan.is_reconstruction(rival),
                )
                counted = held_out and not rebuilt
                rows.append((instance, paper.main, rival, held_out, *found, counted, reading, rebuilt))
    kinds = dict.fromkeys(("held_out", "counted", "reconstructed"), bool) | {"printed": float, "ours": float}
    effects = pd.DataFrame(rows, columns=[*_SAVED, "reconstructed"]).astype(kinds)
    ratios = effects["ours"] / effects["printed"]
    effects["in_size"] = (effects["verdict"] == REPRODUCED) & ratios.between(1 / SIZE_FACTOR, SIZE_FACTOR)
    return effects


def counted(effects: pd.DataFrame, reading: str) -> pd.DataFrame:
    return effects[effects["counted"] & (effects["reading"] == reading)]


def as_csv(results: Results, effects: pd.DataFrame) -> str:
    """effects.csv has those of the main reading, as cells.csv has."""
    rows = effects[effects["reading"] == results.parameters.reading][list(_SAVED)]
    rows = rows.assign(verdict=rows["verdict"] if results.gives_verdicts else "")
    return csv_text(
        [_SAVED, *([f"{v:.6g}" if isinstance(v, float) else v for v in row] for row in rows.to_numpy())]
    )
