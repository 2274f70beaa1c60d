"""What every search is measured against: greedy, random search and the Chu-Beasley GA."""

from functools import partial

from kplib.metaheuristics.algorithm import Algorithm
from kplib.metaheuristics.option_kinds import Option

OPTIONS = {
    "mutated_bits": Option(2, "Bits flipped in each child of the Chu-Beasley GA.", high=10**6),
}

_algorithm = partial(Algorithm, family_options=OPTIONS)

ALGORITHMS = [
    _algorithm("greedy", "Greedy", "hlms", "controls.greedy"),
    _algorithm("random", "Random", "hlms", "controls.random_search", ("population",)),
    _algorithm(
        "cbga",
        "CBGA",
        "hlms",
        "genetic.chu_beasley",
        ("mutated_bits",),
        {"population": 100, "constraints": "drop-add", "ranking": "dual", "write_back": True},
    ),
]
