"""Five real-coded algorithms that move round the best position so far, and whose results HLMS quotes.

They run with the HLMS paper's population, budget and repair, and not with their own authors'.
"""

from functools import partial

from kplib.metaheuristics.algorithm import Algorithm
from kplib.metaheuristics.option_kinds import choice, count

OPTIONS = {
    "moves": choice(
        "Which real-coded moves run.", "whale", "multiverse", "sine-cosine", "salp", "hawk"
    ).labelled("the kind of move", "{} moves"),
    "transfer": choice(
        "A coordinate x asks for its item with chance |tanh x| or sig(x).", "tanh", "sigmoid"
    ).labelled(
        "the transfer function",
        {"tanh": "V-shaped transfer function", "sigmoid": "S-shaped transfer function"},
    ),
    "restart_every": count(200, "Generations between two restarts of MMVO, which keep the best.").labelled(
        "the period of restarts"
    ),
}


def _entry(name: str, moves: str, *tunable: str, transfer: str = "tanh") -> Algorithm:
    entry = partial(Algorithm, name, name.upper(), "hlms", "search.follow_the_leader", reconstruction=True)
    return entry(("population", "bound", *tunable), own={"transfer": transfer}, fixed={"moves": moves})


ALGORITHMS = [
    _entry("biwoa", "whale", transfer="sigmoid"),
    _entry("mmvo", "multiverse", "restart_every"),
    _entry("bsca", "sine-cosine"),
    _entry("bhha", "hawk"),
    _entry("bssa", "salp"),
]
