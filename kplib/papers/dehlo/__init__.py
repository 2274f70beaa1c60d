"""Differential human learning optimisation, for the multidimensional knapsack problem."""

from functools import partial

from kplib.papers.dehlo.claims import CLAIMS
from kplib.papers.dehlo.explanations import EXPLANATIONS, PROBES
from kplib.papers.dehlo.protocol import ALGORITHMS, FIRST_SET, RUNS, SECOND_SET, STUDIES, TABLES
from kplib.replication.protocol.paper import FigureSpec, Paper
from kplib.replication.showing.drawings import convergence

_CURVES = partial(convergence, instances=SECOND_SET, algorithms=ALGORITHMS)

PAPER = Paper(
    name="dehlo",
    problem="multidimensional knapsack",
    citation="Zhang et al., Computational Intelligence and Neuroscience, 5699472, 2022",
    proposed=("dehlo2", "dehlo1"),
    runs=RUNS,
    studies=STUDIES,
    tables=TABLES,
    figures=(FigureSpec(3, "Convergence on the second set", _CURVES),),
    claims=CLAIMS,
    parents=("shlo", "mbde"),
    sets={"first set": FIRST_SET, "second set": SECOND_SET},
    probes=PROBES,
    explanations=EXPLANATIONS,
)
