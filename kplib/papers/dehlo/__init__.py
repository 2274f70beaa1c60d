"""Differential human learning optimisation, for the multidimensional knapsack problem."""

from functools import partial

from kplib.papers.dehlo.claims import CLAIMS
from kplib.papers.dehlo.protocol import ALGORITHMS, SECOND_SET, STUDIES, TABLES
from kplib.papers.drawings import convergence
from kplib.papers.protocol import FigureSpec, Paper

_CURVES = partial(convergence, instances=SECOND_SET, algorithms=ALGORITHMS)

PAPER = Paper(
    name="dehlo",
    problem="multidimensional knapsack",
    citation="Zhang et al., Computational Intelligence and Neuroscience, 5699472, 2022",
    proposed=("dehlo2", "dehlo1"),
    runs=100,
    studies=STUDIES,
    tables=TABLES,
    figures=(FigureSpec(3, "Convergence on the second set", _CURVES),),
    claims=CLAIMS,
)
