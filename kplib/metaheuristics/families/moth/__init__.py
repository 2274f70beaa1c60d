"""Moth search, its hybrids with two learning steps (the HLMS paper), and its variants in the BMS paper."""

from kplib.metaheuristics.algorithm import Algorithm
from kplib.metaheuristics.families.shared import REAL
from kplib.metaheuristics.option_kinds import Option, Value, chance, choice

OPTIONS = {
    "flights": choice(
        "Levy flight for the better half and straight flight for the worse (both), one of them for all, or "
        "BMS's mutation in place of the Levy flight.",
        *("both", "levy", "straight", "mutation"),
    ).labelled(
        "which flights are flown",
        {
            "both": "Lévy and straight flights",
            "levy": "Lévy flights only",
            "straight": "straight flights only",
            "mutation": "mutation and straight flights",
        },
    ),
    "phi": Option(
        0.618, "The straight flight goes phi or 1 / phi of the way to the best.", low=1e-6, high=1e6
    ).labelled("the acceleration factor"),
    "levy": choice(
        "The moths' Levy step: Mantegna's of index 1.5, that of the author's program (index 0.5), or the "
        "printed density at a uniform s.",
        *("mantegna", "author", "density"),
    ).labelled(
        "the Lévy step",
        {
            "mantegna": "Mantegna's Lévy step",
            "author": "Lévy step of the inventor's program",
            "density": "Lévy step as the printed density",
        },
    ),
    "flight_coin": choice(
        "Whether phi or 1 / phi is chosen once for an individual or for each coordinate.",
        *("individual", "coordinate"),
    ).labelled("how often the flight's factor is drawn", "flight's factor φ drawn per {}"),
    "flight_scale": choice(
        "Whether lambda is drawn once for an individual or for each coordinate.", "individual", "coordinate"
    ).labelled("how often the flight's scale is drawn", "flight's scale λ drawn per {}"),
    "leader": choice(
        "Whether x_best is this generation's best, the best ever, or this generation's best after its own "
        "move, as in the program of moth search's author.",
        *("current", "ever", "moved"),
    ).labelled(
        "which moth leads",
        {
            "current": "generation's best moth leads",
            "ever": "best moth so far leads",
            "moved": "best moth leads after its move",
        },
    ),
    "evaluation": choice(
        "Whether moths are evaluated after their flights, or only after the learning steps, as HLMS's "
        "algorithm 4 lists it. A trial then competes with the fitness from before the flight.",
        *("after-flights", "last"),
    ).labelled(
        "when moths are evaluated",
        {"after-flights": "evaluated after the flights", "last": "evaluated only after learning"},
    ),
    "acceptance": choice(
        "Whether a moth always moves, or only to a better place.", "always", "better"
    ).labelled("when a moth moves", {"always": "moths always move", "better": "moths move only if better"}),
    "donors": choice(
        "Whether harmony search draws its donors for each coordinate or once for an individual.",
        *("coordinate", "individual"),
    ).labelled("how often donors are drawn", "donors drawn per {}"),
    "hmcr": chance(0.9, "HMCR, the chance that a coordinate comes from the harmony memory.").labelled(
        "the harmony memory considering rate"
    ),
    "harmony_rate": chance(0, "The chance of harmony learning in a generation.").labelled(
        "the rate of harmony learning"
    ),
    "baldwin_rate": chance(0, "The chance of Baldwinian learning in a generation.").labelled(
        "the rate of Baldwinian learning"
    ),
    "trigger": choice(
        "Whether one coin starts a learning step for the whole generation, or each individual tosses one.",
        *("generation", "individual"),
    ).labelled("how often learning is decided", "learning decided per {}"),
    "pitch": choice(
        "Whether pitch adjustment copies a random dimension of the best, or the same dimension.",
        *("random", "same"),
    ).labelled(
        "the pitch adjustment",
        {"random": "pitch from a random coordinate", "same": "pitch from the same coordinate"},
    ),
    "par_min": chance(0.01, "The pitch adjusting rate at the start.").labelled(
        "the first pitch adjusting rate"
    ),
    "par_max": chance(0.99, "The pitch adjusting rate at the end.").labelled("the last pitch adjusting rate"),
    "strength": choice(
        "The distribution of c, the strength of Baldwinian learning.", "cauchy", "gaussian"
    ).labelled(
        "the distribution of the learning strength",
        {"cauchy": "Cauchy learning strength", "gaussian": "Gaussian learning strength"},
    ),
    "strength_location": Option(0.0, "The centre of the distribution of c.", low=-1e6, high=1e6).labelled(
        "the centre of the learning strength"
    ),
    "strength_scale": Option(0.5, "The scale of the distribution of c.", high=1e6).labelled(
        "the scale of the learning strength"
    ),
    "strength_draws": choice(
        "Whether c is drawn once for an individual or for each coordinate.", "individual", "coordinate"
    ).labelled("how often the learning strength is drawn", "learning strength drawn per {}"),
    "par": chance(0.9, "PAR, the pitch adjusting rate of BMS.").labelled("the pitch adjusting rate"),
    "nesting": choice(
        "How BMS's conditions 12-16 combine: 13-15 within 12 on one further draw (nested), the same with a "
        "fresh draw for 14 and 15 (redrawn), or one draw and the first that holds (first-match).",
        *("nested", "redrawn", "first-match"),
    ).labelled(
        "how the operators' conditions combine",
        {
            "nested": "conditions nested on one draw",
            "redrawn": "conditions nested on fresh draws",
            "first-match": "first true condition applies",
        },
    ),
    "memory_from": choice("The subpopulation of BMS's memory individual.", "all", "better", "worse").labelled(
        "the source of the memory moth",
        {"all": "memory moth from the whole population", None: "memory moth from the {} half"},
    ),
    "difference_from": choice(
        "The subpopulation of BMS's two difference individuals.", "all", "better", "worse"
    ).labelled(
        "the source of the difference",
        {"all": "difference from the whole population", None: "difference from the {} half"},
    ),
}

# Where the inventor's program differs from the most literal reading of the papers.
AUTHORS_PROGRAM: dict[str, Value] = {
    "elites": 2,
    "levy": "author",
    "flight_coin": "coordinate",
    "leader": "moved",
}
AUTHORS_SOURCE = (
    "Gai-Ge Wang's MATLAB program of moth search (MATLAB Central File Exchange, entry 59010), as read in "
    "three public copies that bear his header and agree with one another"
)

_MOTH = (*REAL, "decoding", "elites", "acceptance")
_LEVY = ("smax", "levy")
_STRAIGHT = ("phi", "flight_coin", "flight_scale", "leader")
_HARMONY = ("trigger", "evaluation", "hmcr", "par_min", "par_max", "pitch", "donors")
_BALDWIN = ("trigger", "evaluation", "strength", "strength_location", "strength_scale", "strength_draws")
_MUTATION = (*_STRAIGHT, "hmcr", "par", "nesting", "donors")


def _hlms(name: str, *tunable: str, **own: Value) -> Algorithm:
    return Algorithm(
        name, name.upper(), "hlms", "search.moth_search", (*_MOTH, *_LEVY, *_STRAIGHT, *tunable), own
    )


def _bms(name: str, *tunable: str, **fixed: Value) -> Algorithm:
    return Algorithm(name, name.upper(), "bms", "search.moth_search", (*_MOTH, *tunable), fixed=fixed)


def _baldwinian(name: str, **strength: Value) -> Algorithm:
    return _hlms(name, *_BALDWIN, baldwin_rate=0.5, **strength)


def _mutating(name: str, memory: str, difference: str) -> Algorithm:
    return _bms(name, *_MUTATION, flights="mutation", memory_from=memory, difference_from=difference)


ALGORITHMS = [
    _hlms("ms"),
    _hlms("hlms", *_HARMONY, *_BALDWIN, harmony_rate=0.5, baldwin_rate=0.5),
    _baldwinian("hlms-b"),
    _hlms("hlms-h", *_HARMONY, harmony_rate=0.5),
    _baldwinian("hlms-g", strength="gaussian", strength_location=0.5, strength_scale=0.3),
    _baldwinian("hlms-c1", strength_scale=1.0),
    _baldwinian("hlms-c2"),
    _baldwinian("hlms-c3", strength_scale=2.0),
    _baldwinian("hlms-c4", strength_location=-2.0, strength_scale=1.0),
    _bms("ms-i", *_LEVY, flights="levy"),
    _bms("ms-ii", *_STRAIGHT, flights="straight"),
    _mutating("ms1", memory="all", difference="worse"),
    _mutating("ms2", memory="all", difference="better"),
    _mutating("ms3", memory="all", difference="all"),
    _mutating("ms4", memory="better", difference="all"),
    _mutating("ms5", memory="better", difference="better"),
    _mutating("ms6", memory="better", difference="worse"),
    _mutating("ms7", memory="worse", difference="worse"),
    _mutating("ms8", memory="worse", difference="better"),
    _mutating("ms9", memory="worse", difference="all"),
]
