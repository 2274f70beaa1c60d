"""Refuse a paper whose parts do not fit together, before any run is made."""

from kplib.analysis.samples import STATISTICS
from kplib.errors import InputError, unknown
from kplib.replication.protocol import printed
from kplib.replication.protocol.paper import Paper, TableSpec

_OF_RUNS = ("best", "mean", "worst", "pdev", "sr")  # a column with one of these belongs to an algorithm


def check(paper: Paper) -> None:
    for spec in paper.tables:
        for name in spec.statistics:
            if name not in STATISTICS:
                raise unknown(f"statistic of TableSpec {spec.number}", name, STATISTICS)
        if not spec.build:
            _check_cells(paper, spec)
    instances = paper.instances
    for claim in paper.claims:
        for name in claim.algorithms:
            if name not in paper.algorithms:
                raise unknown(f"algorithm in the claim {claim.text!r}:", name, paper.algorithms)
        for name in claim.instances:
            if name not in instances:
                raise unknown(f"instance in the claim {claim.text!r}:", name, instances)


def _check_cells(paper: Paper, spec: TableSpec) -> None:
    """A printed cell that nothing fills would be left out of the table without a word."""
    known = {*paper.algorithms, *paper.quoted}
    for key in printed.cells(paper, spec.number):
        fault = ""
        if key.algorithm not in known:
            if key.statistic in _OF_RUNS:
                fault = (
                    f"no Study runs {key.algorithm!r}. If the paper only quotes it, add it to Paper.quoted"
                )
        elif key.statistic not in spec.statistics and not spec.rules:
            fault = f"TableSpec.statistics lacks {key.statistic!r}. It may have {', '.join(STATISTICS)}"
        if fault:
            raise InputError(f"{paper.name}.csv has the cell {','.join(key)}, but {fault}.")
