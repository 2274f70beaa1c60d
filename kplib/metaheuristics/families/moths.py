"""Moth search, and its hybrids with two learning steps (the HLMS paper)."""

from functools import partial

from kplib.metaheuristics.algorithm import Algorithm
from kplib.metaheuristics.families.shared import REAL
from kplib.metaheuristics.option_kinds import Option, Value, chance, choice

OPTIONS = {
    "flights": choice(
        "Levy flight for the better half and straight flight for the worse (both), one of them for all, or "
        "BMS's mutation in place of the Levy flight.",
        *("both", "levy", "straight", "mutation"),
    ),
    "phi": Option(
        0.618, "The straight flight goes phi or 1 / phi of the way to the best.", low=1e-6, high=1e6
    ),
    "levy": choice(
        "The moths' Levy step: Mantegna's of index 1.5, that of the author's program (index 0.5), or the "
        "printed density at a uniform s.",
        *("mantegna", "author", "density"),
    ),
    "flight_coin": choice(
        "Whether phi or 1 / phi is chosen once for an individual or for each coordinate.",
        *("individual", "coordinate"),
    ),
    "flight_scale": choice(
        "Whether lambda is drawn once for an individual or for each coordinate.", "individual", "coordinate"
    ),
    "leader": choice(
        "Whether x_best is this generation's best, the best ever, or this generation's best after its own "
        "move, as in the program of moth search's author.",
        *("current", "ever", "moved"),
    ),
    "evaluation": choice(
        "Whether moths are evaluated after their flights, or only after the learning steps, as HLMS's "
        "algorithm 4 lists it. A trial then competes with the fitness from before the flight.",
        *("after-flights", "last"),
    ),
    "acceptance": choice("Whether a moth always moves, or only to a better place.", "always", "better"),
    "donors": choice(
        "Whether harmony search draws its donors for each coordinate or once for an individual.",
        *("coordinate", "individual"),
    ),
    "hmcr": chance(0.9, "HMCR, the chance that a coordinate comes from the harmony memory."),
    "harmony_rate": chance(0, "The chance of harmony learning in a generation."),
    "baldwin_rate": chance(0, "The chance of Baldwinian learning in a generation."),
    "trigger": choice(
        "Whether one coin starts a learning step for the whole generation, or each individual tosses one.",
        *("generation", "individual"),
    ),
    "pitch": choice(
        "Whether pitch adjustment copies a random dimension of the best, or the same dimension.",
        *("random", "same"),
    ),
    "par_min": chance(0.01, "The pitch adjusting rate at the start."),
    "par_max": chance(0.99, "The pitch adjusting rate at the end."),
    "strength": choice("The distribution of c, the strength of Baldwinian learning.", "cauchy", "gaussian"),
    "strength_location": Option(0.0, "The centre of the distribution of c.", low=-1e6, high=1e6),
    "strength_scale": Option(0.5, "The scale of the distribution of c.", high=1e6),
    "strength_draws": choice(
        "Whether c is drawn once for an individual or for each coordinate.", "individual", "coordinate"
    ),
    "par": chance(0.9, "PAR, the pitch adjusting rate of BMS."),
    "nesting": choice(
        "How BMS's conditions 12-16 combine: 13-15 within 12 on one further draw (nested), the same with a "
        "fresh draw for 14 and 15 (redrawn), or one draw and the first that holds (first-match).",
        *("nested", "redrawn", "first-match"),
    ),
    "memory_from": choice("The subpopulation of BMS's memory individual.", "all", "better", "worse"),
    "difference_from": choice(
        "The subpopulation of BMS's two difference individuals.", "all", "better", "worse"
    ),
}

# Where Gai-Ge Wang's public program of moth search differs from the most literal reading of the papers.
AUTHORS_PROGRAM: dict[str, Value] = {
    "elites": 2,
    "levy": "author",
    "flight_coin": "coordinate",
    "leader": "moved",
}

_algorithm = partial(Algorithm, family_options=OPTIONS)
MOTH = (*REAL, "decoding", "elites", "acceptance")
LEVY = ("smax", "levy")
STRAIGHT = ("phi", "flight_coin", "flight_scale", "leader")
_MS = (*MOTH, *LEVY, *STRAIGHT)
_HARMONY = ("trigger", "evaluation", "hmcr", "par_min", "par_max", "pitch", "donors")
_BALDWIN = ("trigger", "evaluation", "strength", "strength_location", "strength_scale", "strength_draws")


def _baldwin(name: str, **strength: float | str) -> Algorithm:
    own = {"baldwin_rate": 0.5, **strength}
    return _algorithm(name, name.upper(), "hlms", "moth.moth_search", (*_MS, *_BALDWIN), own)


ALGORITHMS = [
    _algorithm("ms", "MS", "hlms", "moth.moth_search", _MS),
    _algorithm(
        "hlms",
        "HLMS",
        "hlms",
        "moth.moth_search",
        (*_MS, *_HARMONY, *_BALDWIN),
        {"harmony_rate": 0.5, "baldwin_rate": 0.5},
    ),
    _baldwin("hlms-b"),
    _algorithm("hlms-h", "HLMS-H", "hlms", "moth.moth_search", (*_MS, *_HARMONY), {"harmony_rate": 0.5}),
    _baldwin("hlms-g", strength="gaussian", strength_location=0.5, strength_scale=0.3),
    _baldwin("hlms-c1", strength_scale=1.0),
    _baldwin("hlms-c2"),
    _baldwin("hlms-c3", strength_scale=2.0),
    _baldwin("hlms-c4", strength_location=-2.0, strength_scale=1.0),
]
