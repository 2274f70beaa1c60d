"""Monarch butterfly optimisation with a global position updating operator, for the 0-1 knapsack problem."""

from kplib.papers.gmbo import departures, explanations
from kplib.papers.gmbo.claims import CLAIMS
from kplib.papers.gmbo.errata import CHECKS
from kplib.papers.gmbo.figures import FIGURES
from kplib.papers.gmbo.protocol import LARGE, RUNS, SETS, STUDIES, TABLES, UNFIT
from kplib.replication.protocol.paper import Paper

PAPER = Paper(
    name="gmbo",
    problem="0-1 knapsack",
    citation="Feng, Yu and Wang, Mathematics 7(11), 1056, 2019",
    proposed=("gmbo",),
    runs=RUNS,
    studies=STUDIES,
    tables=TABLES,
    figures=FIGURES,
    claims=CLAIMS,
    regenerated=LARGE,
    checks=CHECKS,
    parents=("mbo",),
    sets=SETS,
    unfit=UNFIT,
    probes=(*explanations.PROBES, *departures.PROBES),
    explanations={**explanations.EXPLANATIONS, **departures.EXPLANATIONS},
)
