"""Monarch butterfly optimisation, with and without the global position update."""

from functools import partial

from kplib.metaheuristics.algorithm import Algorithm
from kplib.metaheuristics.families.shared import REAL
from kplib.metaheuristics.option_kinds import Option, chance, choice, count

OPTIONS = {
    "p": chance(3 / 12, "The share of the population in land 1, and the chance of copying the best."),
    "peri": Option(1.4, "The migration period: land 1 copies from itself with chance p / peri."),
    "bar": chance(1 / 12, "BAR: an adjusted coordinate takes a random step with chance 1 - BAR."),
    "regroup_every": count(50, "Generations between two divisions of the population by fitness."),
    "walk": choice(
        "The butterflies' Levy step: a sum of Cauchy draws as long as equation 2 says, or Mantegna's.",
        *("cauchy", "mantegna"),
    ),
    "max_gen": Option(
        0,
        "MaxGen in equation 2, which sets the length of the Cauchy walk. At 0 it follows from the budget; "
        "the program of MBO's author keeps it at 50.",
        high=10**9,
    ),
    "donor_coordinate": choice(
        "Whether the adjusting operator copies its donor's same coordinate, or always the first, as the "
        "program of MBO's author does.",
        *("same", "first"),
    ),
    "best_copied": choice(
        "Whether the adjusting operator copies the best where a draw is below p, or above it, as the "
        "author's C++ program does.",
        *("below", "above"),
    ),
    "global_update": choice(
        "GMBO's global operator overwrites every butterfly, or makes a trial that is kept if better.",
        *("overwrite", "if-better", "none"),
    ),
    "mutation": choice(
        "Whether GMBO's pm applies to each gene or to whole individuals.", "gene", "individual"
    ),
}

_algorithm = partial(Algorithm, family_options=OPTIONS)
_BUTTERFLY = (
    *REAL,
    "p",
    "peri",
    "bar",
    "smax",
    "regroup_every",
    "walk",
    "elites",
    "max_gen",
    "donor_coordinate",
    "best_copied",
)

ALGORITHMS = [
    _algorithm(
        "gmbo", "GMBO", "gmbo", "butterfly.butterfly_search", (*_BUTTERFLY, "global_update", "pm", "mutation")
    ),
    _algorithm(
        "mbo", "MBO", "gmbo", "butterfly.butterfly_search", _BUTTERFLY, fixed={"global_update": "none"}
    ),
]
