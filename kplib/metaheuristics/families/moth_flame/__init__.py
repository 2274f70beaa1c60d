"""Moth-flame optimisation, which the GMBO paper names without defining it."""

from kplib.metaheuristics.algorithm import Algorithm
from kplib.metaheuristics.families.shared import REAL

ALGORITHMS = [
    Algorithm("mfo", "MFO", "gmbo", "search.moth_flame", REAL, own={"population": 30}, reconstruction=True)
]
