"""Binary gravitational search, whose results the HLMS paper quotes."""

from kplib.metaheuristics.algorithm import Algorithm
from kplib.metaheuristics.option_kinds import Option, chance

OPTIONS = {
    "gravity": Option(100.0, "G0, BGSA's gravity at the start; it falls to zero.", high=1e6).labelled(
        "the initial gravitational constant"
    ),
    "last_attractors": chance(0.02, "The share of BGSA's members that still attract at the end.").labelled(
        "the final share of attractors"
    ),
}

_BGSA = ("population", *OPTIONS, "vmax")

ALGORITHMS = [Algorithm("bgsa", "BGSA", "hlms", "search.gravitational_search", _BGSA, reconstruction=True)]
