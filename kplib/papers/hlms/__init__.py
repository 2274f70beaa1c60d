"""Hybrid learning moth search, for the multidimensional knapsack problem."""

from kplib.papers.hlms.claims import CLAIMS
from kplib.papers.hlms.explanations import EXPLANATIONS, PROBES
from kplib.papers.hlms.figures import FIGURES
from kplib.papers.hlms.protocol import QUOTED, RERUN, STUDIES, TABLES
from kplib.replication.protocol.paper import Paper

PAPER = Paper(
    name="hlms",
    problem="multidimensional knapsack",
    citation="Feng, Wang, Cai, Li and Li, Mathematics 11(8), 1811, 2023",
    proposed=("hlms",),
    runs=30,
    studies=STUDIES,
    tables=TABLES,
    figures=FIGURES,
    claims=CLAIMS,
    quoted=QUOTED,
    rerun=RERUN,
    parents=("ms",),
    probes=PROBES,
    explanations=EXPLANATIONS,
)
