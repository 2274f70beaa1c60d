"""The ten algorithms that HLMS only quotes, reconstructed and run under HLMS's own budget and repair."""

import numpy as np

from kplib.analysis.samples import Sample
from kplib.analysis.verdicts import gap
from kplib.papers.hlms.protocol import SAME_ALGORITHM, SET_I
from kplib.replication.protocol import notation
from kplib.replication.running.results import Results
from kplib.replication.showing.notebook import Replication
from kplib.report.prose import Page, Paragraph, count, listing
from kplib.report.style import label
from kplib.report.tables import Cell, Row, Table


def reconstructions(replication: Replication) -> Page:
    """Their results above the quoted ones, beside HLMS's."""
    results = replication.results
    instances = list(dict.fromkeys(instance for instance, _ in results.rerun))
    if not instances:
        replication.forget("reconstructions")
        return Page(Paragraph("The selected instances and algorithms leave nothing to run here."))
    samples = results.rerun | results.main
    names = ["hlms", *dict.fromkeys(name for _, name in results.rerun)]
    names = [name for name in names if all((instance, name) in samples for instance in instances)]
    rows: list[Row] = []
    for instance in instances:
        statistic = "sr" if instance in SET_I else "gap"  # all that is quoted for set I
        cells = [_cell(results, instance, name, statistic, samples[instance, name]) for name in names]
        rows.append([results.name(instance), notation.statistic(statistic), *cells])
    gaps = {name: float(np.mean([samples[i, name].statistic("pdev") for i in instances])) for name in names}
    means = [Cell(f"{each:.2f}", strong=each == min(gaps.values())) for each in gaps.values()]
    table = Table(
        "HLMS's quoted rivals, reconstructed and run under its budget and repair",
        ["Instance", "Statistic", *map(label, names)],
        rows,
        [["All", notation.statistic("gap"), *means]],
        notes=[
            f"{count(results.plan.side_runs, 'run')} of each reconstruction, {results.plan.runs} of HLMS.",
            "In parentheses: as quoted, from other budgets and constraint handling, so with no verdict.",
        ],
        notice=results.notice(instances),
        text_columns=2,
    )
    return Page(_sentence(results, gaps, len(instances)), replication.keep("reconstructions", table))


def _cell(results: Results, instance: str, name: str, statistic: str, sample: Sample) -> Cell:
    spellings = [name, *(other for other, same in SAME_ALGORITHM.items() if same == name)]
    quoted = {s: v for (i, a, s), v in results.quoted.items() if i == instance and a in spellings}
    if statistic == "sr":
        ours, theirs = sample.statistic("sr"), quoted.get("sr")
    else:
        ours = sample.statistic("pdev")
        theirs = gap(quoted["mean"], sample.reference) if "mean" in quoted else quoted.get("pdev")
    return Cell(f"{ours:.2f}", "" if theirs is None or instance in results.stand_ins else f"{theirs:.2f}")


def _sentence(results: Results, gaps: dict[str, float], instances: int) -> Paragraph | None:
    if "hlms" not in gaps or not results.gives_verdicts:
        return None
    ahead = [label(name) for name in sorted(gaps, key=lambda name: gaps[name]) if gaps[name] < gaps["hlms"]]
    return Paragraph(
        f"By mean gap over {count(instances, 'instance')}, HLMS is number {len(ahead) + 1} of {len(gaps)}"
        + (f", behind {listing(ahead)}." if ahead else ".")
    )
