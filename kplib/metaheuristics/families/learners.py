"""Human learning optimisation, binary differential evolution and their two hybrids (the DEHLO paper)."""

from functools import partial

from kplib.metaheuristics.algorithm import Algorithm
from kplib.metaheuristics.option_kinds import Option, chance, choice, count

OPTIONS = {
    "scheme": choice("Which member of the DEHLO family runs.", "shlo", "iahlo", "mbde", "dehlo1", "dehlo2"),
    "random_bits": Option(5.0, "pr = random_bits / n, the chance of random learning."),
    "pi_base": chance(0.85, "pi = pi_base + pi_bits / n, the chance of random or individual learning."),
    "pi_bits": Option(2.0, "See pi_base."),
    "pr_first": chance(0.02, "IAHLO's pr at the start."),
    "pr_peak": chance(0.15, "IAHLO's highest pr."),
    "pr_last": chance(0.05, "IAHLO's pr at the end."),
    "peak_at": Option(0.2, "The share of the budget after which IAHLO's pr peaks.", low=1e-6, high=1),
    "bandwidth": Option(20.0, "b, the steepness of MBDE's probability estimate."),
    "slope": choice("Equation 8's 2b/1+2F as 2b / (1 + 2F), or literally.", "bracketed", "literal"),
    "parents": choice(
        "Whether MBDE's step in the hybrids works on the current population or on the members' memories.",
        *("memory", "population"),
    ),
    "restart": choice(
        "What replaces a stale memory: random bits, the member's current trial, or nothing.",
        *("random", "trial", "never"),
    ),
    "restart_after": count(100, "Generations without improvement after which a memory is stale."),
    "competition": choice(
        "Whether DEHLO1's teams compare their best memories, or their best trials since the last comparison.",
        *("memory", "trials"),
    ),
    "teams": choice(
        "Whether DEHLO1's teams share their donors and one social best, or each works within itself.",
        *("shared", "apart"),
    ),
    "compete_every": count(100, "Cn, the generations between two comparisons of DEHLO1's teams."),
    "compete_share": chance(0.05, "K, the share of the population that changes team."),
    "first": choice("Whether DEHLO2 starts with MBDE (its step 3) or with HLO (its text).", "mbde", "hlo"),
    "mbde_patience": count(100, "NM, the stagnant generations after which DEHLO2 leaves MBDE."),
    "hlo_patience": count(50, "NH, the stagnant generations after which DEHLO2 leaves HLO."),
}

_algorithm = partial(Algorithm, family_options=OPTIONS)
_LEARNING = ("population", "pi_base", "pi_bits")
_MBDE = ("population", "f", "cr", "bandwidth", "slope")
_HYBRID = (*_LEARNING, *_MBDE, "random_bits", "parents", "restart", "restart_after")


def _learning(name: str, tunable: tuple[str, ...], recalled: bool = False, **fixed: str) -> Algorithm:
    search = "human_learning.human_learning"
    return _algorithm(name, name.upper(), "dehlo", search, tunable, {}, {"scheme": name, **fixed}, recalled)


ALGORITHMS = [
    _learning("dehlo1", (*_HYBRID, "competition", "teams", "compete_every", "compete_share")),
    _learning("dehlo2", (*_HYBRID, "first", "mbde_patience", "hlo_patience")),
    _learning("shlo", (*_LEARNING, "random_bits"), restart="never"),
    _learning("iahlo", (*_LEARNING, "pr_first", "pr_peak", "pr_last", "peak_at"), True, restart="never"),
    _learning("mbde", _MBDE, restart="never"),
]
