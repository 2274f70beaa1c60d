"""The papers' open choices in words, so that a reader never meets an option by its code name alone."""

from collections.abc import Mapping

# An option's subject, and a phrase for each value. The phrase under None has a place for any other value.
_WORDS: dict[str, tuple[str, Mapping[object, str]]] = {
    "acceptance": (
        "when a moth moves",
        {"always": "moths always move", "better": "moths move only if better"},
    ),
    "best_copied": (
        "when the best is copied",
        {"below": "best copied on a draw below p", "above": "best copied on a draw above p"},
    ),
    "bound": ("the range of coordinates", {None: "coordinates within ±{}"}),
    "bounds": (
        "the clipping of coordinates",
        {"clip": "coordinates clipped", "free": "coordinates not clipped"},
    ),
    "competition": (
        "what the teams compare",
        {"memory": "teams compare their memories", "trials": "teams compare their trials"},
    ),
    "constraints": (
        "the constraint handling",
        {"penalty": "penalty function", "drop-add": "drop-and-add repair", "two-stage": "two-stage repair"},
    ),
    "counted": (
        "which evaluations count",
        {"all": "all evaluations counted", "population": "learning trials not counted"},
    ),
    "decoding": (
        "the precision of the sigmoid",
        {"sign": "exact sigmoid", None: "sigmoid in {} precision"},
    ),
    "donor_coordinate": ("which coordinate is copied", {None: "donor's {} coordinate copied"}),
    "donors": ("how often donors are drawn", {None: "donors drawn per {}"}),
    "elites": ("elitism", {0: "no elitism", 1: "1 elite kept", None: "{} elites kept"}),
    "evaluation": (
        "when moths are evaluated",
        {"after-flights": "evaluated after the flights", "last": "evaluated only after learning"},
    ),
    "first": ("which method starts", {"mbde": "MBDE's step first", "hlo": "human learning's step first"}),
    "flight_coin": ("how often the flight's factor is drawn", {None: "flight's factor φ drawn per {}"}),
    "flight_scale": ("how often the flight's scale is drawn", {None: "flight's scale λ drawn per {}"}),
    "global_update": (
        "when the global update is kept",
        {"overwrite": "global update always kept", "if-better": "global update kept only if better"},
    ),
    "inertia": ("the course of the inertia weight", {None: "{} inertia weight"}),
    "item_rate": ("the budget per second", {None: "a second is {} / n evaluations"}),
    "leader": (
        "which moth leads",
        {
            "current": "generation's best moth leads",
            "ever": "best moth so far leads",
            "moved": "best moth leads after its move",
        },
    ),
    "levy": (
        "the Lévy step",
        {
            "mantegna": "Mantegna's Lévy step",
            "author": "Lévy step of the inventor's program",
            "density": "Lévy step as the printed density",
        },
    ),
    "max_gen": (
        "the length of the walk",
        {0: "walk length set by the budget", None: "walk length as for {} generations"},
    ),
    "mutation": ("the unit of mutation", {None: "mutation per {}"}),
    "nesting": (
        "how the operators' conditions combine",
        {
            "nested": "conditions nested on one draw",
            "redrawn": "conditions nested on fresh draws",
            "first-match": "first true condition applies",
        },
    ),
    "parents": (
        "what MBDE's step works on",
        {"population": "MBDE works on the population", "memory": "MBDE works on the memories"},
    ),
    "penalty": (
        "the size of the penalty",
        {0: "penalty at the marginal price", None: "penalty of {} per unit"},
    ),
    "penalty_margin": (
        "the penalty's margin",
        {0: "no margin on the penalty", None: "margin of {} on the penalty"},
    ),
    "pitch": (
        "the pitch adjustment",
        {"random": "pitch from a random coordinate", "same": "pitch from the same coordinate"},
    ),
    "ranking": (
        "the repair's order of items",
        {
            "utility": "repair ranks by profit per weight",
            "profit": "repair ranks by profit alone",
            "dual": "repair ranks by dual prices",
        },
    ),
    "regroup_every": (
        "how often the population is divided",
        {1: "regrouped every generation", None: "regrouped every {} generations"},
    ),
    "restart": (
        "how a stale memory restarts",
        {"random": "restart from random bits", "trial": "restart from the current trial"},
    ),
    "strength_draws": ("how often the learning strength is drawn", {None: "learning strength drawn per {}"}),
    "teams": ("what the teams share", {"shared": "teams share their donors", "apart": "teams work apart"}),
    "trigger": ("how often learning is decided", {None: "learning decided per {}"}),
    "walk": (
        "the butterflies' walk",
        {"cauchy": "walk as a sum of Cauchy steps", "mantegna": "walk by Mantegna's Lévy step"},
    ),
    "write_back": (
        "whether the repair is written back",
        {True: "repaired solution written back", False: "repaired solution not written back"},
    ),
}


def subject(option: str) -> str:
    """What an option decides, as a noun phrase. One that has no words here keeps its name.

    >>> subject("write_back")
    'whether the repair is written back'
    """
    return _WORDS[option][0] if option in _WORDS else option


def describe(option: str, value: object) -> str:
    """One value of an option, as a short phrase.

    >>> describe("elites", 2), describe("step", 0.5)
    ('2 elites kept', 'step = 0.5')
    """
    phrases = _WORDS[option][1] if option in _WORDS else {}
    phrase = phrases.get(value) or phrases.get(None) or f"{option} = {{}}"
    return phrase.format(f"{value:,.10g}" if isinstance(value, float) else value)


def describe_all(options: Mapping[str, object]) -> str:
    return "; ".join(describe(option, value) for option, value in options.items())
