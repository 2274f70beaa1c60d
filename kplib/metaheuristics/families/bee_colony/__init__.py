"""The artificial bee colony, which the GMBO paper names without defining it."""

from kplib.metaheuristics.algorithm import Algorithm
from kplib.metaheuristics.families.shared import REAL
from kplib.metaheuristics.option_kinds import count

OPTIONS = {
    "abandon_after": count(100, "Failed moves after which a bee abandons its food source.").labelled(
        "the abandonment limit"
    ),
}

ALGORITHMS = [
    Algorithm("abc", "ABC", "gmbo", "search.bee_colony", (*REAL, "abandon_after"), reconstruction=True)
]
