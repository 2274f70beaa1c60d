"""The rivals that the DEHLO paper names without defining them, reconstructed."""

from functools import partial

from kplib.metaheuristics.algorithm import Algorithm
from kplib.metaheuristics.option_kinds import Option, chance, choice

OPTIONS = {
    "flip": chance(0.2, "NBDE's chance of flipping a bit shared with a member that is too near."),
    "u_min": chance(0.1, "NBDE's least distance between neighbours at the start, as a share of n."),
    "u_max": chance(0.9, "NBDE's least distance between neighbours at the end, as a share of n."),
    "inertia": choice("Whether the inertia weight falls or rises over the run.", "falling", "rising"),
    "last_population": Option(12, "NBGSK's population at the end.", low=4),
    "kr": chance(0.9, "NBGSK's chance of updating a bit."),
    "top_share": chance(0.1, "The share of NBGSK's population that counts as its top, and as its bottom."),
    "knowledge_rate": Option(10, "K: NBGSK's share of junior bits is (1 - budget spent)^K.", high=1000),
}

_reconstruction = partial(Algorithm, reconstruction=True, family_options=OPTIONS)

ALGORITHMS = [
    _reconstruction(
        "nbde",
        "NBDE",
        "dehlo",
        "differential.binary_differential_evolution",
        ("population", "flip", "u_min", "u_max"),
        {"f": 1.0, "cr": 0.5},
    ),
    _reconstruction(
        "ibpso",
        "IBPSO",
        "dehlo",
        "binary_swarm.binary_swarm",
        ("population", "c1", "c2", "vmax", "inertia", "inertia_min", "inertia_max"),
    ),
    _reconstruction(
        "nbgsk",
        "NBGSK",
        "dehlo",
        "gaining_sharing.gaining_sharing",
        ("last_population", "kr", "top_share", "knowledge_rate"),
        {"population": 200, "penalty": 100.0, "penalty_squared": 100.0},
    ),
]
