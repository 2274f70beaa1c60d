"""The ten algorithms whose results the HLMS paper quotes from others.

No source that was seen defines any of them completely, so these are reconstructions: each module in
`searches` says what was chosen here. All take HLMS's population, budget and repair, not their authors'.
"""

from kplib.metaheuristics.algorithm import Algorithm
from kplib.metaheuristics.options import Value

_HYBRID_TOPOLOGY: dict[str, Value] = {
    **{"inertia_max": 0.6, "inertia_min": 0.2, "vmax": 6.0},
    **{"c1": 0.5, "c1_last": 2.0, "c2": 1.0, "c2_last": 2.0, "c3": 0.5, "c3_last": 1.5},
}


def _swarm(name: str, particles: str, own: dict[str, Value], *tunable: str, qi: bool = False) -> Algorithm:
    search = "particle_swarms.particle_swarm"
    fixed: dict[str, Value] = {"particles": particles, "interpolation": qi}
    return Algorithm(name, name.upper(), "hlms", search, ("population", *tunable), own, fixed, True)


def _following(name: str, moves: str, *tunable: str, transfer: str = "tanh") -> Algorithm:
    search, options = "followers.follow_the_leader", ("population", "bound", *tunable)
    return Algorithm(
        name, name.upper(), "hlms", search, options, {"transfer": transfer}, {"moves": moves}, True
    )


QUOTED = [
    _swarm("mbpso", "modified", {"c1": 2.0, "c2": 2.0, "vmax": 4.0}),
    _swarm(
        "cbpsotvac",
        "chaotic",
        {
            **{"inertia_max": 1.5, "inertia_min": 0.5, "vmax": 4.0},
            **{"c1": 2.5, "c1_last": 0.5, "c2": 0.5, "c2_last": 2.5},
        },
        "bit_chance",
    ),
    _following("biwoa", "whale", transfer="sigmoid"),
    _following("mmvo", "multiverse", "restart_every"),
    _following("bsca", "sine-cosine"),
    _following("bhha", "hawk"),
    _following("bssa", "salp"),
    Algorithm(
        "bgsa",
        "BGSA",
        "hlms",
        "gravitation.gravitational_search",
        ("population", "gravity", "last_attractors", "vmax"),
        reconstruction=True,
    ),
    _swarm("bhtpso", "hybrid", _HYBRID_TOPOLOGY, "stagnation_time"),
    _swarm("bhtpso-qi", "hybrid", _HYBRID_TOPOLOGY, "stagnation_time", qi=True),
]
