"""How rounding in the sigmoid leads moth search to the greedy solution."""

from kplib.papers.bms.protocol import of_sizes
from kplib.replication.protocol import printed
from kplib.replication.protocol.paper import Probe
from kplib.replication.running.results import Results
from kplib.report.prose import count
from kplib.report.tables import Row, Table

_PRECISIONS = {"sign": "Exact sign", "double": "Double precision", "single": "Single precision"}
_RUNS = 10
# Not under the closest reading, whose write-back also draws a moth towards the greedy solution.
PROBES = tuple(
    Probe(decoding, "ms", of_sizes(2, 3), {"decoding": decoding}, runs=_RUNS, reading="authors-code")
    for decoding in _PRECISIONS
)


def collapse(results: Results) -> Table | None:
    rows: list[Row] = []
    for instance in of_sizes(2, 3):
        if (instance, "sign") in results.probes and instance not in results.stand_ins:
            samples = [
                *(results.probes[instance, each] for each in _PRECISIONS),
                results.controls[instance, "greedy"],
            ]
            theirs = printed.level(results.paper, instance, "ms", samples[0].reference).gap
            rows.append([instance, *(f"{each.statistic('pdev'):.2f}" for each in samples), f"{theirs:.2f}"])
    return (
        Table(
            "Moth search with three sigmoids, beside plain greedy: gap of the mean in percent",
            ["Instance", *_PRECISIONS.values(), "Plain greedy", "Printed MS"],
            rows,
            notes=[f"Ours have {count(min(_RUNS, results.plan.runs), 'run')}, of the authors-code reading."],
            notice=results.notice(()),
        )
        if rows
        else None
    )


EXPLANATIONS = {"collapse": collapse}
