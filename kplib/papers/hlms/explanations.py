"""HLMS's printed means on its first set, beside the moths that a run starts with."""

from kplib.analysis.verdicts import gap
from kplib.papers.hlms.protocol import SET_I
from kplib.replication.protocol import printed
from kplib.replication.protocol.paper import Probe
from kplib.replication.running.results import Results
from kplib.report.prose import count
from kplib.report.tables import Cell, Row, Table

PROBES = (Probe("start", "ms", SET_I, evaluations=50),)


def first_generation(results: Results) -> Table | None:
    rows: list[Row] = []
    for (instance, _), start in results.probes.items():
        if instance not in results.stand_ins:
            ours = start.statistic("pdev")
            theirs = [printed.level(results.paper, instance, a, start.reference).gap for a in ("ms", "hlms")]
            worst = gap(start.statistic("worst"), start.reference)
            rows.append(
                [
                    instance,
                    f"{ours:.2f}",
                    f"{worst:.2f}",
                    *(Cell(f"{g:.2f}", strong=g > ours) for g in theirs),
                ]
            )
    return (
        Table(
            "Test set I: the best initial moth beside the printed means, as gaps in percent",
            ["Instance", "Initial moths, mean", "Initial moths, worst", "Printed MS", "Printed HLMS"],
            rows,
            notes=[
                f"Ours have {count(results.plan.runs, 'run')} of 50 evaluations; the paper's had 100,000.",
                "Bold: the printed mean is worse than the initial moths' mean.",
            ],
            notice=results.notice(()),
        )
        if rows
        else None
    )


EXPLANATIONS = {"first-generation": first_generation}
