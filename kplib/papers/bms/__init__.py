"""Binary moth search, for the discounted knapsack problem."""

from kplib.papers.bms.claims import CLAIMS
from kplib.papers.bms.explanations import EXPLANATIONS, PROBES
from kplib.papers.bms.figures import FIGURES
from kplib.papers.bms.protocol import SETS, STUDIES, TABLES, VARIANTS
from kplib.replication.protocol.paper import Paper

PAPER = Paper(
    name="bms",
    problem="discounted knapsack",
    citation="Feng and Wang, IEEE Access 6, 10708-10719, 2018",
    proposed=VARIANTS,
    runs=30,
    studies=STUDIES,
    tables=TABLES,
    figures=FIGURES,
    claims=CLAIMS,
    parents=("ms",),
    sets=SETS,
    probes=PROBES,
    explanations=EXPLANATIONS,
)
