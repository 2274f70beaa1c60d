"""The ten algorithms whose results the HLMS paper quotes from others.

No source that was seen defines any of them completely, so these are reconstructions: each module in
`searches` says what was chosen here. All take HLMS's population, budget and repair, not their authors'.
"""

from functools import partial

from kplib.metaheuristics.algorithm import Algorithm
from kplib.metaheuristics.option_kinds import Option, Value, chance, choice, count

OPTIONS = {
    "particles": choice(
        "Which particle swarm runs: MBPSO, CBPSOTVAC or BHTPSO.", "modified", "chaotic", "hybrid"
    ),
    "c1_last": Option(0.5, "What c1 has become at the end of the run.", high=1e6),
    "c2_last": Option(2.5, "What c2 has become at the end of the run.", high=1e6),
    "c3": Option(0.5, "BHTPSO's pull of the swarm's best; its c2 is that of the neighbourhood.", high=1e6),
    "c3_last": Option(1.5, "What c3 has become at the end of the run.", high=1e6),
    "bit_chance": choice("CBPSOTVAC's chance of a 1: sig(v), or (v + vmax) / 2 vmax.", "sigmoid", "linear"),
    "stagnation_time": count(1200, "T: after NF stagnant generations BHTPSO flips erf(NF / T) of the bits."),
    "interpolation": Option(False, "Whether BHTPSO tries a child of its best and two particles."),
    "moves": choice("Which real-coded moves run.", "whale", "multiverse", "sine-cosine", "salp", "hawk"),
    "transfer": choice("A coordinate x asks for its item with chance |tanh x| or sig(x).", "tanh", "sigmoid"),
    "restart_every": count(200, "Generations between two restarts of MMVO, which keep the best."),
    "gravity": Option(100.0, "G0, BGSA's gravity at the start; it falls to zero.", high=1e6),
    "last_attractors": chance(0.02, "The share of BGSA's members that still attract at the end."),
}

_algorithm = partial(Algorithm, family_options=OPTIONS)
_HYBRID_TOPOLOGY: dict[str, Value] = {
    **{"inertia_max": 0.6, "inertia_min": 0.2, "vmax": 6.0},
    **{"c1": 0.5, "c1_last": 2.0, "c2": 1.0, "c2_last": 2.0, "c3": 0.5, "c3_last": 1.5},
}


def _swarm(name: str, particles: str, own: dict[str, Value], *tunable: str, qi: bool = False) -> Algorithm:
    search = "particle_swarms.particle_swarm"
    fixed: dict[str, Value] = {"particles": particles, "interpolation": qi}
    return _algorithm(name, name.upper(), "hlms", search, ("population", *tunable), own, fixed, True)


def _following(name: str, moves: str, *tunable: str, transfer: str = "tanh") -> Algorithm:
    search, options = "followers.follow_the_leader", ("population", "bound", *tunable)
    return _algorithm(
        name, name.upper(), "hlms", search, options, {"transfer": transfer}, {"moves": moves}, True
    )


ALGORITHMS = QUOTED = [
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
    _algorithm(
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
