"""Genetic algorithms: the GMBO paper's rival GA, and Chu and Beasley's for the multidimensional problem."""

from kplib.metaheuristics.algorithm import Algorithm
from kplib.metaheuristics.option_kinds import Option, Value

OPTIONS = {
    "mutated_bits": Option(2, "Bits flipped in each child of the Chu-Beasley GA.", high=10**6).labelled(
        "the number of mutated bits"
    ),
}

_GA: dict[str, Value] = {"cr": 0.6, "pm": 0.001, "write_back": True}
_CBGA: dict[str, Value] = {
    "population": 100,
    "constraints": "drop-add",
    "ranking": "dual",
    "write_back": True,
}

ALGORITHMS = [
    Algorithm("ga", "GA", "gmbo", "search.genetic_algorithm", ("population",), _GA, reconstruction=True),
    Algorithm("cbga", "CBGA", "hlms", "search.chu_beasley", ("mutated_bits",), _CBGA),
]
