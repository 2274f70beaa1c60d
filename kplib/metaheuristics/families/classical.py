"""The rivals that the GMBO paper names without defining them, reconstructed."""

from functools import partial

from kplib.metaheuristics.algorithm import Algorithm
from kplib.metaheuristics.families.shared import REAL
from kplib.metaheuristics.option_kinds import chance, count

OPTIONS = {
    "abandon_after": count(100, "Failed moves after which a bee abandons its food source."),
    "pa": chance(0.25, "A cuckoo's coordinate is left alone in the discovery pass with this chance."),
}

_reconstruction = partial(Algorithm, reconstruction=True, family_options=OPTIONS)

ALGORITHMS = [
    _reconstruction("abc", "ABC", "gmbo", "bee_colony.bee_colony", (*REAL, "abandon_after")),
    _reconstruction("cs", "CS", "gmbo", "cuckoo.cuckoo_search", (*REAL, "pa")),
    _reconstruction("de", "DE", "gmbo", "differential.differential_evolution", REAL, {"f": 0.3, "cr": 0.9}),
    _reconstruction(
        "ga",
        "GA",
        "gmbo",
        "genetic.genetic_algorithm",
        ("population",),
        {"cr": 0.6, "pm": 0.001, "write_back": True},
    ),
    _reconstruction("mfo", "MFO", "gmbo", "moth_flame.moth_flame", REAL, {"population": 30}),
]
