"""Human learning optimisation, binary differential evolution and their two hybrids (the DEHLO paper)."""

from functools import partial

from kplib.metaheuristics.algorithm import Algorithm
from kplib.metaheuristics.option_kinds import Option, chance, choice, count

OPTIONS = {
    "scheme": choice(
        "Which member of the DEHLO family runs.", "shlo", "iahlo", "mbde", "dehlo1", "dehlo2"
    ).labelled(
        "the learning scheme",
        {
            "shlo": "simple human learning",
            "iahlo": "adaptive human learning",
            "mbde": "binary differential evolution",
            "dehlo1": "two competing teams",
            "dehlo2": "two methods in turn",
        },
    ),
    "random_bits": Option(5.0, "pr = random_bits / n, the chance of random learning.").labelled(
        "the number of bits learnt at random"
    ),
    "pi_base": chance(
        0.85, "pi = pi_base + pi_bits / n, the chance of random or individual learning."
    ).labelled("the base rate of individual learning"),
    "pi_bits": Option(2.0, "See pi_base.").labelled("the number of further bits learnt individually"),
    "pr_first": chance(0.02, "IAHLO's pr at the start.").labelled("the first rate of random learning"),
    "pr_peak": chance(0.15, "IAHLO's highest pr.").labelled("the highest rate of random learning"),
    "pr_last": chance(0.05, "IAHLO's pr at the end.").labelled("the last rate of random learning"),
    "peak_at": Option(
        0.2, "The share of the budget after which IAHLO's pr peaks.", low=1e-6, high=1
    ).labelled("the time at which random learning peaks"),
    "bandwidth": Option(20.0, "b, the steepness of MBDE's probability estimate.").labelled(
        "the bandwidth factor"
    ),
    "slope": choice("Equation 8's 2b/1+2F as 2b / (1 + 2F), or literally.", "bracketed", "literal").labelled(
        "the reading of MBDE's slope", {"bracketed": "slope of 2b / (1 + 2F)", "literal": "slope of 2b + 2F"}
    ),
    "parents": choice(
        "Whether MBDE's step in the hybrids works on the current population or on the members' memories.",
        *("memory", "population"),
    ).labelled(
        "what MBDE's step works on",
        {"population": "MBDE works on the population", "memory": "MBDE works on the memories"},
    ),
    "restart": choice(
        "What replaces a stale memory: random bits, the member's current trial, or nothing.",
        *("random", "trial", "never"),
    ).labelled(
        "how a stale memory restarts",
        {
            "random": "restart from random bits",
            "trial": "restart from the current trial",
            "never": "no restart",
        },
    ),
    "restart_after": count(100, "Generations without improvement after which a memory is stale.").labelled(
        "the wait before a restart"
    ),
    "competition": choice(
        "Whether DEHLO1's teams compare their best memories, or their best trials since the last comparison.",
        *("memory", "trials"),
    ).labelled(
        "what the teams compare",
        {"memory": "teams compare their memories", "trials": "teams compare their trials"},
    ),
    "teams": choice(
        "Whether DEHLO1's teams share their donors and one social best, or each works within itself.",
        *("shared", "apart"),
    ).labelled("what the teams share", {"shared": "teams share their donors", "apart": "teams work apart"}),
    "compete_every": count(100, "Cn, the generations between two comparisons of DEHLO1's teams.").labelled(
        "the period of the teams' competition"
    ),
    "compete_share": chance(0.05, "K, the share of the population that changes team.").labelled(
        "the share that changes team"
    ),
    "first": choice(
        "Whether DEHLO2 starts with MBDE (its step 3) or with HLO (its text).", "mbde", "hlo"
    ).labelled("which method starts", {"mbde": "MBDE's step first", "hlo": "human learning's step first"}),
    "mbde_patience": count(100, "NM, the stagnant generations after which DEHLO2 leaves MBDE.").labelled(
        "the wait before leaving MBDE"
    ),
    "hlo_patience": count(50, "NH, the stagnant generations after which DEHLO2 leaves HLO.").labelled(
        "the wait before leaving human learning"
    ),
}

_LEARNING = ("population", "pi_base", "pi_bits")
_ADAPTIVE = (*_LEARNING, "pr_first", "pr_peak", "pr_last", "peak_at")
_MBDE = ("population", "f", "cr", "bandwidth", "slope")
_HYBRID = (*_LEARNING, *_MBDE, "random_bits", "parents", "restart", "restart_after")


def _scheme(name: str, tunable: tuple[str, ...], reconstruction: bool = False, **fixed: str) -> Algorithm:
    entry = partial(Algorithm, name, name.upper(), "dehlo", "search.human_learning")
    return entry(tunable, fixed={"scheme": name, **fixed}, reconstruction=reconstruction)


ALGORITHMS = [
    _scheme("dehlo1", (*_HYBRID, "competition", "teams", "compete_every", "compete_share")),
    _scheme("dehlo2", (*_HYBRID, "first", "mbde_patience", "hlo_patience")),
    _scheme("shlo", (*_LEARNING, "random_bits"), restart="never"),
    _scheme("iahlo", _ADAPTIVE, reconstruction=True, restart="never"),
    _scheme("mbde", _MBDE, restart="never"),
]
