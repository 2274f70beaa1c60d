"""Cuckoo search, which the GMBO paper names without defining it."""

from kplib.metaheuristics.algorithm import Algorithm
from kplib.metaheuristics.families.shared import REAL
from kplib.metaheuristics.option_kinds import chance

OPTIONS = {
    "pa": chance(
        0.25, "A cuckoo's coordinate is left alone in the discovery pass with this chance."
    ).labelled("the discovery parameter"),
}

ALGORITHMS = [Algorithm("cs", "CS", "gmbo", "search.cuckoo_search", (*REAL, "pa"), reconstruction=True)]
