"""Differential evolution on real vectors: the rivals DE, of the GMBO paper, and NBDE, of the DEHLO paper."""

from functools import partial

from kplib.metaheuristics.algorithm import Algorithm
from kplib.metaheuristics.families.shared import REAL
from kplib.metaheuristics.option_kinds import chance

OPTIONS = {
    "flip": chance(0.2, "NBDE's chance of flipping a bit shared with a member that is too near.").labelled(
        "the flip rate for diversity"
    ),
    "u_min": chance(0.1, "NBDE's least distance between neighbours at the start, as a share of n.").labelled(
        "the least distance at the start"
    ),
    "u_max": chance(0.9, "NBDE's least distance between neighbours at the end, as a share of n.").labelled(
        "the least distance at the end"
    ),
}

_reconstruction = partial(Algorithm, reconstruction=True)
_NBDE = ("population", "flip", "u_min", "u_max")

ALGORITHMS = [
    _reconstruction("de", "DE", "gmbo", "search.differential_evolution", REAL, own={"f": 0.3, "cr": 0.9}),
    _reconstruction(
        "nbde", "NBDE", "dehlo", "search.binary_differential_evolution", _NBDE, own={"f": 1.0, "cr": 0.5}
    ),
]
