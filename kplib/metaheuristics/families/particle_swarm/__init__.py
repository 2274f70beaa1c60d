"""Binary particle swarms: the DEHLO paper's rival IBPSO, and four whose results the HLMS paper quotes.

Those four run with the HLMS paper's population, budget and repair, and not with their own authors'.
"""

from functools import partial

from kplib.metaheuristics.algorithm import Algorithm
from kplib.metaheuristics.option_kinds import Option, Value, choice, count

OPTIONS = {
    "particles": choice(
        "Which particle swarm runs: MBPSO, CBPSOTVAC or BHTPSO.", "modified", "chaotic", "hybrid"
    ).labelled(
        "the kind of swarm",
        {
            "modified": "modified binary swarm",
            "chaotic": "chaotic swarm",
            "hybrid": "swarm with a hybrid topology",
        },
    ),
    "c1": Option(1.75, "The pull of a particle's own best.", high=1e6).labelled("the cognitive coefficient"),
    "c2": Option(2.0, "The pull of the swarm's best.", high=1e6).labelled("the social coefficient"),
    "c3": Option(
        0.5, "BHTPSO's pull of the swarm's best; its c2 is that of the neighbourhood.", high=1e6
    ).labelled("the coefficient of the swarm's best"),
    "c1_last": Option(0.5, "What c1 has become at the end of the run.", high=1e6).labelled(
        "the final cognitive coefficient"
    ),
    "c2_last": Option(2.5, "What c2 has become at the end of the run.", high=1e6).labelled(
        "the final social coefficient"
    ),
    "c3_last": Option(1.5, "What c3 has become at the end of the run.", high=1e6).labelled(
        "the final coefficient of the swarm's best"
    ),
    "inertia": choice(
        "Whether the inertia weight falls or rises over the run.", "falling", "rising"
    ).labelled("the course of the inertia weight", "{} inertia weight"),
    "inertia_min": Option(0.0, "The least inertia weight.", high=1e6).labelled("the least inertia weight"),
    "inertia_max": Option(2.0, "The greatest inertia weight.", high=1e6).labelled(
        "the greatest inertia weight"
    ),
    "bit_chance": choice(
        "CBPSOTVAC's chance of a 1: sig(v), or (v + vmax) / 2 vmax.", "sigmoid", "linear"
    ).labelled("the transfer function of the velocity", "{} transfer function"),
    "stagnation_time": count(
        1200, "T: after NF stagnant generations BHTPSO flips erf(NF / T) of the bits."
    ).labelled("the time constant of stagnation"),
    "interpolation": Option(False, "Whether BHTPSO tries a child of its best and two particles.").labelled(
        "quadratic interpolation",
        {True: "with quadratic interpolation", False: "without quadratic interpolation"},
    ),
}

_IBPSO = ("population", "c1", "c2", "vmax", "inertia", "inertia_min", "inertia_max")
_CHAOTIC: dict[str, Value] = {
    **{"inertia_max": 1.5, "inertia_min": 0.5, "vmax": 4.0},
    **{"c1": 2.5, "c1_last": 0.5, "c2": 0.5, "c2_last": 2.5},
}
_HYBRID: dict[str, Value] = {
    **{"inertia_max": 0.6, "inertia_min": 0.2, "vmax": 6.0},
    **{"c1": 0.5, "c1_last": 2.0, "c2": 1.0, "c2_last": 2.0, "c3": 0.5, "c3_last": 1.5},
}


def _quoted(name: str, particles: str, own: dict[str, Value], *tunable: str, qi: bool = False) -> Algorithm:
    entry = partial(Algorithm, name, name.upper(), "hlms", "search.particle_swarm", reconstruction=True)
    return entry(("population", *tunable), own, fixed={"particles": particles, "interpolation": qi})


ALGORITHMS = [
    Algorithm("ibpso", "IBPSO", "dehlo", "ibpso.binary_swarm", _IBPSO, reconstruction=True),
    _quoted("mbpso", "modified", {"c1": 2.0, "c2": 2.0, "vmax": 4.0}),
    _quoted("cbpsotvac", "chaotic", _CHAOTIC, "bit_chance"),
    _quoted("bhtpso", "hybrid", _HYBRID, "stagnation_time"),
    _quoted("bhtpso-qi", "hybrid", _HYBRID, "stagnation_time", qi=True),
]
